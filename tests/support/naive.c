#include "tests/support/naive.h"

#include "support/spill/bits.h"

#include <ctype.h>

static int fold(rlcst_alphabet alphabet, char byte, bool complement) {
    if (alphabet == RLCST_ALPHABET_BYTES)
        return (uint8_t)byte;
    int upper = toupper((uint8_t)byte);
    if (alphabet == RLCST_ALPHABET_LITERAL)
        return upper;
    static const char bases[] = "ACGTU";
    const char *base = upper ? strchr(bases, upper) : NULL;
    return base ? (complement ? "TGCAA" : "ACGTT")[base - bases] : RLCST_TERMINATOR;
}

static void append(naive_text *text, int symbol) {
    bool in_segment = text->length > 0 && text->symbols[text->length - 1] != RLCST_TERMINATOR;
    if (symbol == RLCST_TERMINATOR && !in_segment)
        return;
    text->segments += symbol == RLCST_TERMINATOR;
    text->symbols[text->length++] = symbol;
}

typedef struct keyed {
    uint64_t key, position;
} keyed;

static int by_key(const void *a, const void *b) {
    uint64_t x = ((const keyed *)a)->key, y = ((const keyed *)b)->key;
    return (x > y) - (x < y);
}

/* Prefix doubling. Terminators start with ranks of their own, so ties end there. */
static void sort_suffixes(naive_text *text) {
    uint64_t n = text->length;
    keyed *order = must_allocate(n, sizeof *order);
    for (uint64_t i = 0; i < n; i++)
        text->isa[i] = text->symbols[i] == RLCST_TERMINATOR ? i : n + (uint64_t)text->symbols[i];
    for (uint64_t step = 1, distinct = 0; distinct < n; step *= 2) {
        for (uint64_t i = 0; i < n; i++)
            order[i] = (keyed){text->isa[i] << 32 | (i + step < n ? text->isa[i + step] : 0), i};
        qsort(order, n, sizeof *order, by_key);
        distinct = 0;
        for (uint64_t row = 0; row < n; row++) {
            distinct += row == 0 || order[row].key != order[row - 1].key;
            text->sa[row] = order[row].position;
            text->isa[order[row].position] = distinct - 1;
        }
    }
    free(order);
}

naive_text naive_make(const sample *collection, bool both_strands) {
    size_t most = 0;
    for (size_t i = 0; i < collection->count; i++)
        most += 2 * (collection->records[i].length + 1);
    naive_text text = {.symbols = must_allocate(most, sizeof(int))};
    for (size_t i = 0; i < collection->count; i++) {
        const sample_record *record = &collection->records[i];
        for (int reverse = 0; reverse <= both_strands; reverse++) {
            for (size_t j = 0; j < record->length; j++)
                append(&text, fold(collection->alphabet,
                                   record->letters[reverse ? record->length - 1 - j : j], reverse));
            append(&text, RLCST_TERMINATOR);
        }
    }
    text.sa = must_allocate(text.length, sizeof *text.sa);
    text.isa = must_allocate(text.length, sizeof *text.isa);
    text.lcp = must_allocate(text.length, sizeof *text.lcp);
    sort_suffixes(&text);
    for (uint64_t i = 0, shared = 0; i < text.length; i++) {
        uint64_t row = text.isa[i];
        while (row > 0 && text.symbols[i + shared] != RLCST_TERMINATOR &&
               text.symbols[i + shared] == text.symbols[text.sa[row - 1] + shared])
            shared++;
        text.lcp[row] = shared;
        shared -= shared > 0;
    }
    return text;
}

run_list naive_runs(const naive_text *text) {
    run_list runs = {must_allocate(text->length, sizeof(run)), 0, text->length, text->segments};
    for (uint64_t row = 0; row < text->length; row++) {
        uint64_t position = text->sa[row];
        int letter = text->symbols[position ? position - 1 : text->length - 1];
        if (row == 0 || letter == RLCST_TERMINATOR || letter != runs.items[runs.count - 1].letter)
            runs.items[runs.count++] = (run){0, (int16_t)letter, position, position, text->lcp[row]};
        runs.items[runs.count - 1].length++;
        runs.items[runs.count - 1].last_sa = position;
    }
    return runs;
}

void naive_free(naive_text *text) {
    free(text->symbols);
    free(text->sa);
    free(text->isa);
    free(text->lcp);
    *text = (naive_text){0};
}

run_store store_runs(const run_list *runs, job *work) {
    run_store stored = run_store_make(work, runs->length, runs->segments);
    run_writer out = run_writer_open(&stored);
    for (uint64_t i = 0; i < runs->count; i++)
        run_writer_add(&out, runs->items[i]);
    require(run_writer_close(&out) && stored.items.count == runs->count);
    return stored;
}

run_list list_runs(run_store *runs) {
    run_list listed = {must_allocate(runs->items.count, sizeof(run)), 0, runs->length, runs->segments};
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, true);
    while (run_store_next(runs, &in, &listed.items[listed.count]))
        listed.count++;
    require(spill_reader_close(&in));
    spill_free(&runs->items);
    return listed;
}

rlbwt bwt_of_runs(const run_list *runs, buffer *bytes) {
    job work;
    job_init(&work, 1);
    run_store stored = store_runs(runs, &work);
    spill_list built = spill_make(&work, 1);
    rlbwt bwt;
    require(rlbwt_build(&stored, &built) && spill_into_buffer(&built, bytes) &&
            rlbwt_open(&bwt, span_of(bytes), true));
    spill_free(&stored.items);
    return bwt;
}
