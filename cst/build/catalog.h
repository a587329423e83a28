/* The names that a builder has met, and the rules that make genomes and distinct record names of them
 * (docs/input.md). A source is a file, a genome of an index, or the consecutive records from memory that
 * name one genome. */
#ifndef CST_BUILD_CATALOG_H
#define CST_BUILD_CATALOG_H

#include "cst/records/names.h"
#include "support/base/name_table.h"
#include "support/io/input_report.h"
#include "support/sequence/mate_sign.h"

typedef struct catalog_source {
    size_t file;   /* an offset in `files`; SIZE_MAX for memory */
    bool numbered; /* its records have numbers and no lines */
    bool indexed;  /* it comes from an index, whose builder has judged its letters */
    rlcst_genome_per
        genome_per;     /* what its genomes are if the options leave that open; AUTO for a plain file */
    uint64_t namesakes; /* later sources that came with its name */
} catalog_source;

typedef struct catalog_record {
    uint32_t source, word;
    uint64_t line, length;
    mate_sign mate; /* as announced, until it is paired */
    bool paired;    /* its name gets "/1" or "/2" */
} catalog_record;

/* Starts zeroed. */
typedef struct catalog {
    buffer files;
    name_table source_names; /* one for each source */
    catalog_source *sources;
    size_t source_capacity;
    size_t current; /* the source that gets the next record */

    name_table words; /* the records' names as they came */
    uint32_t *latest; /* for each word, the last record that had it */
    size_t latest_capacity;
    catalog_record *records;
    size_t count, capacity;
    mate_sign announced; /* set by a reader for the record that it adds next */
    bool mates;          /* some records are paired */
    bool collide;        /* two sources share a name, so all names are qualified with their source's */
    buffer scratch;
} catalog;

/* The error for a genome of an index or a VCF file whose name another input has too. `other` may be NULL. */
rlcst_status fail_genome_twice(input_place place, const char *genome, const char *other, rlcst_error *error);

/* Starts a source and makes it current. If an earlier one has the name, it gets a number and a warning. */
RLCST_MUST_CHECK rlcst_status catalog_add_source(catalog *names, input_place place, const char *name,
                                                 size_t length, warnings *sink, rlcst_error *error);

/* Adds a record of length 0 to the current source. Its name may be there already only as that of its mate. */
RLCST_MUST_CHECK rlcst_status catalog_add_record(catalog *names, const char *name, uint64_t line,
                                                 rlcst_genome_per genome_per, const warnings *sink,
                                                 rlcst_error *error);

/* NULL for a source from memory. */
const char *catalog_file(const catalog *names, size_t source);
input_place catalog_place(const catalog *names, size_t record);
const char *catalog_word(const catalog *names, size_t record);

/* Settles genomes and names, and fills the streams `names` and `shapes`. */
RLCST_MUST_CHECK rlcst_status catalog_write(catalog *names, rlcst_genome_per genome_per, records_section *out,
                                            rlcst_error *error);

void catalog_free(catalog *names);

#endif
