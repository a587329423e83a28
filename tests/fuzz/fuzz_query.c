/* Fuzzes the queries of `rlcst tree`: no line may crash, and each answer is one line. */
#include "apps/cli/tree_queries/query.h"

#include <stdlib.h>

static const rlcst_tree *small_tree(void) {
    static rlcst_index *index;
    static const char *const records[][2] = {{"a", "GATTACAGATTACANNGATTACCAAAAAAAA"},
                                             {"b:1", "GATTACAGATTCCA"},
                                             {"b", "ACACACACAC"},
                                             {"empty", ""}};
    if (!index) {
        rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
        options.both_strands = true;
        options.threads = 1;
        rlcst_builder *builder;
        rlcst_status status = rlcst_builder_create(&options, &builder, NULL);
        for (size_t i = 0; status == RLCST_OK && i < sizeof records / sizeof *records; i++)
            status = rlcst_builder_add_record(builder, NULL, records[i][0], records[i][1],
                                              strlen(records[i][1]), NULL);
        if (status != RLCST_OK || rlcst_builder_finish(builder, &index, NULL) != RLCST_OK)
            abort();
        rlcst_builder_free(builder);
    }
    return rlcst_tree_of(index);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const rlcst_tree *tree = small_tree();
    rlcst_node last = rlcst_root(tree);
    char *text = strndup((const char *)data, size);
    output out = {0};
    for (char *rest = text, *line; (line = strsep(&rest, "\n")); out.size = 0) {
        bool lists_queries = strcasestr(line, "help") || strstr(line, "\\x");
        rlcst_error error;
        rlcst_status status = query_answer(tree, line, &last, &out, &error);
        bool one_line = out.size == 0 || memchr(out.bytes, '\n', out.size) == out.bytes + out.size - 1;
        if (status == RLCST_OK ? !one_line && !lists_queries : status != RLCST_ERROR_INPUT || out.size > 0)
            abort();
    }
    output_free(&out);
    free(text);
    return 0;
}
