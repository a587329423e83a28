/* The options that commands share. */
#include "apps/cli/usage/command.h"

/* In the order of rlcst_genome_per and rlcst_front_end. */
static const char *const genome_rules[] = {"auto", "file", "record", "pansn", NULL};
static const char *const front_ends[] = {"auto", "sort", "parse", NULL};

static void add_sequence_options(shared_settings *shared, option_set *set) {
    const option table[] = {{0, "genome-per", "UNIT", "what counts as one genome",
                             .choice = &shared->genome_per, .choices = genome_rules, .rare = true},
                            {0, "dna", NULL, "take the input as DNA, whatever it looks like",
                             .choice = &shared->alphabet, .constant = RLCST_ALPHABET_DNA, .rare = true},
                            {0, "literal", NULL, "match every letter with itself, as for proteins",
                             .choice = &shared->alphabet, .constant = RLCST_ALPHABET_LITERAL, .rare = true},
                            {0, "text", NULL, "take each file as one record of raw bytes",
                             .choice = &shared->alphabet, .constant = RLCST_ALPHABET_BYTES, .rare = true},
                            {0, "strip-gaps", NULL, "drop the '-' and '.' of aligned input",
                             .flag = &shared->strip_gaps, .rare = true},
                            {0, "front-end", "NAME",
                             "how the text is sorted, which changes time and memory but not the result",
                             .choice = &shared->front_end, .choices = front_ends, .rare = true},
                            {0}};
    option_set_add(set, table);
}

static void add_option(option_set *set, option row) {
    option_set_add(set, (const option[]){row, {0}});
}

void command_options(const command *chosen, shared_settings *shared, option_set *set) {
    *shared = (shared_settings){0};
    *set = (option_set){.single_dash = chosen->single_dash};
    option_set_add(set, chosen->options);
    if (chosen->shared & SHARED_LIST) {
        add_option(set, (option){0, "list", "FILE", "also read the sequence files named in FILE, one a line",
                                 .file = &shared->list});
        add_option(set, (option){0, "named", NULL, "name the genomes after the other column of --list",
                                 .flag = &shared->named, .rare = true});
    }
    if (chosen->shared & SHARED_STRANDS)
        add_option(set, (option){'b', "both-strands", NULL, "index each record's reverse complement too",
                                 .flag = &shared->both_strands});
    if (chosen->shared & SHARED_SEQUENCES)
        add_sequence_options(shared, set);
    if (chosen->shared & (SHARED_SEQUENCES | SHARED_MEMORY))
        add_option(set, (option){0, "max-memory", "SIZE", "work within SIZE of memory, such as 500M or 8G",
                                 .size = &shared->max_memory});
    if (chosen->shared & SHARED_SEQUENCES)
        add_option(set, (option){0, "tmp-dir", "FOLDER",
                                 "where to put what memory cannot hold (default: beside the index that build "
                                 "writes, and otherwise $TMPDIR or /tmp)",
                                 .text = &shared->tmp_dir, .rare = true});
    if (chosen->shared & SHARED_OUTPUT)
        add_option(set, (option){'o', "output", "FILE", "write to FILE instead of standard output",
                                 .text = &shared->output});
    if (chosen->shared & SHARED_THREADS)
        add_option(set, (option){'t', "threads", "N", "use at most N threads (default: all usable cores)",
                                 .number = &shared->threads, .least = 1, .most = 65536});
    add_option(set, (option){'q', "quiet", NULL, "show no progress and no summary; warnings still appear",
                             .flag = &shared->quiet});
    add_option(set, (option){'h', "help", NULL, "show this help", .flag = &shared->help});
}
