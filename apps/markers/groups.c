#include "apps/markers/groups.h"

#include "support/base/memory.h"

#include <inttypes.h>

static void assign(genome_groups *groups, uint64_t genome, uint8_t group) {
    groups->sizes[groups->group_of[genome]]--;
    groups->sizes[group]++;
    groups->group_of[genome] = group;
}

static rlcst_status assign_all(genome_groups *groups, const rlcst_index *index,
                               const rlcst_genome_group *members, uint8_t group, rlcst_error *error) {
    if (!members->genomes && members->count > 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the genomes of a group are NULL");
    for (size_t i = 0; i < members->count; i++) {
        uint64_t genome = members->genomes[i];
        if (genome >= rlcst_genome_count(index))
            return FAIL(error, RLCST_ERROR_ARGUMENT, "there is no genome number %" PRIu64, genome);
        if (groups->group_of[genome] != GROUP_IGNORED && groups->group_of[genome] != group)
            return FAIL(error, RLCST_ERROR_ARGUMENT, "genome '%s' is both a target and one of the others",
                        rlcst_genome_name(index, genome));
        assign(groups, genome, group);
    }
    return RLCST_OK;
}

rlcst_status genome_groups_init(genome_groups *groups, const rlcst_index *index,
                                const rlcst_genome_group *targets, const rlcst_genome_group *others,
                                rlcst_error *error) {
    uint64_t count = rlcst_genome_count(index);
    *groups = (genome_groups){memory_zeroed(count, 1), {[GROUP_IGNORED] = count}};
    if (!groups->group_of)
        return fail_memory(error);
    if (!targets || targets->count == 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "markers need at least one target");
    rlcst_status status = assign_all(groups, index, targets, GROUP_TARGETS, error);
    if (others)
        return status == RLCST_OK ? assign_all(groups, index, others, GROUP_OTHERS, error) : status;
    for (uint64_t genome = 0; genome < count; genome++)
        if (groups->group_of[genome] == GROUP_IGNORED)
            assign(groups, genome, GROUP_OTHERS);
    return status;
}
