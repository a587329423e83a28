/* Classes of bytes in sequence files, whatever the locale, and the limits on what such files hold. */
#ifndef SUPPORT_IO_LETTERS_H
#define SUPPORT_IO_LETTERS_H

#include "support/base/bits.h"

enum {
    CASE_BIT = 'a' - 'A',
    NAME_MAX_LENGTH = 65535,
    NAME_SHOWN = 100, /* a message shows this much of a name, so that its cause is never cut off */
};

/* What ends a name. */
#define WHITE_SPACE " \t\n\v\f\r"

static inline bool is_upper(int byte) {
    return byte >= 'A' && byte <= 'Z';
}

static inline bool is_letter(int byte) {
    return is_upper(byte & ~CASE_BIT);
}

static inline bool is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool is_white(int byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool is_gap(int byte) {
    return byte == '-' || byte == '.';
}

/* Letters, gaps, and the marks for a stop codon, for missing data and for an alignment's ragged ends. */
static inline bool is_residue(int byte) {
    return is_letter(byte) || is_gap(byte) || byte == '*' || byte == '?' || byte == '~';
}

#endif
