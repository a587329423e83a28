/* What count and locate share: their options, and patterns read in batches and answered on threads, in order.
 */
#ifndef APPS_CLI_INPUT_PATTERNS_H
#define APPS_CLI_INPUT_PATTERNS_H

#include "apps/cli/input/misses.h"
#include "apps/cli/usage/command.h"
#include "support/base/ordered.h"

typedef struct pattern_settings {
    text_list patterns;
    bool both_strands, degenerate, circular;
    uint64_t mismatches, core_length, core_offset, max_hits;
} pattern_settings;

#define PATTERN_SETTINGS_INIT                                                                                \
    { .core_offset = RLCST_NONE }

/* Rows of a table of options. */
// clang-format off
#define PATTERN_OPTIONS(settings)                                                                            \
    {'p', "pattern", "PATTERN", "search for this pattern; may be repeated", .texts = &(settings).patterns},  \
    {'b', "both-strands", NULL, "search for the reverse complement too", .flag = &(settings).both_strands},  \
    {'d', "degenerate", NULL, "let IUPAC codes in a pattern stand for their sets of bases",                  \
     .flag = &(settings).degenerate},                                                                        \
    {0, "circular", NULL, "let a hit run over a record's end into its start", .flag = &(settings).circular}, \
    {'k', "mismatches", "K", "allow up to K mismatches, at most 10", .number = &(settings).mismatches,       \
     .most = RLCST_MAX_MISMATCHES},                                                                          \
    {0, "core", "N", "with -k, allow no mismatch in the middle N letters (seed-and-extend)",                 \
     .number = &(settings).core_length, .rare = true},                                                                     \
    {0, "core-start", "N", "put the core at offset N of the pattern, from 0, instead",                       \
     .number = &(settings).core_offset, .rare = true}
// clang-format on

#define PATTERN_OPERANDS "INDEX [FILE]"
#define PATTERN_DESCRIPTION                                                                                  \
    "INDEX may also be a sequence file. Patterns come from -p and then from FILE: FASTA, FASTQ or a "        \
    "pattern a line, compressed or not, or '-' for standard input. A bare pattern is its own name. Results " \
    "are in the order of the patterns.\n"                                                                    \
    "Case is ignored, except in an index built with --text. In DNA, U is T, and with -d an IUPAC code is "   \
    "any of its bases. Any other letter of a pattern is a mismatch wherever it falls, and no hit covers a "  \
    "letter of a record that is not a base. An empty pattern has no hits. An index built with "              \
    "--both-strands always answers as -b does. -k works on every index, and is much faster on one built "    \
    "with --bidirectional."

enum { BATCH_MAX_PATTERNS = 256 };

typedef struct pattern_batch {
    const rlcst_index *index;
    const rlcst_hit_options *options;
    size_t count;
    rlcst_pattern patterns[BATCH_MAX_PATTERNS];
    const char *names[BATCH_MAX_PATTERNS];
    uint64_t counts[BATCH_MAX_PATTERNS]; /* of hits, which the answer fills in */
    output lines;                        /* the answers so far */
    rlcst_tally *tally; /* NULL until an answer makes one, which is then kept for later batches */
    ordered_task *task;
    buffer storage;    /* the names and the letters */
    uint64_t first;    /* the number of the first pattern, among all */
    miss_notes misses; /* of all batches that were held here */
} pattern_batch;

/* Writes a batch's answers to its lines. */
typedef rlcst_status (*batch_answer)(pattern_batch *batch, rlcst_error *error);

/* Hands on the lines so far, which keeps memory bounded however many follow. */
RLCST_MUST_CHECK rlcst_status batch_flush(pattern_batch *batch, rlcst_error *error);

/* Opens the index, or builds one with the RLCST_PART_ flags in `parts`, and answers all patterns. Unless it
 * is NULL, `write_head` is called before the first. */
RLCST_MUST_CHECK rlcst_status answer_patterns(invocation *call, const pattern_settings *settings,
                                              unsigned parts, void (*write_head)(invocation *call),
                                              batch_answer answer);

#endif
