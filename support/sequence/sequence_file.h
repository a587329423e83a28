/* The one reader of sequence and pattern files. It gives each record's letters in chunks, so that no record
 * has to fit in memory. */
#ifndef SUPPORT_SEQUENCE_SEQUENCE_FILE_H
#define SUPPORT_SEQUENCE_SEQUENCE_FILE_H

#include "support/io/text_source.h"
#include "support/sequence/cells.h"

#include <rlcst/reader.h>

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
    struct bam_input *bam;

    bool ended;        /* there are no more records */
    bool in_record;    /* the current one may have more letters */
    buffer name;       /* a NUL follows it */
    input_place place; /* where it starts */
    uint64_t length;   /* its letters so far */
    uint64_t skipped;  /* BAM records that repeat a read */

    bool mid_line; /* letters stand on the current line */
    size_t indent; /* the tabs that sequence_skip_comments found at the start of its last line */
    buffer line;

    sheet table;                        /* of patterns */
    bool titled;                        /* its first row gave the columns */
    size_t pattern_column, name_column; /* the latter is SIZE_MAX if there is none */
};

extern const sequence_parser fasta_parser, fastq_parser, bam_parser, pattern_parser, line_parser;

/* `path` outlives the file, which is to be closed even after a failure. `work` may be NULL; else its threads
 * help to decompress. */
RLCST_MUST_CHECK rlcst_status sequence_file_open(sequence_file *file, const char *path, rlcst_content content,
                                                 job *work, rlcst_error *error);

/* Moves to the next record, once `in_record` is clear, or sets `ended`. */
RLCST_MUST_CHECK rlcst_status sequence_file_begin(sequence_file *file, rlcst_error *error);

/* Appends the next chunk of the record, which may be empty, while `in_record` is set. A NUL follows it. */
RLCST_MUST_CHECK rlcst_status sequence_file_letters(sequence_file *file, buffer *out, rlcst_error *error);

static inline const char *sequence_file_name(const sequence_file *file) {
    return (const char *)file->name.bytes;
}

/* How many bytes of the file as it is stored have been read. */
uint64_t sequence_file_offset(const sequence_file *file);

void sequence_file_close(sequence_file *file);

/* For the formats. */

/* Steps over blank lines and comments, and returns the first byte of anything else, or TEXT_END. */
int sequence_skip_comments(sequence_file *file);

/* The error for a byte that cannot stand in `what`. */
rlcst_status sequence_fail_byte(input_place place, int byte, const char *what, rlcst_error *error);

/* What other kind of file starts with these bytes, and what to do with it; NULL if none is known. A NUL
 * follows the bytes. */
const char *foreign_format(const char *start, size_t size);

/* Whether a compressed file, of which nothing has been read, is BAM. */
bool bam_detect(const byte_source *source);
RLCST_MUST_CHECK rlcst_status bam_input_open(sequence_file *file, rlcst_error *error);
uint64_t bam_input_offset(const struct bam_input *input);
void bam_input_close(struct bam_input *input);

#endif
