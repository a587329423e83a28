#include "apps/cli/io/unfinished.h"

#include <signal.h>
#include <unistd.h>

static replacement files[MAX_OUTPUTS];

static void remove_files(void) {
    for (size_t i = 0; i < MAX_OUTPUTS; i++)
        if (files[i].temporary[0])
            unlink(files[i].temporary);
}

static void end_on_signal(int number) {
    remove_files();
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that is ignored, as under nohup, stays so. */
replacement *unfinished_claim(void) {
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (signal(numbers[i], end_on_signal) == SIG_IGN)
            signal(numbers[i], SIG_IGN);
    return &files[files[0].path != NULL];
}

void unfinished_exit(int status) {
    remove_files();
    _exit(status);
}
