/* From a parse to phrases: walk the parse tree, entering each rule at its first occurrence only. */
#include "grammar/text/text.h"
#include "support/base/memory.h"

/* A copy is worth a phrase, and the cut that it makes in the letters around it, from this many bits on. */
enum { LEAST_COPY_BITS = 64 };

typedef struct phrase {
    uint64_t start;
    uint64_t source : 63, pooled : 1;
} phrase;

typedef struct builder {
    unsigned width; /* of a code */
    phrase *phrases;
    size_t count, capacity;
    buffer pool;                       /* a code a byte */
    uint64_t length;                   /* of the phrases */
    uint64_t copy_source, copy_length; /* a copy after them that may still grow */
    bool failed;
} builder;

#define SOURCE(value) ((value) & (UINT64_MAX >> 1))

static void add_phrase(builder *build, uint64_t source, bool pooled, uint64_t length) {
    const phrase *last = build->count ? &build->phrases[build->count - 1] : NULL;
    if (!last || last->pooled != pooled || last->source + (build->length - last->start) != source) {
        if (!MEMORY_RESERVE(build->phrases, build->capacity, build->count + 1)) {
            build->failed = true;
            return;
        }
        build->phrases[build->count++] = (phrase){build->length, SOURCE(source), pooled};
    }
    build->length += length;
}

/* Returns the room for their codes, or NULL. */
static uint8_t *add_letters(builder *build, uint64_t count) {
    add_phrase(build, build->pool.size, true, count);
    uint8_t *codes = buffer_extend(&build->pool, count);
    build->failed |= !codes;
    return codes;
}

/* The phrase that holds a position, and how many letters it has from there on. */
static const phrase *find_phrase(const builder *build, uint64_t position, uint64_t *rest) {
    size_t at = 0;
    for (size_t left = build->count; left > 1; left -= left / 2)
        at += build->phrases[at + left / 2].start <= position ? left / 2 : 0;
    *rest = (at + 1 < build->count ? build->phrases[at + 1].start : build->length) - position;
    return &build->phrases[at];
}

/* Where a phrase takes the letter at a position from. */
static phrase follow(const phrase *holder, uint64_t position) {
    uint64_t offset = position - holder->start;
    if (!holder->pooled)
        offset %= holder->start - holder->source;
    return (phrase){0, SOURCE(holder->source + offset), holder->pooled};
}

/* Follows pointers for as long as `length` letters lie in one phrase. */
static phrase resolve(const builder *build, uint64_t position, uint64_t length) {
    phrase origin = {0, SOURCE(position), false};
    while (!origin.pooled) {
        uint64_t rest;
        const phrase *holder = find_phrase(build, origin.source, &rest);
        if (length > rest)
            break;
        origin = follow(holder, origin.source);
    }
    return origin;
}

/* Adds the letters of a copy to the pool. */
static void spell_out(builder *build, uint64_t source, uint64_t length) {
    for (uint64_t count; length > 0 && !build->failed; source += count, length -= count) {
        count = length;
        phrase origin = {0, SOURCE(source), false};
        while (!origin.pooled) {
            uint64_t rest;
            const phrase *holder = find_phrase(build, origin.source, &rest);
            count = min_u64(count, rest);
            origin = follow(holder, origin.source);
        }
        uint8_t *codes = add_letters(build, count);
        if (codes)
            memcpy(codes, build->pool.bytes + origin.source, count);
    }
}

static void flush_copy(builder *build) {
    uint64_t source = build->copy_source, length = build->copy_length;
    build->copy_length = 0;
    if (length * build->width < LEAST_COPY_BITS) {
        spell_out(build, source, length);
    } else if (!build->failed) {
        phrase origin = resolve(build, source, length);
        add_phrase(build, origin.source, origin.pooled, length);
    }
}

static void add_copy(builder *build, uint64_t source, uint64_t length) {
    if (build->copy_length == 0 || build->copy_source + build->copy_length != source) {
        flush_copy(build);
        build->copy_source = source;
    }
    build->copy_length += length;
}

/* A symbol to expand; or, with `power_rest`, the remainder of a power after its first copy. */
typedef struct visit {
    uint32_t symbol;
    bool power_rest;
} visit;

typedef struct walk {
    const parse *parsed;
    const uint8_t *codes;
    uint64_t *first_ends; /* by symbol: where its first occurrence ends; 0 before that */
    visit *stack;
    size_t depth, capacity;
} walk;

static void take_visit(builder *build, walk *tree, visit next) {
    const parse *parsed = tree->parsed;
    uint64_t position = build->length + build->copy_length, length = parse_length(parsed, next.symbol);
    if (next.power_rest) {
        uint64_t period = parse_length(parsed, parsed->rules[next.symbol - parsed->label_count].left);
        add_copy(build, position - period, length - period);
    } else if (tree->first_ends[next.symbol]) {
        add_copy(build, tree->first_ends[next.symbol] - length, length);
    } else if (next.symbol < parsed->label_count) {
        tree->first_ends[next.symbol] = position + 1;
        flush_copy(build);
        uint8_t *code = add_letters(build, 1);
        if (code)
            *code = tree->codes[next.symbol];
    } else if (MEMORY_RESERVE(tree->stack, tree->capacity, tree->depth + 2)) {
        const parse_rule *rule = &parsed->rules[next.symbol - parsed->label_count];
        tree->first_ends[next.symbol] = position + length;
        bool power = rule->right == PARSE_POWER;
        tree->stack[tree->depth++] = (visit){power ? next.symbol : rule->right, power};
        tree->stack[tree->depth++] = (visit){rule->left, false};
    } else {
        build->failed = true;
    }
}

static void write_phrases(const builder *build, buffer *out) {
    unsigned width = packed_width(build->pool.size + build->length);
    uint8_t *bits = packed_put_zeros(out, 2 * build->count + 1, width);
    if (!bits)
        return;
    for (size_t i = 0; i < build->count; i++) {
        const phrase *item = &build->phrases[i];
        bits_set(bits, 2 * i * width, width, item->start);
        bits_set(bits, (2 * i + 1) * width, width, item->source + (item->pooled ? 0 : build->pool.size));
    }
    bits_set(bits, 2 * build->count * width, width, build->length);
}

static void write_directory(const builder *build, unsigned shift, buffer *out) {
    uint64_t count = ((build->length - 1) >> shift) + 2;
    unsigned width = packed_width(build->count);
    uint8_t *bits = packed_put_zeros(out, count, width);
    for (uint64_t bucket = 0, at = 0; bits && bucket < count; bucket++) {
        while (at + 1 < build->count && build->phrases[at + 1].start <= bucket << shift)
            at++;
        bits_set(bits, bucket * width, width, at);
    }
}

static void write_pool(const uint8_t *codes, uint64_t count, unsigned width, buffer *out) {
    uint8_t *bits = packed_put_zeros(out, count, width);
    for (uint64_t first = 0; bits && first < count; first += 8) {
        uint64_t word = 0;
        for (unsigned i = 0; i < 8 && first + i < count; i++)
            word |= (uint64_t)codes[first + i] << i * width;
        store_u64(bits + first / 8 * width, word);
    }
}

/* All but the pool. A bucket of the directory holds two to four phrases on average. */
static void write_structure(const builder *build, text_alphabet alphabet, buffer *out) {
    unsigned shift = highest_bit(build->length / build->count) + 2;
    buffer_put_u64(out, shift);
    buffer_append(out, alphabet.letters, alphabet.count);
    buffer_extend(out, TEXT_MAX_LETTERS - alphabet.count);
    write_phrases(build, out);
    write_directory(build, shift, out);
}

rlcst_status text_grammar_build(const parse *parsed, const uint8_t *codes, text_alphabet alphabet,
                                buffer *out, rlcst_error *error) {
    builder build = {
        .width = text_code_width(alphabet), .phrases = memory_array(1, sizeof(phrase)), .capacity = 1};
    walk tree = {.parsed = parsed, .codes = codes};
    tree.first_ends = memory_zeroed(parsed->label_count + parsed->rule_count, sizeof(uint64_t));
    build.failed = !tree.first_ends || !build.phrases;
    for (size_t i = 0; i < parsed->top_count && !build.failed; i++) {
        take_visit(&build, &tree, (visit){parsed->top[i], false});
        while (tree.depth > 0 && !build.failed)
            take_visit(&build, &tree, tree.stack[--tree.depth]);
    }
    flush_copy(&build);
    free(tree.first_ends);
    free(tree.stack);
    if (!build.failed && build.count > 0) {
        write_structure(&build, alphabet, out);
        write_pool(build.pool.bytes, build.pool.size, build.width, out);
    }
    free(build.phrases);
    buffer_free(&build.pool);
    return build.failed || out->failed ? fail_memory(error) : RLCST_OK;
}
