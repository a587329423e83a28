#include "apps/cli/usage/help.h"

#include <inttypes.h>

enum { PAGE_WIDTH = 80, OPTION_COLUMN = 26, COMMAND_COLUMN = 16 };

const char help_summary[] = "a compressed suffix tree for collections of similar genomes";

const char help_conventions[] =
    "INPUT... is one index, or sequence files that are indexed on the fly. Sequence files are FASTA, "
    "FASTQ, SAM, BAM or CRAM, plain or compressed, and '-' is standard input. Data goes to standard output "
    "and "
    "everything else to standard error. The exit status is 0 when done, 1 for bad data or failed input "
    "or output, and 2 for bad usage.";

const char help_examples[] = "rlcst build -o strains.rlcst genomes/*.fa.gz\n"
                             "rlcst screen strains.rlcst genes.fa\n"
                             "rlcst locate -b strains.rlcst -p GATTACAGATTACA\n"
                             "rlcst mums strains.rlcst > strains.mums";

bool help_next_line(const char **rest, const char **line, size_t *length) {
    *line = *rest;
    *length = strcspn(*line, "\n");
    *rest += *length + ((*line)[*length] == '\n');
    return **line;
}

bool help_is_verbatim(const char *line) {
    return line[0] == ' ' && line[1] == ' ';
}

static void put_spaces(output *out, size_t count) {
    output_format(out, "%*s", (int)count, "");
}

/* Fills lines with words from column `indent`, where the cursor already is. */
static void put_wrapped(output *out, const char *text, size_t length, size_t indent) {
    size_t column = indent;
    for (size_t at = 0, size = 0; at < length; at += size + 1) {
        const char *space = memchr(text + at, ' ', length - at);
        size = space ? (size_t)(space - text) - at : length - at;
        if (column > indent && column + 1 + size > PAGE_WIDTH) {
            output_char(out, '\n');
            put_spaces(out, column = indent);
        } else if (column > indent) {
            output_char(out, ' ');
            column++;
        }
        output_bytes(out, text + at, size);
        column += size;
    }
    output_char(out, '\n');
}

static void put_description(output *out, const char *rest) {
    const char *line;
    bool after_verbatim = false;
    for (size_t length; help_next_line(&rest, &line, &length);) {
        if (!length)
            continue;
        if (!after_verbatim || !help_is_verbatim(line))
            output_char(out, '\n');
        after_verbatim = help_is_verbatim(line);
        if (after_verbatim)
            output_format(out, "%.*s\n", (int)length, line);
        else
            put_wrapped(out, line, length, 0);
    }
}

static void put_examples(output *out, const char *rest) {
    output_text(out, "\nExamples:\n");
    const char *line;
    for (size_t length; help_next_line(&rest, &line, &length);)
        output_format(out, "  %.*s\n", (int)length, line);
}

void help_description(output *out, const command *chosen) {
    output_text(out, chosen->description);
    if (chosen->describe_more)
        chosen->describe_more(out);
    if (chosen->strands)
        output_format(out, "\nStrands: %s", chosen->strands);
    output_char(out, '\0');
}

void help_option_names(output *out, const option *row, const char *separator) {
    if (row->letter)
        output_format(out, "-%c%s", row->letter, row->name ? separator : "");
    if (row->name)
        output_format(out, "%s%s", option_dashes(row), row->name);
}

void help_option_forms(output *out, const option *row) {
    help_option_names(out, row, ", ");
    if (row->value)
        output_format(out, " %s", row->value);
}

void help_option_text(output *out, const option *row) {
    output_text(out, row->help);
    for (int i = 0; row->choices && row->choices[i]; i++) {
        const char *separator = i == 0 ? ": " : row->choices[i + 1] ? ", " : " or ";
        output_format(out, "%s%s%s", separator, row->choices[i], i == *row->choice ? " (default)" : "");
    }
    if (row->number && *row->number && *row->number != RLCST_NONE)
        output_format(out, " (default %" PRIu64 ")", *row->number);
    if (row->fraction && *row->fraction > 0)
        output_format(out, " (default %g)", *row->fraction);
}

static void put_option(output *out, const option *row) {
    output part = {0};
    put_spaces(&part, row->letter || row->one_dash ? 2 : 6);
    help_option_forms(&part, row);
    size_t column = part.size;
    output_move(out, &part);
    if (column + 2 > OPTION_COLUMN) {
        output_char(out, '\n');
        column = 0;
    }
    put_spaces(out, OPTION_COLUMN - column);
    help_option_text(&part, row);
    put_wrapped(out, part.bytes, part.size, OPTION_COLUMN);
    output_free(&part);
}

static void put_options(output *out, const option_set *set, const char *title, bool rare) {
    size_t shown = 0;
    for (const option *row = set->options; row < set->options + set->count; row++) {
        if (row->rare != rare)
            continue;
        if (shown++ == 0)
            output_format(out, "\n%s:\n", title);
        put_option(out, row);
    }
}

void help_command(output *out, const command *chosen) {
    output_format(out, "rlcst %s: %s\n\nUsage: rlcst %s [options] %s\n", chosen->name, chosen->summary,
                  chosen->name, chosen->operands);
    output description = {0};
    help_description(&description, chosen);
    put_description(out, description.bytes);
    output_free(&description);
    shared_settings shared;
    option_set set;
    command_options(chosen, &shared, &set);
    put_options(out, &set, "Options", false);
    put_options(out, &set, "Rarely needed", true);
    put_examples(out, chosen->examples);
}

void help_overview(output *out, const command *const *commands) {
    output_format(out, "rlcst %s: %s\n\n", rlcst_version(), help_summary);
    output_text(out, "Usage: rlcst COMMAND [options] ...\n"
                     "       rlcst COMMAND --help\n"
                     "       rlcst --version\n\nCommands:\n");
    for (const command *const *each = commands; *each; each++) {
        if ((*each)->task)
            output_format(out, " %s\n", (*each)->task);
        output_format(out, "  %-*s", COMMAND_COLUMN - 2, (*each)->name);
        put_wrapped(out, (*each)->summary, strlen((*each)->summary), COMMAND_COLUMN);
    }
    put_description(out, help_conventions);
    put_examples(out, help_examples);
}
