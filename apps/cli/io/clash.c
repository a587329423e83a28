#include "apps/cli/io/clash.h"

#include "apps/cli/io/unfinished.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A regular file by its number. One that does not exist yet is its folder's number and a name. */
typedef struct identity {
    dev_t device;
    ino_t number;
    char name[NAME_MAX + 1];
} identity;

static identity outputs[MAX_OUTPUTS];
static size_t output_count;

/* False for a terminal or a device, which may well be both input and output. */
static bool identify(const char *path, int standard_stream, identity *found) {
    struct stat file;
    if ((!strcmp(path, "-") ? fstat(standard_stream, &file) : stat(path, &file)) == 0) {
        *found = (identity){file.st_dev, file.st_ino, ""};
        return S_ISREG(file.st_mode);
    }
    char target[PATH_MAX];
    if (!follow_links(path, target))
        return false;
    char *slash = strrchr(target, '/'), *name = slash ? slash + 1 : target;
    snprintf(found->name, sizeof found->name, "%.*s", NAME_MAX, name);
    *name = '\0';
    if (stat(slash ? target : ".", &file) != 0)
        return false;
    found->device = file.st_dev;
    found->number = file.st_ino;
    return true;
}

static bool is_output(identity file) {
    for (size_t i = 0; i < output_count; i++)
        if (outputs[i].device == file.device && outputs[i].number == file.number &&
            !strcmp(outputs[i].name, file.name))
            return true;
    return false;
}

rlcst_status clash_add_output(const char *path, rlcst_error *error) {
    identity file;
    if (!identify(path, STDOUT_FILENO, &file))
        return RLCST_OK;
    if (is_output(file))
        return FAIL(error, RLCST_ERROR_IO, "%s: is named for two outputs",
                    strcmp(path, "-") ? path : "standard output");
    if (output_count < MAX_OUTPUTS)
        outputs[output_count++] = file;
    return RLCST_OK;
}

rlcst_status clash_check(const char *const *paths, size_t count, rlcst_error *error) {
    for (size_t i = 0; output_count && i < count; i++) {
        identity file;
        if (identify(paths[i], STDIN_FILENO, &file) && !*file.name && is_output(file))
            return FAIL(error, RLCST_ERROR_IO, "%s: is both an input and the output; choose another output",
                        strcmp(paths[i], "-") ? paths[i] : "standard input");
    }
    return RLCST_OK;
}
