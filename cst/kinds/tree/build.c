/* Building the sections of a suffix tree, one after the other, each on all threads. */
#include "cst/kinds/tree/build.h"

#include "cst/kinds/tree/choice.h"
#include "cst/kinds/tree/row_samples.h"
#include "cst/kinds/tree/scanned.h"
#include "cst/kinds/tree/text.h"
#include "grammar/array/layout.h"
#include "grammar/parse/merge.h"
#include "grammar/parse/rounds.h"

typedef struct tree_builder {
    rlcst_index *index;
    index_source *source;
    const tree_forms *forms;
    unsigned parts;   /* those that are made from the runs */
    spill_list bytes; /* of the section that is being made */
    unsigned grammars_done, grammar_count;
} tree_builder;

typedef struct grammar_part {
    unsigned part;
    const char *name;
    bool (*describe)(const run_store *, job *, differences *);
} grammar_part;

/* LCP takes the most memory, and comes last so that the runs can be freed before it is parsed. */
static const grammar_part GRAMMARS[] = {{RLCST_PART_ISA, "isa", differences_of_isa},
                                        {RLCST_PART_SA, "sa", differences_of_sa},
                                        {RLCST_PART_LCP, "lcp", differences_of_lcp}};

static bool add_section(tree_builder *builder, const char *name, unsigned form) {
    return index_add_section(builder->index, builder->source, name, form, &builder->bytes);
}

/* Progress counts the runs once for each grammar. The next step takes the current one from one share of that
 * to another. */
static bool begin_step(const tree_builder *builder, double from, double to) {
    double runs = (double)builder->source->runs.count, before = builder->grammars_done * runs;
    return job_begin_step(builder->source->work, "grammars", before + from * runs, before + to * runs,
                          builder->grammar_count * runs);
}

/* The parse of ISA also serves for the text. */
static bool build_grammar(tree_builder *builder, const grammar_part *grammar) {
    const index_source *source = builder->source;
    bool is_lcp = grammar->part == RLCST_PART_LCP;
    unsigned form = grammar->part == RLCST_PART_ISA ? builder->forms->isa : FORM_GRAMMAR;
    array_plan plan = {is_lcp, price_of_a_level(source, grammar->part),
                       form == FORM_THINNED ? builder->forms->thinned_up_to : 0};
    differences steps;
    parse parsed = {0};
    bool ok = grammar->describe(&source->stored, source->work, &steps);
    if (is_lcp)
        spill_free(&builder->source->stored.items);
    ok = ok && begin_step(builder, 0.1, 0.6) && parse_permutation(&steps.cycle, &parsed) &&
         (!is_lcp || parse_merge_equal(&parsed, &steps.by_label));
    if (ok && grammar->part == RLCST_PART_ISA && builder->parts & RLCST_PART_TEXT)
        ok = text_section_from_parse(&source->stored, &steps, &parsed, &builder->bytes) &&
             add_section(builder, "text", FORM_GRAMMAR);
    ok = ok && begin_step(builder, 0.6, 1) &&
         (form == FORM_SAMPLES
              ? row_samples_from_parse(&parsed, &steps, builder->forms->isa_shift, &builder->bytes)
              : array_build(&parsed, &steps.by_label, steps.first, plan, &builder->bytes)) &&
         add_section(builder, grammar->name, form);
    parse_free(&parsed);
    differences_free(&steps);
    builder->grammars_done++;
    return ok;
}

static bool build_text(tree_builder *builder) {
    bool ok = begin_step(builder, 0, 1) && text_section_build(&builder->source->stored, &builder->bytes) &&
              add_section(builder, "text", FORM_GRAMMAR);
    builder->grammars_done++;
    return ok;
}

static rlcst_status build_from_runs(rlcst_index *index, index_source *source, const tree_forms *forms,
                                    unsigned parts, rlcst_error *error) {
    bool text_alone = (parts & (RLCST_PART_TEXT | RLCST_PART_ISA)) == RLCST_PART_TEXT;
    unsigned arrays = count_bits(parts & RLCST_PART_ALL & ~(unsigned)RLCST_PART_TEXT);
    tree_builder builder = {index, source, forms, parts, spill_make(source->work, 1), 0, arrays + text_alone};
    bool ok = begin_step(&builder, 0, 0) &&
              (!(parts & INDEX_BWT) ||
               (rlbwt_build(&source->stored, &builder.bytes) && add_section(&builder, "bwt", FORM_RUNS))) &&
              (!text_alone || build_text(&builder));
    for (size_t i = 0; ok && i < COUNT_OF(GRAMMARS); i++)
        ok = !(parts & GRAMMARS[i].part) || build_grammar(&builder, &GRAMMARS[i]);
    spill_free(&builder.bytes);
    return job_status(source->work, ok, error);
}

/* The parts that are written from a scan of the rows or the letters. Samples of ISA alone are not worth a
 * scan, which takes time for every row: a parse of the runs gives them too. */
static unsigned scanned_parts(const tree_forms *forms) {
    unsigned of_rows = (forms->bwt == FORM_PACKED ? INDEX_BWT : 0U) |
                       (forms->sa == FORM_SAMPLES ? RLCST_PART_SA : 0U) |
                       (forms->lcp == FORM_PACKED ? RLCST_PART_LCP : 0U);
    return of_rows | (of_rows && forms->isa == FORM_SAMPLES ? RLCST_PART_ISA : 0U) |
           (forms->text != FORM_GRAMMAR ? RLCST_PART_TEXT : 0U);
}

rlcst_status tree_build(rlcst_index *index, index_source *source, rlcst_error *error) {
    tree_forms forms = source->forms ? *source->forms : choose_forms(source, rlcst_genome_count(index));
    unsigned parts = source->parts & (INDEX_BWT | RLCST_PART_ALL);
    unsigned scanned = parts & scanned_parts(&forms), from_runs = parts & ~scanned;
    rlcst_status status = scanned ? scanned_parts_build(index, source, &forms, scanned, error) : RLCST_OK;
    if (status == RLCST_OK && from_runs)
        status = index_source_take_runs(source, error);
    return status == RLCST_OK && from_runs ? build_from_runs(index, source, &forms, from_runs, error)
                                           : status;
}
