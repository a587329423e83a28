/* Reading a public struct of options that a program may have compiled against another release. */
#ifndef SUPPORT_BASE_OPTIONS_H
#define SUPPORT_BASE_OPTIONS_H

#include "support/base/error.h"

#include <string.h>

/* Lays the caller's options, which may be NULL, over `own`, which holds the defaults. Both start with their
 * size. Fields that the caller's release did not have keep their defaults. A later field must therefore start
 * at the struct's present size, never in the padding at its end. */
static inline rlcst_status options_adopt(void *own, const void *given, rlcst_error *error) {
    if (!given)
        return RLCST_OK;
    size_t own_size = *(const size_t *)own;
    size_t size = *(const size_t *)given;
    if (size <= sizeof size || size > own_size)
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "the options were not filled from their INIT macro, or come from a later release");
    memcpy((char *)own + sizeof size, (const char *)given + sizeof size, size - sizeof size);
    return RLCST_OK;
}

#endif
