/* Fills a C struct from keyword arguments, by a table of its fields. Everything is copied, so a call needs no
 * Python object once it has started. */
#ifndef PYTHON_BINDING_ARGUMENTS_H
#define PYTHON_BINDING_ARGUMENTS_H

#include "convert.h"

/* The items of a C-contiguous array of int64 or float64. `items` is NULL for one that is not given. */
typedef struct numbers {
    const void *items;
    size_t count;
} numbers;

typedef struct patterns {
    const rlcst_pattern *items;
    size_t count;
} patterns;

typedef enum field_type {
    FIELD_U64,
    FIELD_UNSIGNED,
    FIELD_BOOL,
    FIELD_DOUBLE,
    FIELD_STRING,
    FIELD_STRINGS,
    FIELD_NUMBERS,
    FIELD_PATTERNS
} field_type;

/* A table of these ends with a NULL name. */
typedef struct field {
    const char *name;
    size_t offset;
    field_type type;
} field;

/* The field's type follows from the member's, so the two cannot disagree. The enums count as unsigned. */
// clang-format off
#define FIELD_TYPE(member) _Generic((member),                                                               \
    uint64_t: FIELD_U64, unsigned: FIELD_UNSIGNED, bool: FIELD_BOOL, double: FIELD_DOUBLE,                   \
    const char *: FIELD_STRING, rlcst_strings: FIELD_STRINGS, numbers: FIELD_NUMBERS, patterns: FIELD_PATTERNS)
// clang-format on
#define FIELD_AT(type, name, member)                                                                         \
    { name, offsetof(type, member), FIELD_TYPE(((type *)0)->member) }
#define FIELD(type, name) FIELD_AT(type, #name, name)
#define OPTION(type, name) FIELD_AT(type, #name, options.name)

/* A list of the copies that a struct points to. */
typedef struct copy copy;

/* A value of None leaves its field as it is. `keywords` may be NULL. */
bool fill_fields(PyObject *keywords, const field *fields, void *filled, copy **copies);

/* Needs no GIL. */
void free_copies(copy *copies);

#endif
