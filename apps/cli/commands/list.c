#include "apps/cli/commands/list.h"

extern const command build_command, stats_command, verify_command, extract_command, count_command,
    locate_command, screen_command, amplicons_command, markers_command, fsm_lite_command, tree_command,
    repeats_command, mums_command, repeat_match_command, mummer_command, smems_command, ms_command,
    plot_command, graph_command;

const command *const commands[] = {
    &build_command,   &stats_command,        &verify_command,    &extract_command,  &count_command,
    &locate_command,  &screen_command,       &amplicons_command, &smems_command,    &ms_command,
    &mummer_command,  &mums_command,         &markers_command,   &fsm_lite_command, &plot_command,
    &repeats_command, &repeat_match_command, &tree_command,      &graph_command,    NULL};
