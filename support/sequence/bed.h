/* The lines of a BED file, whose fields may be set off by tabs, blanks, or as a spreadsheet saves them. */
#ifndef SUPPORT_SEQUENCE_BED_H
#define SUPPORT_SEQUENCE_BED_H

#include <stdbool.h>
#include <stdint.h>

typedef struct bed_interval {
    const char *record;
    uint64_t start, end; /* counted from 0, without the end, and not checked against each other */
    bool reverse;
} bed_interval;

typedef enum bed_line {
    BED_INTERVAL,
    BED_HEADER, /* a line for a genome browser or a spreadsheet */
    BED_TITLES,
    BED_OTHER,
} bed_line;

/* Cuts a line up in place. The record is its first field, and the rest is set only for BED_INTERVAL. */
bed_line bed_read_line(char *line, bed_interval *interval);

#endif
