#include "rlbwt/run_store.h"

static void put_open_run(run_writer *to) {
    const run *open = &to->open;
    if (open->length == 0)
        return;
    if (open->letter != RLCST_TERMINATOR)
        to->letter_counts[open->letter] += open->length;
    void *item = spill_push(&to->out);
    size_t size = to->runs->number_size;
    number_put(item, size, 0, open->first_sa);
    number_put(item, size, 1, open->last_sa);
    number_put(item, size, 2, open->lcp);
    number_put(item, size, 3, open->length);
    number_put(item, size, 4, (uint16_t)open->letter);
}

void run_writer_add(run_writer *to, run next) {
    if (run_continues(&to->open, (int)next.letter)) {
        to->open.length = ((uint64_t)to->open.length + next.length) & RUN_LENGTH_MASK;
        to->open.last_sa = next.last_sa;
    } else {
        put_open_run(to);
        to->open = next;
    }
}

bool run_writer_close(run_writer *to) {
    put_open_run(to);
    return spill_writer_close(&to->out);
}
