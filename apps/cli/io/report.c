#include "apps/cli/io/report.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 20, REDRAWING_MICROSECONDS = 200000 };

/* A rate needs this many seconds to mean anything. */
static const double RATE_SETTLES = 0.5;

static struct {
    const char *command_name;
    bool quiet;
    double started;
    atomic_bool draws;
    pthread_mutex_t lock; /* guards the rest, and standard error */
    bool drawn;
    char stage[64]; /* empty while there is nothing to show */
    double stage_started, reported;
    uint64_t first_done, done, total;
} screen = {.lock = PTHREAD_MUTEX_INITIALIZER};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void report_start(const char *command_name, bool quiet) {
    const char *terminal = getenv("TERM");
    screen.command_name = command_name;
    screen.quiet = quiet;
    screen.draws = !quiet && isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"));
    screen.started = now();
}

double report_seconds(void) {
    return now() - screen.started;
}

scaled report_scale(double amount) {
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P", "E"};
    size_t power = 0;
    for (; amount >= 999.5 && power + 1 < sizeof prefixes / sizeof *prefixes; power++)
        amount /= 1000;
    int decimals = power == 0 || amount >= 99.95 ? 0 : amount >= 9.995 ? 1 : 2;
    scaled result;
    snprintf(result.text, sizeof result.text, "%.*f %s", decimals, amount, prefixes[power]);
    return result;
}

static const char ERASE_LINE[] = "\r\033[K";

static void erase_bar(void) {
    if (screen.drawn)
        fputs(ERASE_LINE, stderr);
    screen.drawn = false;
}

void report_clear(void) {
    pthread_mutex_lock(&screen.lock);
    erase_bar();
    screen.stage[0] = '\0';
    pthread_mutex_unlock(&screen.lock);
}

void report_yield_terminal(void) {
    screen.draws = false;
    report_clear();
}

static report_line format_line(const char *start, const char *label, const char *message) {
    char escaped[REPORT_MESSAGE_SIZE * ESCAPE_GROWTH];
    size_t length = escape_text(ESCAPE_TERMINAL, message, strnlen(message, REPORT_MESSAGE_SIZE), escaped);
    report_line line;
    snprintf(line.text, sizeof line.text, "%srlcst%s%s: %s%.*s\n", start, screen.command_name ? " " : "",
             screen.command_name ? screen.command_name : "", label, (int)length, escaped);
    return line;
}

static void print_line(const char *label, const char *message) {
    pthread_mutex_lock(&screen.lock);
    erase_bar();
    fputs(format_line("", label, message).text, stderr);
    pthread_mutex_unlock(&screen.lock);
}

report_line report_prepare_error(const char *message) {
    return format_line(screen.draws ? ERASE_LINE : "", "error: ", message);
}

void report_error(const char *message) {
    print_line("error: ", message);
}

void report_warning(void *context, const char *message) {
    (void)context;
    print_line("warning: ", message);
}

void report_summary(const char *format, ...) {
    char message[REPORT_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misreported when files are analysed together. */
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!screen.quiet)
        print_line("", message);
}

static void describe_amount(char *text, size_t size) {
    if (screen.total) {
        double part = screen.done < screen.total ? (double)screen.done / (double)screen.total : 1;
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '#', (size_t)(part * (double)BAR_WIDTH));
        snprintf(text, size, "  [%-*s] %3d%%", BAR_WIDTH, bar, (int)(part * 100));
    } else if (screen.done) {
        snprintf(text, size, "  %s", report_scale((double)screen.done).text);
    }
}

/* What the library counts in the current stage. */
static const char *unit_of_stage(void) {
    static const struct {
        const char *stage, *unit;
    } units[] = {{"reading", "B"},
                 {"reading the reference", "B"},
                 {"reading variants", " records"},
                 {"sorting the text", " suffixes"},
                 {"sorting on disk", " suffixes"},
                 {"sorting the phrases", " suffixes"},
                 {"packing rows", " rows"},
                 {"finding the runs", " rows"},
                 {"grammars", " runs"},
                 {"samples", " runs"},
                 {"scanning the suffix array", " rows"},
                 {"parsing into phrases", " letters"},
                 {"finding the maximal repeats", " repeats"},
                 {"placing the maximal repeats", " repeats"},
                 {"joining the maximal repeats", " repeats"},
                 {"finding repeats", " rows"},
                 {"matching genomes", " records"},
                 {"screening", " letters"}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (!strcmp(units[i].stage, screen.stage))
            return units[i].unit;
    return "";
}

/* A stage of a few large steps has a time left, but no rate worth showing. */
static void describe_pace(char *text, size_t size, double time) {
    double elapsed = screen.reported - screen.stage_started;
    if (elapsed < RATE_SETTLES || screen.done <= screen.first_done)
        return;
    double rate = (double)(screen.done - screen.first_done) / elapsed;
    scaled amount = report_scale(rate);
    const char *unit = unit_of_stage();
    unit += unit[0] == ' ' && amount.text[strlen(amount.text) - 1] == ' ';
    size_t length = rate >= 10 ? (size_t)snprintf(text, size, "  %s%s/s", amount.text, unit) : 0;
    double left = ((double)screen.total - (double)screen.done) / rate - (time - screen.reported);
    if (left > 0)
        snprintf(text + length, size - length, "  %lu:%02lu left", (unsigned long)(left + 1) / 60,
                 (unsigned long)(left + 1) % 60);
}

static void draw_bar(void) {
    double time = now();
    unsigned long seconds = (unsigned long)(time - screen.started);
    char amount[BAR_WIDTH + 16] = "", pace[64] = "", line[256];
    describe_amount(amount, sizeof amount);
    describe_pace(pace, sizeof pace, time);
    snprintf(line, sizeof line, "%lu:%02lu  %s%s%s", seconds / 60, seconds % 60, screen.stage, amount, pace);
    /* A line that wrapped could not be drawn over. */
    struct winsize window;
    int columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : 80;
    fprintf(stderr, "\r%.*s\033[K", columns - 1, line);
    screen.drawn = true;
}

static bool in_background(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

/* A thread of its own keeps the clock going through a stage that cannot report, such as a suffix sort. */
static void *keep_drawing(void *unused) {
    for (;;) {
        usleep(REDRAWING_MICROSECONDS);
        pthread_mutex_lock(&screen.lock);
        if (screen.stage[0] && screen.draws && !in_background())
            draw_bar();
        pthread_mutex_unlock(&screen.lock);
    }
    return unused;
}

/* Signals are left to the other threads, which may be holding them back. */
static void start_drawing(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pthread_t thread;
    if (pthread_create(&thread, NULL, keep_drawing, NULL) == 0)
        pthread_detach(thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

int report_progress(void *context, const char *stage, uint64_t done, uint64_t total) {
    (void)context;
    if (!screen.draws)
        return 0;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_drawing);
    pthread_mutex_lock(&screen.lock);
    screen.reported = now();
    if (strncmp(stage, screen.stage, sizeof screen.stage - 1) != 0 || done < screen.first_done) {
        snprintf(screen.stage, sizeof screen.stage, "%s", stage);
        screen.stage_started = screen.reported;
        screen.first_done = done;
    }
    screen.done = done;
    screen.total = total;
    pthread_mutex_unlock(&screen.lock);
    return 0;
}
