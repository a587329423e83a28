#include "cst/parts/open.h"

#include "grammar/array/open.h"

extern const part_queries grammar_queries_portable, grammar_queries_avx2, grammar_queries_avx512;

const part_queries *grammar_queries_for(vector_level vectors) {
#if CPU_HAS_VECTOR_CODE
    if (vectors != VECTORS_NONE)
        return vectors == VECTORS_AVX512 ? &grammar_queries_avx512 : &grammar_queries_avx2;
#endif
    (void)vectors;
    return &grammar_queries_portable;
}

rlcst_status part_open(tree_part *part, container *file, const char *name, uint64_t length, bool check,
                       rlcst_error *error) {
    array_shape shape;
    *part = (tree_part){grammar_queries_for(cpu_vectors()), .length = length};
    return array_open(&part->form.grammar, container_section(file, name), name, length, !strcmp(name, "lcp"),
                      check ? &shape : NULL, error);
}
