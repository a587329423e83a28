#include "channel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { FULL_BYTES = 1 << 17, TAKE_MILLISECONDS = 20, STOP_MILLISECONDS = 200 };

bool bytes_append(bytes *to, const void *added, size_t size) {
    if (size > to->room - to->size) {
        size_t needed = to->size + size, room = needed > 2 * to->room ? needed + 256 : 2 * to->room;
        char *grown = realloc(to->start, room);
        if (!grown)
            return false;
        to->start = grown;
        to->room = room;
    }
    if (size)
        memcpy(to->start + to->size, added, size);
    to->size += size;
    return true;
}

void delivery_free(delivery *taken) {
    for (size_t i = 0; i < LANES; i++)
        free(taken->lanes[i].start);
}

void channel_init(channel *out) {
    *out = (channel){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
}

void channel_destroy(channel *out) {
    delivery_free(&out->waiting);
    pthread_cond_destroy(&out->changed);
    pthread_mutex_destroy(&out->lock);
}

static bool is_full(const channel *out) {
    const bytes *lanes = out->waiting.lanes;
    return lanes[LANE_ROWS].size + lanes[LANE_ITEMS].size + lanes[LANE_LETTERS].size >= FULL_BYTES;
}

void channel_begin(channel *out) {
    pthread_mutex_lock(&out->lock);
    out->stopped |= out->never_wait && is_full(out);
    while (is_full(out) && !out->stopped)
        pthread_cond_wait(&out->changed, &out->lock);
}

void channel_put(channel *out, lane to, const void *added, size_t size) {
    if (!out->stopped && !bytes_append(&out->waiting.lanes[to], added, size))
        out->stopped = out->out_of_memory = true;
}

int channel_commit(channel *out) {
    /* A result that is only partly there must not be delivered. */
    for (size_t i = 0; out->out_of_memory && i < LANES; i++)
        out->waiting.lanes[i].size = 0;
    bool stopped = out->stopped, full = is_full(out);
    pthread_mutex_unlock(&out->lock);
    if (full)
        pthread_cond_broadcast(&out->changed);
    return stopped;
}

int channel_send(channel *out, lane to, const void *added, size_t size) {
    channel_begin(out);
    channel_put(out, to, added, size);
    return channel_commit(out);
}

int channel_progress(void *context, const char *stage, uint64_t done, uint64_t total) {
    channel *out = context;
    pthread_mutex_lock(&out->lock);
    snprintf(out->waiting.stage, sizeof out->waiting.stage, "%s", stage);
    out->waiting.done = done;
    out->waiting.total = total;
    return channel_commit(out);
}

void channel_warn(void *context, const char *message) {
    channel_send(context, LANE_WARNINGS, message, strlen(message) + 1);
}

void channel_end(channel *out) {
    pthread_mutex_lock(&out->lock);
    out->waiting.ended = true;
    pthread_cond_broadcast(&out->changed);
    pthread_mutex_unlock(&out->lock);
}

static struct timespec after(long milliseconds) {
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    long nanoseconds = time.tv_nsec + milliseconds * 1000000;
    return (struct timespec){.tv_sec = time.tv_sec + nanoseconds / 1000000000,
                             .tv_nsec = nanoseconds % 1000000000};
}

delivery channel_take(channel *out) {
    struct timespec until = after(TAKE_MILLISECONDS);
    pthread_mutex_lock(&out->lock);
    while (!out->waiting.ended && !is_full(out) &&
           pthread_cond_timedwait(&out->changed, &out->lock, &until) == 0)
        continue;
    delivery taken = out->waiting;
    out->waiting = (delivery){.ended = taken.ended};
    pthread_cond_broadcast(&out->changed);
    pthread_mutex_unlock(&out->lock);
    return taken;
}

void channel_stop(channel *out) {
    struct timespec until = after(STOP_MILLISECONDS);
    pthread_mutex_lock(&out->lock);
    out->stopped = true;
    pthread_cond_broadcast(&out->changed);
    while (!out->waiting.ended && pthread_cond_timedwait(&out->changed, &out->lock, &until) == 0)
        continue;
    pthread_mutex_unlock(&out->lock);
}
