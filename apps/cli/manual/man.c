/* Manual pages in roff, with the same words as --help. */
#include "apps/cli/commands/list.h"
#include "apps/cli/manual/pages.h"
#include "apps/cli/usage/help.h"

/* A line of plain text, whose dashes and quotes can be copied to a shell. */
static void put_line(output *out, const char *text, size_t length) {
    output_text(out, "\\&");
    for (size_t i = 0; i < length; i++) {
        const char *escape = text[i] == '\\'   ? "\\e"
                             : text[i] == '-'  ? "\\-"
                             : text[i] == '\'' ? "\\(aq"
                                               : NULL;
        if (escape)
            output_text(out, escape);
        else
            output_char(out, text[i]);
    }
    output_char(out, '\n');
}

static void put_text(output *out, const char *text) {
    put_line(out, text, strlen(text));
}

/* put_line for what `part` has collected, which is then freed. */
static void put_part(output *out, output *part) {
    put_line(out, part->bytes, part->size);
    output_free(part);
}

static void put_head(output *out, const char *name, const char *summary) {
    output_format(out, ".TH RLCST%s", name ? "\\-" : "");
    for (const char *at = name; at && *at; at++)
        output_char(out, (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at));
    output_format(out, " 1 \"\" \"rlcst %s\" \"rlcst manual\"\n.nh\n.ad l\n.SH NAME\nrlcst%s%s \\- %s\n",
                  rlcst_version(), name ? "-" : "", name ? name : "", summary);
}

static void put_description(output *out, const char *rest) {
    output_text(out, ".SH DESCRIPTION\n");
    const char *line;
    bool verbatim = false;
    for (size_t length; help_next_line(&rest, &line, &length);) {
        if (!length)
            continue;
        if (!verbatim || !help_is_verbatim(line))
            output_format(out, "%s.PP\n%s", verbatim ? ".EE\n" : "", help_is_verbatim(line) ? ".EX\n" : "");
        verbatim = help_is_verbatim(line);
        put_line(out, line + 2 * verbatim, length - 2 * verbatim);
    }
    output_text(out, verbatim ? ".EE\n" : "");
}

static void put_examples(output *out, const char *rest) {
    output_text(out, ".SH EXAMPLES\n.EX\n");
    const char *line;
    for (size_t length; help_next_line(&rest, &line, &length);)
        put_line(out, line, length);
    output_text(out, ".EE\n");
}

static void put_options(output *out, const command *chosen) {
    shared_settings shared;
    option_set set;
    command_options(chosen, &shared, &set);
    output_text(out, ".SH OPTIONS\n");
    output part = {0};
    for (size_t i = 0; i < set.count; i++) {
        output_text(out, ".TP\n.B\n");
        help_option_forms(&part, &set.options[i]);
        put_part(out, &part);
        help_option_text(&part, &set.options[i]);
        put_part(out, &part);
    }
}

void write_command_page(output *out, const command *chosen) {
    put_head(out, chosen->name, chosen->summary);
    output_format(out, ".SH SYNOPSIS\n.B rlcst %s\n[options]\n", chosen->name);
    put_text(out, chosen->operands);
    output description = {0};
    help_description(&description, chosen);
    put_description(out, description.bytes);
    output_free(&description);
    put_options(out, chosen);
    put_examples(out, chosen->examples);
    output_text(out, ".SH SEE ALSO\n.BR rlcst (1),\n.BR rlcst (5)\n");
}

void write_overview_page(output *out) {
    put_head(out, NULL, help_summary);
    output_text(out, ".SH SYNOPSIS\n.B rlcst\nCOMMAND [options] ...\n");
    put_description(out, help_conventions);
    output_text(out, ".SH COMMANDS\n");
    for (const command *const *each = commands; *each; each++) {
        if ((*each)->task)
            output_format(out, ".SS %s\n", (*each)->task);
        output_format(out, ".TP\n.BR rlcst\\-%s (1)\n", (*each)->name);
        put_text(out, (*each)->summary);
    }
    put_examples(out, help_examples);
    output_text(out, ".SH SEE ALSO\n.BR rlcst (3),\n.BR rlcst (5)\n");
}
