/* Building the table of prefixes. Strings are numbered in order, as numbers whose digits are codes, and those
 * of one length follow from the shorter ones by a step of backward search. */
#include "rlbwt/prefix_table.h"

#include "support/base/memory.h"
#include "support/base/system.h"
#include "support/spill/scan.h"

enum { RUNS_PER_ENTRY = 8, ROWS_PER_ENTRY = 40 };

typedef struct extension {
    const bwt_view *bwt;
    span mapped;
    uint8_t letter;
    spill_list shorter, longer; /* the rows of each string; {0, 0} if it does not occur */
} extension;

static bool extend_strings(void *context, batch *part) {
    extension *all = context;
    rlcst_node *rows = batch_read(part, &all->shorter, part->first, part->count);
    if (!rows)
        return false;
    for (size_t i = 0; i < part->count; i++)
        rows[i] = rows[i].hi ? bwt_extend(all->bwt, rows[i], all->letter) : rows[i];
    system_drop_pages(all->mapped.bytes, all->mapped.size);
    return batch_append(part, &all->longer, rows, rows + part->count);
}

/* Rows that rise are read in each pass, so each of its `batches` touches a small part of the BWT. */
static bool find_rows(extension *all, unsigned depth, uint64_t batches) {
    const first_column *column = &all->bwt->column;
    scanner scans = scanner_make(all->shorter.work);
    bool ok = spill_append(&all->shorter, &(rlcst_node){0, column->length}, 1);
    for (; ok && depth > 0; depth--) {
        size_t size = all->mapped.size ? all->shorter.count / batches + 1 : SCAN_BATCH;
        for (unsigned code = 0; ok && code < column->letter_count; code++) {
            all->letter = column->letters[code];
            ok = scan_run(&scans, 0, all->shorter.count, min_u64(size, SCAN_BATCH), extend_strings, all);
        }
        spill_free(&all->shorter);
        all->shorter = all->longer;
        all->longer = spill_make(scans.work, sizeof(rlcst_node));
    }
    scanner_free(&scans);
    return ok;
}

/* An entry is a string's first row, and the gap from its last to the next entry's. A string that does not
 * occur starts where the next one does. Without `out`, this only gathers the gaps' bits. */
static bool put_entries(const spill_list *strings, uint64_t length, uint64_t *all_gaps, bit_writer *out) {
    unsigned row_bits = bit_width(length), gap_bits = bit_width(*all_gaps);
    spill_reader in = spill_reader_open(strings, 0, strings->count, false);
    rlcst_node last = {0, 0};
    for (uint64_t absent = 0, i = 0; i <= strings->count; i++) {
        const rlcst_node *next = spill_next(&in);
        if (next && !next->hi) {
            absent++;
            continue;
        }
        rlcst_node rows = next ? *next : (rlcst_node){length, length};
        *all_gaps |= last.hi ? rows.lo - last.hi : 0;
        if (out && last.hi)
            bit_writer_put(out, rows.lo - last.hi, gap_bits);
        for (; out && absent > 0; absent--) {
            bit_writer_put(out, rows.lo, row_bits);
            bit_writer_put(out, 0, gap_bits);
        }
        if (out)
            bit_writer_put(out, rows.lo, row_bits);
        last = rows;
    }
    if (out)
        bit_writer_put(out, 0, gap_bits);
    return spill_reader_close(&in);
}

unsigned prefix_table_depth(const bwt_view *bwt, uint64_t run_count) {
    uint64_t most = min_u64(run_count / RUNS_PER_ENTRY, bwt->column.length / ROWS_PER_ENTRY);
    unsigned depth = 0;
    for (uint64_t count = bwt->column.letter_count; depth < PREFIX_MAX_DEPTH && count <= most; depth++)
        count *= bwt->column.letter_count;
    return depth;
}

bool prefix_table_build(const bwt_view *bwt, span mapped, unsigned depth, spill_list *bytes) {
    job *work = bytes->work;
    uint64_t touched = min_u64(mapped.size, budget_room(work) / 2), all_gaps = 0;
    if (!budget_take(work, touched))
        return false;
    extension all = {bwt, touched < mapped.size ? mapped : (span){0}, 0, spill_make(work, sizeof(rlcst_node)),
                     spill_make(work, sizeof(rlcst_node))};
    /* The strings are not spread evenly over the rows. */
    enum { MARGIN = 8 };
    uint64_t batches = max_u64(divide_up(mapped.size, max_u64(touched, 1)) * MARGIN * work->threads, 1);
    bool ok =
        find_rows(&all, depth, batches) && put_entries(&all.shorter, bwt->column.length, &all_gaps, NULL);
    system_drop_pages(mapped.bytes, mapped.size);
    budget_return(work, touched);
    bit_writer out = bit_writer_open(bytes);
    bit_writer_put_u64(&out, depth);
    bit_writer_put_u64(&out, bit_width(all_gaps));
    ok = ok && put_entries(&all.shorter, bwt->column.length, &all_gaps, &out);
    spill_free(&all.shorter);
    return bit_writer_close(&out) && ok;
}
