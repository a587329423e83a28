/* MUMmer's repeat-match: the maximal pairs of a literal index, whose second record is the reverse complement
 * of the first. An index of DNA would not do, because there N matches nothing. */
#include "apps/common/analysis_tree.h"

#include "apps/common/memory_limit.h"
#include "apps/repeats/pair_order.h"
#include "apps/repeats/tandem_pairs.h"
#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/sequence/alphabet.h"

typedef struct pair_filter {
    uint64_t length; /* of the sequence */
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
                                  const rlcst_repeat_match_options *options, const job *work,
                                  rlcst_index **index, rlcst_error *error) {
    unsigned parts = rlcst_repeats_parts(NULL) | (options->tandem_only ? RLCST_PART_ISA : 0U);
    rlcst_build_options build = analysis_tree_build_options(work, RLCST_ALPHABET_LITERAL, parts);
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

typedef struct tandem_list {
    const rlcst_tree *tree;
    const job *work;
    buffer keys;    /* a pair_key for each pair, while the job's limit allows */
    uint64_t bytes; /* that all the pairs need */
} tandem_list;

static void add_tandem(void *context, tandem_pair pair) {
    tandem_list *list = context;
    list->bytes += sizeof(pair_key) + 2 * sizeof(void *); /* with what qsort takes for each */
    if (!job_fits(list->work, list->bytes))
        return;
    pair_key key = {.length = pair.length, .rows = {pair.start, pair.start + pair.shift}};
    rlcst_isa_batch(list->tree, key.rows, 2, key.rows);
    pair_key_complete(list->tree, &key);
    buffer_append(&list->keys, &key, sizeof key);
}

static rlcst_status report_tandems(const rlcst_index *index, const char *letters, const pair_filter *filter,
                                   uint64_t min_length, job *work, rlcst_error *error) {
    tandem_list list = {rlcst_tree_of(index), work, {0}, 0};
    uint64_t bytes = limit_bytes_of(index) + filter->length * (1 + TANDEM_BYTES_PER_LETTER);
    rlcst_status status = limit_hold(work, bytes, "the search", error);
    if (status == RLCST_OK &&
        (!tandem_pairs_find(letters, filter->length, min_length, add_tandem, &list) || list.keys.failed))
        status = fail_memory(error);
    if (status == RLCST_OK)
        status = job_require_memory(work, list.bytes, "the search", error);
    pair_key *keys = (pair_key *)list.keys.bytes;
    size_t count = list.keys.size / sizeof *keys;
    if (status == RLCST_OK && count > 1)
        qsort(keys, count, sizeof *keys, pair_key_compare);
    for (size_t i = 0; status == RLCST_OK && i < count; i++) {
        uint64_t starts[2];
        rlcst_sa_batch(list.tree, keys[i].rows, 2, starts);
        rlcst_pair pair = {keys[i].length,
                           {0, min_u64(starts[0], starts[1]), false},
                           {0, max_u64(starts[0], starts[1]), false},
                           NULL};
        status = callback_status(filter->found(filter->context, &pair), error);
    }
    buffer_free(&list.keys);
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
    pairs.max_memory = own.max_memory;
    pairs.progress = own.progress;
    pairs.context = own.context;
    pair_filter filter = {length, found, context};
    rlcst_index *index = NULL;
    job work;
    job_init_with(&work, own.threads, own.max_memory, own.progress, own.context);
    status = index_strands(letters, length, &own, &work, &index, error);
    if (status == RLCST_OK)
        status = own.tandem_only ? report_tandems(index, letters, &filter, own.min_length, &work, error)
                                 : rlcst_repeat_pairs(index, &pairs, filter_pair, &filter, error);
    rlcst_close(index);
    return status;
}
