#include "cst/parts/open.h"

#include "grammar/array/open.h"

extern const part_queries grammar_queries_portable, grammar_queries_avx2, grammar_queries_avx512;
extern const part_queries packed_queries_portable, packed_queries_avx2;
extern const part_queries sampled_sa_queries, sampled_isa_queries, thinned_isa_queries;

const part_queries *grammar_queries_for(vector_level vectors) {
#if CPU_HAS_VECTOR_CODE
    if (vectors != VECTORS_NONE)
        return vectors == VECTORS_AVX512 ? &grammar_queries_avx512 : &grammar_queries_avx2;
#endif
    (void)vectors;
    return &grammar_queries_portable;
}

static const part_queries *packed_queries_for(vector_level vectors) {
#if CPU_HAS_VECTOR_CODE
    if (vectors != VECTORS_NONE)
        return &packed_queries_avx2;
#endif
    (void)vectors;
    return &packed_queries_portable;
}

/* The form that each part has where the text hardly repeats. */
static void take_plain(tree_part *part, span *in, const char *name, const bwt_view *bwt, bool check) {
    if (!strcmp(name, "lcp")) {
        part->queries = packed_queries_for(cpu_vectors());
        packed_lcp_take(&part->form.packed, in, part->length, check);
    } else if (!strcmp(name, "sa")) {
        part->queries = &sampled_sa_queries;
        part->form.marks = marks_take(in, bwt, part->length, check);
        part->step <<= part->form.marks.shift;
    } else {
        part->queries = &sampled_isa_queries;
        part->form.walks = (walked_rows){bwt, .samples = row_samples_take(in, part->length)};
        in->failed |= part->form.walks.samples.shift > MARK_MAX_SHIFT;
        part->step <<= in->failed ? 0 : part->form.walks.samples.shift;
    }
}

rlcst_status part_open(tree_part *part, const container *file, const char *name, const bwt_view *bwt,
                       uint64_t length, bool check, rlcst_error *error) {
    span in = container_section(file, name);
    unsigned form = container_version(file, name);
    *part = (tree_part){grammar_queries_for(cpu_vectors()), length, .is_grammar = form == FORM_GRAMMAR,
                        .step = 1};
    if (form == FORM_SAMPLES) {
        take_plain(part, &in, name, bwt, check);
        return in.failed ? fail_damaged(error, name, "its sizes or its counts do not add up") : RLCST_OK;
    }
    array *grammar = &part->form.grammar;
    if (form == FORM_THINNED) {
        part->form.walks = (walked_rows){bwt, .queries = &part->queries->cells};
        part->queries = &thinned_isa_queries;
        grammar = &part->form.walks.grammar;
    }
    array_shape shape;
    return array_open(grammar, in, name, part->length, !strcmp(name, "lcp"), check ? &shape : NULL, error);
}
