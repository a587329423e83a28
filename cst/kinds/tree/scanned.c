#include "cst/kinds/tree/scanned.h"

#include "cst/parts/packed_lcp.h"
#include "grammar/text/packer.h"
#include "rlbwt/packed_bwt_writer.h"
#include "rlbwt/samples/sample_writers.h"

enum { BWT, TEXT, SA, LCP, ISA, PART_COUNT };

typedef struct scan {
    job *work;
    text_totals totals;
    bool wanted[PART_COUNT];
    spill_list sections[PART_COUNT];
    bit_writer out[PART_COUNT];
    packed_bwt_writer bwt;
    text_packer text;
    marks_writer sa;
    packed_lcp_writer lcp;
    row_samples_writer isa;
} scan;

static rlcst_status take_rows(void *context, const row_chunk *rows, rlcst_error *error) {
    scan *parts = context;
    if (parts->wanted[BWT])
        packed_bwt_add(&parts->bwt, rows->letters, rows->sa, rows->count);
    if (parts->wanted[SA])
        marks_add(&parts->sa, rows->sa, rows->count);
    if (parts->wanted[LCP])
        packed_lcp_add(&parts->lcp, rows->lcp, rows->count);
    if (parts->wanted[ISA])
        row_samples_add(&parts->isa, rows->sa, rows->count);
    return job_progress(parts->work, "packing rows", rows->first + rows->count, parts->totals.length, error);
}

static rlcst_status scan_rows(scan *parts, sorted_text *text, const tree_forms *forms, rlcst_error *error) {
    const bool *wanted = parts->wanted;
    const text_totals *totals = &parts->totals;
    unsigned columns = (wanted[BWT] ? ROWS_LETTERS | ROWS_SA : 0U) |
                       (wanted[SA] || wanted[ISA] ? ROWS_SA : 0U) | (wanted[LCP] ? ROWS_LCP : 0U);
    if (wanted[BWT] && !packed_bwt_begin(&parts->bwt, parts->work, totals->segments, totals->letter_counts))
        return job_status(parts->work, false, error);
    if (wanted[SA])
        marks_begin(&parts->sa, totals->length, forms->sa_shift, &parts->out[SA]);
    if (wanted[LCP])
        packed_lcp_begin(&parts->lcp, &parts->out[LCP]);
    if (wanted[ISA])
        row_samples_begin(&parts->isa, parts->work, totals->length, forms->isa_shift);
    rlcst_status status = columns ? sorted_text_rows(text, columns, take_rows, parts, error) : RLCST_OK;
    if (status != RLCST_OK)
        return status;
    bool ok = (!wanted[BWT] || packed_bwt_end(&parts->bwt, true, &parts->out[BWT])) &&
              (!wanted[SA] || marks_end(&parts->sa)) && (!wanted[LCP] || packed_lcp_end(&parts->lcp)) &&
              (!wanted[ISA] || row_samples_end(&parts->isa, &parts->out[ISA]));
    return job_status(parts->work, ok, error);
}

static rlcst_status take_letters(void *context, uint64_t position, const uint8_t *letters, size_t count,
                                 rlcst_error *error) {
    (void)error;
    text_packer_add(context, position, letters, count);
    return RLCST_OK;
}

static rlcst_status scan_letters(scan *parts, sorted_text *text, rlcst_error *error) {
    first_column column;
    column_fill(&column, parts->totals.segments, parts->totals.letter_counts);
    text_packer_begin(&parts->text, (text_alphabet){column.letters, column.letter_count}, column.length - 1,
                      &parts->out[TEXT]);
    rlcst_status status = sorted_text_letters(text, take_letters, &parts->text, error);
    if (status == RLCST_OK)
        text_packer_end(&parts->text);
    return status;
}

static void scan_free(scan *parts) {
    packed_bwt_writer_free(&parts->bwt);
    marks_writer_free(&parts->sa);
    packed_lcp_writer_free(&parts->lcp);
    row_samples_writer_free(&parts->isa);
    for (size_t part = 0; part < PART_COUNT; part++) {
        spill_writer_drop(&parts->out[part].bytes);
        spill_free(&parts->sections[part]);
    }
    budget_free(parts->work, parts);
}

rlcst_status scanned_parts_build(rlcst_index *index, const index_source *source, const tree_forms *forms,
                                 unsigned wanted, rlcst_error *error) {
    static const char *const names[] = {"bwt", "text", "sa", "lcp", "isa"};
    static const unsigned flags[] = {INDEX_BWT, RLCST_PART_TEXT, RLCST_PART_SA, RLCST_PART_LCP,
                                     RLCST_PART_ISA};
    const unsigned versions[] = {forms->bwt, forms->text, forms->sa, forms->lcp, forms->isa};

    scan *parts = budget_array(source->work, 1, sizeof *parts);
    if (!parts)
        return job_status(source->work, false, error);
    parts->work = source->work;
    parts->totals = sorted_text_totals(source->sorted);
    for (size_t part = 0; part < PART_COUNT; part++) {
        parts->wanted[part] = wanted & flags[part];
        parts->sections[part] = spill_make(source->work, 1);
        parts->out[part] = bit_writer_open(&parts->sections[part]);
    }
    rlcst_status status = scan_rows(parts, source->sorted, forms, error);
    if (status == RLCST_OK && parts->wanted[TEXT] && forms->text == FORM_PACKED)
        status = scan_letters(parts, source->sorted, error);
    for (size_t part = 0; status == RLCST_OK && part < PART_COUNT; part++)
        status = job_status(
            source->work,
            bit_writer_close(&parts->out[part]) &&
                (!parts->wanted[part] ||
                 index_add_section(index, source, names[part], versions[part], &parts->sections[part])),
            error);
    scan_free(parts);
    return status;
}
