/* The rlcst command: finds the subcommand, parses its options, runs it, and gives the exit status. */
#include "apps/cli/commands/list.h"
#include "apps/cli/io/clash.h"
#include "apps/cli/io/report.h"
#include "apps/cli/io/watch.h"
#include "apps/cli/usage/help.h"
#include "apps/cli/usage/words.h"
#include "support/base/job.h"
#include "support/base/system.h"
#include "support/io/file_name.h"
#include "support/io/replace.h"

#include <fcntl.h>
#include <htslib/hts_log.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static rlcst_status find_command(const char *name, const command **chosen, rlcst_error *error) {
    suggestion guess = {.word = name};
    for (const command *const *each = commands; *each; each++) {
        if (!strcmp((*each)->name, name)) {
            *chosen = *each;
            return RLCST_OK;
        }
        suggestion_offer(&guess, (*each)->name);
    }
    suggestion_offer(&guess, "--help");
    suggestion_offer(&guess, "--version");
    if (guess.best)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "unknown command '%s'; did you mean '%s'?", name,
                    guess.best);
    return FAIL(error, RLCST_ERROR_ARGUMENT, "unknown command '%s'", name);
}

static rlcst_status check_operands(const command *chosen, const invocation *call) {
    if (call->named && !call->list)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--named needs --list");
    if (call->operand_count + (call->list != NULL) < chosen->min_operands)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "too few arguments: expected %s", chosen->operands);
    if (call->operand_count > chosen->max_operands)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "unexpected argument '%s': expected %s",
                    call->operands[chosen->max_operands], chosen->operands);
    return RLCST_OK;
}

/* Its second reader would find nothing, and some would take that for an empty list. */
static rlcst_status check_standard_input(const option_set *set, const invocation *call) {
    size_t readers = 0;
    for (size_t i = 0; i < call->operand_count; i++)
        readers += file_is_standard_input(call->operands[i]);
    for (const option *row = set->options; row < set->options + set->count; row++)
        readers += row->file && *row->file && file_is_standard_input(*row->file);
    if (readers > 1)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "only one input can be '-', which is standard input");
    return RLCST_OK;
}

static const char *find_second_output(const option_set *set) {
    for (size_t i = 0; i < set->count; i++)
        if (set->options[i].second_output)
            return *set->options[i].second_output;
    return NULL;
}

/* `first` and `second` are NULL for an output that the command does not have. */
static rlcst_status check_clashes(const option_set *set, const char *first, const char *second,
                                  const invocation *call) {
    rlcst_status status = first ? clash_add_output(first, call->error) : RLCST_OK;
    if (status == RLCST_OK && second)
        status = clash_add_output(second, call->error);
    if (status == RLCST_OK)
        status = clash_check(call->operands, call->operand_count, call->error);
    for (size_t i = 0; status == RLCST_OK && i < set->count; i++)
        if (set->options[i].file && *set->options[i].file)
            status = clash_check(set->options[i].file, 1, call->error);
    return status;
}

static const char *find_reading_option(const shared_settings *shared) {
    if (shared->alphabet == RLCST_ALPHABET_BYTES)
        return "text";
    if (shared->alphabet != RLCST_ALPHABET_AUTO)
        return shared->alphabet == RLCST_ALPHABET_DNA ? "dna" : "literal";
    if (shared->genome_per != RLCST_GENOME_PER_AUTO)
        return "genome-per";
    return shared->both_strands ? "both-strands" : shared->strip_gaps ? "strip-gaps" : NULL;
}

static void adopt_shared(const shared_settings *shared, invocation *call) {
    job cores;
    job_init(&cores, (unsigned)shared->threads);
    call->threads = cores.threads;
    call->list = shared->list;
    call->named = shared->named;
    call->reading_option = find_reading_option(shared);
    call->build = (rlcst_build_options)RLCST_BUILD_OPTIONS_INIT;
    call->build.alphabet = (rlcst_alphabet)shared->alphabet;
    call->build.genome_per = (rlcst_genome_per)shared->genome_per;
    call->build.front_end = (rlcst_front_end)shared->front_end;
    call->build.threads = call->threads;
    call->build.both_strands = shared->both_strands;
    call->build.strip_gaps = shared->strip_gaps;
    call->build.max_memory = shared->max_memory;
    call->build.tmp_dir = shared->tmp_dir;
    if (shared->tmp_dir) /* for the trees that an analysis builds by itself */
        setenv("TMPDIR", shared->tmp_dir, 1);
    call->build.progress = report_progress;
    call->build.warning = report_warning;
}

static rlcst_status invoke(const command *chosen, const shared_settings *shared, const option_set *set,
                           invocation *call) {
    adopt_shared(shared, call);
    report_start(chosen->name, shared->quiet);
    const char *first_path = shared->output || !(chosen->shared & SHARED_OUTPUT) ? shared->output : "-";
    const char *second_path = find_second_output(set);
    output second = {0};
    rlcst_status status = check_operands(chosen, call);
    if (status == RLCST_OK)
        status = check_standard_input(set, call);
    if (status == RLCST_OK)
        status = check_clashes(set, first_path, second_path, call);
    if (status == RLCST_OK && shared->output)
        status = output_open(call->out, shared->output, call->error);
    if (status == RLCST_OK && second_path)
        status = output_open(call->second_out = &second, second_path, call->error);
    if (status == RLCST_OK)
        status = chosen->run(call);
    /* An index that has changed is the cause of whatever else went wrong. */
    watch_check();
    if (status == RLCST_OK && second_path) {
        /* If the first cannot be written, neither appears. */
        output_finish(call->out);
        status = output_commit(&second, call->error);
    }
    call->second_out = NULL;
    output_free(&second);
    report_clear();
    rlcst_close(call->index);
    return status;
}

/* Looked for before parsing, so that help shows the defaults and comes whatever else is wrong. */
static bool asks_for_help(char **words, size_t count) {
    for (size_t i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (!strcmp(words[i], "--help"))
            return true;
    return false;
}

static rlcst_status run_command(const command *chosen, char **words, size_t count, output *out,
                                rlcst_error *error) {
    shared_settings shared;
    option_set set;
    command_options(chosen, &shared, &set);
    report_start(chosen->name, false);
    shared.help = asks_for_help(words, count);
    rlcst_status status = shared.help ? RLCST_OK : option_set_parse(&set, words, &count, error);
    invocation call = {
        .operands = (const char *const *)words, .operand_count = count, .out = out, .error = error};
    if (status == RLCST_OK && shared.help)
        help_command(out, chosen);
    else if (status == RLCST_OK)
        status = invoke(chosen, &shared, &set, &call);
    option_set_free(&set);
    return status;
}

static rlcst_status dispatch(char **words, size_t count, const command **chosen, output *out,
                             rlcst_error *error) {
    if (!strcmp(words[0], "--version") || !strcmp(words[0], "-V") || !strcmp(words[0], "version")) {
        output_format(out, "rlcst %s\n", rlcst_version());
        return RLCST_OK;
    }
    bool help = !strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help");
    if (help && (count == 1 || words[1][0] == '-')) {
        help_overview(out, commands);
        return RLCST_OK;
    }
    rlcst_status status = find_command(words[help], chosen, error);
    if (status != RLCST_OK)
        return status;
    if (!help)
        return run_command(*chosen, words + 1, count - 1, out, error);
    help_command(out, *chosen);
    return RLCST_OK;
}

static void prepare_process(void) {
    hts_set_log_level(HTS_LOG_OFF);
    system_return_large_blocks();
    /* A closed pipe and a file size limit then reach the code that writes, as errors. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* A file must not get the number of a closed standard stream, and with it that stream's text. Opened the
     * wrong way round, the stand-in fails as the closed stream would. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static int show_usage(void) {
    output text = {0};
    help_overview(&text, commands);
    fwrite(text.bytes, 1, text.size, stderr);
    output_free(&text);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    prepare_process();
    if (argc < 2)
        return show_usage();
    const command *chosen = NULL;
    rlcst_error error = {RLCST_OK, "failed"};
    output out;
    rlcst_status status = output_open(&out, NULL, &error);
    if (status == RLCST_OK)
        status = dispatch(argv + 1, (size_t)argc - 1, &chosen, &out, &error);
    if (status == RLCST_OK)
        status = output_commit(&out, &error);
    /* Where output cannot be taken back, it at least ends with the last answer and not inside a line. */
    if (status != RLCST_OK && (!out.file || out.file->direct))
        output_flush(&out);
    output_free(&out);
    if (status == RLCST_OK)
        return EXIT_DONE;
    report_error(error.message);
    if (status != RLCST_ERROR_ARGUMENT)
        return EXIT_FAILED;
    fprintf(stderr, "Try 'rlcst %s%s--help'.\n", chosen ? chosen->name : "", chosen ? " " : "");
    return EXIT_USAGE;
}
