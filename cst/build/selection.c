#include "cst/build/selection.h"

#include "cst/records/names.h"
#include "support/base/memory.h"
#include "support/io/letters.h"

#include <stdio.h>

enum { KEPT = 1, EXCLUDED = 2, MET = 4 };

static rlcst_status add_list(selection *chosen, const char *const *names, size_t count, uint8_t mark,
                             rlcst_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (!names || !names[i])
            return FAIL(error, RLCST_ERROR_ARGUMENT, "the name of a genome is NULL");
        uint64_t number = name_table_add(&chosen->names, names[i], strlen(names[i]));
        if (number == RLCST_NONE)
            return fail_memory(error);
        chosen->marks[number] |= mark;
    }
    return RLCST_OK;
}

rlcst_status selection_init(selection *chosen, const char *const *only, size_t only_count,
                            const char *const *exclude, size_t exclude_count, rlcst_error *error) {
    *chosen = (selection){.marks = memory_zeroed(only_count + exclude_count, 1), .restricted = only != NULL};
    rlcst_status status =
        chosen->marks ? add_list(chosen, only, only_count, KEPT, error) : fail_memory(error);
    return status == RLCST_OK ? add_list(chosen, exclude, exclude_count, EXCLUDED, error) : status;
}

static unsigned meet(selection *chosen, const char *name, size_t length) {
    uint64_t number = name_table_find(&chosen->names, name, length);
    return number == RLCST_NONE ? 0 : (chosen->marks[number] |= MET);
}

static bool decide(selection *chosen, unsigned marks) {
    bool taken = !(marks & EXCLUDED) && (marks & KEPT || !chosen->restricted);
    chosen->took_any |= taken;
    return taken;
}

bool selection_takes(selection *chosen, const char *genome) {
    return decide(chosen, meet(chosen, genome, strlen(genome)));
}

bool selection_has_excluded(const selection *chosen, const char *genome) {
    uint64_t number = name_table_find(&chosen->names, genome, strlen(genome));
    return number != RLCST_NONE && chosen->marks[number] & MET && chosen->marks[number] & EXCLUDED;
}

bool selection_takes_record(selection *chosen, const char *record, rlcst_genome_per genome_per) {
    size_t prefix = genome_per == RLCST_GENOME_PER_RECORD ? 0 : pansn_prefix(record);
    unsigned marks = genome_per == RLCST_GENOME_PER_PANSN ? 0 : meet(chosen, record, strlen(record));
    return decide(chosen, prefix ? marks | meet(chosen, record, prefix) : marks);
}

rlcst_status selection_check(const selection *chosen, rlcst_error *error) {
    size_t first = 0, unmet = 0;
    for (size_t number = chosen->names.count; number-- > 0;) {
        if (!(chosen->marks[number] & MET)) {
            first = number;
            unmet++;
        }
    }
    char more[64] = "";
    if (unmet > 1)
        snprintf(more, sizeof more, ", nor for %zu more of the names", unmet - 1);
    if (unmet)
        return FAIL(error, RLCST_ERROR_INPUT,
                    "the input has no genome for the name '%.*s' in --%s%s; 'rlcst stats --genomes' lists "
                    "those of an index",
                    NAME_SHOWN, name_table_get(&chosen->names, first),
                    chosen->marks[first] & KEPT ? "only" : "exclude", more);
    if (!chosen->took_any && (chosen->restricted || chosen->names.count))
        return FAIL(error, RLCST_ERROR_INPUT, "no genome is left after --%s",
                    chosen->names.count ? "exclude" : "only");
    return RLCST_OK;
}

void selection_free(selection *chosen) {
    name_table_free(&chosen->names);
    free(chosen->marks);
    *chosen = (selection){0};
}
