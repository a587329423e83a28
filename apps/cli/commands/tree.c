/* rlcst tree: answers queries on the suffix tree, or draws a part of it. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/clash.h"
#include "apps/cli/io/report.h"
#include "apps/cli/tree_queries/notation.h"
#include "apps/cli/tree_queries/query.h"
#include "apps/cli/tree_queries/subtree_picture.h"
#include "support/io/line_reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_QUERY = 16 << 20 };

static struct {
    text_list queries;
    const char *query_file, *top;
    uint64_t max_nodes;
    bool dot, shapes_picture;
} settings = {.top = "root", .max_nodes = 40};

static const option options[] = {
    {'e', "query", "QUERY", "answer QUERY instead of reading standard input; may be repeated",
     .texts = &settings.queries},
    {'f', "query-file", "FILE", "read the queries from FILE", .file = &settings.query_file},
    {0, "dot", NULL, "draw a subtree for Graphviz instead of answering queries", .flag = &settings.dot},
    {0, "node", "NODE", "the top of the drawing (default: the root)", .text = &settings.top,
     .given = &settings.shapes_picture},
    {0, "max-nodes", "N", "draw at most N nodes, or the top and its children", .number = &settings.max_nodes,
     .least = 1, .most = 1000000, .given = &settings.shapes_picture},
    {0}};

typedef struct dialogue {
    invocation *call;
    rlcst_node last;
    bool typed; /* by a person, who is prompted and sees each mistake at once */
    uint64_t mistakes;
} dialogue;

/* A bad query still gets its line, so that answers stay in step with queries. */
static rlcst_status answer(dialogue *talk, char *text, const char *source, uint64_t number) {
    invocation *call = talk->call;
    rlcst_status status = query_answer(call->tree, text, &talk->last, call->out, call->error);
    if (status != RLCST_ERROR_INPUT)
        return status;
    if (!talk->typed) {
        error_format(call->error, status, "%s: line %" PRIu64 ": %s", source, number, call->error->message);
        output_text(call->out, "error\n");
        talk->mistakes++;
    }
    output_flush(call->out);
    report_error(call->error->message);
    return RLCST_OK;
}

static rlcst_status answer_options(dialogue *talk) {
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < settings.queries.count; i++) {
        char *text = strdup(settings.queries.items[i]);
        status = text ? answer(talk, text, "--query", i + 1) : fail_memory(talk->call->error);
        free(text);
    }
    return status;
}

static void prompt(const dialogue *talk, const char *text) {
    if (talk->typed)
        fputs(text, stderr);
}

static rlcst_status answer_file(dialogue *talk, const char *path) {
    rlcst_error *error = talk->call->error;
    bool standard = !strcmp(path, "-");
    struct stat file;
    /* Whoever writes to a pipe may be waiting for the answer. */
    bool awaited = (standard ? fstat(STDIN_FILENO, &file) : stat(path, &file)) != 0 || !S_ISREG(file.st_mode);
    talk->typed = standard && isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
    prompt(talk, "Type one query a line. 'help' lists them, and Ctrl-D ends.\n> ");
    line_reader *reader = NULL;
    text_line line;
    rlcst_status status = line_reader_open(path, LONGEST_QUERY, &reader, error);
    while (status == RLCST_OK && (status = line_reader_next(reader, &line, error)) == RLCST_OK && line.text) {
        status = answer(talk, line.text, line.file, line.number);
        if (awaited)
            output_flush(talk->call->out);
        prompt(talk, "> ");
    }
    prompt(talk, "\n");
    line_reader_close(reader);
    return status;
}

static rlcst_status read_top(const invocation *call, char *text, rlcst_node *top) {
    word name, extra;
    rlcst_status status = read_word(&text, &name, call->error);
    if (status == RLCST_OK)
        status = read_word(&text, &extra, call->error);
    if (status != RLCST_OK)
        return status;
    if (!name.text || extra.text)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--node takes one node");
    status = read_node(call->tree, name, top, call->error);
    if (status == RLCST_OK && top->lo == top->hi)
        return FAIL(call->error, RLCST_ERROR_INPUT, "'%.80s' does not occur, so there is nothing to draw",
                    name.text);
    return status;
}

static rlcst_status draw(const invocation *call) {
    char *text = strdup(settings.top);
    rlcst_node top = {0, 0};
    rlcst_status status = text ? read_top(call, text, &top) : fail_memory(call->error);
    free(text);
    return status == RLCST_OK ? draw_subtree(call->tree, top, settings.max_nodes, call->out, call->error)
                              : status;
}

static rlcst_status check_usage(const invocation *call, const char *query_file) {
    if (settings.dot && (settings.queries.count || settings.query_file))
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--dot cannot be combined with queries");
    if (!settings.dot && settings.shapes_picture)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT, "--node and --max-nodes apply only with --dot");
    if (!query_file || strcmp(query_file, "-") != 0)
        return RLCST_OK;
    bool taken = call->list && !strcmp(call->list, "-");
    for (size_t i = 0; i < call->operand_count; i++)
        taken |= !strcmp(call->operands[i], "-");
    if (taken)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "standard input cannot hold both the input and the queries; use -e or -f");
    return clash_check(&query_file, 1, call->error);
}

static rlcst_status run(invocation *call) {
    const char *query_file = settings.query_file;
    if (!query_file && !settings.queries.count && !settings.dot)
        query_file = "-";
    rlcst_status status = check_usage(call, query_file);
    if (status == RLCST_OK)
        status = load_input(call, call->operands, call->operand_count, RLCST_PART_ALL);
    if (status != RLCST_OK)
        return status;
    if (settings.dot)
        return draw(call);
    dialogue talk = {.call = call, .last = rlcst_root(call->tree)};
    status = answer_options(&talk);
    if (status == RLCST_OK && query_file)
        status = answer_file(&talk, query_file);
    if (status == RLCST_OK && talk.mistakes)
        return FAIL(call->error, RLCST_ERROR_INPUT, "%" PRIu64 " of the queries could not be answered",
                    talk.mistakes);
    return status;
}

const command tree_command = {
    .name = "tree",
    .summary = "answer queries on the suffix tree, or draw a part of it",
    .task = "Explore the suffix tree",
    .operands = "INPUT...",
    .strands = "the forward one, or both with -b or in an index built with -b.",
    .description =
        "Reads one query a line, of up to 16 MiB, from standard input, and writes one line for each. A "
        "node is answered as [lo,hi)<TAB>string depth<TAB>leaves, a list with tabs between its items, a "
        "terminator as $, and what does not exist as 'none'. A bad query is answered with 'error' and a "
        "message, and makes the exit status 1.\n"
        "A NODE is named in any of these ways. ROWS is a node or any other interval.\n"
        "  GATTACA         the highest node whose label starts with the pattern\n"
        "  \"a b\\x00\"       the same, for a pattern with any bytes\n"
        "  chr1:1500       the leaf of the suffix at that position, counted from 1\n"
        "  chr1:1500-1530  the highest node whose label starts with those letters\n"
        "  chr1:1500/rc    the same on the reverse strand, with --both-strands\n"
        "  [120,135)       the node over those rows, counted from 0\n"
        "  root            the root\n"
        "  .               the node that was last given as an answer\n"
        "A POSITION is record:position, or a position in the indexed text, counted from 0. The queries "
        "are:\n",
    .describe_more = query_list,
    .examples = "echo 'lca chr1:1500 chr2:1720' | rlcst tree strains.rlcst\n"
                "rlcst tree genomes/*.fa -e 'parent GATTACAGATTACA' -e 'label .' -e 'locate . 5'\n"
                "rlcst tree strains.rlcst --dot --node GATTACAGA | dot -Tsvg > subtree.svg",
    .options = options,
    .shared = SHARED_INPUT | SHARED_STRANDS,
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run,
};
