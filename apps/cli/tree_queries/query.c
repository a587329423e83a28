#include "apps/cli/tree_queries/query.h"

#include "apps/cli/tree_queries/notation.h"
#include "apps/cli/tree_queries/operations.h"
#include "apps/cli/usage/words.h"

#include <strings.h>

enum { HELP_COLUMN = 31 };

static rlcst_status find_operation(const char *name, const operation **chosen, rlcst_error *error) {
    for (*chosen = operations; (*chosen)->name; ++*chosen)
        if (!strcasecmp((*chosen)->name, name))
            return RLCST_OK;
    suggestion guess = {.word = name};
    for (const operation *each = operations; each->name; each++)
        suggestion_offer(&guess, each->name);
    if (guess.best)
        return FAIL(error, RLCST_ERROR_INPUT, "unknown query '%s'; did you mean '%s'?", name, guess.best);
    return FAIL(error, RLCST_ERROR_INPUT, "unknown query '%.80s'; 'help' lists the queries", name);
}

static bool is_type(const char *type, const char *name) {
    return strcspn(type, " ") == strlen(name) && !strncmp(type, name, strlen(name));
}

static rlcst_status read_argument(question *asked, const char *type, word in, rlcst_node last) {
    rlcst_node *node = &asked->nodes[asked->count];
    uint64_t *number = &asked->numbers[asked->count++];
    bool wants_node = is_type(type, "NODE");
    if (wants_node || is_type(type, "ROWS")) {
        *node = last;
        if (!in.quoted && !strcmp(in.text, "."))
            return RLCST_OK;
        return (wants_node ? read_node : read_rows)(asked->tree, in, node, asked->error);
    }
    if (is_type(type, "ROW"))
        return read_row(asked->tree, in, number, asked->error);
    if (is_type(type, "POSITION"))
        return read_position(asked->tree, in, number, asked->error);
    return (is_type(type, "LETTER") ? read_letter : read_number)(in, number, asked->error);
}

static rlcst_status read_arguments(question *asked, const operation *chosen, char *rest, rlcst_node last) {
    for (const char *type = chosen->arguments;; type += strspn(type, " ")) {
        word in;
        rlcst_status status = read_word(&rest, &in, asked->error);
        if (status != RLCST_OK || (!in.text && (!*type || *type == '[')))
            return status;
        if (!in.text || !*type)
            return FAIL(asked->error, RLCST_ERROR_INPUT, "too %s arguments: expected '%s%s%s'",
                        in.text ? "many" : "few", chosen->name, *chosen->arguments ? " " : "",
                        chosen->arguments);
        if ((status = read_argument(asked, type, in, last)) != RLCST_OK)
            return status;
        type += strcspn(type, " ");
    }
}

rlcst_status query_answer(const rlcst_tree *tree, char *line, rlcst_node *last, output *out,
                          rlcst_error *error) {
    word name;
    rlcst_status status = read_word(&line, &name, error);
    if (status != RLCST_OK || !name.text || name.text[0] == '#')
        return status;
    if (!strcasecmp(name.text, "help")) {
        query_list(out);
        return RLCST_OK;
    }
    const operation *chosen;
    question asked = {.tree = tree, .out = out, .error = error};
    status = find_operation(name.text, &chosen, error);
    if (status == RLCST_OK)
        status = read_arguments(&asked, chosen, line, *last);
    if (status == RLCST_OK)
        status = operation_answer(chosen, &asked, last);
    if (status == RLCST_OK)
        output_char(out, '\n');
    return status;
}

void query_list(output *out) {
    for (const operation *each = operations; each->name; each++)
        output_format(out, "  %s %-*s%s\n", each->name, HELP_COLUMN - 1 - (int)strlen(each->name),
                      each->arguments, each->help);
}
