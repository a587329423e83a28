/* The queries of `rlcst tree`, as a table: what each takes, and the function that answers it. */
#ifndef APPS_CLI_TREE_QUERIES_OPERATIONS_H
#define APPS_CLI_TREE_QUERIES_OPERATIONS_H

#include "apps/cli/io/output.h"

#include <rlcst/rlcst.h>

enum { MAX_ARGUMENTS = 3 };

/* A query whose arguments have been read. Argument i is in nodes[i] or numbers[i]. */
typedef struct question {
    const rlcst_tree *tree;
    rlcst_node nodes[MAX_ARGUMENTS];
    uint64_t numbers[MAX_ARGUMENTS];
    size_t count;
    output *out;
    rlcst_error *error;
} question;

/* A row sets one of its functions. The first five are for the library's own, which need no wrapping. */
typedef struct operation {
    const char *name;
    /* Words that say how each argument is read: NODE, ROWS, ROW, POSITION, LETTER, and any other for a
     * number. One in brackets may be left out. */
    const char *arguments;
    const char *help;
    rlcst_node (*step)(const rlcst_tree *, rlcst_node);
    rlcst_node (*step_by)(const rlcst_tree *, rlcst_node, uint64_t);
    uint64_t (*measure)(const rlcst_tree *, rlcst_node);
    bool (*test)(const rlcst_tree *, rlcst_node);
    uint64_t (*map)(const rlcst_tree *, uint64_t);
    rlcst_node (*find_node)(const question *);
    uint64_t (*find_number)(const question *);
    rlcst_status (*write)(const question *);
} operation;

/* Ends with a row without a name. */
extern const operation operations[];

/* Writes the answer without a line end. If it is a node, it is also stored in *last. */
RLCST_MUST_CHECK rlcst_status operation_answer(const operation *chosen, const question *asked,
                                               rlcst_node *last);

#endif
