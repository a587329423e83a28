/* Writing and opening the packed LCP array. */
#include "cst/parts/packed_lcp.h"

/* An escape also costs time, which counts as this many bits. */
enum { ESCAPE_PENALTY = 2 };

void packed_lcp_begin(packed_lcp_writer *writer, bit_writer *out) {
    job *work = out->bytes.list->work;
    *writer = (packed_lcp_writer){out, .sizes = spill_make(work, sizeof(uint16_t)),
                                  .minima = spill_make(work, sizeof(minimum))};
    writer->to_sizes = spill_writer_open(&writer->sizes);
    writer->to_minima = spill_writer_open(&writer->minima);
}

static unsigned escape_width_for(uint64_t most, unsigned planes) {
    return (bit_width(most - min_u64(most, low_mask(planes))) + 1) & ~1U;
}

/* `narrow` has each cell's excess, cut off at 255, and `most` is the largest. */
static unsigned choose_planes(const uint8_t *narrow, uint64_t most) {
    unsigned best = 0, least_bits = UINT32_MAX;
    for (unsigned planes = 1; planes <= LCP_MAX_PLANES && planes * LCP_BLOCK_CELLS < least_bits; planes++) {
        uint8_t escapes = 0, ones = (uint8_t)low_mask(planes);
        for (size_t i = 0; i < LCP_BLOCK_CELLS; i++)
            escapes = (uint8_t)(escapes + (narrow[i] >= ones));
        unsigned bits =
            planes * LCP_BLOCK_CELLS + escapes * (escape_width_for(most, planes) + ESCAPE_PENALTY);
        best = bits < least_bits ? planes : best;
        least_bits = (unsigned)min_u64(bits, least_bits);
    }
    return best;
}

/* A multiplication gathers one bit of each of eight bytes. */
static uint64_t plane_of(const uint8_t *narrow, unsigned plane) {
    uint64_t bits = 0;
    for (size_t i = 0; i < LCP_BLOCK_CELLS; i += 8)
        bits |= (load_u64(narrow + i) >> plane & 0x0101010101010101U) * 0x0102040810204080U >> 56 << i;
    return bits;
}

/* The last block is filled up with its least value. */
static void put_block(packed_lcp_writer *writer, const uint64_t *cells, size_t count) {
    uint64_t base = UINT64_MAX, most = 0;
    for (size_t i = 0; i < count; i++) {
        base = min_u64(base, cells[i]);
        most = max_u64(most, cells[i]);
    }
    uint8_t narrow[LCP_BLOCK_CELLS] = {0};
    for (size_t i = 0; i < count; i++)
        narrow[i] = (uint8_t)min_u64(cells[i] - base, UINT8_MAX);
    unsigned planes = choose_planes(narrow, most - base), width = escape_width_for(most - base, planes);
    uint8_t ones = (uint8_t)low_mask(planes);
    for (size_t i = 0; i < LCP_BLOCK_CELLS; i++)
        narrow[i] = narrow[i] < ones ? narrow[i] : ones;

    bit_writer_put(writer->out, (planes - 1) | width / 2 << 3, 8);
    uint64_t escapes = UINT64_MAX, above_least = 0;
    for (unsigned plane = 0; plane < planes; plane++) {
        uint64_t bits = plane_of(narrow, plane);
        bit_writer_put_u64(writer->out, bits);
        escapes &= bits;
        above_least |= bits;
    }
    unsigned escape_bits = count_bits(escapes) * width;
    for (; escapes; escapes &= escapes - 1)
        bit_writer_put(writer->out, cells[lowest_bit(escapes)] - base - ones, width);
    bit_writer_put(writer->out, 0, -escape_bits % 8);

    uint16_t size = (uint16_t)(1 + 8 * planes + divide_up(escape_bits, 8));
    writer->bytes += size;
    *(uint16_t *)spill_push(&writer->to_sizes) = size;
    *(minimum *)spill_push(&writer->to_minima) = (minimum){base, count_bits(~above_least)};
}

void packed_lcp_add(packed_lcp_writer *writer, const uint64_t *cells, size_t count) {
    for (size_t first = 0; first < count; first += LCP_BLOCK_CELLS)
        put_block(writer, cells + first, min_u64(count - first, LCP_BLOCK_CELLS));
}

bool packed_lcp_end(packed_lcp_writer *writer) {
    if (!spill_writer_close(&writer->to_sizes) || !spill_writer_close(&writer->to_minima))
        return false;
    bit_writer *out = writer->out;
    bit_writer_align(out, 8);
    unsigned width = packed_width(writer->bytes);
    packed_begin(out, writer->sizes.count + 1, width);
    spill_reader in = spill_reader_open(&writer->sizes, 0, writer->sizes.count, true);
    uint64_t offset = 0;
    for (const uint16_t *size; (size = spill_next(&in)); offset += *size)
        bit_writer_put(out, offset, width);
    bit_writer_put(out, offset, width);
    packed_end(out);
    bool ok = spill_reader_close(&in) && minima_tree_put(&writer->minima, out);
    bit_writer_put_u64(out, writer->bytes);
    return ok;
}

void packed_lcp_writer_free(packed_lcp_writer *writer) {
    spill_writer_drop(&writer->to_sizes);
    spill_writer_drop(&writer->to_minima);
    spill_free(&writer->sizes);
    spill_free(&writer->minima);
}

static bool block_holds(const packed_lcp *lcp, uint64_t number, uint64_t bytes) {
    uint64_t start = packed_get(&lcp->offsets, number), end = packed_get(&lcp->offsets, number + 1);
    if (start >= end || end > bytes)
        return false;
    lcp_block block = lcp_block_at(lcp, number);
    uint64_t least = lcp_least_cells(&block);
    return least && block.escape_width <= LCP_MAX_ESCAPE_WIDTH &&
           end - start ==
               1 + 8 * block.plane_count + divide_up(count_bits(block.escapes) * block.escape_width, 8) &&
           minima_tree_has(&lcp->minima, number, (minimum){block.base, count_bits(least)});
}

void packed_lcp_take(packed_lcp *lcp, span *in, uint64_t length, bool check) {
    uint64_t count = divide_up(length, LCP_BLOCK_CELLS);
    uint64_t bytes = in->size >= 8 ? load_u64(in->bytes + in->size - 8) : 0;
    lcp->length = length;
    lcp->blocks = span_take(in, bytes, 1);
    span_align(in, 8);
    lcp->offsets = packed_take(in);
    minima_tree_take(&lcp->minima, in, count);
    in->failed |= lcp->offsets.count != count + 1 || in->at + 8 != in->size;
    for (uint64_t number = 0; check && !in->failed && number < count; number++)
        in->failed = !block_holds(lcp, number, bytes);
    in->failed = in->failed || (check && !minima_tree_adds_up(&lcp->minima));
}
