/* write_mix FASTA NUMBER INDEX: writes a bidirectional tree in one mix of forms (tests/support/indexing.h),
 * which the command does not let a user choose. */
#include "cst/build/builder.h"
#include "tests/support/indexing.h"

#include <stdio.h>

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: write_mix FASTA NUMBER INDEX\n", stderr);
        return 2;
    }
    tree_forms forms = forms_mix((unsigned)strtoul(argv[2], NULL, 10));
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.bidirectional = true;
    rlcst_error error;
    rlcst_builder *builder;
    rlcst_index *index = NULL;
    rlcst_status status = rlcst_builder_create(&options, &builder, &error);
    if (status == RLCST_OK) {
        builder->source.forms = &forms;
        status = rlcst_builder_add_file(builder, argv[1], &error);
    }
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, &index, &error);
    if (status == RLCST_OK)
        status = rlcst_save(index, argv[3], &error);
    if (status != RLCST_OK)
        fprintf(stderr, "write_mix: %s\n", error.message);
    rlcst_builder_free(builder);
    rlcst_close(index);
    return status != RLCST_OK;
}
