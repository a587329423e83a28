/* Types and conventions that every part of the API shares. */
#ifndef RLCST_CORE_H
#define RLCST_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RLCST_VERSION "1.1.0"

#define RLCST_API __attribute__((visibility("default")))
#define RLCST_MUST_CHECK __attribute__((warn_unused_result))

#ifdef __cplusplus
#define RLCST_BEGIN_DECLS extern "C" {
#define RLCST_END_DECLS }
#else
#define RLCST_BEGIN_DECLS
#define RLCST_END_DECLS
#endif

RLCST_BEGIN_DECLS

/* What a function that returns a row, a position or a length gives when there is none. */
#define RLCST_NONE UINT64_MAX

/* Letters are bytes, 0 to 255: pass a char as unsigned char. A function that returns a letter may also give
 * one of these. */
#define RLCST_TERMINATOR (-1)
#define RLCST_NO_LETTER (-2)

/* Later releases may add values. */
typedef enum rlcst_status {
    RLCST_OK = 0,
    RLCST_STOPPED = 1,            /* a callback asked to stop */
    RLCST_ERROR_ARGUMENT = 2,     /* an argument or option is out of range */
    RLCST_ERROR_MEMORY = 3,       /* an allocation failed, or the memory limit is too low */
    RLCST_ERROR_IO = 4,           /* a file could not be opened, read or written */
    RLCST_ERROR_INPUT = 5,        /* sequence data is malformed */
    RLCST_ERROR_LIMIT = 6,        /* the input is past a stated limit */
    RLCST_ERROR_NOT_INDEX = 7,    /* the file is no index */
    RLCST_ERROR_DAMAGED = 8,      /* the index is cut short, corrupt or inconsistent */
    RLCST_ERROR_TOO_NEW = 9,      /* a later release wrote the index in a format unknown to this one */
    RLCST_ERROR_UNSUPPORTED = 10, /* this index lacks a part that the call needs */
} rlcst_status;

/* A function that fails fills the caller's rlcst_error, if the pointer is not NULL. The message is one line
 * that names the file, the place and the cause. On success the struct is left as it was. */
typedef struct rlcst_error {
    rlcst_status status;
    char message[1020];
} rlcst_error;

/* An index of any kind. */
typedef struct rlcst_index rlcst_index;

/* The suffix tree of an index, which owns it. */
typedef struct rlcst_tree rlcst_tree;

/* A node is the rows [lo, hi) of the leaves below it. lo == hi means "no such node". */
typedef struct {
    uint64_t lo, hi;
} rlcst_node;

/* What holds for every function, unless it or its header says otherwise:
 * - It takes constant time, besides freeing memory, and keeps no pointer that it is given.
 * - Pointers are not NULL, except `error`, `options`, `context` and an array of no items.
 * - Any number of threads may call it at once on a handle that it takes as const. Any other handle belongs to
 *   one thread at a time.
 * - A `count` or `length` before an array is the items asked for. A `capacity` after one is its room.
 *
 * Conventions that let the API grow without breaking callers:
 * - A struct of options starts with `size`. Fill it from its RLCST_..._INIT macro, which sets the size and
 *   the defaults, and then change fields; NULL means the defaults. Later releases only append fields.
 * - A result that a callback receives by pointer is valid during that call, and may gain fields at its end.
 *   Structs that the caller allocates, such as a place or a cursor, never change.
 * - A callback returns 0 to go on. Anything else ends the work with RLCST_STOPPED. It may run on any of the
 *   call's threads, but never on two at once; only a progress callback may overlap with a different one.
 *   Results come in the same order whatever the number of threads. */

/* The version of the library that is linked, as "major.minor.patch". The string is static. */
RLCST_API const char *rlcst_version(void);

/* A few static words on a status; "unknown status" for a value that is none. */
RLCST_API const char *rlcst_status_name(rlcst_status status);

RLCST_END_DECLS
#endif
