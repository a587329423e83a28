#include "support/succinct/wavelet_writer.h"

#include "support/succinct/packed_writer.h"

enum { CHILD_WIDTH = 9, LINE_WORDS = WAVELET_LINE_DIGITS / 64 };

/* Huffman's method for four children: the first merge takes just so many that the last is full. Merges are
 * numbered backwards, which puts parents first. A weight is that of the child with its index. */
static void shape_by_huffman(wavelet_tree *tree, uint64_t weights[WAVELET_NODE + WAVELET_MAX_NODES]) {
    size_t letters = 0;
    for (size_t letter = 0; letter < 256; letter++)
        letters += weights[letter] > 0;
    tree->node_count = max_u64(divide_up(letters - 1, WAVELET_ARITY - 1), 1);
    size_t taken = letters - (tree->node_count - 1) * (WAVELET_ARITY - 1);
    for (size_t i = tree->node_count; i-- > 0; taken = WAVELET_ARITY) {
        uint64_t total = 0;
        for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
            uint16_t lightest = WAVELET_NO_CHILD;
            for (uint16_t child = 0; digit < taken && child < WAVELET_NODE + WAVELET_MAX_NODES; child++)
                if (weights[child] && (lightest == WAVELET_NO_CHILD || weights[child] < weights[lightest]))
                    lightest = child;
            tree->nodes[i].children[digit] = lightest;
            total += weights[lightest];
            weights[lightest] = 0;
        }
        weights[WAVELET_NODE + i] = total;
    }
}

void wavelet_begin(wavelet_writer *writer, job *work, const uint64_t counts[256]) {
    uint64_t weights[WAVELET_NODE + WAVELET_MAX_NODES] = {0};
    memcpy(weights, counts, 256 * sizeof *counts);
    shape_by_huffman(&writer->tree, weights);
    wavelet_route_letters(&writer->tree);
    for (node_digits *node = writer->nodes; node < writer->nodes + writer->tree.node_count; node++) {
        *node = (node_digits){.words = spill_make(work, sizeof(digit_word))};
        node->out = spill_writer_open(&node->words);
    }
}

static void add_below(wavelet_writer *writer, size_t number, const uint8_t *letters, size_t count) {
    const wavelet_node *shape = &writer->tree.nodes[number];
    node_digits *node = &writer->nodes[number];
    digit_word word = node->last;
    uint64_t at = node->count;
    for (const uint8_t *letter = letters; letter < letters + count; letter++) {
        uint64_t digit = shape->digit_of[*letter];
        word.low |= (digit & 1) << at % 64;
        word.high |= (digit >> 1) << at % 64;
        if (++at % 64 == 0) {
            *(digit_word *)spill_push(&node->out) = word;
            word = (digit_word){0, 0};
        }
        if (shape->children[digit] >= WAVELET_NODE)
            add_below(writer, shape->children[digit] - (size_t)WAVELET_NODE, letter, 1);
    }
    node->last = word;
    node->count = at;
}

void wavelet_add(wavelet_writer *writer, const uint8_t *letters, size_t count) {
    add_below(writer, 0, letters, count);
}

/* Joins words of digits into lines, and notes what follows the lines. */
typedef struct line_writer {
    bit_writer *out;
    struct {
        uint32_t counts[WAVELET_ARITY];
        digit_word words[LINE_WORDS];
    } line;
    uint64_t digits;
    wavelet_tally seen;
    buffer pages;
    spill_list hints[WAVELET_ARITY];
    spill_writer hinting[WAVELET_ARITY];
} line_writer;

static void put_line(line_writer *lines, uint64_t number) {
    const uint8_t *bytes = (const uint8_t *)&lines->line;
    wavelet_tally_line(&lines->seen, bytes, number, lines->line.counts);
    if (number % WAVELET_PAGE_LINES == 0)
        buffer_append(&lines->pages, lines->seen.page, sizeof lines->seen.page);
    for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
        uint64_t before = lines->seen.page[digit] + lines->line.counts[digit];
        if (divide_up(before, WAVELET_HINT_STEP) < divide_up(lines->seen.total[digit], WAVELET_HINT_STEP))
            *(uint64_t *)spill_push(&lines->hinting[digit]) = number;
    }
    for (size_t i = 0; i < WAVELET_LINE_BYTES; i += 8)
        bit_writer_put_u64(lines->out, load_u64(bytes + i));
    memset(&lines->line, 0, sizeof lines->line);
}

/* The word has only zeros after its `count` digits. */
static void put_digits(line_writer *lines, digit_word word, unsigned count) {
    unsigned used = lines->digits % 64, taken = (unsigned)min_u64(count, 64 - used);
    digit_word *open = &lines->line.words[lines->digits % WAVELET_LINE_DIGITS / 64];
    *open = (digit_word){open->low | word.low << used, open->high | word.high << used};
    lines->digits += taken;
    if (taken && lines->digits % WAVELET_LINE_DIGITS == 0)
        put_line(lines, lines->digits / WAVELET_LINE_DIGITS - 1);
    if (taken < count)
        put_digits(lines, (digit_word){word.low >> taken, word.high >> taken}, count - taken);
}

static bool put_node(line_writer *lines, node_digits *node) {
    if (!spill_writer_close(&node->out))
        return false;
    spill_reader in = spill_reader_open(&node->words, 0, node->words.count, true);
    for (const digit_word *word; (word = spill_next(&in));)
        put_digits(lines, *word, 64);
    put_digits(lines, node->last, node->count % 64);
    return spill_reader_close(&in);
}

/* The zeros that fill the last line are no digits, and get no hint. */
static bool put_hints(const line_writer *lines, size_t digit) {
    uint64_t last_line = lines->digits / WAVELET_LINE_DIGITS;
    uint64_t padding = digit ? 0 : (last_line + 1) * WAVELET_LINE_DIGITS - lines->digits;
    uint64_t count = divide_up(lines->seen.total[digit] - padding, WAVELET_HINT_STEP);
    unsigned width = packed_width(last_line);
    spill_reader in = spill_reader_open(&lines->hints[digit], 0, count, false);
    packed_begin(lines->out, count + 1, width);
    for (const uint64_t *line; (line = spill_next(&in));)
        bit_writer_put(lines->out, *line, width);
    bit_writer_put(lines->out, last_line, width);
    packed_end(lines->out);
    return spill_reader_close(&in);
}

static void put_shape(const wavelet_writer *writer, bit_writer *out) {
    uint64_t digits = 0;
    packed_begin(out, writer->tree.node_count * WAVELET_ARITY, CHILD_WIDTH);
    for (size_t i = 0; i < writer->tree.node_count; digits += writer->nodes[i++].count)
        for (size_t digit = 0; digit < WAVELET_ARITY; digit++)
            bit_writer_put(out, writer->tree.nodes[i].children[digit], CHILD_WIDTH);
    packed_end(out);
    bit_writer_put_u64(out, digits);
    bit_writer_align(out, WAVELET_LINE_BYTES);
}

bool wavelet_end(wavelet_writer *writer, bool hints, bit_writer *out) {
    job *work = writer->nodes[0].words.work;
    line_writer lines = {.out = out};
    for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
        lines.hints[digit] = spill_make(work, sizeof(uint64_t));
        lines.hinting[digit] = spill_writer_open(&lines.hints[digit]);
    }
    put_shape(writer, out);
    bool ok = true;
    for (size_t i = 0; ok && i < writer->tree.node_count; i++)
        ok = put_node(&lines, &writer->nodes[i]);
    put_line(&lines, lines.digits / WAVELET_LINE_DIGITS);
    ok = bit_writer_take_buffer(out, &lines.pages) && ok;
    for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
        ok = spill_writer_close(&lines.hinting[digit]) && ok && (!hints || put_hints(&lines, digit));
        spill_free(&lines.hints[digit]);
    }
    return ok;
}

void wavelet_writer_free(wavelet_writer *writer) {
    for (size_t i = 0; i < writer->tree.node_count; i++) {
        spill_writer_drop(&writer->nodes[i].out);
        spill_free(&writer->nodes[i].words);
    }
}
