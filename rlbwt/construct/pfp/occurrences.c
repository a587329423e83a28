#include "rlbwt/construct/pfp/occurrences.h"

#include "rlbwt/construct/sort/induced_sort.h"
#include "support/base/sort.h"

enum { POSITION_STEP = 8, PREFETCH_ROWS = 32 };

static const char STAGE[] = "sorting the parse";

typedef struct numbered_phrase {
    const uint8_t *letters;
    uint64_t length;
    uint32_t flags, number;
} numbered_phrase;

/* Phrases that open a segment never decide the order of two suffixes, and are set apart. Among the others,
 * only one that closes its segment can be a prefix of another. */
static int by_letters(const void *left, const void *right) {
    const numbered_phrase *a = left, *b = right;
    if ((a->flags | b->flags) & PHRASE_OPENS)
        return (a->flags ^ b->flags) & PHRASE_OPENS
                   ? order_of(b->flags & PHRASE_OPENS, a->flags & PHRASE_OPENS)
                   : order_of(a->number, b->number);
    int order = memcmp(a->letters, b->letters, min_u64(a->length, b->length));
    return order ? order : order_of(a->length, b->length);
}

static uint64_t shared_ending(const numbered_phrase *a, const numbered_phrase *b) {
    uint64_t most = min_u64(a->length, b->length);
    return common_suffix(a->letters + a->length - most, b->letters + b->length - most, most);
}

static int by_reversed_letters(const void *left, const void *right) {
    const numbered_phrase *a = left, *b = right;
    if ((a->flags ^ b->flags) & PHRASE_CLOSES)
        return order_of(a->flags & PHRASE_CLOSES, b->flags & PHRASE_CLOSES);
    uint64_t shared = shared_ending(a, b);
    if (shared == a->length || shared == b->length)
        return order_of(a->length, b->length);
    return order_of(a->letters[a->length - shared - 1], b->letters[b->length - shared - 1]);
}

static uint64_t phrase_count(const pfp_text *text) {
    return text->dictionary.text.segments;
}

/* Suffixes shorter than the final trigger are covered by the next phrase. */
static uint64_t shortest_own_suffix(const numbered_phrase *sorted, uint64_t rank, unsigned window) {
    const numbered_phrase *own = &sorted[rank];
    uint64_t least = own->flags & PHRASE_CLOSES ? 0 : window;
    if (rank == 0 || (own->flags ^ own[-1].flags) & PHRASE_CLOSES)
        return least;
    return max_u64(least, shared_ending(own - 1, own) + 1);
}

static void fill_entries(pfp_occurrences *found, numbered_phrase *phrases) {
    const pfp_text *text = found->text;
    qsort(phrases, phrase_count(text), sizeof *phrases, by_reversed_letters);
    for (uint32_t rank = 0; rank < phrase_count(text); rank++) {
        found->entry_of[phrases[rank].number] = rank;
        found->entries[rank] =
            (pfp_entry){.end = text->dictionary.text.ends[phrases[rank].number],
                        .shortest = shortest_own_suffix(phrases, rank, text->window) & INT64_MAX,
                        .opens = phrases[rank].flags & PHRASE_OPENS};
    }
}

static void rank_phrases(pfp_occurrences *found, numbered_phrase *phrases) {
    const pfp_text *text = found->text;
    qsort(phrases, phrase_count(text), sizeof *phrases, by_letters);
    for (uint64_t rank = 0; rank < phrase_count(text); rank++) {
        numbered_phrase *of = &phrases[rank];
        found->phrase_of[rank] = of->number;
        found->advances[rank] = phrase_advance((phrase){of->letters, of->length, of->flags}, text->window);
    }
}

static bool order_phrases(pfp_occurrences *found) {
    uint64_t count = phrase_count(found->text);
    numbered_phrase *phrases = memory_array(count, sizeof *phrases);
    found->entries = memory_zeroed(count + 1, sizeof *found->entries);
    found->entry_of = memory_array(count, sizeof *found->entry_of);
    found->phrase_of = memory_array(count, sizeof *found->phrase_of);
    found->advances = memory_array(count, sizeof *found->advances);
    bool allocated = phrases && found->entries && found->entry_of && found->phrase_of && found->advances;
    if (allocated) {
        for (uint32_t number = 0; number < count; number++) {
            phrase of = pfp_dictionary_get(&found->text->dictionary, number);
            phrases[number] = (numbered_phrase){of.letters, of.length, of.flags, number};
        }
        rank_phrases(found, phrases);
        fill_entries(found, phrases);
    }
    free(phrases);
    return allocated;
}

static uint64_t advance_at(const pfp_occurrences *found, uint64_t index) {
    uint64_t symbol = found->text->parse[index];
    return symbol < found->text->segments ? 1 : found->advances[symbol - found->text->segments];
}

static bool rewrite_parse(pfp_occurrences *found, pfp_text *text) {
    uint32_t *symbol_of = memory_array(phrase_count(text), sizeof *symbol_of);
    found->positions = memory_array(text->parse_length / POSITION_STEP + 1, sizeof *found->positions);
    bool allocated = symbol_of && found->positions;
    if (allocated) {
        for (uint64_t rank = 0; rank < phrase_count(text); rank++)
            symbol_of[found->phrase_of[rank]] = (uint32_t)(text->segments + rank);
        uint32_t segment = 0;
        for (uint64_t index = 0, position = 0; index < text->parse_length; index++) {
            if (index % POSITION_STEP == 0)
                found->positions[index / POSITION_STEP] = position;
            text->parse[index] =
                text->parse[index] == PFP_TERMINATOR ? segment++ : symbol_of[text->parse[index]];
            position += advance_at(found, index);
        }
    }
    free(symbol_of);
    return allocated;
}

static pfp_place place_at(const pfp_occurrences *found, uint64_t index) {
    uint64_t position = found->positions[index / POSITION_STEP];
    for (uint64_t before = index - index % POSITION_STEP; before < index; before++)
        position += advance_at(found, before);
    bool after_trigger = found->text->parse[index] >= found->text->segments;
    return (pfp_place){index, after_trigger ? position + found->text->window : position};
}

/* The parse is read as a cycle, so what comes before its start is a terminator too. */
static ALWAYS_INLINE uint32_t symbol_before(const pfp_text *text, offsets sa, uint64_t row) {
    if (row + PREFETCH_ROWS < text->parse_length)
        __builtin_prefetch(text->parse + offsets_get(sa, row + PREFETCH_ROWS));
    uint64_t index = offsets_get(sa, row);
    return index ? text->parse[index - 1] : 0;
}

/* Returns the end of the phrase run that starts at `row`, and its entry, or NULL for a terminator. */
static uint64_t phrase_run_end(const pfp_occurrences *found, offsets sa, uint64_t row, pfp_entry **entry) {
    const pfp_text *text = found->text;
    uint32_t symbol = symbol_before(text, sa, row++);
    *entry = symbol < text->segments
                 ? NULL
                 : &found->entries[found->entry_of[found->phrase_of[symbol - text->segments]]];
    while (*entry && !(*entry)->opens && row < text->parse_length && symbol_before(text, sa, row) == symbol)
        row++;
    return row;
}

/* Leaves in each entry where its phrase runs start, but one entry late: filling them moves that into place.
 */
static void count_phrase_runs(pfp_occurrences *found, offsets sa) {
    pfp_entry *entry;
    for (uint64_t row = 0, end; row < found->text->parse_length; row = end) {
        end = phrase_run_end(found, sa, row, &entry);
        if (entry) {
            entry[1].first_phrase_run++;
            entry[1].occurrences_before += end - row;
        }
    }
    for (entry = found->entries + 1; entry <= found->entries + phrase_count(found->text); entry++) {
        uint64_t count = entry->first_phrase_run;
        entry->first_phrase_run = found->phrase_run_count;
        entry->occurrences_before += entry[-1].occurrences_before;
        found->phrase_run_count += count;
    }
}

static void fill_phrase_runs(pfp_occurrences *found, offsets sa) {
    for (uint64_t row = 0, end; row < found->text->parse_length; row = end) {
        pfp_entry *entry;
        end = phrase_run_end(found, sa, row, &entry);
        if (!entry)
            continue;
        pfp_place first = place_at(found, offsets_get(sa, row));
        pfp_place last = end - row > 1 ? place_at(found, offsets_get(sa, end - 1)) : first;
        found->phrase_runs[entry[1].first_phrase_run++] = (phrase_run){row, end - row, first, last};
    }
}

static rlcst_status list_phrase_runs(pfp_occurrences *found, offsets sa, const job *work,
                                     rlcst_error *error) {
    count_phrase_runs(found, sa);
    pfp_sizes sizes = pfp_text_sizes(found->text);
    uint64_t needed = pfp_text_memory(sizes) + pfp_occurrences_memory(sizes, found->phrase_run_count) +
                      pfp_occurrences_scratch(sizes);
    rlcst_status status = job_require_memory(work, needed, STAGE, error);
    if (status != RLCST_OK)
        return status;
    found->phrase_runs = memory_array(found->phrase_run_count, sizeof *found->phrase_runs);
    if (!found->phrase_runs)
        return fail_memory(error);
    fill_phrase_runs(found, sa);
    return RLCST_OK;
}

static bool needs_wide_offsets(uint64_t parse_length) {
    return parse_length >= UINT32_MAX;
}

rlcst_status pfp_occurrences_find(pfp_occurrences *found, pfp_text *text, bool wide, job *work,
                                  rlcst_error *error) {
    found->text = text;
    if (!order_phrases(found) || !rewrite_parse(found, text))
        return fail_memory(error);
    offsets sa = offsets_create(text->parse_length, wide || needs_wide_offsets(text->parse_length));
    rlcst_status status = job_progress(work, STAGE, 0, 0, error);
    if (status == RLCST_OK)
        status = sa.items && induced_sort((offsets){text->parse, false}, text->parse_length,
                                          text->segments + phrase_count(text), sa)
                     ? list_phrase_runs(found, sa, work, error)
                     : fail_memory(error);
    free(sa.items);
    return status;
}

uint64_t pfp_common_after(const pfp_occurrences *found, marked_text dictionary, pfp_place a, pfp_place b) {
    const pfp_text *text = found->text;
    const uint32_t *from_a = text->parse + a.index, *from_b = text->parse + b.index;
    uint64_t equal = 0;
    while (from_a[equal] == from_b[equal])
        equal++;
    uint64_t shared = equal ? place_at(found, a.index + equal).end - a.end : 0;
    if (from_a[equal] < text->segments)
        return shared;
    const plain_text *letters = &text->dictionary.text;
    uint64_t start_a = plain_text_start(letters, found->phrase_of[from_a[equal] - text->segments]);
    uint64_t start_b = plain_text_start(letters, found->phrase_of[from_b[equal] - text->segments]);
    return shared + common_letters(dictionary, start_a + text->window, start_b + text->window);
}

uint64_t pfp_occurrences_memory(pfp_sizes sizes, uint64_t phrase_runs) {
    return sizes.phrases * (sizeof(pfp_entry) + 2 * sizeof(uint32_t) + sizeof(uint64_t)) +
           sizes.parse_length / POSITION_STEP * sizeof(uint64_t) + phrase_runs * sizeof(phrase_run);
}

/* The phrases and then the parse's buckets come before the phrase runs, and take no more room than those. */
uint64_t pfp_occurrences_scratch(pfp_sizes sizes) {
    return sizes.parse_length * offset_size(needs_wide_offsets(sizes.parse_length));
}

void pfp_occurrences_free(pfp_occurrences *found) {
    free(found->entries);
    free(found->entry_of);
    free(found->phrase_runs);
    free(found->phrase_of);
    free(found->advances);
    free(found->positions);
    *found = (pfp_occurrences){0};
}
