/* rlcst_repeats, and its maximal and supermaximal kinds. */
#include "apps/repeats/minimal_words.h"

/* On both strands a repeat and its reverse complement are two nodes, and the earlier one speaks for both. */
static rlcst_status visit(void *context, const maximal_repeat *repeat, rlcst_error *error) {
    const repeat_search *search = context;
    const analysis_tree *on = &search->on;
    uint64_t position = rlcst_sa(on->tree, repeat->node.lo);
    rlcst_place place;
    if (search->options.both_strands && rlcst_place_of(on->index, position, repeat->length, &place) &&
        rlcst_isa(on->tree, rlcst_position_of(on->index, place_mirror(place), repeat->length)) <
            repeat->node.lo)
        return RLCST_OK;
    return repeat_search_put(search, repeat, position, error);
}

static rlcst_status deliver(void *context, span results, rlcst_error *error) {
    return repeat_search_deliver(context, results, error);
}

rlcst_status rlcst_repeats(const rlcst_index *index, const rlcst_repeat_options *options,
                           rlcst_repeat_fn found, void *context, rlcst_error *error) {
    repeat_search search = {.found = found, .context = context};
    maximal_plan plan = {&search.on, &search.options, visit, deliver, &search};
    rlcst_status status = repeat_search_open(&search, index, options, error);
    if (status == RLCST_OK)
        status = is_repeated_kind(search.options.kind) ? maximal_walk(&plan, error)
                                                       : minimal_words_find(&search, error);
    analysis_tree_close(&search.on);
    return status;
}
