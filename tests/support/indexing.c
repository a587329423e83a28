#include "tests/support/indexing.h"

#include "cst/build/builder.h"

#include <stdio.h>

tree_forms forms_mix(unsigned number) {
    /* The text can be implied only by samples of ISA. */
    static const unsigned isa_and_text[][2] = {{FORM_GRAMMAR, FORM_GRAMMAR}, {FORM_GRAMMAR, FORM_PACKED},
                                               {FORM_THINNED, FORM_GRAMMAR}, {FORM_THINNED, FORM_PACKED},
                                               {FORM_SAMPLES, FORM_GRAMMAR}, {FORM_SAMPLES, FORM_PACKED},
                                               {FORM_SAMPLES, FORM_IMPLIED}};
    static const unsigned shifts[] = {0, 1, 2, 3, 4, 5, 8, 2, 3};
    const unsigned *pair = isa_and_text[number % COUNT_OF(isa_and_text)];
    return (tree_forms){.bwt = number & 1 ? FORM_PACKED : FORM_RUNS,
                        .sa = number & 2 ? FORM_SAMPLES : FORM_GRAMMAR,
                        .lcp = number & 4 ? FORM_PACKED : FORM_GRAMMAR,
                        .isa = pair[0],
                        .text = pair[1],
                        .thinned_up_to = pair[0] == FORM_THINNED ? 1U << number % 8 : 0,
                        .sa_shift = shifts[number % COUNT_OF(shifts)],
                        .isa_shift = shifts[number / 2 % COUNT_OF(shifts)]};
}

rlcst_index *sample_index(const sample *input, const rlcst_build_options *options) {
    return sample_index_in(input, options, NULL);
}

rlcst_index *sample_index_in(const sample *input, const rlcst_build_options *options,
                             const tree_forms *forms) {
    rlcst_build_options chosen = RLCST_BUILD_OPTIONS_INIT;
    if (options)
        chosen = *options;
    chosen.alphabet = input->alphabet;
    rlcst_error error;
    rlcst_builder *builder;
    require_ok(rlcst_builder_create(&chosen, &builder, &error), error);
    builder->source.forms = forms;
    for (size_t i = 0; i < input->count; i++) {
        const sample_record *record = &input->records[i];
        char genome[32], name[32];
        snprintf(genome, sizeof genome, "g%zu", record->genome);
        snprintf(name, sizeof name, "r%zu", i);
        require_ok(rlcst_builder_add_record(builder, genome, name, record->letters, record->length, &error),
                   error);
    }
    rlcst_index *index;
    require_ok(rlcst_builder_finish(builder, &index, &error), error);
    rlcst_builder_free(builder);
    return index;
}
