/* Building the sections of a suffix tree. They are independent, so they are built side by side as far as the
 * threads and the memory limit allow. */
#include "cst/kinds/tree/build.h"
#include "cst/kinds/tree/text.h"

#include "cst/kinds/tree/choice.h"
#include "cst/kinds/tree/differences.h"
#include "cst/kinds/tree/scanned.h"
#include "grammar/array/layout.h"
#include "grammar/parse/merge.h"
#include "grammar/parse/rounds.h"
#include "support/base/memory.h"

/* Slowest first, so that the threads end together. */
enum { TASK_ISA, TASK_LCP, TASK_SA, TASK_TEXT, TASK_BWT, TASK_COUNT };

/* A task's progress counts up to this, and its parse takes it this far. */
enum { TASK_UNITS = 1000, PARSE_UNITS = 600 };

/* Bytes for each run: at the peak of the hungriest grammar's construction, of each other one beside it, and
 * in all finished sections. */
enum { FIRST_WORKING_BYTES = 180, OTHER_WORKING_BYTES = 150, FINISHED_BYTES = 50 };

typedef struct tree_builder {
    const index_source *source;
    unsigned parts; /* those that are made from the runs */
    buffer sections[TASK_COUNT];
    atomic_uint progress[TASK_COUNT];
} tree_builder;

/* Only the three grammars take long enough to count. */
static rlcst_status report(tree_builder *builder, size_t task, uint64_t units, rlcst_error *error) {
    builder->progress[task] = (unsigned)max_u64(builder->progress[task], units);
    unsigned done = builder->progress[TASK_ISA] + builder->progress[TASK_LCP] + builder->progress[TASK_SA];
    return job_progress(builder->source->work, "grammars", done, 3 * TASK_UNITS, error);
}

typedef struct parse_watcher {
    tree_builder *builder;
    size_t task;
} parse_watcher;

static int report_parse(void *context, const char *stage, uint64_t done, uint64_t total) {
    (void)stage;
    const parse_watcher *watcher = context;
    return report(watcher->builder, watcher->task, done * PARSE_UNITS / total, NULL) != RLCST_OK;
}

static array_plan plan_for(const index_source *source, bool minima) {
    return (array_plan){minima, price_of_a_level(source), source->work->most};
}

static rlcst_status build_grammar(tree_builder *builder, size_t task, rlcst_error *error) {
    static bool (*const describe[])(const run_list *, differences *) = {
        [TASK_ISA] = differences_of_isa, [TASK_LCP] = differences_of_lcp, [TASK_SA] = differences_of_sa};
    const index_source *source = builder->source;
    differences steps;
    parse parsed = {0};
    parse_watcher watcher = {builder, task};
    job parsing;
    job_init_with(&parsing, 1, 0, report_parse, &watcher);
    parsing.most = source->work->most;
    rlcst_status status = describe[task](&source->runs, &steps) ? RLCST_OK : fail_memory(error);
    if (status == RLCST_OK)
        status = parse_permutation(&steps.cycle, &parsing, &parsed, error);
    if (status == RLCST_OK && task == TASK_LCP && !parse_merge_equal(&parsed, steps.by_label))
        status = fail_memory(error);
    if (status == RLCST_OK && task == TASK_ISA && builder->parts & RLCST_PART_TEXT)
        status = text_section_from_parse(source, &parsed, &builder->sections[TASK_TEXT], error);
    if (status == RLCST_OK)
        status = array_build(&parsed, steps.by_label, steps.first, plan_for(source, task == TASK_LCP),
                             &builder->sections[task], error);
    parse_free(&parsed);
    differences_free(&steps);
    return status;
}

/* Unless it comes with the parse of ISA. */
static rlcst_status build_text(tree_builder *builder, rlcst_error *error) {
    bool with_isa = builder->parts & RLCST_PART_ISA;
    if (!(builder->parts & RLCST_PART_TEXT) || with_isa)
        return RLCST_OK;
    return text_section_build(builder->source, &builder->sections[TASK_TEXT], error);
}

static rlcst_status build_section(void *context, size_t task, unsigned worker, rlcst_error *error) {
    static const unsigned part[] = {
        [TASK_ISA] = RLCST_PART_ISA, [TASK_LCP] = RLCST_PART_LCP, [TASK_SA] = RLCST_PART_SA};
    (void)worker;
    tree_builder *builder = context;
    const index_source *source = builder->source;
    rlcst_status status = RLCST_OK;
    if (task == TASK_BWT && builder->parts & INDEX_BWT)
        status = rlbwt_build(&source->runs, &builder->sections[task], error);
    else if (task == TASK_TEXT)
        status = build_text(builder, error);
    else if (task != TASK_BWT && builder->parts & part[task])
        status = build_grammar(builder, task, error);
    return status == RLCST_OK ? report(builder, task, TASK_UNITS, error) : status;
}

static uint64_t memory_needed(const index_source *source, unsigned side_by_side) {
    const run_list *runs = &source->runs;
    if (!(source->parts & RLCST_PART_ALL))
        return runs->count * (sizeof(run) + 8);
    /* Flatter grammars are larger: each of the three spends about the bits that one level is worth. */
    uint64_t for_speed = (uint64_t)(3 * plan_for(source, false).bits_per_level / 8);
    return for_speed + runs->count * (sizeof(run) + FINISHED_BYTES + FIRST_WORKING_BYTES +
                                      (side_by_side - 1U) * OTHER_WORKING_BYTES);
}

uint64_t tree_least_memory(const index_source *source) {
    return memory_needed(source, 1);
}

static rlcst_status build_from_runs(rlcst_index *index, const index_source *source, unsigned parts,
                                    rlcst_error *error) {
    static const char *const names[] = {
        [TASK_ISA] = "isa", [TASK_LCP] = "lcp", [TASK_SA] = "sa", [TASK_TEXT] = "text", [TASK_BWT] = "bwt"};

    job *work = source->work;
    unsigned threads = (unsigned)min_u64(work->threads, TASK_TEXT);
    while (threads > 1 && !job_fits(work, memory_needed(source, threads)))
        threads--;

    tree_builder builder = {source, parts, .progress = {0}};
    rlcst_status status =
        job_require_memory(work, memory_needed(source, threads), "building the grammars", error);
    if (status == RLCST_OK)
        status = report(&builder, TASK_ISA, 0, error);
    if (status == RLCST_OK)
        status = job_run(work, threads, TASK_COUNT, build_section, &builder, error);
    for (size_t task = TASK_COUNT; task-- > 0;) {
        if (status == RLCST_OK && builder.sections[task].size)
            status = container_add(&index->file, names[task], 1, &builder.sections[task], error);
        buffer_free(&builder.sections[task]);
    }
    return status;
}

rlcst_status tree_build(rlcst_index *index, index_source *source, rlcst_error *error) {
    tree_forms forms = source->forms ? *source->forms : choose_forms(source);
    unsigned from_runs = source->parts & ((forms.bwt == FORM_RUNS ? INDEX_BWT : 0U) |
                                          (forms.sa == FORM_GRAMMAR ? RLCST_PART_SA : 0U) |
                                          (forms.isa != FORM_SAMPLES ? RLCST_PART_ISA : 0U) |
                                          (forms.lcp == FORM_GRAMMAR ? RLCST_PART_LCP : 0U) |
                                          (forms.text == FORM_GRAMMAR ? RLCST_PART_TEXT : 0U));
    bool has_scanned = source->parts & (INDEX_BWT | RLCST_PART_ALL) & ~from_runs;
    rlcst_status status = has_scanned ? scanned_parts_build(index, source, &forms, error) : RLCST_OK;
    if (status == RLCST_OK && from_runs)
        status = index_source_take_runs(source, error);
    return status == RLCST_OK && from_runs ? build_from_runs(index, source, from_runs, error) : status;
}
