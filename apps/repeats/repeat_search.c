/* A result is an rlcst_repeat followed by those of its arrays that the options ask for: the occurrences, the
 * counts, and the letters padded to 8 bytes. */
#include "apps/repeats/repeat_search.h"

#include "support/base/options.h"

#include <inttypes.h>

unsigned rlcst_repeats_parts(const rlcst_repeat_options *options) {
    rlcst_repeat_options own = RLCST_REPEAT_OPTIONS_INIT;
    if (options_adopt(&own, options, NULL) != RLCST_OK)
        return RLCST_PART_ALL;
    return RLCST_PART_SA | RLCST_PART_LCP |
           (own.both_strands && is_repeated_kind(own.kind) ? RLCST_PART_ISA : 0U) |
           (own.with_letters || own.kind == RLCST_REPEAT_ABSENT ? RLCST_PART_TEXT : 0U);
}

static rlcst_status check_range(const char *what, uint64_t least, uint64_t most, rlcst_error *error) {
    if (!exceeds(least, most))
        return RLCST_OK;
    return FAIL(error, RLCST_ERROR_ARGUMENT, "the least %s, %" PRIu64 ", is more than the greatest, %" PRIu64,
                what, least, most);
}

rlcst_status rlcst_repeats_check(const rlcst_repeat_options *options, rlcst_error *error) {
    rlcst_repeat_options own = RLCST_REPEAT_OPTIONS_INIT;
    rlcst_status status = options_adopt(&own, options, error);
    if (status != RLCST_OK)
        return status;
    if ((unsigned)own.kind > RLCST_REPEAT_ABSENT)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "unknown kind of repeat %d", (int)own.kind);
    if (!is_repeated_kind(own.kind) &&
        (own.min_count || own.max_count || own.min_genomes || own.max_genomes || own.max_per_genome))
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "limits on counts and genomes do not apply to unique substrings or absent words");
    status = check_range("length", own.min_length, own.max_length, error);
    if (status == RLCST_OK)
        status = check_range("count", own.min_count, own.max_count, error);
    if (status == RLCST_OK)
        status = check_range("number of genomes", own.min_genomes, own.max_genomes, error);
    return status;
}

rlcst_status repeat_search_open(repeat_search *search, const rlcst_index *index,
                                const rlcst_repeat_options *options, rlcst_error *error) {
    rlcst_repeat_options *own = &search->options;
    *own = (rlcst_repeat_options)RLCST_REPEAT_OPTIONS_INIT;
    search->on = (analysis_tree){0};
    rlcst_status status = options_adopt(own, options, error);
    if (status == RLCST_OK)
        status = rlcst_repeats_check(own, error);
    if (status != RLCST_OK)
        return status;
    if (!index || !(search->found || search->found_pair))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the index or the callback is NULL");
    if (search->found_pair && !is_repeated_kind(own->kind))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "unique substrings and absent words have no pairs");
    if (own->both_strands && rlcst_alphabet_of(index) != RLCST_ALPHABET_DNA)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the index is not of DNA, so it has no second strand");
    if (own->genome != RLCST_NONE && own->genome >= rlcst_genome_count(index))
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the index has no genome %" PRIu64, own->genome);
    if (rlcst_genome_count(index) == 1)
        own->genome = RLCST_NONE; /* so that the index's own tree can serve */
    own->min_length = max_u64(own->min_length, 1);
    own->both_strands |= rlcst_has_both_strands(index);
    own->with_letters |= own->kind == RLCST_REPEAT_ABSENT;
    own->with_occurrences &= !search->found_pair;
    own->with_genome_counts &= !search->found_pair;
    job_init_with(&search->work, own->threads, own->max_memory, own->progress, own->context);
    return analysis_tree_open(&search->on, index, own->genome, own->both_strands, rlcst_repeats_parts(own),
                              &search->work, error);
}

static char *extend_letters(buffer *results, uint64_t length) {
    return (char *)buffer_extend(results, divide_up(length, 8) * 8);
}

rlcst_status repeat_search_put_letters(const repeat_search *search, buffer *results, rlcst_place place,
                                       uint64_t length, rlcst_error *error) {
    if (!search->options.with_letters)
        return RLCST_OK;
    const rlcst_index *index = search->on.index;
    char *letters = extend_letters(results, length);
    if (!letters)
        return fail_memory(error);
    /* The place has the collection's number for its record, which a tree of one genome does not share. */
    if (search->options.genome != RLCST_NONE)
        place.record = rlcst_find_record(index, rlcst_record_name(search->on.collection, place.record));
    size_t written = rlcst_extract_text(index, rlcst_position_of(index, place, length), length, letters);
    return written == length ? RLCST_OK : fail_inconsistent(error);
}

const char *repeat_search_take_letters(const repeat_search *search, span *results, uint64_t length) {
    return search->options.with_letters ? span_take(results, divide_up(length, 8), 8) : NULL;
}

static rlcst_status put_occurrences(const analysis_tree *on, const maximal_repeat *repeat, bool mirrored,
                                    rlcst_error *error) {
    size_t count = node_width(repeat->node);
    rlcst_occurrence *occurrences =
        (rlcst_occurrence *)buffer_extend(&repeat->task->results, count * sizeof *occurrences);
    if (!occurrences)
        return fail_memory(error);
    rlcst_status status = analysis_tree_locate_rows(on, repeat->node, repeat->length, occurrences, error);
    for (size_t i = 0; i < count; i++)
        occurrences[i].place.reverse ^= mirrored;
    occurrences_sort(occurrences, count);
    return status;
}

/* Returns the counts, all 0, if the options ask for them and there is memory. */
static uint64_t *put_genome_counts(const repeat_search *search, buffer *results) {
    size_t size = rlcst_genome_count(search->on.collection) * sizeof(uint64_t);
    return search->options.with_genome_counts ? (uint64_t *)buffer_extend(results, size) : NULL;
}

rlcst_status repeat_search_put(const repeat_search *search, const maximal_repeat *repeat, uint64_t position,
                               rlcst_error *error) {
    buffer *results = &repeat->task->results;
    rlcst_occurrence shown;
    rlcst_status status = analysis_tree_locate(&search->on, position, repeat->length, &shown, error);
    if (status != RLCST_OK)
        return status;
    rlcst_repeat result = {.length = repeat->length,
                           .count = node_width(repeat->node),
                           .place = {shown.place.record, shown.place.offset, false}};
    buffer_append(results, &result, sizeof result);
    if (search->options.with_occurrences)
        status = put_occurrences(&search->on, repeat, shown.place.reverse, error);
    uint64_t *counts = put_genome_counts(search, results);
    if (counts && repeat->genome_counts)
        memcpy(counts, repeat->genome_counts, rlcst_genome_count(search->on.collection) * sizeof *counts);
    else if (counts)
        counts[shown.genome] = 1;
    if (status == RLCST_OK)
        status = repeat_search_put_letters(search, results, result.place, result.length, error);
    return status;
}

char *repeat_search_put_absent(const repeat_search *search, buffer *results, uint64_t length) {
    rlcst_repeat result = {.length = length, .place = {RLCST_NONE, RLCST_NONE, false}};
    buffer_append(results, &result, sizeof result);
    put_genome_counts(search, results);
    return extend_letters(results, length);
}

rlcst_status repeat_search_deliver(const repeat_search *search, span results, rlcst_error *error) {
    const rlcst_repeat_options *options = &search->options;
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && results.at < results.size) {
        rlcst_repeat repeat = *(const rlcst_repeat *)span_take(&results, 1, sizeof repeat);
        if (options->with_occurrences)
            repeat.occurrences = span_take(&results, repeat.count, sizeof *repeat.occurrences);
        if (options->with_genome_counts)
            repeat.genome_counts =
                span_take(&results, rlcst_genome_count(search->on.collection), sizeof(uint64_t));
        repeat.letters = repeat_search_take_letters(search, &results, repeat.length);
        status = callback_status(search->found(search->context, &repeat), error);
    }
    return status;
}
