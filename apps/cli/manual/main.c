/* A program that runs during the build, and writes the manual pages and the completion into a folder. */
#include "apps/cli/commands/list.h"
#include "apps/cli/io/report.h"
#include "apps/cli/manual/pages.h"

#include <limits.h>
#include <stdio.h>

/* Saves what `page` has collected, and empties it. */
static rlcst_status save(output *page, const char *folder, const char *name, const char *ending,
                         rlcst_error *error) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/rlcst%s%s.%s", folder, *name ? "-" : "", name, ending);
    output file;
    rlcst_status status = output_open(&file, path, error);
    if (status == RLCST_OK) {
        output_move(&file, page);
        status = output_commit(&file, error);
    }
    output_free(&file);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        report_error("expected the folder to write to");
        return EXIT_USAGE;
    }
    rlcst_error error;
    output page = {0};
    write_completion(&page);
    rlcst_status status = save(&page, argv[1], "", "bash", &error);
    for (const command *const *each = commands; status == RLCST_OK && *each; each++) {
        write_command_page(&page, *each);
        status = save(&page, argv[1], (*each)->name, "1", &error);
    }
    if (status == RLCST_OK) {
        write_overview_page(&page);
        status = save(&page, argv[1], "", "1", &error);
    }
    output_free(&page);
    if (status != RLCST_OK)
        report_error(error.message);
    return status == RLCST_OK ? EXIT_DONE : EXIT_FAILED;
}
