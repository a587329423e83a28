/* What the parser of each format provides, and the state of the file that it works on. */
#ifndef SUPPORT_SEQUENCE_PARSER_H
#define SUPPORT_SEQUENCE_PARSER_H

#include "support/io/text_source.h"
#include "support/sequence/mate_sign.h"
#include "support/sequence/table.h"

typedef struct sequence_file sequence_file;

/* The parser of one format. */
typedef struct sequence_parser {
    /* Sets the name and the line of the next record, or `ended`. */
    rlcst_status (*begin)(sequence_file *file, rlcst_error *error);
    /* Appends some of its letters, and clears `in_record` after the last. */
    rlcst_status (*letters)(sequence_file *file, buffer *out, rlcst_error *error);
} sequence_parser;

struct sequence_file {
    const char *path;
    const sequence_parser *parser;
    text_source text;
    struct alignment_input *alignments; /* of SAM, BAM and CRAM */
    const warnings *sink;

    bool ended;        /* there are no more records */
    bool in_record;    /* the current one may have more letters */
    buffer name;       /* a NUL follows it */
    input_place place; /* where it starts */
    uint64_t length;   /* its letters so far */
    mate_sign mate;    /* what its header says */

    bool mid_line; /* letters stand on the current line */
    size_t indent; /* the tabs that sequence_skip_comments found at the start of its last line */
    buffer line;

    sequence_table table; /* of patterns */
};

static inline const char *sequence_file_name(const sequence_file *file) {
    return (const char *)file->name.bytes;
}

/* Steps over blank lines and comments, and returns the first byte of anything else, or TEXT_END. */
int sequence_skip_comments(sequence_file *file);

#endif
