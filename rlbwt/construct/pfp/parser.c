/* Letters gather in a batch, whose chunks are cut and looked up on all threads against a dictionary that does
 * not change meanwhile. One thread then adds the new phrases in text order. */
#include "rlbwt/construct/pfp/parser.h"

#include <inttypes.h>

enum { CHUNKS_A_THREAD = 8, MOST_CHUNKS = 64, PREFETCH_CUTS = 8 };

/* The end of a phrase. */
typedef struct cut {
    uint32_t end : 31; /* after its last letter, from the start of the chunk */
    uint32_t closes : 1;
    uint32_t number; /* or PFP_NO_PHRASE, if it was not found */
    uint32_t hash;   /* of one that was not found */
} cut;

/* Its cuts are those whose terminator, or whose trigger's last letter, lies in [from, to) of the batch. */
struct pfp_chunk {
    uint64_t from, to;
    cut *cuts;
    size_t count, capacity;
};

typedef struct phrase_start {
    uint64_t at;
    bool opens;
} phrase_start;

pfp_parser pfp_parser_make(pfp_options options, job *work) {
    return (pfp_parser){.work = work,
                        .options = options,
                        .triggers = pfp_triggers_make(options.window, options.spacing),
                        .text = {.window = options.window},
                        .at_start = true,
                        .chunk_count = min_u64(work->threads * CHUNKS_A_THREAD, MOST_CHUNKS)};
}

static cut cut_at(uint64_t end, bool closes) {
    return (cut){.end = end & INT32_MAX, .closes = closes, .number = PFP_NO_PHRASE};
}

/* Cuts at the triggers among the windows that start in [from, to). */
static bool cut_at_triggers(const pfp_parser *parser, pfp_chunk *chunk, uint64_t from, uint64_t to) {
    for (uint64_t at = from; at < to; at += PFP_TRIGGER_BLOCK) {
        uint16_t starts[PFP_TRIGGER_BLOCK];
        size_t found = pfp_triggers_find(&parser->triggers, parser->batch.symbols.bytes + at,
                                         min_u64(to - at, PFP_TRIGGER_BLOCK), starts);
        if (!MEMORY_RESERVE(chunk->cuts, chunk->capacity, chunk->count + found))
            return false;
        uint64_t first_end = at + parser->options.window - chunk->from;
        for (size_t i = 0; i < found; i++)
            chunk->cuts[chunk->count++] = cut_at(first_end + starts[i], false);
    }
    return true;
}

static size_t segment_of(const plain_text *batch, uint64_t position) {
    size_t low = 0, high = batch->segments;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (batch->ends[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool find_cuts(const pfp_parser *parser, pfp_chunk *chunk) {
    const plain_text *batch = &parser->batch;
    uint64_t reach = parser->options.window - 1;
    for (size_t segment = segment_of(batch, chunk->from);; segment++) {
        bool closes = segment < batch->segments && batch->ends[segment] < chunk->to;
        uint64_t from = max_u64(plain_text_start(batch, segment) + reach, chunk->from);
        uint64_t to = closes ? batch->ends[segment] : chunk->to;
        if (from < to && !cut_at_triggers(parser, chunk, from - reach, to - reach))
            return false;
        if (!closes)
            return true;
        if (!MEMORY_RESERVE(chunk->cuts, chunk->capacity, chunk->count + 1))
            return false;
        chunk->cuts[chunk->count++] = cut_at(to - chunk->from, true);
    }
}

static phrase_start start_after(const pfp_parser *parser, const pfp_chunk *chunk, cut last) {
    uint64_t end = chunk->from + last.end;
    return (phrase_start){last.closes ? end + 1 : end - parser->options.window, last.closes};
}

static phrase phrase_until(const pfp_parser *parser, const pfp_chunk *chunk, phrase_start start, cut last) {
    return (phrase){parser->batch.symbols.bytes + start.at, chunk->from + last.end - start.at,
                    (start.opens ? PHRASE_OPENS : 0U) | (last.closes ? PHRASE_CLOSES : 0U)};
}

/* A chunk cannot know where its first phrase starts, and leaves that one out. In a copy of earlier text a
 * phrase mostly has the number after the last one, which saves hashing it. */
static void look_up_phrases(const pfp_parser *parser, pfp_chunk *chunk) {
    const pfp_dictionary *dictionary = &parser->text.dictionary;
    for (size_t i = 1; i < chunk->count; i++) {
        cut *last = &chunk->cuts[i];
        phrase found = phrase_until(parser, chunk, start_after(parser, chunk, last[-1]), *last);
        if (pfp_dictionary_holds(dictionary, (uint64_t)last[-1].number + 1, found)) {
            last->number = last[-1].number + 1;
        } else {
            last->hash = phrase_hash(found) & parser->options.hash_mask;
            last->number = pfp_dictionary_find(dictionary, found, last->hash);
        }
    }
}

static rlcst_status cut_chunk(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const pfp_parser *parser = context;
    pfp_chunk chunk = parser->chunks[task]; /* a copy, since neighbours share a cache line */
    chunk.from = parser->scanned + task * parser->options.chunk;
    chunk.to = min_u64(chunk.from + parser->options.chunk, parser->batch.symbols.size);
    chunk.count = 0;
    bool done = find_cuts(parser, &chunk);
    if (done)
        look_up_phrases(parser, &chunk);
    parser->chunks[task] = chunk;
    return done ? RLCST_OK : fail_memory(error);
}

static rlcst_status append_chunk(pfp_parser *parser, const pfp_chunk *chunk, phrase_start *start,
                                 rlcst_error *error) {
    pfp_text *text = &parser->text;
    if (text->dictionary.text.segments + text->segments + 2 * chunk->count > parser->work->most.phrases)
        return FAIL(error, RLCST_ERROR_LIMIT,
                    "the input has more than %" PRIu64 " segments and distinct phrases",
                    parser->work->most.phrases);
    if (!MEMORY_RESERVE(text->parse, text->parse_capacity, text->parse_length + 2 * chunk->count))
        return fail_memory(error);
    for (size_t i = 0; i < chunk->count; i++) {
        cut last = chunk->cuts[i];
        if (last.number == PFP_NO_PHRASE) {
            phrase found = phrase_until(parser, chunk, *start, last);
            uint32_t hash = i ? last.hash : phrase_hash(found) & parser->options.hash_mask;
            pfp_dictionary_prefetch(&text->dictionary,
                                    chunk->cuts[min_u64(i + PREFETCH_CUTS, chunk->count - 1)].hash);
            last.number = pfp_dictionary_add(&text->dictionary, found, hash);
            if (last.number == PFP_NO_PHRASE)
                return fail_memory(error);
        }
        text->parse[text->parse_length++] = last.number;
        if (last.closes) {
            text->parse[text->parse_length++] = PFP_TERMINATOR;
            text->segments++;
        }
        *start = start_after(parser, chunk, last);
    }
    return RLCST_OK;
}

static void sketch_chunk(pfp_parser *parser, const pfp_chunk *chunk, phrase_start *start) {
    for (size_t i = 0; i < chunk->count; i++) {
        cut last = chunk->cuts[i];
        phrase found = phrase_until(parser, chunk, *start, last);
        pfp_sketch_add(parser->sketch, i ? last.hash : phrase_hash(found), found.length);
        parser->text.parse_length += last.closes ? 2 : 1;
        parser->text.segments += last.closes;
        *start = start_after(parser, chunk, last);
    }
}

static void sketch_batch(pfp_parser *parser, size_t chunks, phrase_start *start) {
    for (size_t i = 0; i < chunks; i++)
        sketch_chunk(parser, &parser->chunks[i], start);
    uint64_t unfinished = parser->batch.symbols.size - start->at;
    if (unfinished > parser->options.chunk + parser->options.window) {
        parser->sketch->unhashed += unfinished - parser->options.window;
        start->at += unfinished - parser->options.window;
    }
}

/* A phrase that outlasts a batch already stands at the front, so it is moved once at most. */
static void keep_unfinished(pfp_parser *parser, phrase_start start) {
    buffer *symbols = &parser->batch.symbols;
    symbols->size -= start.at;
    if (start.at > 0)
        memmove(symbols->bytes, symbols->bytes + start.at, symbols->size);
    parser->batch.segments = 0;
    parser->scanned = symbols->size;
    parser->at_start = start.opens;
    parser->text.length += start.at;
}

static void drop_text(pfp_text *text) {
    pfp_dictionary_free(&text->dictionary);
    free(text->parse);
    text->parse = NULL;
    text->parse_capacity = 0;
}

/* There must be room for the batch to be all new phrases, and for the hash table to double meanwhile. */
static bool keep_within_limit(pfp_parser *parser) {
    const pfp_dictionary *dictionary = &parser->text.dictionary;
    uint64_t needed = pfp_parser_memory(parser) + 3 * parser->batch.symbols.size +
                      2 * dictionary->slot_count * sizeof *dictionary->slots;
    if (parser->sketch || job_fits(parser->work, needed))
        return true;
    parser->sketch = memory_zeroed(1, sizeof *parser->sketch);
    if (!parser->sketch)
        return false;
    for (uint64_t number = 0; number < dictionary->text.segments; number++) {
        phrase held = pfp_dictionary_get(dictionary, number);
        pfp_sketch_add(parser->sketch, phrase_hash(held), held.length);
    }
    drop_text(&parser->text);
    parser->refused = needed;
    return true;
}

rlcst_status pfp_parser_flush(pfp_parser *parser, rlcst_error *error) {
    if (!parser->chunks)
        parser->chunks = memory_zeroed(parser->chunk_count, sizeof *parser->chunks);
    if (!parser->chunks || !keep_within_limit(parser))
        return fail_memory(error);
    size_t count = divide_up(parser->batch.symbols.size - parser->scanned, parser->options.chunk);
    rlcst_status status = job_run(parser->work, parser->work->threads, count, cut_chunk, parser, error);
    phrase_start start = {0, parser->at_start};
    if (status == RLCST_OK && parser->sketch)
        sketch_batch(parser, count, &start);
    for (size_t i = 0; i < count && status == RLCST_OK && !parser->sketch; i++)
        status = append_chunk(parser, &parser->chunks[i], &start, error);
    if (status == RLCST_OK)
        keep_unfinished(parser, start);
    return status;
}

static uint64_t batch_room(const pfp_parser *parser) {
    return parser->scanned + parser->chunk_count * parser->options.chunk - parser->batch.symbols.size;
}

static rlcst_status flush_if_full(pfp_parser *parser, rlcst_error *error) {
    return batch_room(parser) ? RLCST_OK : pfp_parser_flush(parser, error);
}

rlcst_status pfp_parser_add(pfp_parser *parser, const uint8_t *letters, size_t length, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (size_t done = 0, size; done < length && status == RLCST_OK; done += size) {
        size = min_u64(length - done, batch_room(parser));
        status = plain_text_add(&parser->batch, letters + done, size) ? flush_if_full(parser, error)
                                                                      : fail_memory(error);
    }
    return status;
}

rlcst_status pfp_parser_terminate(pfp_parser *parser, rlcst_error *error) {
    return plain_text_terminate(&parser->batch) ? flush_if_full(parser, error) : fail_memory(error);
}

static void free_batch(pfp_parser *parser) {
    for (size_t i = 0; parser->chunks && i < parser->chunk_count; i++)
        free(parser->chunks[i].cuts);
    free(parser->chunks);
    parser->chunks = NULL;
    plain_text_free(&parser->batch);
    parser->scanned = 0;
}

rlcst_status pfp_parser_finish(pfp_parser *parser, rlcst_error *error) {
    rlcst_status status = pfp_parser_flush(parser, error);
    free_batch(parser);
    pfp_dictionary_seal(&parser->text.dictionary);
    return status;
}

pfp_sizes pfp_text_sizes(const pfp_text *text) {
    return (pfp_sizes){text->dictionary.text.segments, text->dictionary.text.symbols.size, text->parse_length,
                       text->length, text->segments};
}

pfp_sizes pfp_parser_sizes(const pfp_parser *parser) {
    pfp_sizes sizes = pfp_text_sizes(&parser->text);
    if (parser->sketch) {
        sizes.phrases = pfp_sketch_phrases(parser->sketch);
        sizes.symbols = pfp_sketch_symbols(parser->sketch);
    }
    return sizes;
}

uint64_t pfp_text_memory(pfp_sizes sizes) {
    return sizes.symbols + sizes.phrases * (sizeof(uint64_t) + 1) + sizes.parse_length * sizeof(uint32_t);
}

uint64_t pfp_parser_memory(const pfp_parser *parser) {
    uint64_t bytes = pfp_text_memory(pfp_text_sizes(&parser->text)) + plain_text_memory(&parser->batch) +
                     parser->text.dictionary.slot_count * sizeof(uint64_t);
    for (size_t i = 0; parser->chunks && i < parser->chunk_count; i++)
        bytes += parser->chunks[i].capacity * sizeof(cut);
    return bytes;
}

void pfp_parser_free(pfp_parser *parser) {
    free_batch(parser);
    drop_text(&parser->text);
    free(parser->sketch);
    parser->sketch = NULL;
}
