/* rlcst: a compressed suffix tree for collections of similar genomes. This header includes the whole API.
 *
 * The indexed text is the collection's segments in input order, each followed by its own terminator.
 * Terminators are smaller than all letters and ordered by position, so no match crosses one. n is the text's
 * length and r the number of runs in its BWT. Rows and text positions count from 0; ranges are half-open.
 *
 * An open index is immutable: any number of threads may call the functions that take it, or its tree, as
 * const. The library never prints or exits. rlcst/core.h has the rules that all functions share. */
#ifndef RLCST_RLCST_H
#define RLCST_RLCST_H

#include <rlcst/build.h>
#include <rlcst/cdawg.h>
#include <rlcst/core.h>
#include <rlcst/genomes.h>
#include <rlcst/index.h>
#include <rlcst/inputs.h>
#include <rlcst/markers.h>
#include <rlcst/matches.h>
#include <rlcst/measures.h>
#include <rlcst/mums.h>
#include <rlcst/plot.h>
#include <rlcst/reader.h>
#include <rlcst/records.h>
#include <rlcst/repeats.h>
#include <rlcst/search.h>
#include <rlcst/tree.h>

#endif
