/* Pictures of matches between genomes, as SVG: a dot plot of two, or a synteny plot of any number. Also a
 * heat map of which genomes have what.
 *
 * A plot collects genomes, their records and matches. Genomes and records are each numbered from 0 as they
 * are added, and names are copied. Adding takes constant time on average, besides the name, and reading a
 * file takes linear time. A plot keeps 65,536 matches in memory. Earlier ones go to a nameless file in TMPDIR
 * or /tmp, at 56 bytes each and as much again while drawing, and stay in memory only if no file can be made
 * there. After RLCST_ERROR_MEMORY a plot can only be freed. */
#ifndef RLCST_PLOT_H
#define RLCST_PLOT_H

#include <rlcst/inputs.h>
#include <rlcst/records.h>

RLCST_BEGIN_DECLS

typedef struct rlcst_plot rlcst_plot;

/* No record may be longer. */
#define RLCST_PLOT_MAX_LENGTH ((uint64_t)1 << 48)

/* The caller frees *plot, which is NULL after a failure. Errors: MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_create(rlcst_plot **plot, rlcst_error *error);

/* NULL is allowed. */
RLCST_API void rlcst_plot_free(rlcst_plot *plot);

/* Errors: ARGUMENT, LIMIT, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_add_genome(rlcst_plot *plot, const char *name,
                                                              rlcst_error *error);

/* Puts a record at the end of a genome. Errors: ARGUMENT, LIMIT, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_add_record(rlcst_plot *plot, uint64_t genome,
                                                              const char *name, uint64_t length,
                                                              rlcst_error *error);

RLCST_API uint64_t rlcst_plot_genome_count(const rlcst_plot *plot);

/* The records of a genome, or 0 if there is no such genome. */
RLCST_API uint64_t rlcst_plot_record_count(const rlcst_plot *plot, uint64_t genome);

/* Adds a match between a place in one genome and a place in the next. It is an inversion if the two are on
 * different strands. Errors: ARGUMENT, IO, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_add_match(rlcst_plot *plot, rlcst_place place,
                                                             rlcst_place next, uint64_t length,
                                                             rlcst_error *error);

/* Adds a match that two or more genomes have, such as a partial multi-MUM, with one place in each of them in
 * the order of the genomes. It joins whichever of them are shown, neighbours or not. Errors: ARGUMENT, IO,
 * MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_add_multi_match(rlcst_plot *plot,
                                                                   const rlcst_place *places, size_t count,
                                                                   uint64_t length, rlcst_error *error);

/* Makes the plot a heat map, and adds a row with a count or a fraction for each of its `count` genomes, which
 * come first. It keeps 4 bytes for each value. Errors: ARGUMENT, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_add_row(rlcst_plot *plot, const char *name,
                                                           const double *values, size_t count,
                                                           rlcst_error *error);

/* Adds the genomes and records in the `.lengths` file that goes with a `.mums` file.
 * Errors: IO, INPUT, LIMIT, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_read_lengths(rlcst_plot *plot, const char *path,
                                                                rlcst_error *error);

/* Adds the matches in a local file, which may be compressed; "-" is standard input. Its content tells whether
 * it is the output of `mummer -c`, PAF, `.mums`, or `.bumbl`, which must be a regular file and not
 * compressed. The first two put the reference in genome 0 and the query in genome 1. A genome that was given
 * records must hold its matches. Any other is made up from the file, and ends with its last match where the
 * file gives no lengths. A matrix under a header of "#name" and genomes gives an empty plot those genomes and
 * its rows. Errors: IO, INPUT, LIMIT, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_read_matches(rlcst_plot *plot, const char *path,
                                                                rlcst_error *error);

typedef enum rlcst_plot_style {
    RLCST_PLOT_AUTO = 0,    /* a dot plot for two genomes, else synteny; a heat map for rows */
    RLCST_PLOT_DOT = 1,     /* the first genome across and the second upwards */
    RLCST_PLOT_SYNTENY = 2, /* a row for each genome, and ribbons from each to the next that has the match */
} rlcst_plot_style;

/* The reference is the first genome that is shown. */
typedef enum rlcst_plot_arrangement {
    RLCST_PLOT_AS_GIVEN = 0,
    RLCST_PLOT_ALONG_REFERENCE = 1, /* the other genomes' records are ordered and flipped to follow it */
    RLCST_PLOT_ARRANGE_ALL = 2, /* so are its own first, where the others' records bridge them: for a draft */
} rlcst_plot_arrangement;

/* A heat map takes only the title and the width. */
typedef struct rlcst_plot_options {
    size_t size;
    const char *title; /* may be NULL */
    rlcst_plot_style style;
    unsigned width; /* in pixels, from 400 to 10,000 */
    /* The names of the two or more genomes to show, in order; by default all. One without a name goes by that
     * of its only record, or else by "genome 1" and so on. */
    rlcst_strings genomes;
    /* Shows only this part of the reference, written as for rlcst_parse_region, and the parts of the other
     * genomes that match it. May be NULL. */
    const char *region;
    rlcst_plot_arrangement arrangement;
    bool record_names; /* names every record that has room, as a region always does */
} rlcst_plot_options;

#define RLCST_PLOT_OPTIONS_INIT                                                                              \
    { sizeof(rlcst_plot_options), NULL, RLCST_PLOT_AUTO, 900, {NULL, 0}, NULL, RLCST_PLOT_AS_GIVEN, false }

/* Receives the next bytes of a picture. */
typedef int (*rlcst_svg_fn)(void *context, const char *bytes, size_t size);

/* Draws the plot, in O(m log m) time for m matches. Arranging or zooming also holds a few hundred bytes for
 * each pair of records that match. The picture's size does not grow with m: matches that continue each other
 * are joined, and of too many only the longest are drawn singly. Names stay text whatever bytes they hold. A
 * plot of fewer than two genomes gains nameless ones, unless it is a heat map. That puts similar genomes
 * together, in a few passes over its values for each level of groups. Errors: ARGUMENT, IO, MEMORY, STOPPED.
 */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_plot_draw(rlcst_plot *plot, const rlcst_plot_options *options,
                                                        rlcst_svg_fn write, void *context,
                                                        rlcst_error *error);

RLCST_END_DECLS
#endif
