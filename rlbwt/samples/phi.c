#include "rlbwt/samples/phi.h"

enum {
    CHAINS = 8,           /* of steps of phi, which take turns so that their cache misses overlap */
    SHORTEST_CHAIN = 128, /* that repays the search for its first position */
};

/* ---- Opening ---- */

static bool is_directory(const phi_table *table, const packed *before, bool check) {
    if (before->count != phi_bucket_count(table->bwt->column.length, table->low_bits) + 1)
        return false;
    for (uint64_t bucket = 1; check && bucket < before->count; bucket++)
        if (packed_get(before, bucket - 1) > packed_get(before, bucket))
            return false;
    return packed_get(before, before->count - 1) == table->count;
}

rlcst_status phi_open(phi_table *table, const rlbwt *bwt, span in, bool check, rlcst_error *error) {
    *table = (phi_table){.bwt = bwt, .count = span_u64(&in)};
    if (table->count == 0 || table->count > bwt->column.length)
        return fail_damaged(error, "phi", "the number of runs is out of range");
    table->low_bits = phi_low_bits(bwt->column.length, table->count);
    table->keys_before = packed_take(&in);
    table->entries = span_take(&in, divide_up(table->count * (table->low_bits + bwt->row_bits), 64), 8);
    table->reaches = elias_fano_take(&in, check);
    table->by_run = packed_take(&in);
    table->images_before = packed_take(&in);
    table->by_image = packed_take(&in);
    table->block_runs = packed_take(&in);
    if (in.failed || table->reaches.count != table->count || table->by_run.count != table->count ||
        table->by_image.count != table->count || table->block_runs.count != bwt->block_count ||
        !is_directory(table, &table->keys_before, check) ||
        !is_directory(table, &table->images_before, check))
        return fail_damaged(error, "phi", "its parts do not fit together");
    return RLCST_OK;
}

/* ---- Queries. What a damaged table could put out of range is clamped. ---- */

static inline uint64_t clamp_entry(const phi_table *table, uint64_t entry) {
    return min_u64(entry, table->count - 1);
}

static inline uint64_t low_key(const phi_table *table, uint64_t entry) {
    return bits_get(table->entries, entry * (table->low_bits + table->bwt->row_bits), table->low_bits);
}

static inline uint64_t shift_of(const phi_table *table, uint64_t entry) {
    unsigned row_bits = table->bwt->row_bits;
    return bits_get(table->entries, entry * (table->low_bits + row_bits) + table->low_bits, row_bits);
}

static ALWAYS_INLINE void prefetch_entry(const phi_table *table, uint64_t entry) {
    __builtin_prefetch(table->entries + entry * (table->low_bits + table->bwt->row_bits) / 8);
}

static inline uint64_t entry_by_image(const phi_table *table, uint64_t rank) {
    return clamp_entry(table, packed_get(&table->by_image, rank));
}

static inline uint64_t low_image(const phi_table *table, uint64_t rank) {
    uint64_t entry = entry_by_image(table, rank);
    return (low_key(table, entry) + shift_of(table, entry)) & low_mask(table->low_bits);
}

/* The rank of the last key, or image, that is at most `position`. Both start with 0. */
static ALWAYS_INLINE uint64_t predecessor(const phi_table *table, bool among_images, uint64_t position) {
    const packed *before = among_images ? &table->images_before : &table->keys_before;
    uint64_t bucket = position >> table->low_bits, low = position & low_mask(table->low_bits);
    uint64_t rank = packed_get(before, bucket) - 1;
    for (uint64_t left = packed_get(before, bucket + 1) - rank; left > 1; left -= left / 2) {
        uint64_t middle = rank + left / 2;
        rank = (among_images ? low_image(table, middle) : low_key(table, middle)) <= low ? middle : rank;
    }
    return clamp_entry(table, rank);
}

static inline uint64_t to_position(const phi_table *table, uint64_t sum) {
    return min_u64(sum & table->bwt->row_mask, table->bwt->column.length - 1);
}

static ALWAYS_INLINE uint64_t previous(const phi_table *table, uint64_t position) {
    return to_position(table, position + shift_of(table, predecessor(table, false, position)));
}

uint64_t phi_previous(const phi_table *table, uint64_t position) {
    return previous(table, position);
}

uint64_t phi_next(const phi_table *table, uint64_t position) {
    uint64_t entry = entry_by_image(table, predecessor(table, true, position));
    return to_position(table, position - shift_of(table, entry));
}

uint64_t phi_plcp(const phi_table *table, uint64_t position) {
    uint64_t reach = elias_fano_get(&table->reaches, predecessor(table, false, position));
    return min_u64(max_u64(reach, position), table->bwt->column.length) - position;
}

uint64_t phi_run_sample(const phi_table *table, uint64_t row) {
    bwt_cursor at = rlbwt_cursor_at(table->bwt, row);
    uint64_t number = packed_get(&table->block_runs, at.block) +
                      block_subrun(table->bwt, at.block, row - table->bwt->starts[at.block]);
    uint64_t entry = clamp_entry(table, packed_get(&table->by_run, clamp_entry(table, number)));
    uint64_t bucket = 0;
    for (uint64_t left = table->keys_before.count - 1; left > 1; left -= left / 2)
        bucket += packed_get(&table->keys_before, bucket + left / 2) <= entry ? left / 2 : 0;
    return to_position(table, bucket << table->low_bits | low_key(table, entry));
}

/* Dropping the pattern's first letter keeps its last row the last, unless that row ends a run. The empty
 * pattern's does. So the search need carry no sample along, and mostly one or two steps find one. */
uint64_t phi_toehold(const phi_table *table, rlcst_node rows, uint64_t length) {
    const rlbwt *bwt = table->bwt;
    uint64_t row = rows.hi - 1, steps = 0;
    for (;
         steps < length && row + 1 < bwt->column.length && rlbwt_is_one_run(bwt, (rlcst_node){row, row + 2});
         steps++)
        row = rlbwt_lf_inverse(bwt, row);
    return to_position(table,
                       phi_previous(table, phi_run_sample(table, (row + 1) % bwt->column.length)) - steps);
}

/* Rows that are still to be read, from the bottom up. */
typedef struct chain {
    uint64_t position; /* of the row below them */
    uint64_t *next, *end;
} chain;

/* Cuts rows into chains of about one length, at the starts of runs, and returns their number. */
static size_t cut_chains(const phi_table *table, rlcst_node rows, chain whole, chain *chains) {
    uint64_t spacing = max_u64((rows.hi - rows.lo) / CHAINS, SHORTEST_CHAIN);
    size_t count = 0;
    for (uint64_t row = rows.lo + spacing, start; count + 1 < CHAINS && row < rows.hi;
         row = start + spacing) {
        if (!rlbwt_run_starts(table->bwt, row, &start, 1) || start + SHORTEST_CHAIN / 2 > rows.hi)
            break;
        chains[count] = (chain){phi_run_sample(table, start), whole.next + (rows.hi - start), whole.end};
        whole.end = chains[count++].next;
    }
    chains[count++] = whole;
    return count;
}

void phi_range(const phi_table *table, rlcst_node rows, uint64_t last_position, uint64_t *positions) {
    const phi_table own = *table; /* which the stores cannot be taken to change */
    chain chains[CHAINS];
    positions[0] = last_position;
    chain whole = {last_position, positions + 1, positions + (rows.hi - rows.lo)};
    size_t count = cut_chains(table, (rlcst_node){rows.lo, rows.hi - 1}, whole, chains);
    while (count > 1) {
        for (size_t i = 0; i < count; i++)
            prefetch_entry(&own, packed_get(&own.keys_before, chains[i].position >> own.low_bits));
        for (size_t i = count; i-- > 0;) {
            chain *each = &chains[i];
            *each->next++ = each->position = previous(&own, each->position);
            packed_prefetch(&own.keys_before, each->position >> own.low_bits);
            if (each->next == each->end)
                *each = chains[--count];
        }
    }
    for (chain last = chains[0]; count > 0 && last.next < last.end;)
        *last.next++ = last.position = previous(&own, last.position);
}

bool phi_is_in_order(const phi_table *table) {
    for (uint64_t entry = 0, bucket = 0, previous = 0; entry < table->count; entry++) {
        while (packed_get(&table->keys_before, bucket + 1) <= entry)
            bucket++;
        uint64_t key = bucket << table->low_bits | low_key(table, entry);
        if (entry > 0 && (key <= previous || elias_fano_get(&table->reaches, entry - 1) + 1 < key))
            return false;
        previous = key;
    }
    return packed_get(&table->keys_before, 0) == 0;
}
