/* Turns the changes along the paths of one window into the l-mers that each genome has. */
#ifndef APPS_GENOMES_HOLDERS_H
#define APPS_GENOMES_HOLDERS_H

#include "apps/genomes/directory.h"
#include "apps/genomes/lmer_set.h"
#include "apps/genomes/locus_walk.h"

typedef struct lmer_holder {
    uint64_t genome;
    lmer_set lmers; /* on either strand */
} lmer_holder;

/* For one thread. */
typedef struct holder_table {
    const genome_directory *directory;
    struct genome_state *states;
    uint64_t restarts;     /* so far */
    uint64_t window_start; /* the number of this window's first restart */
    lmer_holder *holders;
    size_t count;
} holder_table;

enum { HOLDER_BYTES = 80 }; /* for each genome */

/* False without memory. Freeing is safe after that, and for a zeroed table. */
RLCST_MUST_CHECK bool holder_table_init(holder_table *table, const genome_directory *directory);
void holder_table_free(holder_table *table);

/* The paths on one strand of a window have no l-mer in common. */
void holder_table_add(holder_table *table, const locus_path *path, window_strand strand);

/* Ends the window. Lists the genomes that have any of its l-mers in table->holders, in no particular order
 * and until the next path is added, and returns how many. */
size_t holder_table_take(holder_table *table);

#endif
