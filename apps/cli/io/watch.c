#include "apps/cli/io/watch.h"

#include "apps/cli/io/report.h"
#include "apps/cli/io/unfinished.h"
#include "support/base/memory.h"
#include "support/io/file_stamp.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>

typedef struct watched_file {
    struct watched_file *next;
    int descriptor;
    file_stamp stamp;
    report_line last_words; /* formatted beforehand, which a signal handler cannot do */
} watched_file;

static watched_file *_Atomic watched;

static const int crashes[] = {SIGBUS, SIGSEGV, SIGFPE, SIGILL, SIGABRT};
static struct sigaction earlier_actions[NSIG];

void watch_check(void) {
    static atomic_flag ending = ATOMIC_FLAG_INIT;
    for (const watched_file *file = watched; file; file = file->next) {
        if (file_stamp_holds(&file->stamp, file->descriptor))
            continue;
        /* Several threads may notice at once. One speaks, undisturbed by the timer, and the others wait. */
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, NULL);
        while (atomic_flag_test_and_set(&ending))
            pause();
        write_fully(STDERR_FILENO, file->last_words.text, strlen(file->last_words.text));
        unfinished_exit(EXIT_FAILED);
    }
}

static void check_on_timer(int number) {
    (void)number;
    int code = errno;
    watch_check();
    errno = code;
}

/* A crash with any other cause takes its usual course. */
static void check_on_crash(int number) {
    watch_check();
    sigaction(number, &earlier_actions[number], NULL);
    raise(number);
}

static void start_watching(void) {
    for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
        sigaction(crashes[i], &(struct sigaction){.sa_handler = check_on_crash},
                  &earlier_actions[crashes[i]]);
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = check_on_timer, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_interval.tv_sec = 1, .it_value.tv_sec = 1}, NULL);
}

rlcst_status watch_file(const char *path, rlcst_error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0)
        return fail_errno(error, path, "open", errno);
    watched_file *file = memory_array(1, sizeof *file);
    if (!file) {
        close(descriptor);
        return fail_memory(error);
    }
    rlcst_error cause;
    error_format(
        &cause, RLCST_ERROR_IO,
        "%s: the index was overwritten while it was open; run the command again, and replace an index "
        "that is in use with 'mv', not 'cp'",
        path);
    *file =
        (watched_file){watched, descriptor, file_stamp_of(descriptor), report_prepare_error(cause.message)};
    if (!watched)
        start_watching();
    watched = file;
    return RLCST_OK;
}

/* The watch starts first, since opening reads the whole file. */
rlcst_status watch_open_index(const char *path, const rlcst_open_options *options, rlcst_index **index,
                              rlcst_error *error) {
    *index = NULL;
    rlcst_status status = watch_file(path, error);
    return status == RLCST_OK ? rlcst_open_parts(path, options, index, error) : status;
}
