/* Following the pointers of many copies at once: each step is a binary search for the phrases that hold their
 * sources. */
#include "grammar/text/phrases.h"

#include "support/spill/scan.h"

enum { SCRATCH_BYTES = 100 };

typedef struct resolver {
    const phrase_list *text; /* a last phrase marks its end */
    spill_list resolved;
    spill_writer out;
    phrase last;
} resolver;

/* The copies of a batch that may go further, and scratch space for each. */
typedef struct chase {
    uint32_t *open;
    size_t count;
    uint64_t *holders, *probes;
    phrase *found;
} chase;

static bool find_holders(const spill_list *phrases, const phrase *own, const chase *copies) {
    memset(copies->holders, 0, copies->count * sizeof *copies->holders);
    for (uint64_t left = phrases->count - 1; left > 1; left -= left / 2) {
        for (size_t i = 0; i < copies->count; i++)
            copies->probes[i] = copies->holders[i] + left / 2;
        if (!spill_gather(phrases, copies->probes, copies->count, copies->found))
            return false;
        for (size_t i = 0; i < copies->count; i++)
            copies->holders[i] += copies->found[i].start <= own[copies->open[i]].source / 2 ? left / 2 : 0;
    }
    for (size_t i = 0; i < copies->count; i++) {
        copies->probes[2 * i] = copies->holders[i];
        copies->probes[2 * i + 1] = copies->holders[i] + 1;
    }
    return spill_gather(phrases, copies->probes, 2 * copies->count, copies->found);
}

/* Where a phrase takes the letter at a position from. A copy that overlaps its source is a power. */
static uint64_t follow(phrase holder, uint64_t position) {
    uint64_t offset = position - holder.start;
    return holder.source +
           2 * (phrase_is_pooled(holder) ? offset : offset % (holder.start - holder.source / 2));
}

static bool resolve_batch(void *context, batch *part) {
    resolver *all = context;
    phrase *own = batch_read(part, &all->text->phrases, part->first, part->count + 1);
    chase copies = {batch_array(part, part->count, sizeof(uint32_t)), 0,
                    batch_array(part, part->count, sizeof(uint64_t)),
                    batch_array(part, 2 * part->count, sizeof(uint64_t)),
                    batch_array(part, 2 * part->count, sizeof(phrase))};
    if (part->failed)
        return false;
    for (uint32_t i = 0; i < part->count; i++)
        if (!phrase_is_pooled(own[i]))
            copies.open[copies.count++] = i;
    for (size_t left; copies.count > 0; copies.count = left) {
        if (!find_holders(&all->text->phrases, own, &copies))
            return false;
        left = 0;
        for (size_t i = 0; i < copies.count; i++) {
            phrase *copy = &own[copies.open[i]];
            if (copy->source / 2 + (copy[1].start - copy->start) > copies.found[2 * i + 1].start)
                continue;
            copy->source = follow(copies.found[2 * i], copy->source / 2);
            if (!phrase_is_pooled(*copy))
                copies.open[left++] = copies.open[i];
        }
    }
    if (!batch_begin_turn(part))
        return false;
    for (size_t i = 0; i < part->count; i++)
        if (own[i].start == 0 || !phrase_continues(all->last, own[i]))
            *(phrase *)spill_push(&all->out) = all->last = own[i];
    batch_end_turn(part);
    return true;
}

bool phrases_resolve(phrase_list *text) {
    job *work = text->phrases.work;
    scanner scans = scanner_make(work);
    resolver all = {text, spill_make(work, sizeof(phrase)), .last = {0, 0}};
    all.out = spill_writer_open(&all.resolved);
    bool ok = spill_append(&text->phrases, &(phrase){text->length, 0}, 1) &&
              spill_set_rank(&text->phrases, SPILL_LOOKED_UP) &&
              scan_with_lookups(&scans, 0, text->phrases.count - 1, spill_is_in_memory(&text->phrases),
                                SCRATCH_BYTES, resolve_batch, &all);
    ok = spill_writer_close(&all.out) && ok;
    scanner_free(&scans);
    spill_free(&text->phrases);
    text->phrases = all.resolved;
    return ok;
}
