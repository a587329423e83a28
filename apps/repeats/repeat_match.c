/* MUMmer's repeat-match: the maximal pairs of a literal index, whose second record is the reverse complement
 * of the first. An index of DNA would not do, because there N matches nothing. */
#include "apps/common/analysis_tree.h"

#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/sequence/alphabet.h"

typedef struct pair_filter {
    uint64_t length; /* of the sequence */
    bool tandem_only;
    rlcst_pair_fn found;
    void *context;
} pair_filter;

/* Of a pair and its mirror image, the one is kept whose first copy is forward and leftmost. */
static int filter_pair(void *context, const rlcst_pair *found) {
    const pair_filter *filter = context;
    rlcst_pair pair = *found;
    if (pair.second.record == 1)
        pair.second = (rlcst_place){0, filter->length - pair.second.offset - pair.length, true};
    if (pair.first.record == 1 || pair.second.offset < pair.first.offset)
        return 0;
    if (filter->tandem_only && pair.second.offset > pair.first.offset + pair.length)
        return 0;
    return filter->found(filter->context, &pair);
}

static rlcst_status add_reverse_complement(rlcst_builder *builder, const char *letters, size_t length,
                                           rlcst_error *error) {
    char *mirrored = memory_array(length, 1);
    if (!mirrored)
        return fail_memory(error);
    for (size_t i = 0; i < length; i++)
        mirrored[i] = (char)alphabet_complement((uint8_t)letters[length - 1 - i]);
    rlcst_status status = rlcst_builder_add_record(builder, NULL, "reverse", mirrored, length, error);
    free(mirrored);
    return status;
}

static rlcst_status index_strands(const char *letters, size_t length,
                                  const rlcst_repeat_match_options *options, rlcst_index **index,
                                  rlcst_error *error) {
    job work;
    job_init_with(&work, options->threads, options->max_memory, options->progress, options->context);
    rlcst_build_options build =
        analysis_tree_build_options(&work, RLCST_ALPHABET_LITERAL, rlcst_repeats_parts(NULL));
    rlcst_builder *builder = NULL;
    rlcst_status status = rlcst_builder_create(&build, &builder, error);
    if (status == RLCST_OK)
        status = rlcst_builder_add_record(builder, NULL, "forward", letters, length, error);
    if (status == RLCST_OK && !options->forward_only && !options->tandem_only)
        status = add_reverse_complement(builder, letters, length, error);
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, index, error);
    rlcst_builder_free(builder);
    return status;
}

rlcst_status rlcst_repeat_match(const char *letters, size_t length, const rlcst_repeat_match_options *options,
                                rlcst_pair_fn found, void *context, rlcst_error *error) {
    rlcst_repeat_match_options own = RLCST_REPEAT_MATCH_OPTIONS_INIT;
    rlcst_status status = options_adopt(&own, options, error);
    if (status != RLCST_OK || length == 0)
        return status;
    if (!letters || !found)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the sequence or the callback is NULL");
    rlcst_repeat_options pairs = RLCST_REPEAT_OPTIONS_INIT;
    pairs.min_length = own.min_length;
    pairs.threads = own.threads;
    pairs.progress = own.progress;
    pairs.context = own.context;
    pair_filter filter = {length, own.tandem_only, found, context};
    rlcst_index *index = NULL;
    status = index_strands(letters, length, &own, &index, error);
    if (status == RLCST_OK)
        status = rlcst_repeat_pairs(index, &pairs, filter_pair, &filter, error);
    rlcst_close(index);
    return status;
}
