/* The reads of a SAM, BAM or CRAM file, through htslib, as `samtools fasta` gives them: each once, on the
 * strand that was sequenced, and with /1 or /2 after the name of a mate. */
#ifndef SUPPORT_SEQUENCE_ALIGNMENTS_H
#define SUPPORT_SEQUENCE_ALIGNMENTS_H

#include "support/sequence/parser.h"

/* Whether a file of which nothing has been read is BAM or CRAM. */
bool alignments_are_binary(const byte_source *source);

/* Whether a text that ends with a NUL starts as SAM does, with or without its header. */
bool alignments_are_text(const char *start);

/* For a file that one of those two has recognised. */
RLCST_MUST_CHECK rlcst_status alignments_open(sequence_file *file, bool binary, rlcst_error *error);

/* To be called before the text source is closed. */
void alignments_close(sequence_file *file);

#endif
