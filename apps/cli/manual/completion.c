/* Bash completion of commands, options and their choices. Anything else is left to bash, as a file name. */
#include "apps/cli/commands/list.h"
#include "apps/cli/manual/pages.h"
#include "apps/cli/usage/help.h"

static void put_command(output *out, const command *chosen) {
    shared_settings shared;
    option_set set;
    command_options(chosen, &shared, &set);
    output_format(out, "    %s)\n        case $previous in\n", chosen->name);
    for (const option *row = set.options; row < set.options + set.count; row++) {
        if (!row->choices)
            continue;
        output_text(out, "        ");
        help_option_names(out, row, " | ");
        output_text(out, ") words='");
        for (const char *const *choice = row->choices; *choice; choice++)
            output_format(out, " %s", *choice);
        output_text(out, "' ;;\n");
    }
    output_text(out, "        *) [[ $current == -* ]] && words='");
    for (const option *row = set.options; row < set.options + set.count; row++) {
        output_char(out, ' ');
        help_option_names(out, row, " ");
    }
    output_text(out, "' ;;\n        esac\n        ;;\n");
}

void write_completion(output *out) {
    output_text(out, "# Bash completion for rlcst.\n"
                     "_rlcst() {\n"
                     "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
                     "    local command=${COMP_WORDS[1]} words=\n"
                     "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
                     "    [[ $current == = ]] && current=\n"
                     "    ((COMP_CWORD == 1)) && command=help\n"
                     "    case $command in\n"
                     "    help) words='--help --version");
    for (const command *const *each = commands; *each; each++)
        output_format(out, " %s", (*each)->name);
    output_text(out, "' ;;\n");
    for (const command *const *each = commands; *each; each++)
        put_command(out, *each);
    output_text(out, "    esac\n"
                     "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
                     "}\n"
                     "complete -o default -F _rlcst rlcst\n");
}
