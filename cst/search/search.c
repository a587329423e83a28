/* Exact search in an index of any kind: fold the pattern, then ask the kind. */
#include "cst/search/search.h"

#include "cst/search/pattern.h"
#include "support/sequence/alphabet.h"

/* For when there is no memory to fold a pattern in, since counting cannot fail. */
static rlcst_node find_by_letters(const rlcst_index *index, const char *pattern, size_t length) {
    rlcst_node rows = {0, index->length};
    while (length > 0 && rows.lo < rows.hi) {
        int letter = alphabet_fold(index->alphabet, (uint8_t)pattern[--length]);
        rows = letter < 0 ? (rlcst_node){0, 0} : bwt_extend(&index->bwt, rows, (uint8_t)letter);
    }
    return rows;
}

rlcst_node rlcst_find(const rlcst_index *index, const char *pattern, size_t length) {
    if (length == 0)
        return (rlcst_node){0, index->length};
    if (length >= index->length || !index_has(index, INDEX_BWT))
        return (rlcst_node){0, 0};
    folded_pattern folded;
    if (!pattern_fold(&folded, index->alphabet, pattern, length))
        return find_by_letters(index, pattern, length);
    rlcst_node rows = folded.unmatched ? (rlcst_node){0, 0} : search_find(index, folded.letters, length);
    pattern_free(&folded);
    return rows;
}

uint64_t rlcst_count(const rlcst_index *index, const char *pattern, size_t length) {
    rlcst_node rows = rlcst_find(index, pattern, length);
    return rows.hi - rows.lo;
}

static rlcst_status locate_everywhere(uint64_t length, rlcst_positions_fn found, void *context,
                                      rlcst_error *error) {
    uint64_t positions[POSITION_BATCH];
    for (uint64_t first = 0; first < length; first += POSITION_BATCH) {
        size_t count = min_u64(POSITION_BATCH, length - first);
        for (size_t i = 0; i < count; i++)
            positions[i] = first + i;
        if (found(context, positions, count))
            return fail_stopped(error);
    }
    return RLCST_OK;
}

rlcst_status rlcst_locate(const rlcst_index *index, const char *pattern, size_t length,
                          rlcst_positions_fn found, void *context, rlcst_error *error) {
    if (!found)
        return fail_no_callback(error);
    if (length == 0)
        return locate_everywhere(index->length, found, context, error);
    if (length >= index->length)
        return RLCST_OK;
    folded_pattern folded;
    if (!pattern_fold(&folded, index->alphabet, pattern, length))
        return fail_memory(error);
    bwt_query query = {.letters = folded.letters, .length = length};
    rlcst_status status = folded.unmatched ? RLCST_OK : index_require(index, INDEX_BWT, error);
    if (status == RLCST_OK && !folded.unmatched)
        query.rows = search_find(index, query.letters, length);
    if (query.rows.lo < query.rows.hi)
        status = index->kind->locate(index, query, found, context, error);
    pattern_free(&folded);
    return status;
}

/* Finds either the long queries or the others. */
static void find_some(const rlcst_index *index, bwt_query *queries, size_t count, bool long_ones) {
    bwt_query together[PREFIX_BATCH];
    size_t origins[PREFIX_BATCH], size = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_long = index->kind->find && queries[i].length > SEARCH_LONG_PATTERN;
        if (queries[i].length == 0 || !index_has(index, INDEX_BWT)) {
            queries[i].rows = (rlcst_node){0, 0};
        } else if (is_long == long_ones) {
            origins[size] = i;
            together[size++] = queries[i];
        }
    }
    if (size > 0 && long_ones)
        index->kind->find(index, together, size);
    else if (size > 0)
        prefix_table_find_batch(&index->prefixes, &index->bwt, together, size);
    for (size_t i = 0; i < size; i++)
        queries[origins[i]].rows = together[i].rows;
}

void search_find_batch(const rlcst_index *index, bwt_query *queries, size_t count) {
    find_some(index, queries, count, false);
    find_some(index, queries, count, true);
}

/* Finds as many of the first patterns as fit a batch and the room for folding, and returns how many. One that
 * is too long for the room is searched alone. */
static size_t find_group(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                         rlcst_node *rows) {
    uint8_t room[BWT_BATCH * PATTERN_INLINE_SIZE];
    bwt_query queries[PREFIX_BATCH];
    size_t size = 0;
    for (size_t used = 0; size < min_u64(count, PREFIX_BATCH); used += queries[size++].length) {
        size_t length = patterns[size].length <= PATTERN_INLINE_SIZE ? patterns[size].length : 0;
        if (used + length > sizeof room)
            break;
        pattern_fold_into(room + used, index->alphabet, patterns[size].letters, length);
        queries[size] = (bwt_query){.letters = room + used, .length = length};
    }
    search_find_batch(index, queries, size);
    for (size_t i = 0; i < size; i++)
        rows[i] =
            queries[i].length ? queries[i].rows : rlcst_find(index, patterns[i].letters, patterns[i].length);
    return size;
}

void rlcst_find_batch(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                      rlcst_node *rows) {
    for (size_t first = 0; first < count;)
        first += find_group(index, patterns + first, count - first, rows + first);
}

void rlcst_count_batch(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                       uint64_t *counts) {
    rlcst_node rows[PREFIX_BATCH];
    for (size_t first = 0, size; first < count; first += size) {
        size = find_group(index, patterns + first, count - first, rows);
        for (size_t i = 0; i < size; i++)
            counts[first + i] = rows[i].hi - rows[i].lo;
    }
}
