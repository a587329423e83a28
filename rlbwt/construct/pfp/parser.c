/* Letters gather in a batch, whose chunks are cut and looked up on all threads against a dictionary that does
 * not change meanwhile. One thread then adds the new phrases in text order. */
#include "rlbwt/construct/pfp/parser.h"

#include "support/spill/stream.h"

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
    uint64_t fitting = budget_room(work) / 16 / options.chunk + 1;
    return (pfp_parser){.work = work,
                        .options = options,
                        .triggers = pfp_triggers_make(options.window, options.spacing, options.letter_size),
                        .text = {{.work = work, .letter_size = options.letter_size},
                                 spill_make(work, sizeof(uint32_t)),
                                 .window = options.window},
                        .batch.letter_size = options.letter_size,
                        .at_start = true,
                        .chunk_count =
                            min_u64(min_u64(work->threads * CHUNKS_A_THREAD, MOST_CHUNKS), fitting)};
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

static size_t segment_of(const pfp_batch *batch, uint64_t position) {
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
    const pfp_batch *batch = &parser->batch;
    uint64_t size = parser->options.letter_size, reach = parser->options.window - size;
    /* A phrase that opens a segment occurs nowhere else, so it need not be a trigger when the parse is parsed
     * again. Its occurrences then lie only in phrases that open segments too, and stay apart as theirs do. */
    uint64_t lead = size == PFP_WIDE_LETTER ? size : 0;
    for (size_t segment = segment_of(batch, chunk->from);; segment++) {
        bool closes = segment < batch->segments && batch->ends[segment] < chunk->to;
        uint64_t from = max_u64(pfp_batch_start(batch, segment) + lead + reach, chunk->from);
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
    return (phrase_start){last.closes ? end + parser->options.letter_size : end - parser->options.window,
                          last.closes};
}

static phrase phrase_until(const pfp_parser *parser, const pfp_chunk *chunk, phrase_start start, cut last) {
    return (phrase){parser->batch.symbols.bytes + start.at, chunk->from + last.end - start.at,
                    (start.opens ? PHRASE_OPENS : 0U) | (last.closes ? PHRASE_CLOSES : 0U)};
}

/* A chunk cannot know where its first phrase starts, and leaves that one out. */
static void look_up_phrases(const pfp_parser *parser, pfp_chunk *chunk) {
    for (size_t first = 1, count; first < chunk->count; first += count) {
        count = min_u64(chunk->count - first, PFP_LOOKUPS);
        cut *cuts = chunk->cuts + first;
        phrase found[PFP_LOOKUPS];
        uint32_t hashes[PFP_LOOKUPS], numbers[PFP_LOOKUPS];
        for (size_t i = 0; i < count; i++) {
            found[i] = phrase_until(parser, chunk, start_after(parser, chunk, *(cuts + i - 1)), cuts[i]);
            hashes[i] = cuts[i].hash = phrase_hash(found[i]) & parser->options.hash_mask;
        }
        pfp_dictionary_look_up(&parser->text.dictionary, found, hashes, count, numbers);
        for (size_t i = 0; i < count; i++)
            cuts[i].number = numbers[i];
    }
}

static bool cut_chunk(void *context, size_t task, unsigned worker) {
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
    return done || job_fail_memory(parser->work);
}

static bool append_chunk(pfp_parser *parser, const pfp_chunk *chunk, phrase_start *start,
                         spill_writer *parse) {
    pfp_text *text = &parser->text;
    for (size_t i = 0; i < chunk->count; i++) {
        cut last = chunk->cuts[i];
        if (last.number == PFP_NO_PHRASE) {
            phrase found = phrase_until(parser, chunk, *start, last);
            uint32_t hash = i ? last.hash : phrase_hash(found) & parser->options.hash_mask;
            pfp_dictionary_prefetch(&text->dictionary,
                                    chunk->cuts[min_u64(i + PREFETCH_CUTS, chunk->count - 1)].hash);
            last.number = pfp_dictionary_add(&text->dictionary, found, hash);
            if (last.number == PFP_NO_PHRASE)
                return false;
        }
        *(uint32_t *)spill_push(parse) = last.number;
        if (last.closes) {
            *(uint32_t *)spill_push(parse) = PFP_TERMINATOR;
            text->segments++;
        }
        *start = start_after(parser, chunk, last);
    }
    return true;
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

static bool charge_batch(pfp_parser *parser) {
    uint64_t bytes = parser->batch.symbols.size + parser->batch.capacity * sizeof *parser->batch.ends;
    for (size_t i = 0; i < parser->chunk_count; i++)
        bytes += parser->chunks[i].capacity * sizeof(cut);
    if (bytes > parser->charged && !budget_take(parser->work, bytes - parser->charged))
        return false;
    parser->charged = max_u64(parser->charged, bytes);
    return true;
}

/* Cuts all that has been added. The batch is left with the letters after the text's length. */
static bool flush(pfp_parser *parser) {
    if (!parser->chunks)
        parser->chunks = memory_zeroed(parser->chunk_count, sizeof *parser->chunks);
    if (!parser->chunks)
        return job_fail_memory(parser->work);
    size_t count = divide_up(parser->batch.symbols.size - parser->scanned, parser->options.chunk);
    bool ok = job_each(parser->work, parser->work->threads, count, cut_chunk, parser) && charge_batch(parser);
    phrase_start start = {0, parser->at_start};
    spill_writer parse = spill_writer_open(&parser->text.parse);
    for (size_t i = 0; ok && i < count; i++)
        ok = append_chunk(parser, &parser->chunks[i], &start, &parse);
    keep_unfinished(parser, start);
    return spill_writer_close(&parse) && ok;
}

static uint64_t batch_room(const pfp_parser *parser) {
    return parser->scanned + parser->chunk_count * parser->options.chunk - parser->batch.symbols.size;
}

static bool flush_if_full(pfp_parser *parser) {
    return batch_room(parser) || flush(parser);
}

bool pfp_parser_add(pfp_parser *parser, const uint8_t *letters, size_t length) {
    bool ok = true;
    for (size_t done = 0, size; ok && done < length; done += size) {
        size = min_u64(length - done, batch_room(parser));
        ok = pfp_batch_add(&parser->batch, letters + done, size) ? flush_if_full(parser)
                                                                 : job_fail_memory(parser->work);
    }
    return ok;
}

bool pfp_parser_terminate(pfp_parser *parser) {
    return pfp_batch_terminate(&parser->batch) ? flush_if_full(parser) : job_fail_memory(parser->work);
}

static void free_batch(pfp_parser *parser) {
    for (size_t i = 0; parser->chunks && i < parser->chunk_count; i++)
        free(parser->chunks[i].cuts);
    free(parser->chunks);
    parser->chunks = NULL;
    pfp_batch_free(&parser->batch);
    budget_return(parser->work, parser->charged);
    parser->scanned = parser->charged = 0;
}

bool pfp_parser_finish(pfp_parser *parser) {
    bool ok = flush(parser);
    free_batch(parser);
    pfp_dictionary_seal(&parser->text.dictionary);
    return ok;
}

/* Each symbol that has not been looked at ends one phrase at most. */
bool pfp_parser_is_full(const pfp_parser *parser) {
    uint64_t waiting = parser->batch.symbols.size - parser->scanned + parser->options.chunk;
    return parser->text.dictionary.count + waiting > parser->work->most.phrases;
}

bool pfp_parser_replay(const pfp_parser *parser,
                       bool (*take)(void *context, const uint8_t *letters, size_t length), void *context) {
    const pfp_text *text = &parser->text;
    spill_reader parse = spill_reader_open(&text->parse, 0, text->parse.count, false);
    bool ok = true;
    for (const uint32_t *number; ok && (number = spill_next(&parse));) {
        phrase next =
            *number == PFP_TERMINATOR ? (phrase){0} : pfp_dictionary_get(&text->dictionary, *number);
        ok = take(context, next.letters, next.letters ? phrase_advance(next, text->window) : 0);
    }
    ok = spill_reader_close(&parse) && ok;
    const pfp_batch *rest = &parser->batch;
    for (size_t segment = 0; ok && rest->symbols.size && segment <= rest->segments; segment++) {
        uint64_t start = pfp_batch_start(rest, segment);
        bool closes = segment < rest->segments;
        ok = take(context, rest->symbols.bytes + start,
                  (closes ? rest->ends[segment] : rest->symbols.size) - start) &&
             (!closes || take(context, NULL, 0));
    }
    return ok;
}

uint64_t pfp_parser_memory(const pfp_parser *parser) {
    const pfp_dictionary *phrases = &parser->text.dictionary;
    return parser->charged + phrases->letters.size + phrases->starts.size + phrases->slots.size;
}

void pfp_parser_free(pfp_parser *parser) {
    free_batch(parser);
    pfp_dictionary_free(&parser->text.dictionary);
    spill_free(&parser->text.parse);
}
