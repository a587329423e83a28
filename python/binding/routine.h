/* A routine is one long function of the library, with the struct of its arguments and the callback that
 * writes its results to a channel. It runs without the GIL. The Python side knows the columns of its rows. */
#ifndef PYTHON_BINDING_ROUTINE_H
#define PYTHON_BINDING_ROUTINE_H

#include "arguments.h"
#include "channel.h"

/* What a routine works with. */
typedef struct work {
    channel out;
    const rlcst_index *index; /* NULL for a routine that takes none */
    rlcst_index *made;        /* by a routine that opens or builds one */
    rlcst_error error;
} work;

/* A table of these ends with a NULL name. */
typedef struct routine {
    const char *name;
    bool takes_index;
    rlcst_status (*run)(work *own, void *arguments);
    const field *fields;
    const void *defaults;
    size_t size;
} routine;

/* The routine `name` consists of run_name, name_fields and name_defaults. Several may share their arguments.
 */
#define ROUTINE_WITH(name, arguments, takes_index)                                                           \
    { #name, takes_index, run_##name, arguments##_fields, &arguments##_defaults, sizeof arguments##_defaults }
#define ROUTINE(name, takes_index) ROUTINE_WITH(name, name, takes_index)

extern const routine index_routines[], search_routines[], match_routines[], repeat_routines[],
    genome_routines[], plot_routines[];

/* A place takes three columns. */
#define PLACE(place) (place).record, (place).offset, (place).reverse

/* Passes a call's progress to the channel, which is also how a call without results is stopped. */
#define REPORT_PROGRESS(own, options) ((options).progress = channel_progress, (options).context = &(own)->out)

static inline rlcst_status work_fail(work *own, rlcst_status status, const char *message) {
    own->error.status = status;
    snprintf(own->error.message, sizeof own->error.message, "%s", message);
    return status;
}

/* For a routine that loops by itself: the status for what the channel returned. */
static inline rlcst_status status_of_send(int stopped) {
    return stopped ? RLCST_STOPPED : RLCST_OK;
}

#endif
