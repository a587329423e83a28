/* The reference of a CRAM file, which is only ever a local FASTA file.
 *
 * Left to itself, htslib looks a missing reference up by the header's M5 tag, by default on a public server,
 * and then opens the UR tag, which may be a URL. It has no option against that, and the environment is not a
 * library's to change. But cram_populate_ref, its one way to either, gives up at once on a sequence that has
 * neither tag. So both are removed from the decoder's copy of the header before any record is read. */
#ifndef SUPPORT_SEQUENCE_CRAM_REFERENCE_H
#define SUPPORT_SEQUENCE_CRAM_REFERENCE_H

#include "support/io/input_report.h"

#include <htslib/faidx.h>
#include <htslib/sam.h>
#include <limits.h>

/* Starts zeroed. */
typedef struct cram_reference {
    char path[PATH_MAX]; /* where it was found, or else where it may be put */
    faidx_t *fasta;      /* NULL if it was not found */
    bool *checked;       /* for each sequence of the header */
} cram_reference;

/* Cuts `cram` off from the network, and gives it the reference if that is at hand: where the header says, or
 * beside the file at `path`. Many files need none, so a missing one is no error yet. `header` is the caller's
 * own copy. Errors: INPUT, MEMORY. */
RLCST_MUST_CHECK rlcst_status cram_reference_open(cram_reference *reference, htsFile *cram, sam_hdr_t *header,
                                                  const char *path, input_place place, rlcst_error *error);

/* Compares a sequence of the reference with the header's checksum, the first time that it is used. htslib
 * does so only where a slice of the file holds the reads of a single sequence. */
RLCST_MUST_CHECK rlcst_status cram_reference_check(cram_reference *reference, sam_hdr_t *header, int sequence,
                                                   input_place place, rlcst_error *error);

/* The error for a record that could not be decoded. */
rlcst_status cram_reference_fail(const cram_reference *reference, input_place place, rlcst_error *error);

void cram_reference_close(cram_reference *reference);

#endif
