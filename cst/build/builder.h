/* A builder from the inside, for the ways of giving it records. */
#ifndef CST_BUILD_BUILDER_H
#define CST_BUILD_BUILDER_H

#include "cst/build/catalog.h"
#include "cst/build/folding.h"
#include "cst/build/selection.h"

struct rlcst_builder {
    rlcst_build_options options; /* as given */
    job work;
    buffer folder;       /* the copy of options.tmp_dir */
    index_source source; /* its parts may be changed before the first record */
    warnings sink;
    catalog names;
    records_section section;
    folding fold;           /* its alphabet is AUTO until enough letters have come to tell */
    buffer sample;          /* the letters until then */
    unsorted_text unsorted; /* the text of RLCST_KIND_RECORDS */
    census all;             /* of the records that have been folded */
    buffer memory_genome;   /* the genome that the last record named, if it came from memory; with a NUL */
    selection *of_records;  /* if set, records that it does not take as genomes are passed over */
    buffer indexes_read;    /* see updates.h */
    bool in_record;         /* the last record may get more letters */
    bool spent;             /* it has finished or failed */
};

/* RLCST_ERROR_ARGUMENT for a builder that is spent. */
RLCST_MUST_CHECK rlcst_status builder_check_usable(const rlcst_builder *builder, rlcst_error *error);

/* builder_begin_record for a record from memory, as rlcst_builder_add_record names it. */
RLCST_MUST_CHECK rlcst_status builder_begin_named(rlcst_builder *builder, const char *genome,
                                                  const char *name, rlcst_error *error);

/* rlcst_builder_finish, but for the reversed text. */
RLCST_MUST_CHECK rlcst_status builder_finish(rlcst_builder *builder, rlcst_index **index, rlcst_error *error);

/* Ends the current record, if any, and starts one in the catalog's current source. */
RLCST_MUST_CHECK rlcst_status builder_begin_record(rlcst_builder *builder, const char *name, uint64_t line,
                                                   rlcst_error *error);

RLCST_MUST_CHECK rlcst_status builder_add_letters(rlcst_builder *builder, const uint8_t *letters,
                                                  size_t length, rlcst_error *error);

/* Ends the current record, if any, so that what is wrong with it is reported now. */
RLCST_MUST_CHECK rlcst_status builder_end_record(rlcst_builder *builder, rlcst_error *error);

#endif
