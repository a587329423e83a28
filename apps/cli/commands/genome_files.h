/* The files of 'extract --split': one for each genome, in one folder. */
#ifndef APPS_CLI_COMMANDS_GENOME_FILES_H
#define APPS_CLI_COMMANDS_GENOME_FILES_H

#include "support/base/error.h"

#include <limits.h>

typedef struct genome_path {
    char text[PATH_MAX];
} genome_path;

/* Makes the folder unless it is there. */
RLCST_MUST_CHECK rlcst_status genome_files_begin(const char *folder, rlcst_error *error);

/* "FOLDER/GENOME" and the extension. It is an error if that exists, as it may be the genome's original file.
 */
RLCST_MUST_CHECK rlcst_status genome_files_name(const char *folder, const char *genome, const char *extension,
                                                genome_path *path, rlcst_error *error);

#endif
