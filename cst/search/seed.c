/* Costs are in steps of backward search, and take the text as n/r copies of r random bases. */
#include "cst/search/seed.h"

/* Locating one occurrence and comparing the text after it. */
static const double comparison_steps = 8;
/* A search this short is not worth the risk that a seed is a repeat. */
static const double cheap_steps = 256;
/* A mismatch multiplies the chance occurrences by about 2 to this power. */
enum { MISMATCH_BITS = 4 };

/* Of searching for places [begin, end), with `steps_each` more for each occurrence in one copy. It gives up
 * once that is more than `limit`. */
static double expected_steps(const rlcst_index *index, const search_query *query, size_t begin, size_t end,
                             double steps_each, double limit) {
    double occurrences = (double)index->run_count * (double)((uint64_t)1 << MISMATCH_BITS * query->budget);
    double strings = 1, steps = 0;
    for (size_t place = end; place-- > begin && occurrences >= 1 && steps <= limit;) {
        double bases = count_bits(alphabet_bases(query->places[place]));
        occurrences *= bases / 4;
        strings = strings * bases < occurrences ? strings * bases : occurrences;
        steps += strings;
    }
    return steps + (occurrences + 1) * steps_each;
}

query_seed seed_choose(const rlcst_index *index, const search_query *query) {
    query_seed best = {0, query->length, query->length};
    if (!query->degenerate || !index_has(index, RLCST_PART_SA | RLCST_PART_TEXT))
        return best;
    size_t begin, last;
    query_trim(query, &begin, &last);
    double steps_each = comparison_steps * (double)index->length / (double)index->run_count;
    double least = expected_steps(index, query, 0, query->length, 0, (double)UINT64_MAX);
    for (size_t end = last; end > begin && least > cheap_steps; end--) {
        if (end < last && (!query_is_set(query, end) || query_is_wild(query, end - 1)))
            continue;
        double steps = expected_steps(index, query, begin, end, steps_each, least);
        if (steps < least) {
            least = steps;
            best = (query_seed){begin, end, last};
        }
    }
    return best;
}
