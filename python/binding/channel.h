/* What a long call of the library hands to Python. The call writes from its own threads, which never touch
 * the interpreter, and the thread that wants the results takes them. A writer waits while the channel is
 * full, so results are computed little faster than they are used. */
#ifndef PYTHON_BINDING_CHANNEL_H
#define PYTHON_BINDING_CHANNEL_H

#include <pthread.h>
#include <rlcst/rlcst.h>

/* A result is a row of numbers, and may have a list of items, which are numbers too, and letters. A summary
 * is numbers that describe the whole call. Each warning ends with a NUL. */
typedef enum lane { LANE_ROWS, LANE_ITEMS, LANE_LETTERS, LANE_SUMMARY, LANE_WARNINGS, LANES } lane;

typedef struct bytes {
    char *start;
    size_t size, room;
} bytes;

/* False if there is no memory. */
bool bytes_append(bytes *to, const void *added, size_t size);

/* All that has happened since the last delivery. */
typedef struct delivery {
    bytes lanes[LANES];
    char stage[64]; /* of the latest progress; empty if there was none */
    uint64_t done, total;
    bool ended;
} delivery;

typedef struct channel {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    delivery waiting;
    bool stopped, out_of_memory;
    bool never_wait; /* the writer is the reader's own thread, so a full channel stops the call */
} channel;

void channel_init(channel *out);
void channel_destroy(channel *out);

/* ---- For the library's threads ----
 * A result is written between channel_begin and channel_commit, and is delivered whole. The functions that
 * return an int return what a callback should. */

void channel_begin(channel *out);
void channel_put(channel *out, lane to, const void *added, size_t size);
int channel_commit(channel *out);

#define PUT_NUMBERS(out, to, ...)                                                                            \
    channel_put(out, to, (uint64_t[]){__VA_ARGS__}, sizeof((uint64_t[]){__VA_ARGS__}))

/* A result that is all in one lane. */
int channel_send(channel *out, lane to, const void *added, size_t size);

#define SEND_NUMBERS(out, to, ...)                                                                           \
    channel_send(out, to, (uint64_t[]){__VA_ARGS__}, sizeof((uint64_t[]){__VA_ARGS__}))

/* An rlcst_progress_fn and an rlcst_warning_fn, with the channel as their context. */
int channel_progress(void *context, const char *stage, uint64_t done, uint64_t total);
void channel_warn(void *context, const char *message);

void channel_end(channel *out);

/* ---- For the reader ---- */

/* Waits until the channel is full or has ended, but only for a moment, and takes what is there. */
delivery channel_take(channel *out);
void delivery_free(delivery *taken);

/* Makes the call's next callback stop it, and waits a moment for its end. */
void channel_stop(channel *out);

#endif
