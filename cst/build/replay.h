/* The one way back from an index to a builder. Whatever needs the text indexed again goes through it: the
 * reversed BWT, the measures, verifying, the analyses' temporary trees, and a build from indexes. */
#ifndef CST_BUILD_REPLAY_H
#define CST_BUILD_REPLAY_H

#include "cst/build/selection.h"
#include "cst/index/index.h"

typedef struct replay {
    const rlcst_index *index;
    const char *file;   /* for messages; may be NULL */
    selection *genomes; /* NULL for all */
    bool
        keep_names; /* if not, they are given as the original files had them, and qualified anew if need be */
    bool reversed;
} replay;

/* Errors: those of rlcst_builder_add_index. */
RLCST_MUST_CHECK rlcst_status replay_records(rlcst_builder *builder, const replay *how, rlcst_error *error);

/* A one-off tree of the same text, in grammars, with these parts and the BWT. The reversed text is the
 * segments from last to first, each backwards. Errors: LIMIT, MEMORY, STOPPED, UNSUPPORTED. */
RLCST_MUST_CHECK rlcst_status replay_as_tree(const rlcst_index *index, bool reversed, unsigned parts,
                                             const job *work, rlcst_index **tree, rlcst_error *error);

#endif
