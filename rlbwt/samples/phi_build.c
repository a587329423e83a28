/* Writing the table of phi from a list of entries, which is sorted anew for each of its parts. */
#include "rlbwt/samples/phi.h"

#include "support/spill/sort.h"
#include "support/succinct/elias_fano_writer.h"

/* The words of an entry: its key, phi of that, key + PLCP[key], its run, and its place in the order of the
 * keys. */
enum { KEY, IMAGE, REACH, RUN, PLACE, WORDS };

typedef struct phi_builder {
    const run_store *runs;
    unsigned size, low_bits;
    spill_list entries;
    bit_writer out;
} phi_builder;

static item_field field_of(const phi_builder *build, unsigned word) {
    return word_field(word, build->size, word < RUN ? build->runs->length : build->runs->items.count - 1);
}

static bool list_entries(phi_builder *build) {
    const run_store *runs = build->runs;
    spill_reader last = spill_reader_open(&runs->items, runs->items.count - 1, runs->items.count, false);
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    spill_writer out = spill_writer_open(&build->entries);
    run above = {0}, next;
    run_store_next(runs, &last, &above);
    for (uint64_t number = 0; run_store_next(runs, &in, &next); number++, above = next) {
        const uint64_t words[WORDS] = {next.first_sa, above.last_sa, next.first_sa + next.lcp, number, 0};
        uint8_t *at = spill_push(&out);
        for (size_t i = 0; i < WORDS; i++)
            at = word_put(at, words[i], build->size);
    }
    bool ok = spill_reader_close(&last);
    ok = spill_reader_close(&in) && ok;
    return spill_writer_close(&out) && ok;
}

/* Sorts the entries by a word, and appends how many come before each bucket. */
static bool put_directory(phi_builder *build, unsigned word) {
    if (!spill_sort(&build->entries, field_of(build, word)))
        return false;
    uint64_t count = phi_bucket_count(build->runs->length, build->low_bits) + 1;
    unsigned width = packed_width(build->entries.count);
    spill_reader in = spill_reader_open(&build->entries, 0, build->entries.count, false);
    packed_begin(&build->out, count, width);
    for (uint64_t bucket = 0, before = 0; bucket < count; bucket++) {
        for (const uint8_t *next;
             (next = spill_peek(&in)) && word_get(next, word, build->size) >> build->low_bits < bucket;
             before++)
            spill_next(&in);
        bit_writer_put(&build->out, before, width);
    }
    packed_end(&build->out);
    return spill_reader_close(&in);
}

/* Also gives the entries their places. */
static bool put_entries(phi_builder *build) {
    unsigned shift_bits = bit_width(build->runs->length), size = build->size;
    spill_list placed = spill_make(build->entries.work, build->entries.item_size);
    spill_reader in = spill_reader_open(&build->entries, 0, build->entries.count, true);
    spill_writer out = spill_writer_open(&placed);
    uint64_t place = 0;
    for (const uint8_t *entry; (entry = spill_next(&in));) {
        uint64_t key = word_get(entry, KEY, size);
        bit_writer_put(&build->out, key & low_mask(build->low_bits), build->low_bits);
        bit_writer_put(&build->out, (word_get(entry, IMAGE, size) - key) & low_mask(shift_bits), shift_bits);
        uint8_t *copy = spill_push(&out);
        item_copy(copy, entry, PLACE * size);
        word_put(copy + PLACE * size, place++, size);
    }
    packed_end(&build->out);
    bool ok = spill_reader_close(&in);
    ok = spill_writer_close(&out) && ok;
    spill_free(&build->entries);
    build->entries = placed;
    return ok;
}

static bool put_places(phi_builder *build) {
    return packed_write(&build->entries, field_of(build, PLACE), packed_width(build->entries.count - 1),
                        &build->out);
}

static bool put_block_runs(phi_builder *build, const rlbwt *bwt) {
    const run_store *runs = build->runs;
    unsigned width = packed_width(runs->items.count - 1);
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    packed_begin(&build->out, bwt->block_count, width);
    run next;
    for (uint64_t number = 0, block = 0, end = 0; run_store_next(runs, &in, &next); number++)
        for (end += next.length; bwt->starts[block] < end; block++)
            bit_writer_put(&build->out, number, width);
    packed_end(&build->out);
    return spill_reader_close(&in);
}

bool phi_build(const run_store *runs, const rlbwt *bwt, spill_list *bytes) {
    unsigned size = word_size_for(runs->length);
    phi_builder build = {runs, size, phi_low_bits(runs->length, runs->items.count),
                         spill_make(bytes->work, WORDS * size), bit_writer_open(bytes)};
    bit_writer_put_u64(&build.out, runs->items.count);
    bool ok = list_entries(&build) && put_directory(&build, KEY) && put_entries(&build) &&
              elias_fano_write(&build.entries, field_of(&build, REACH), runs->length, &build.out) &&
              spill_sort(&build.entries, field_of(&build, RUN)) && put_places(&build) &&
              put_directory(&build, IMAGE) && put_places(&build) && put_block_runs(&build, bwt);
    spill_free(&build.entries);
    return bit_writer_close(&build.out) && ok;
}
