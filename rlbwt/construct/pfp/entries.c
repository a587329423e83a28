#include "rlbwt/construct/pfp/entries.h"

#include "support/base/sort.h"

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

typedef struct phrase_range {
    job *work;
    numbered_phrase *phrases;
    size_t count;
    int (*compare)(const void *, const void *);
    unsigned threads;
} phrase_range;

/* Moves the phrases below the median of a sample to the front, and counts them. */
static size_t partition(const phrase_range *range) {
    enum { DRAWS = 63 };
    numbered_phrase drawn[DRAWS], *phrases = range->phrases;
    for (size_t i = 0; i < DRAWS; i++)
        drawn[i] = phrases[mix_u64(i) % range->count];
    qsort(drawn, DRAWS, sizeof *drawn, range->compare);
    size_t below = 0;
    for (size_t i = 0; i < range->count; i++) {
        numbered_phrase next = phrases[i];
        if (range->compare(&next, &drawn[DRAWS / 2]) < 0) {
            phrases[i] = phrases[below];
            phrases[below++] = next;
        }
    }
    return below;
}

/* Sorts range `which` of an array of them. It is halved until each half has one thread. */
static bool sort_range(void *ranges, size_t which, unsigned worker) {
    (void)worker;
    phrase_range halves[2] = {((const phrase_range *)ranges)[which]}, *low = halves, *high = halves + 1;
    if (low->threads <= 1 || low->count < 2) {
        qsort(low->phrases, low->count, sizeof *low->phrases, low->compare);
        return true;
    }
    size_t below = partition(low);
    low->threads = (low->threads + 1) / 2;
    *high = *low;
    high->phrases += below;
    high->count -= below;
    low->count = below;
    return job_each(low->work, 2, 2, sort_range, halves);
}

/* Suffixes shorter than the final trigger are covered by the next phrase. */
static uint64_t shortest_own_suffix(const numbered_phrase *sorted, uint64_t rank, const pfp_text *text) {
    const numbered_phrase *own = &sorted[rank];
    uint64_t size = text->dictionary.letter_size,
             least = own->flags & PHRASE_CLOSES ? 0 : text->window / size;
    if (rank == 0 || (own->flags ^ own[-1].flags) & PHRASE_CLOSES)
        return least;
    return max_u64(least, shared_ending(own - 1, own) / size + 1);
}

typedef struct ordering {
    pfp_entries *entries;
    const pfp_text *text;
    job *work;
    uint32_t *symbol_of; /* by phrase number */
    unsigned at_once;    /* how many of the two orders are made side by side */
} ordering;

/* A phrase's first letter is in the trigger of the one before, unless it opens its segment. */
static void fill_entries(const ordering *both, const numbered_phrase *sorted) {
    pfp_entries *entries = both->entries;
    const pfp_dictionary *dictionary = &both->text->dictionary;
    for (uint32_t rank = 0; rank < entries->count; rank++) {
        const numbered_phrase *own = &sorted[rank];
        uint64_t start = pfp_dictionary_start(dictionary, own->number) / dictionary->letter_size,
                 end = start + own->length / dictionary->letter_size;
        uint64_t shortest = shortest_own_suffix(sorted, rank, both->text);
        bool opens = own->flags & PHRASE_OPENS;
        entries->by_number[own->number] = rank;
        entries->items[rank] = (pfp_entry){.end = end, .shortest = shortest};
        bit_vector_set(entries->ends, end);
        for (uint64_t at = start + !opens; at + shortest <= end; at = (at | 63) + 1) {
            uint64_t last = min_u64(end - shortest, at | 63);
            entries->owned[at / 64] |= UINT64_MAX << at % 64 & UINT64_MAX >> (63 - last % 64);
        }
    }
    bit_vector_finish(entries->ends, dictionary->symbols / dictionary->letter_size);
}

/* The budget also counts the copy that qsort may make. */
static bool order_phrases(void *context, size_t reversed, unsigned worker) {
    (void)worker;
    const ordering *both = context;
    uint64_t count = both->entries->count;
    pages memory = {0};
    numbered_phrase *phrases = pages_create(&memory, both->work, count, sizeof *phrases);
    bool ok = phrases && budget_take(both->work, memory.size);
    if (ok) {
        for (uint32_t number = 0; number < count; number++) {
            phrase of = pfp_dictionary_get(&both->text->dictionary, number);
            phrases[number] = (numbered_phrase){of.letters, of.length, of.flags, number};
        }
        phrase_range all = {both->work, phrases, count, reversed ? by_reversed_letters : by_letters,
                            both->work->threads / both->at_once};
        ok = sort_range(&all, 0, 0);
        budget_return(both->work, memory.size);
    }
    if (ok && reversed)
        fill_entries(both, phrases);
    for (uint32_t rank = 0; ok && !reversed && rank < count; rank++)
        both->symbol_of[phrases[rank].number] = rank + 1;
    pages_free(&memory);
    return ok;
}

uint64_t pfp_entries_size(uint64_t phrases, uint64_t symbols) {
    return (phrases + 1) * (sizeof(pfp_entry) + 2 * sizeof(uint32_t)) + bit_vector_size(symbols) * 3 / 2;
}

bool pfp_entries_make(pfp_entries *entries, pfp_text *text, ranked_parse *ranked, job *work) {
    uint64_t count = entries->count = text->dictionary.count,
             symbols = text->dictionary.symbols / text->dictionary.letter_size, words = symbols / 64 + 1;
    entries->items = pages_create(&entries->memory, work, pfp_entries_size(count, symbols), 1);
    if (!entries->items)
        return false;
    entries->ends = (void *)(entries->items + count + 1);
    entries->owned = (void *)(entries->ends + words);
    entries->by_number = (void *)(entries->owned + words);
    entries->by_symbol = entries->by_number + count;
    pages memory = {0};
    ordering both = {entries, text, work, pages_create(&memory, work, count, sizeof(uint32_t)),
                     budget_threads(work, count * sizeof(numbered_phrase)) > 1 ? 2 : 1};
    bool ok = both.symbol_of && job_each(work, both.at_once, 2, order_phrases, &both) &&
              ranked_parse_pack(ranked, text, both.symbol_of, work);
    for (uint64_t number = 0; ok && number < count; number++)
        entries->by_symbol[both.symbol_of[number]] = entries->by_number[number];
    pages_free(&memory);
    return ok;
}
