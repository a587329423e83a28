/* Choosing the pairs that a round replaces. The choice splits the symbols into left and right ones and
 * depends on symbols alone, so equal substrings are parsed alike (Lemma 15 of Gagie, Navarro and Prezza). */
#include "grammar/parse/parser.h"

#include "support/base/bits.h"

/* A round must replace this share of the occurrences of the pairs that pay. That shortens the sequence
 * geometrically, which is what bounds the grammar's size and height. */
enum { STALL_DIVISOR = 16 };

/* Lengths are told apart by their highest four bits. */
enum { LENGTH_CLASSES = 8 * 48 };

/* The numbers of the pairs that pay and are free to be chosen, shortest expansion first. */
typedef struct contest {
    parser *state;
    uint32_t *pairs;
    size_t count;
    uint64_t occurrences;
} contest;

static unsigned length_class(uint64_t length) {
    unsigned dropped = bit_width(length >> 4);
    return 8 * dropped + (unsigned)(length >> dropped);
}

static ALWAYS_INLINE void prefetch_symbols(const parser *state, const pair_count *pair) {
    __builtin_prefetch(&state->symbols[pair->left]);
    __builtin_prefetch(&state->symbols[pair->right]);
}

static pair_count *pair_at(const contest *open, size_t i) {
    const parser *state = open->state;
    if (i + 2 * PARSER_LOOKAHEAD < open->count) {
        __builtin_prefetch(&state->pairs[open->pairs[i + 2 * PARSER_LOOKAHEAD]]);
        prefetch_symbols(state, &state->pairs[open->pairs[i + PARSER_LOOKAHEAD]]);
    }
    return &state->pairs[open->pairs[i]];
}

static void gather(contest *open) {
    parser *state = open->state;
    size_t next[LENGTH_CLASSES + 1] = {0};
    for (size_t i = 0; i < state->pair_total; i++) {
        if (i + PARSER_LOOKAHEAD < state->pair_total)
            prefetch_symbols(state, &state->pairs[i + PARSER_LOOKAHEAD]);
        pair_count *pair = &state->pairs[i];
        if (pair->frequency < PARSER_MIN_FREQUENCY)
            continue;
        symbol_state *left = &state->symbols[pair->left], *right = &state->symbols[pair->right];
        pair->state = PAIR_WAITING;
        left->best = max_u64(left->best, pair->frequency) & PARSER_MAX_POINTS;
        right->best = max_u64(right->best, pair->frequency) & PARSER_MAX_POINTS;
        if (left->merging || right->merging)
            continue;
        open->occurrences += pair->frequency;
        unsigned rank = length_class(left->length + right->length);
        pair->length_class = rank & 0x1ff;
        next[rank + 1]++;
    }
    for (size_t i = 0; i < LENGTH_CLASSES; i++)
        next[i + 1] += next[i];
    open->count = next[LENGTH_CLASSES];
    for (size_t i = 0; i < state->pair_total; i++)
        if (state->pairs[i].length_class)
            open->pairs[next[state->pairs[i].length_class]++] = (uint32_t)i;
}

/* Takes, shortest first, the pairs that have three quarters of the frequency of the commonest pair of either
 * symbol. (Half gives grammars 3% larger, and more gains nothing.) Returns how many occurrences they have. */
static uint64_t choose_greedily(const contest *open) {
    uint64_t occurrences = 0;
    for (size_t i = 0; i < open->count; i++) {
        pair_count *pair = pair_at(open, i);
        symbol_state *left = &open->state->symbols[pair->left], *right = &open->state->symbols[pair->right];
        if (4 * (uint64_t)pair->frequency < 3 * max_u64(left->best, right->best) ||
            left->side == ROLE_RIGHT || right->side == ROLE_LEFT)
            continue;
        left->side = ROLE_LEFT;
        right->side = ROLE_RIGHT;
        pair->state = PAIR_CHOSEN;
        occurrences += pair->frequency;
    }
    return occurrences;
}

/* Sides by a coin for each symbol, which takes a quarter of the occurrences on average. */
static uint64_t choose_by_coin(const contest *open, uint64_t seed) {
    uint64_t occurrences = 0;
    for (size_t i = 0; i < open->count; i++) {
        pair_count *pair = pair_at(open, i);
        bool chosen = mix_u64(seed << 32 | pair->left) % 2 == 0 && mix_u64(seed << 32 | pair->right) % 2 == 1;
        pair->state = chosen ? PAIR_CHOSEN : PAIR_WAITING;
        occurrences += chosen ? pair->frequency : 0;
    }
    return occurrences;
}

void parser_choose(parser *state) {
    /* The pairs have been counted, so their hash table is free to hold the list. */
    contest open = {state, (uint32_t *)state->pair_table, 0, 0};
    gather(&open);
    uint64_t chosen = choose_greedily(&open);
    for (uint64_t seed = (uint64_t)state->round << 8; chosen * STALL_DIVISOR < open.occurrences; seed++)
        chosen = choose_by_coin(&open, seed);
    for (size_t i = 0; i < open.count; i++) {
        pair_count *pair = pair_at(&open, i);
        uint64_t length = state->symbols[pair->left].length + state->symbols[pair->right].length;
        if (pair->state == PAIR_CHOSEN)
            pair->left = parser_add_rule(state, (parse_rule){pair->left, pair->right, length});
    }
}
