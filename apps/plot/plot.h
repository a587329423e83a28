/* What a plot holds: genomes, their records, and links from each genome to later ones; or else genomes and
 * the rows of a matrix. */
#ifndef APPS_PLOT_PLOT_H
#define APPS_PLOT_PLOT_H

#include "apps/plot/link_store.h"
#include "support/base/name_table.h"

#include <rlcst/plot.h>

typedef struct plot_genome {
    uint64_t name; /* in the table of names; "" for a genome that a match file made up */
    uint64_t record_count, first_record, last_record;
    bool declared; /* its records were given, so matches must fit them */
    double length; /* real, so that no sum overflows; up to date after plot_lay_out */
} plot_genome;

typedef struct plot_record {
    uint64_t name, genome, length;
    uint64_t next; /* in its genome, or RLCST_NONE */
    double start;  /* in its genome; up to date after plot_lay_out */
    /* In the plot that a view makes for drawing: */
    uint64_t skipped; /* letters of the whole record before the part that is shown */
    bool reversed, unplaced;
} plot_record;

struct rlcst_plot {
    name_table names;
    name_table keys;      /* a record's genome and name, as two numbers */
    buffer keyed_records; /* the first record with each key */
    plot_genome *genomes;
    plot_record *records;
    size_t genome_count, genome_capacity, record_count, record_capacity;
    link_store links;
    bool is_matrix;
    buffer row_names,
        cells; /* a number in the table of names for each row, and a float for each genome in it */
};

/* rlcst_plot_add_record that leaves the genome undeclared. */
RLCST_MUST_CHECK rlcst_status plot_append_record(rlcst_plot *plot, uint64_t genome, const char *name,
                                                 uint64_t length, rlcst_error *error);

/* The first record of that name in a genome, or RLCST_NONE. */
uint64_t plot_find_record(const rlcst_plot *plot, uint64_t genome, const char *name);

/* Adds nameless genomes until there are `count`. */
RLCST_MUST_CHECK rlcst_status plot_require_genomes(rlcst_plot *plot, uint64_t count, rlcst_error *error);

/* Fills in the link's genomes. */
RLCST_MUST_CHECK rlcst_status plot_append_link(rlcst_plot *plot, plot_link link, rlcst_error *error);

/* Lays each genome's records end to end. */
void plot_lay_out(rlcst_plot *plot);

typedef struct plot_label {
    char text[32];
} plot_label;

/* A genome's name, or that of its only record; NULL if neither has one. */
const char *plot_genome_name(const rlcst_plot *plot, uint64_t genome);

/* plot_genome_name, or else the genome's number in words, which is written to `spare`. */
const char *plot_genome_label(const rlcst_plot *plot, uint64_t genome, plot_label *spare);

/* The accession in an NCBI name such as "gi|12057212|gb|AE003852.1|", which is written to `spare`. Any other
 * name is returned as it is. */
const char *plot_short_name(const char *name, plot_label *spare);

static inline size_t plot_row_count(const rlcst_plot *plot) {
    return plot->row_names.size / sizeof(uint64_t);
}

static inline const char *plot_name(const rlcst_plot *plot, uint64_t name) {
    return name_table_get(&plot->names, name);
}

#endif
