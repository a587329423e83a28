/* The kind `lz`: the light index of Belazzougui et al. (3.3), a run-length BWT with the sparse parse of
 * cst/kinds/lz/phrases.h.
 *
 * An occurrence is secondary if it lies within a phrase's copy, and primary otherwise. A primary one is soon
 * followed by the last symbol of its phrase, whose row is known. Each secondary one is a copy of exactly one
 * earlier occurrence. */
#include "cst/index/sections.h"
#include "cst/kinds/lz/parse.h"
#include "cst/kinds/lz/phrases.h"

#include "cst/search/positions.h"

#include "support/base/memory.h"

enum { PROGRESS_PHRASES = 1 << 12 };

/* ---- Building ---- */

typedef struct draft {
    lz_phrase *phrases;
    uint64_t *last_rows;
    size_t count, phrase_capacity, row_capacity;
    buffer codes;
} draft;

static bool add_phrase(draft *parsed, const lz_parser *parser, uint64_t start) {
    const rlcst_index *index = rlcst_index_of(parser->tree);
    uint64_t row = rlcst_isa(parser->tree, start), copied = lz_longest_copy(parser, row, start);
    uint64_t distance = copied ? start - lz_first_occurrence(parser, row, copied) : 0;
    uint64_t end = min_u64(start + copied + LZ_LITERALS, collection_segment_end(index->records, start) + 1);
    if (!MEMORY_RESERVE(parsed->phrases, parsed->phrase_capacity, parsed->count + 1) ||
        !MEMORY_RESERVE(parsed->last_rows, parsed->row_capacity, parsed->count + 1))
        return false;
    parsed->phrases[parsed->count] = (lz_phrase){start, end, copied, distance, parsed->codes.size};

    uint64_t rows[LZ_LITERALS];
    size_t literals = rlcst_isa_range(parser->tree, start + copied, end - start - copied, rows);
    uint8_t *codes = buffer_extend(&parsed->codes, literals);
    for (size_t i = 0; codes && i < literals; i++) {
        int letter = column_letter(&index->bwt.column, rows[i]);
        codes[i] = letter == RLCST_TERMINATOR ? 0 : (uint8_t)index->bwt.column.codes[letter];
    }
    parsed->last_rows[parsed->count++] = rows[literals - 1];
    return codes != NULL;
}

static rlcst_status put_parse(const rlcst_tree *tree, job *work, buffer *out, rlcst_error *error) {
    draft parsed = {0};
    lz_parser parser;
    rlcst_status status = lz_parser_init(&parser, tree, work, error);
    for (uint64_t start = 0; status == RLCST_OK && start < parser.length;) {
        if (!add_phrase(&parsed, &parser, start)) {
            status = fail_memory(error);
            break;
        }
        start = parsed.phrases[parsed.count - 1].end;
        if (parsed.count % PROGRESS_PHRASES == 0)
            status = job_progress(work, "parsing into phrases", start, parser.length, error);
    }
    lz_parser_free(&parser);
    if (status == RLCST_OK)
        lz_phrases_put(out, parsed.phrases, parsed.last_rows, parsed.count, parsed.codes.bytes,
                       rlcst_index_of(tree)->bwt.column.letter_count);
    free(parsed.phrases);
    free(parsed.last_rows);
    buffer_free(&parsed.codes);
    return status == RLCST_OK && out->failed ? fail_memory(error) : status;
}

static rlcst_status attach(rlcst_index *index, bool check, rlcst_error *error) {
    lz_phrases *phrases = index->state = memory_zeroed(1, sizeof *phrases);
    if (!phrases)
        return fail_memory(error);
    span in = container_section(&index->file, "lz");
    lz_phrases_take(phrases, &in, index->length, check);
    if (in.failed)
        return fail_damaged(error, "lz", "its phrases are no parse of the text");
    return sections_attach_bwt(index, check, error);
}

/* ---- Locating ---- */

/* Rows whose suffixes start `steps` letters after occurrences. Those of similar sequences stay neighbours,
 * and so take each step together. */
typedef struct bundle {
    rlcst_node rows;
    uint64_t steps;
} bundle;

typedef struct locating {
    const bwt_view *bwt;
    const lz_phrases *phrases;
    uint64_t length; /* of the pattern */
    bundle *bundles; /* both are stacks of work to do */
    uint64_t *occurrences;
    size_t bundle_count, bundle_capacity, occurrence_count, occurrence_capacity;
    position_stream *out;
} locating;

static bool push_occurrence(locating *search, uint64_t position) {
    if (!MEMORY_RESERVE(search->occurrences, search->occurrence_capacity, search->occurrence_count + 1))
        return false;
    search->occurrences[search->occurrence_count++] = position;
    return true;
}

/* Reports an occurrence, its copies, and theirs. */
static rlcst_status report_with_copies(locating *search, uint64_t position, rlcst_error *error) {
    const lz_phrases *phrases = search->phrases;
    for (;; position = search->occurrences[--search->occurrence_count]) {
        rlcst_status status = position_stream_add(search->out, position, error);
        if (status != RLCST_OK)
            return status;
        lz_copies copies = lz_copies_of(phrases, position, search->length);
        for (uint64_t distance; (distance = lz_copies_next(phrases, &copies));)
            if (!push_occurrence(search, position + distance))
                return fail_memory(error);
        if (search->occurrence_count == 0)
            return RLCST_OK;
    }
}

/* Reports the primary occurrences whose phrase ends in one of the bundle's rows. */
static rlcst_status report_primaries(locating *search, bundle at, rlcst_error *error) {
    const lz_phrases *phrases = search->phrases;
    uint64_t first;
    uint64_t end = elias_fano_find(&phrases->last_rows, at.rows.lo, &first) ? first + 1 : first;
    if (at.rows.hi - at.rows.lo > 1)
        end = elias_fano_rank(&phrases->last_rows, at.rows.hi);
    rlcst_status status = RLCST_OK;
    for (uint64_t i = first; i < end && status == RLCST_OK; i++) {
        lz_phrase own = lz_phrase_at(phrases, packed_get(&phrases->row_phrases, i));
        uint64_t position = own.end - 1 - at.steps;
        if (at.steps < own.end - own.start && position + search->length > own.start + own.copied)
            status = report_with_copies(search, position, error);
    }
    return status;
}

/* Follows a bundle as far as a primary occurrence can be from its phrase's end. The inverse of LF keeps rows
 * together within a run, and the others are left for later. */
static rlcst_status follow_bundle(locating *search, bundle at, rlcst_error *error) {
    const bwt_view *bwt = search->bwt;
    for (;;) {
        if (at.rows.lo < bwt->column.segments)
            at.rows.lo = min_u64(at.rows.hi, bwt->column.segments);
        if (at.rows.lo == at.rows.hi || at.steps == search->length + LZ_LITERALS - 2 ||
            search->out->left == 0)
            return RLCST_OK;
        uint64_t row = bwt_lf_inverse(bwt, at.rows.lo), width = at.rows.hi - at.rows.lo;
        if (width > 1 &&
            (width > bwt->column.length - row || !bwt_is_one_run(bwt, (rlcst_node){row, row + width}))) {
            uint64_t run_end = bwt->column.length;
            bwt_run_starts(bwt, row + 1, &run_end, 1);
            width = min_u64(width, run_end - row);
            if (!MEMORY_RESERVE(search->bundles, search->bundle_capacity, search->bundle_count + 1))
                return fail_memory(error);
            search->bundles[search->bundle_count++] = (bundle){{at.rows.lo + width, at.rows.hi}, at.steps};
        }
        at = (bundle){{row, row + width}, at.steps + 1};
        rlcst_status status = report_primaries(search, at, error);
        if (status != RLCST_OK)
            return status;
    }
}

static rlcst_status locate(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found,
                           void *context, rlcst_error *error) {
    rlcst_node rows = pattern.rows;
    uint64_t length = pattern.length;
    bundle all = {rows, 0};
    position_stream out;
    position_stream_begin(&out, "lz", rows, index->length - min_u64(length, index->length), found, context);
    locating search = {&index->bwt, index->state, .length = length, .out = &out};
    rlcst_status status = report_primaries(&search, all, error);
    if (status == RLCST_OK)
        status = follow_bundle(&search, all, error);
    while (status == RLCST_OK && out.left > 0 && search.bundle_count > 0)
        status = follow_bundle(&search, search.bundles[--search.bundle_count], error);
    free(search.bundles);
    free(search.occurrences);
    return status == RLCST_OK ? position_stream_end(&out, error) : status;
}

static void extract(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters) {
    lz_phrases_extract(index->state, index->bwt.column.letters, position, length, letters);
}

const index_kind kind_lz = {
    .name = "lz",
    .has_prefixes = true,
    .derive = put_parse,
    .sections = 2,
    .attach = attach,
    .locate = locate,
    .extract = extract,
};
