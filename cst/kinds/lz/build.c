/* Cutting the text into phrases, and writing the section "lz". */
#include "cst/kinds/lz/lz.h"
#include "cst/kinds/lz/parse.h"
#include "support/base/memory.h"

enum { PROGRESS_PHRASES = 1 << 12, DECODE_ROWS = 256 };

typedef struct draft {
    uint64_t skip;
    lz_phrase *phrases;
    uint64_t *last_rows;
    size_t count, phrase_capacity, row_capacity;
    buffer codes;
} draft;

static bool add_literals(buffer *out, const rlcst_tree *tree, uint64_t from, uint64_t end) {
    const first_column *column = &rlcst_index_of(tree)->bwt.column;
    uint64_t rows[DECODE_ROWS];
    for (; from < end; from += DECODE_ROWS) {
        size_t count = rlcst_isa_range(tree, from, min_u64(DECODE_ROWS, end - from), rows);
        uint8_t *codes = buffer_extend(out, count);
        for (size_t i = 0; codes && i < count; i++)
            codes[i] = rows[i] < column->segments ? 0 : (uint8_t)column_code(column, rows[i]);
    }
    return !out->failed;
}

static bool add_phrase(draft *parsed, const lz_parser *parser, uint64_t start) {
    const rlcst_index *index = rlcst_index_of(parser->tree);
    uint64_t row = rlcst_isa(parser->tree, start), copied = lz_longest_copy(parser, row, start);
    uint64_t distance = copied ? start - lz_first_occurrence(parser, row, copied) : 0;
    uint64_t end =
        min_u64(start + max_u64(copied + parsed->skip, 1), collection_segment_end(index->records, start) + 1);
    if (!MEMORY_RESERVE(parsed->phrases, parsed->phrase_capacity, parsed->count + 1) ||
        !MEMORY_RESERVE(parsed->last_rows, parsed->row_capacity, parsed->count + 1))
        return false;
    parsed->phrases[parsed->count] = (lz_phrase){start, end, copied, distance, parsed->codes.size};
    parsed->last_rows[parsed->count++] = rlcst_isa(parser->tree, end - 1);
    return add_literals(&parsed->codes, parser->tree, start + copied, end);
}

static rlcst_status parse_text(draft *parsed, const rlcst_tree *tree, job *work, rlcst_error *error) {
    lz_parser parser;
    rlcst_status status = lz_parser_init(&parser, tree, work, error);
    for (uint64_t start = 0; status == RLCST_OK && start < parser.length;) {
        if (!add_phrase(parsed, &parser, start)) {
            status = fail_memory(error);
            break;
        }
        start = parsed->phrases[parsed->count - 1].end;
        if (parsed->count % PROGRESS_PHRASES == 0)
            status = job_progress(work, "parsing into phrases", start, parser.length, error);
    }
    lz_parser_free(&parser);
    return status;
}

rlcst_status lz_derive(derivation *made, rlcst_error *error) {
    const rlcst_build_options *options = made->options;
    const bwt_view *bwt = &rlcst_index_of(made->tree)->bwt;
    bool has_borders = options->lz_variant > RLCST_LZ_LIGHT;
    draft parsed = {.skip = options->lz_skip || options->lz_skip_given ? options->lz_skip
                                                                       : RLCST_LZ_DEFAULT_SKIP};
    buffer *out = &made->bytes;
    made->version =
        has_borders || parsed.skip != RLCST_LZ_DEFAULT_SKIP ? LZ_VERSION_WITH_HEAD : LZ_VERSION_PLAIN;
    if (made->version == LZ_VERSION_WITH_HEAD) {
        buffer_put_u64(out, parsed.skip);
        buffer_put_u64(out, has_borders);
    }
    rlcst_status status = parse_text(&parsed, made->tree, made->work, error);
    if (status == RLCST_OK)
        lz_phrases_put(out, parsed.phrases, parsed.last_rows, parsed.count, parsed.codes.bytes,
                       bwt->column.letter_count);
    free(parsed.last_rows);
    buffer_free(&parsed.codes);
    if (status == RLCST_OK && has_borders)
        status = lz_borders_put(out, parsed.phrases, parsed.count, made->tree, bwt, made->work, error);
    free(parsed.phrases);
    return status == RLCST_OK && out->failed ? fail_memory(error) : status;
}
