/* A command's options, as a table that drives parsing, --help, the manual page and completion. */
#ifndef APPS_CLI_USAGE_OPTION_H
#define APPS_CLI_USAGE_OPTION_H

#include <rlcst/core.h>

/* The values of an option that may be repeated, in the order given. */
typedef struct text_list {
    const char **items;
    size_t count;
} text_list;

/* A row sets exactly one of the pointers from `flag` to `choice`, and what that points to starts as the
 * default. A row without `help` ends the table. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): rows give their first four fields by position */
typedef struct option {
    char letter;       /* or 0 */
    const char *name;  /* the long form without its dashes, or NULL */
    const char *value; /* what --help calls the value; NULL if the option takes none */
    const char *help;  /* a phrase; the choices, and a default other than 0 or RLCST_NONE, are added to it */

    bool *flag;
    uint64_t *number; /* from `least` to `most`, which is no limit if 0 */
    uint64_t *size;   /* in bytes, with an optional K, M, G or T */
    double *fraction; /* from 0 to 1 */
    const char **text;
    const char **file;          /* a text that names an input file, which the output may then not be */
    const char **second_output; /* a text that names the file of invocation.second_out */
    text_list *texts;
    /* With a value, gets its place among `choices`. Without, gets `constant`, and options that would store
     * different constants in one place exclude each other. */
    int *choice;

    uint64_t least, most;
    const char *const *choices; /* ends with NULL */
    int64_t constant;
    bool one_dash; /* the long form is shown after one dash, as MUMmer has it */
    bool rare;     /* --help lists it apart from the everyday options */
    bool *given;   /* if not NULL, set when the option is used */
} option;

/* What is shown before the long form. */
static inline const char *option_dashes(const option *row) {
    return row->one_dash ? "-" : "--";
}

/* The options that a command accepts, its own first. */
enum { MAX_OPTIONS = 48 };
typedef struct option_set {
    option options[MAX_OPTIONS];
    size_t count;
    bool single_dash; /* long names may follow one dash, as in MUMmer */
} option_set;

/* Appends a table, which may be NULL. Letters and names that are taken stay with the earlier option. */
void option_set_add(option_set *set, const option *table);

/* Stores the options among `words`, and moves the other words to the front. Fails with ARGUMENT or MEMORY. */
RLCST_MUST_CHECK rlcst_status option_set_parse(const option_set *set, char **words, size_t *count,
                                               rlcst_error *error);

/* Frees the lists that parsing filled. */
void option_set_free(const option_set *set);

#endif
