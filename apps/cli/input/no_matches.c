/* Looks at the queries' letters first, and searches again only if those could have matched. */
#include "apps/cli/input/no_matches.h"

#include "apps/cli/io/report.h"
#include "support/sequence/alphabet.h"

static const char UNRELATED[] =
    "the queries seem to share nothing with the reference; -l lowers the least length of a match";

static int stop_at_match(void *context, const rlcst_match *match) {
    (void)context, (void)match;
    return 1;
}

static int stop_at_smem(void *context, const rlcst_smem *smem) {
    (void)context, (void)smem;
    return 1;
}

static bool has_match(const rlcst_tree *tree, const query_batch *batch, const rlcst_match_options *options) {
    return rlcst_matches(tree, batch->queries, batch->count, options, stop_at_match, NULL, NULL, NULL) ==
           RLCST_STOPPED;
}

static const char *cause_in_letters(const rlcst_tree *tree, const query_batch *batch, uint64_t min_length) {
    rlcst_alphabet alphabet = rlcst_alphabet_of(rlcst_index_of(tree));
    bool long_enough = false;
    for (const rlcst_pattern *query = batch->queries; query < batch->queries + batch->count; query++) {
        long_enough |= query->length >= min_length;
        for (size_t i = 0, matchable = 0; i < query->length; i++) {
            matchable =
                alphabet_fold(alphabet, (uint8_t)query->letters[i]) == RLCST_NO_LETTER ? 0 : matchable + 1;
            if (matchable >= min_length)
                return NULL;
        }
    }
    return long_enough
               ? "N and the other IUPAC codes match nothing in a DNA index, and the queries have too few "
                 "bases between them; -l lowers the least length"
               : "the queries are shorter than the least length of a match; -l lowers that";
}

/* Whether the cause is still to be sought, which it is not if the batch's reader has warned already. */
static bool needs_search(match_outcome *outcome, const rlcst_tree *tree, const query_batch *batch,
                         uint64_t min_length) {
    if (outcome->found || !batch->first || batch->other_kind)
        return false;
    outcome->cause = cause_in_letters(tree, batch, min_length);
    return !outcome->cause;
}

void outcome_of_matches(match_outcome *outcome, const rlcst_tree *tree, const query_batch *batch,
                        const rlcst_match_options *options) {
    if (!needs_search(outcome, tree, batch, options->min_length))
        return;
    rlcst_match_options other_strand = *options, repeated = *options;
    other_strand.forward = !options->forward;
    other_strand.reverse = !options->reverse;
    other_strand.kind = repeated.kind = RLCST_MATCH_ALL;
    if (options->forward != options->reverse &&
        rlcst_alphabet_of(rlcst_index_of(tree)) != RLCST_ALPHABET_BYTES &&
        has_match(tree, batch, &other_strand))
        outcome->cause =
            "one strand of the queries was searched, and the other has matches; -b searches both";
    else if (options->kind != RLCST_MATCH_ALL && has_match(tree, batch, &repeated))
        outcome->cause = "what the sequences share is not unique; --maxmatch takes every match";
    else if (!options->max_occurrences) /* whose user is told of what it left out */
        outcome->cause = UNRELATED;
}

void outcome_of_smems(match_outcome *outcome, const rlcst_tree *tree, const query_batch *batch,
                      const rlcst_smem_options *options) {
    rlcst_smem_options both = *options;
    both.forward_only = false;
    if (!needs_search(outcome, tree, batch, options->min_length))
        return;
    outcome->other_strand = options->forward_only && rlcst_smems(tree, batch->queries, batch->count, &both,
                                                                 stop_at_smem, NULL, NULL) == RLCST_STOPPED;
    outcome->cause = outcome->other_strand
                         ? "the reads match only on the reverse strand, which --forward-only leaves out"
                         : UNRELATED;
}

void outcome_report(const match_outcome *outcome) {
    if (!outcome->found && outcome->cause)
        report_warning(NULL, outcome->cause);
}
