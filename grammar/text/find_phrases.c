/* From a parse to phrases. The parse tree is pruned: a symbol is entered at its first occurrence only, and is
 * a copy of that ever after. Passes from the top level down find the first occurrences, and with them the
 * borders between the pruned tree's leaves. The leaves are then read in text order, and joined into phrases.
 */
#include "grammar/parse/symbols.h"
#include "grammar/text/phrases.h"
#include "support/spill/sort.h"

/* A copy is worth a phrase, and the cut that it makes in the letters around it, from this many bits on. */
enum { LEAST_COPY_BITS = 64 };

enum { SCRATCH_BYTES = 200 };

/* A rule's facts are the codes of its first letters, as many as fit in 64 bits, and then these words. */
enum { FACT_LENGTH, FACT_LEFT, FACT_WORDS };

/* A border is its position, and twice the symbol that starts there. 1 more stands for the rest of a power,
 * after its first copy. */
enum { BORDER_POSITION, BORDER_SYMBOL, BORDER_WORDS };

typedef struct facts {
    uint64_t length, letters;
} facts;

typedef struct leaf {
    uint64_t source; /* or NEW_LETTER */
    facts own;
} leaf;

#define NEW_LETTER UINT64_MAX

typedef struct finder {
    const parse *parsed;
    phrase_list *text;
    scanner scans;
    unsigned size;
    spill_list facts, borders;
    spill_list firsts; /* by symbol: how far its first occurrence is from the text's end; 0 if it has none */
    symbol_tables tables;

    /* These change in turn. */
    uint64_t position;
    leaf copy; /* it starts at `position`, and may still grow */
    phrase last;
    spill_writer phrases;
    bit_writer pool;
} finder;

static ALWAYS_INLINE facts facts_of(const finder *all, uint64_t symbol, const uint8_t *item) {
    if (symbol < all->tables.label_count)
        return (facts){1, *item};
    return (facts){word_get(item + sizeof(uint64_t), FACT_LENGTH, all->size), load_u64(item)};
}

static ALWAYS_INLINE facts concatenate(facts left, facts right, unsigned width) {
    uint64_t bits = left.length * width;
    return (facts){left.length + right.length, left.letters | (bits < 64 ? right.letters << bits : 0)};
}

/* The first `length` letters of endless copies. */
static facts repeat(facts period, uint64_t length, unsigned width) {
    while (period.length < length && period.length * width < 64)
        period = concatenate(period, period, width);
    return (facts){length, length * width < 64 ? period.letters & low_mask((unsigned)length * width)
                                               : period.letters};
}

static void join_facts(const void *context, parse_rule rule, const uint8_t *left, const uint8_t *right,
                       uint8_t *item) {
    const finder *all = context;
    facts first = facts_of(all, rule.left, left);
    facts whole = rule.copies ? repeat(first, first.length * rule.copies, all->text->width)
                              : concatenate(first, facts_of(all, rule.right, right), all->text->width);
    word_put(word_put(word_put(item, whole.letters, sizeof whole.letters), whole.length, all->size),
             rule.left, all->size);
}

/* ---- First occurrences ---- */

static ALWAYS_INLINE uint64_t first_at(const finder *all, const uint8_t *firsts, size_t i) {
    return all->firsts.item_size == sizeof(uint32_t) ? load_u32(firsts + 4 * i) : load_u64(firsts + 8 * i);
}

static bool place_top(void *context, batch *part) {
    finder *all = context;
    const uint64_t *symbols = symbols_of_top(part, all->parsed, part->first, part->count);
    symbol_tables rules_only = {all->tables.label_count, NULL, &all->facts};
    symbol_items items = symbols_look_up(part, rules_only, symbols, part->count);
    uint64_t *places = batch_array(part, part->count, sizeof *places), length = 0, start;
    uint8_t *borders = batch_array(part, part->count, all->borders.item_size), *end = borders;
    if (part->failed)
        return false;
    for (size_t i = 0; i < part->count; i++) {
        places[i] = length;
        length += facts_of(all, symbols[i], symbols_next(&items, symbols[i])).length;
    }
    if (!batch_add(part, &all->position, length, &start))
        return false;
    for (size_t i = 0; i < part->count; i++) {
        end = word_put(word_put(end, start + places[i], all->size), 2 * symbols[i], all->size);
        places[i] = all->text->length - (start + places[i]);
    }
    return spill_raise(&all->firsts, symbols, places, part->count) &&
           batch_append(part, &all->borders, borders, end);
}

/* Enters rules at their first occurrences, which the higher levels have settled. */
static bool place_parts(void *context, batch *part) {
    finder *all = context;
    rule_batch read = symbols_of_rules(part, all->parsed);
    const uint8_t *firsts =
        batch_read(part, &all->firsts, all->tables.label_count + part->first, part->count);
    uint64_t *places = batch_array(part, 2 * part->count, sizeof *places);
    uint8_t *borders = batch_array(part, part->count, all->borders.item_size), *end = borders;
    if (part->failed)
        return false;
    for (size_t i = 0; i < part->count; i++)
        places[i] = read.parts[2 * i];
    symbol_items items = symbols_look_up(part, (symbol_tables){all->tables.label_count, NULL, &all->facts},
                                         places, part->count);
    if (part->failed)
        return false;
    for (size_t i = 0; i < part->count; i++) {
        parse_rule rule = rule_get(read.rules, i, all->size);
        uint64_t first = first_at(all, firsts, i),
                 left = facts_of(all, rule.left, symbols_next(&items, rule.left)).length;
        places[2 * i] = first;
        places[2 * i + 1] = first ? first - left : 0;
        if (first)
            end = word_put(word_put(end, all->text->length - first + left, all->size),
                           2 * rule.right + (rule.copies > 0), all->size);
    }
    return spill_raise(&all->firsts, read.parts, places, 2 * part->count) &&
           batch_append(part, &all->borders, borders, end);
}

/* ---- Phrases ---- */

static ALWAYS_INLINE void add_phrase(finder *all, uint64_t source, uint64_t length) {
    phrase next = {all->position, source};
    if (all->position == 0 || !phrase_continues(all->last, next))
        *(phrase *)spill_push(&all->phrases) = all->last = next;
    all->position += length;
}

static ALWAYS_INLINE void add_letters(finder *all, facts letters) {
    unsigned bits = (unsigned)letters.length * all->text->width, low = bits < 32 ? bits : 32;
    add_phrase(all, 2 * all->text->pool_count + 1, letters.length);
    bit_writer_put(&all->pool, letters.letters & UINT32_MAX, low);
    bit_writer_put(&all->pool, letters.letters >> 32, bits - low);
    all->text->pool_count += letters.length;
}

static ALWAYS_INLINE void flush_copy(finder *all) {
    if (all->copy.own.length * all->text->width >= LEAST_COPY_BITS)
        add_phrase(all, 2 * all->copy.source, all->copy.own.length);
    else if (all->copy.own.length > 0)
        add_letters(all, all->copy.own);
    all->copy.own = (facts){0, 0};
}

static ALWAYS_INLINE void add_leaf(finder *all, leaf next) {
    if (all->copy.source + all->copy.own.length != next.source) {
        flush_copy(all);
        all->copy.source = next.source == NEW_LETTER ? 0 : next.source;
    }
    if (next.source == NEW_LETTER)
        add_letters(all, next.own);
    else
        all->copy.own = concatenate(all->copy.own, next.own, all->text->width);
}

/* The leaf at each border: its symbol, or else the first on the way down the left parts that has occurred
 * before. */
static bool find_leaves(const finder *all, batch *part, const uint8_t *borders, size_t readable,
                        leaf *leaves) {
    uint64_t *symbols = batch_array(part, part->count, sizeof *symbols), length = all->text->length;
    uint32_t *open = batch_array(part, part->count, sizeof *open);
    if (!symbols || !open)
        return false;
    for (uint32_t i = 0; i < part->count; i++) {
        open[i] = i;
        symbols[i] = word_get(borders, BORDER_WORDS * i + BORDER_SYMBOL, all->size) / 2;
    }
    for (size_t count = part->count, arrays = part->arrays, left; count > 0; count = left) {
        part->arrays = (unsigned)arrays;
        const uint8_t *firsts = batch_gather(part, &all->firsts, symbols, count);
        symbol_items items = symbols_look_up(part, all->tables, symbols, count);
        if (part->failed)
            return false;
        left = 0;
        for (size_t i = 0; i < count; i++) {
            const uint8_t *border = borders + open[i] * all->borders.item_size,
                          *item = symbols_next(&items, symbols[i]);
            uint64_t position = word_get(border, BORDER_POSITION, all->size),
                     first = length - first_at(all, firsts, i);
            leaf *found = &leaves[open[i]];
            *found = (leaf){first < position ? first : NEW_LETTER, facts_of(all, symbols[i], item)};
            if (UNLIKELY(word_get(border, BORDER_SYMBOL, all->size) % 2)) {
                uint64_t end = open[i] + 1 < readable
                                   ? word_get(border, BORDER_WORDS + BORDER_POSITION, all->size)
                                   : length;
                *found = (leaf){position - found->own.length,
                                repeat(found->own, end - position, all->text->width)};
            }
            bool is_entered = (first == position) & (symbols[i] >= all->tables.label_count);
            symbols[left] = word_get(item + sizeof(uint64_t), FACT_LEFT, all->size);
            open[left] = open[i];
            left += is_entered;
        }
    }
    return true;
}

static bool read_leaves(void *context, batch *part) {
    finder *all = context;
    size_t readable = min_u64(part->count + 1, all->borders.count - part->first);
    const uint8_t *borders = batch_read(part, &all->borders, part->first, readable);
    leaf *leaves = batch_array(part, part->count, sizeof *leaves);
    if (part->failed || !find_leaves(all, part, borders, readable, leaves) || !batch_begin_turn(part))
        return false;
    for (size_t i = 0; i < part->count; i++)
        add_leaf(all, leaves[i]);
    batch_end_turn(part);
    spill_discard(&all->borders, part->first, part->count);
    return true;
}

static bool scan(finder *all, uint64_t first, uint64_t end, scan_step step) {
    return scan_with_lookups(&all->scans, first, end,
                             symbols_are_in_memory(all->tables) && spill_is_in_memory(&all->firsts),
                             SCRATCH_BYTES, step, all);
}

bool phrases_find(const parse *parsed, spill_list *codes, phrase_list *text) {
    job *work = codes->work;
    unsigned size = parsed->word_size;
    finder all = {parsed,
                  text,
                  scanner_make(work),
                  size,
                  spill_make(work, sizeof(uint64_t) + FACT_WORDS * size),
                  spill_make(work, BORDER_WORDS * size),
                  spill_make(work, size <= sizeof(uint32_t) ? sizeof(uint32_t) : sizeof(uint64_t)),
                  {parsed->label_count, codes, &all.facts},
                  .phrases = spill_writer_open(&text->phrases),
                  .pool = bit_writer_open(&text->pool)};
    all.firsts.rank = SPILL_LOOKED_UP;
    bool ok = spill_append_zeros(&all.firsts, parse_symbol_count(parsed)) &&
              symbols_fold(&all.scans, parsed, all.tables, join_facts, &all) &&
              scan(&all, 0, parsed->top.count, place_top);
    for (size_t level = parsed->level_count; ok && level-- > 0;)
        ok = scan(&all, parsed->level_starts[level], parsed->level_starts[level + 1], place_parts);
    all.position = 0;
    ok = ok && spill_sort(&all.borders, word_field(BORDER_POSITION, size, text->length)) &&
         symbols_load(all.tables) && spill_set_rank(&all.firsts, SPILL_LOOKED_UP) &&
         scan(&all, 0, all.borders.count, read_leaves);
    flush_copy(&all);
    assert(!ok || all.position == text->length);
    ok = spill_writer_close(&all.phrases) && ok;
    ok = bit_writer_close(&all.pool) && ok;
    spill_free(&all.facts);
    spill_free(&all.borders);
    spill_free(&all.firsts);
    scanner_free(&all.scans);
    return ok;
}
