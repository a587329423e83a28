/* What a command declares and what it is given. Each lives in a file of its own, which defines
 * `const command NAME_command`, and is named in apps/cli/commands/list.c. */
#ifndef APPS_CLI_USAGE_COMMAND_H
#define APPS_CLI_USAGE_COMMAND_H

#include "apps/cli/io/output.h"
#include "apps/cli/usage/option.h"

#include <rlcst/rlcst.h>

/* One run of a command. */
typedef struct invocation {
    const char *const *operands;
    size_t operand_count;
    unsigned threads;           /* at least 1 */
    const char *list;           /* --list, or NULL */
    bool named;                 /* --named */
    rlcst_build_options build;  /* for sequence input; a command may adjust it before loading */
    const char *reading_option; /* an option given that changes how sequences are read, or NULL */
    output *out;                /* open; it is completed if the command succeeds */
    output *second_out;         /* the same for an option with `second_output`; NULL unless that was given */
    unsigned unused_parts;      /* RLCST_PART_ flags, set before loading to open an index faster */
    rlcst_index *index;         /* set by load.h, and closed after the command */
    const rlcst_tree *tree;     /* that of `index`, if it has one */
    rlcst_error *error;
} invocation;

/* Groups of options that several commands share. Every command has --quiet and --help. */
enum {
    SHARED_OUTPUT = 1,    /* -o */
    SHARED_THREADS = 2,   /* -t */
    SHARED_SEQUENCES = 4, /* how sequence files are read and sorted: --genome-per, --literal and so on */
    SHARED_LIST = 8,      /* --list, which stands in for the first operand, and --named */
    SHARED_STRANDS = 16,  /* --both-strands */
    SHARED_MEMORY = 32,   /* --max-memory, which SHARED_SEQUENCES implies */
    SHARED_INPUT = SHARED_OUTPUT | SHARED_THREADS | SHARED_SEQUENCES | SHARED_LIST, /* for INPUT... */
};

#define ANY_NUMBER SIZE_MAX

typedef struct command {
    const char *name;
    const char *summary;  /* a phrase that starts with a verb in lower case */
    const char *task;     /* starts a group of commands in the overview; NULL in the group's other commands */
    const char *operands; /* as the usage line shows them */
    const char *strands;  /* a sentence on which strands of DNA it looks at; NULL if that does not arise */
    /* Paragraphs, one a line, which are wrapped for display. A line that starts with two spaces is shown as
     * it is. */
    const char *description;
    void (*describe_more)(output *out); /* appends lines to the description; may be NULL */
    const char *examples;               /* shell lines, at least one */
    const option *options;              /* may be NULL */
    unsigned shared;
    bool single_dash; /* long options may follow one dash, as in MUMmer */
    size_t min_operands, max_operands;
    /* Fills call->error on failure. RLCST_ERROR_ARGUMENT is bad usage, exit status 2; other errors give 1. */
    rlcst_status (*run)(invocation *call);
} command;

/* What the shared options store. */
typedef struct shared_settings {
    const char *output, *list, *tmp_dir;
    uint64_t threads, max_memory;
    int alphabet, genome_per, front_end;
    bool named, strip_gaps, both_strands, quiet, help;
} shared_settings;

/* Collects a command's own options and its shared ones, which store into `shared`. */
void command_options(const command *chosen, shared_settings *shared, option_set *set);

#endif
