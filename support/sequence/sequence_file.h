/* The one reader of sequence and pattern files. It gives each record's letters in chunks, so that no record
 * has to fit in memory. */
#ifndef SUPPORT_SEQUENCE_SEQUENCE_FILE_H
#define SUPPORT_SEQUENCE_SEQUENCE_FILE_H

#include "support/sequence/parser.h"

#include <rlcst/reader.h>

/* `path` outlives the file, which is to be closed even after a failure. So does `sink`, which gets
 * the warnings about the file's form. */
RLCST_MUST_CHECK rlcst_status sequence_file_open(sequence_file *file, const char *path, rlcst_content content,
                                                 const warnings *sink, rlcst_error *error);

/* Moves to the next record, once `in_record` is clear, or sets `ended`. */
RLCST_MUST_CHECK rlcst_status sequence_file_begin(sequence_file *file, rlcst_error *error);

/* Appends the next chunk of the record, which may be empty, while `in_record` is set. A NUL follows it. */
RLCST_MUST_CHECK rlcst_status sequence_file_letters(sequence_file *file, buffer *out, rlcst_error *error);

/* How many bytes of the file as it is stored have been read. */
uint64_t sequence_file_offset(const sequence_file *file);

void sequence_file_close(sequence_file *file);

#endif
