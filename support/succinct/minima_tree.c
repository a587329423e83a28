#include "support/succinct/minima_tree.h"

static const minimum NO_MINIMUM = {UINT64_MAX, 0};

static minimum join(minimum a, minimum b) {
    if (a.least == b.least)
        return (minimum){a.least, a.count + b.count};
    return a.least < b.least ? a : b;
}

/* Fills the level above, and finds the bits that are set in any value. One more than each least value counts,
 * so that all ones is left for an empty entry. */
static bool sum_up(const spill_list *level, spill_list *above, minimum *bits) {
    spill_reader in = spill_reader_open(level, 0, level->count, false);
    spill_writer out = spill_writer_open(above);
    minimum group = NO_MINIMUM;
    uint64_t done = 0;
    for (const minimum *entry; (entry = spill_next(&in));) {
        *bits = (minimum){bits->least | (entry->least + 1), bits->count | entry->count};
        group = join(group, *entry);
        if (++done % MINIMA_FANOUT == 0 || done == level->count) {
            *(minimum *)spill_push(&out) = group;
            group = NO_MINIMUM;
        }
    }
    bool ok = spill_reader_close(&in);
    return spill_writer_close(&out) && ok;
}

static bool put_column(const spill_list *level, bool counts, unsigned width, bit_writer *out) {
    spill_reader in = spill_reader_open(level, 0, level->count, false);
    packed_begin(out, level->count, width);
    for (const minimum *entry; (entry = spill_next(&in));)
        bit_writer_put(out, (counts ? entry->count : entry->least) & low_mask(width), width);
    packed_end(out);
    return spill_reader_close(&in);
}

bool minima_tree_put(spill_list *buckets, bit_writer *out) {
    spill_list above = spill_make(buckets->work, sizeof(minimum));
    minimum bits = {0, 0};
    bool is_top = buckets->count <= MINIMA_FANOUT;
    bool ok = sum_up(buckets, &above, &bits) && put_column(buckets, false, packed_width(bits.least), out) &&
              put_column(buckets, true, packed_width(bits.count), out);
    spill_free(buckets);
    ok = ok && (is_top || minima_tree_put(&above, out));
    spill_free(&above);
    return ok;
}

void minima_tree_take(minima_tree *tree, span *in, uint64_t buckets) {
    tree->levels = 0;
    for (uint64_t size = buckets; tree->levels < MINIMA_MAX_LEVELS; size = divide_up(size, MINIMA_FANOUT)) {
        unsigned level = tree->levels++;
        tree->least[level] = packed_take(in);
        tree->count[level] = packed_take(in);
        in->failed |= tree->least[level].count != size || tree->count[level].count != size;
        if (size <= MINIMA_FANOUT)
            return;
    }
    in->failed = true;
}

static minimum entry_of(const minima_tree *tree, unsigned level, uint64_t entry) {
    uint64_t least = packed_get(&tree->least[level], entry);
    return (minimum){least == low_mask(tree->least[level].width) ? UINT64_MAX : least,
                     packed_get(&tree->count[level], entry)};
}

static bool is_same(minimum a, minimum b) {
    return a.least == b.least && a.count == b.count;
}

bool minima_tree_has(const minima_tree *tree, uint64_t bucket, minimum expected) {
    return is_same(entry_of(tree, 0, bucket), expected);
}

bool minima_tree_adds_up(const minima_tree *tree) {
    for (unsigned level = 0; level + 1 < tree->levels; level++) {
        uint64_t size = tree->least[level].count;
        for (uint64_t first = 0; first < size; first += MINIMA_FANOUT) {
            minimum group = NO_MINIMUM;
            for (uint64_t entry = first; entry < min_u64(first + MINIMA_FANOUT, size); entry++)
                group = join(group, entry_of(tree, level, entry));
            if (!is_same(group, entry_of(tree, level + 1, first / MINIMA_FANOUT)))
                return false;
        }
    }
    return true;
}

static bool pass(minimum entry, uint64_t least, uint64_t *skip) {
    if (entry.least != least)
        return entry.least > least;
    if (entry.count > *skip)
        return false;
    *skip -= entry.count;
    return true;
}

uint64_t minima_tree_skip(const minima_tree *tree, uint64_t bucket, uint64_t least, uint64_t *skip) {
    unsigned level = 0;
    bool rising = true;
    for (uint64_t entry = bucket; entry < tree->least[level].count;) {
        if (rising && entry % MINIMA_FANOUT == 0 && level + 1 < tree->levels) {
            entry /= MINIMA_FANOUT;
            level++;
        } else if (pass(entry_of(tree, level, entry), least, skip)) {
            entry++;
        } else if (level > 0) {
            entry *= MINIMA_FANOUT;
            level--;
            rising = false;
        } else {
            return entry;
        }
    }
    return UINT64_MAX;
}
