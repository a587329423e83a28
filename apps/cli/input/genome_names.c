#include "apps/cli/input/genome_names.h"

#include "apps/cli/usage/words.h"
#include "support/io/letters.h"

#include <rlcst/records.h>

rlcst_status genome_named(const rlcst_index *index, const char *name, const char *source, uint64_t *genome,
                          rlcst_error *error) {
    *genome = rlcst_find_genome(index, name);
    if (*genome != RLCST_NONE)
        return RLCST_OK;
    suggestion guess = {.word = name};
    for (uint64_t each = 0; each < rlcst_genome_count(index); each++)
        suggestion_offer(&guess, rlcst_genome_name(index, each));
    if (guess.best)
        return FAIL(error, RLCST_ERROR_INPUT, "%s: no genome is named '%.*s'; did you mean '%s'?", source,
                    NAME_SHOWN, name, guess.best);
    return FAIL(
        error, RLCST_ERROR_INPUT,
        "%s: no genome is named '%.*s'; the first is '%.*s', and 'rlcst stats --records' lists those of "
        "an index",
        source, NAME_SHOWN, name, NAME_SHOWN, rlcst_genome_name(index, 0));
}
