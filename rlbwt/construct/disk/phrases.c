/* Phrases are sorted by a hash, and each is then compared with the first one that has its hash. */
#include "rlbwt/construct/disk/phrases.h"

/* Few phrases meet a wrong hash if there are so many more hashes than phrases. */
enum { SPARE_HASH_BITS = 8 };

typedef struct hashed_phrase {
    uint64_t hash, start, owned;
} hashed_phrase;

typedef struct matched_phrase {
    uint64_t start, owned, candidate;
} matched_phrase;

typedef struct search {
    const disk_text *text;
    cutting how;
    spill_list starts; /* of uint64_t, and then the text's length */
    tuples hashed, matched, *phrases;
} search;

static bool find_starts(void *context, batch *part) {
    search *all = context;
    uint64_t *starts = batch_array(part, part->count, sizeof *starts), *next = starts;
    if (!starts)
        return false;
    text_view view;
    text_view_open(&view, all->text);
    unsigned width = view.part.width, dropped = 64 - all->how.window * width;
    uint64_t bound = UINT64_MAX / all->how.spacing, before = text_view_before(&view, part->first);
    for (uint64_t position = part->first; position < part->first + part->count; position++) {
        uint64_t key = text_view_key(&view, position), window = key >> dropped;
        *next = position;
        next += before == 0 || (mix_u64(window) <= bound && window & low_mask(width));
        before = key >> (64 - width);
    }
    return batch_append(part, &all->starts, starts, next);
}

static uint64_t hash_phrase(text_view *view, uint64_t start, uint64_t length) {
    uint64_t hash = text_view_before(view, start), step = view->part.key_symbols;
    for (uint64_t done = 0; done < length; done += step)
        hash = mix_u64(hash ^ text_view_key(view, start + done) >>
                                  (64 - min_u64(length - done, step) * view->part.width));
    return hash;
}

static bool hash_phrases(void *context, batch *part) {
    search *all = context;
    const uint64_t *starts = batch_read(part, &all->starts, part->first, part->count + 1);
    uint8_t *items = batch_array(part, part->count, all->hashed.items.item_size), *next = items;
    if (part->failed)
        return false;
    text_view view;
    text_view_open(&view, all->text);
    uint64_t mask = all->how.collides ? 0 : TUPLES_LARGEST(&all->hashed, hashed_phrase, hash);
    for (size_t i = 0; i < part->count; i++) {
        uint64_t owned = starts[i + 1] - starts[i];
        next = TUPLE_PUT(&all->hashed, next, hashed_phrase,
                         hash_phrase(&view, starts[i], owned + all->how.window) & mask, starts[i], owned);
    }
    return batch_append(part, &all->hashed.items, items, next);
}

static bool match_hashes(search *all) {
    tuple_reader in = tuples_take(&all->hashed);
    tuple_writer out = tuples_write(&all->matched);
    for (hashed_phrase next, first = {.hash = UINT64_MAX}; TUPLE_NEXT(&in, &next);) {
        if (next.hash != first.hash)
            first = next;
        TUPLE_PUSH(&out, matched_phrase, next.start, next.owned, first.start);
    }
    tuple_reader_close(&in);
    tuple_writer_close(&out);
    return TUPLES_SORT(&all->matched, matched_phrase, start, start);
}

/* In text order the candidates mostly follow each other too, so both views move forwards. */
static bool choose_models(void *context, batch *part) {
    search *all = context;
    const uint8_t *matched = batch_take(part, &all->matched.items);
    uint8_t *items = batch_array(part, part->count, all->phrases->items.item_size), *next = items;
    if (part->failed)
        return false;
    text_view own, other;
    text_view_open(&own, all->text);
    text_view_open(&other, all->text);
    for (size_t i = 0; i < part->count; i++) {
        matched_phrase one;
        TUPLE_GET(&all->matched, matched, i, &one);
        uint64_t length = 1 + one.owned + all->how.window;
        bool repeats = one.candidate != one.start && one.candidate > 0 &&
                       text_views_common(&own, one.start - 1, &other, one.candidate - 1, length) == length;
        next = TUPLE_PUT(all->phrases, next, text_phrase, repeats ? one.candidate : one.start, one.start,
                         one.owned);
    }
    return batch_append(part, &all->phrases->items, items, next);
}

bool disk_phrases_find(const disk_text *text, cutting how, tuples *phrases) {
    job *work = text->work;
    uint64_t length = text->shape.length;
    search all = {text, how, spill_make(work, sizeof(uint64_t)), .phrases = phrases};
    bool ok = disk_text_step(text, 4, 8) && tuples_scan(work, length, find_starts, &all);
    uint64_t count = all.starts.count;
    all.hashed = TUPLES_MAKE(work, hashed_phrase, count << SPARE_HASH_BITS, length, length);
    all.matched = TUPLES_MAKE(work, matched_phrase, length, length, length);
    *phrases = TUPLES_MAKE(work, text_phrase, length, length, length);
    ok = ok && spill_append(&all.starts, &length, 1) && tuples_scan(work, count, hash_phrases, &all);
    spill_free(&all.starts);
    ok = ok && disk_text_step(text, 8, 15) && TUPLES_SORT(&all.hashed, hashed_phrase, hash, hash) &&
         match_hashes(&all) && tuples_scan(work, count, choose_models, &all);
    spill_free(&all.hashed.items);
    spill_free(&all.matched.items);
    return ok;
}
