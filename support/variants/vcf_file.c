#include "support/variants/vcf_file.h"

#include "support/io/letters.h"

enum { SITE_COLUMNS = 8 };

/* Only what is known to be BCF goes to hts_hopen, which would follow the URLs of an htsget ticket. */
static bool is_bcf(const byte_source *source) {
    htsFormat format;
    return hts_detect_format(source->file, &format) == 0 && format.format == bcf;
}

static rlcst_status open_bcf(vcf_file *file, rlcst_error *error) {
    file->place.numbered = true;
    file->binary = hts_hopen(file->text.bytes.file, "input", "r");
    file->header = file->binary ? bcf_hdr_read(file->binary) : NULL;
    return file->header ? RLCST_OK : FAIL_INPUT(error, file->place, "the BCF header is truncated or corrupt");
}

/* The next line that is not blank, without the white space at its end. */
static rlcst_status take_line(vcf_file *file, rlcst_error *error) {
    text_source *text = &file->text;
    while (text_skip_blanks(text) == '\n')
        text_skip_line(text);
    file->place = text_place(text);
    file->ended = text_peek(text) == TEXT_END;
    buffer *line = &file->line;
    rlcst_status status = file->ended ? RLCST_OK : text_take_line(text, INT32_MAX, line, error);
    if (status != RLCST_OK || file->ended)
        return status;
    while (line->size && is_white(line->bytes[line->size - 1]))
        line->bytes[--line->size] = '\0';
    return memchr(line->bytes, 0, line->size) ? fail_byte(file->place, 0, "a line of VCF", error) : RLCST_OK;
}

static rlcst_status open_text(vcf_file *file, rlcst_error *error) {
    buffer *header = &file->columns;
    rlcst_status status = text_begin(&file->text, error);
    for (bool whole = false; status == RLCST_OK && !whole;) {
        if ((status = take_line(file, error)) != RLCST_OK)
            return status;
        if (file->ended || file->line.bytes[0] != '#')
            return FAIL_INPUT(error, file->place,
                              "not VCF or BCF: a header that ends with the line #CHROM must come first");
        whole = !strncmp((const char *)file->line.bytes, "#CHROM", 6);
        if (whole || file->line.bytes[1] == '#') {
            buffer_append(header, file->line.bytes, file->line.size);
            buffer_append(header, "\n", 1);
        }
    }
    if (status != RLCST_OK)
        return status;
    if (header->failed || !(file->header = bcf_hdr_init("r")))
        return fail_memory(error);
    if (bcf_hdr_parse(file->header, (char *)header->bytes) != 0)
        return FAIL_INPUT(error, file->place,
                          "the VCF header is malformed: it must end with the usual columns between tabs, and "
                          "no sample may be named twice");
    return RLCST_OK;
}

rlcst_status vcf_file_open(vcf_file *file, const char *path, rlcst_error *error) {
    *file = (vcf_file){.record = bcf_init()};
    rlcst_status status =
        file->record ? byte_source_open(&file->text.bytes, path, false, error) : fail_memory(error);
    if (status != RLCST_OK)
        return status;
    file->place = file->text.bytes.place;
    return (is_bcf(&file->text.bytes) ? open_bcf : open_text)(file, error);
}

/* Contigs and tags that the header does not declare are common, and harmless. */
static bool unpack_site(bcf1_t *record) {
    return !(record->errcode & ~(BCF_ERR_CTG_UNDEF | BCF_ERR_TAG_UNDEF)) && record->n_allele > 0 &&
           bcf_unpack(record, BCF_UN_STR) == 0;
}

/* htslib writes into the text, and may use the buffer's slack. */
static rlcst_status parse(vcf_file *file, buffer *text, rlcst_error *error) {
    if (text->failed)
        return fail_memory(error);
    kstring_t line = {text->size, text->size + BUFFER_SLACK, (char *)text->bytes};
    file->record->errcode = 0;
    if (vcf_parse(&line, file->header, file->record) == 0 && unpack_site(file->record))
        return RLCST_OK;
    return FAIL_INPUT(error, file->place,
                      "not a VCF record: a field is malformed, or the samples are not those of the header");
}

static rlcst_status next_text(vcf_file *file, rlcst_error *error) {
    rlcst_status status = take_line(file, error);
    if (status != RLCST_OK || file->ended)
        return status;
    const char *line = (const char *)file->line.bytes;
    size_t size = 0;
    for (unsigned column = 0; column < SITE_COLUMNS; column++) {
        size += strcspn(line + size, "\t");
        if (!line[size++])
            return FAIL_INPUT(error, file->place,
                              "not a VCF record with samples: it needs at least 10 fields between tabs");
    }
    /* htslib would read "1,000" or "1e3" as 1. */
    const char *position = strchr(line, '\t') + 1;
    if (position[strspn(position, "0123456789")] != '\t')
        return FAIL_INPUT(error, file->place, "POS is not a number in plain digits");
    file->columns.size = 0;
    buffer_append(&file->columns, line, size - 1);
    file->samples_pending = true;
    return parse(file, &file->columns, error);
}

/* bcf_read gives -1 at any block's end, so only the marker tells a whole file from a cut one. */
static rlcst_status next_binary(vcf_file *file, rlcst_error *error) {
    const BGZF *blocks = file->binary->fp.bgzf;
    file->place.line++;
    int result = bcf_read(file->binary, file->header, file->record);
    file->ended = result == -1;
    if (blocks->errcode || (!file->ended && (result != 0 || !unpack_site(file->record))))
        return FAIL_INPUT(error, file->place, "the BCF data is truncated or corrupt");
    if (file->ended && file->binary->format.compression == bgzf && !blocks->last_block_eof)
        return FAIL_INPUT(error, file->place, "the file is truncated: it lacks the BGZF end-of-file marker");
    return file->ended ? byte_source_check_unchanged(&file->text.bytes, error) : RLCST_OK;
}

rlcst_status vcf_file_next(vcf_file *file, rlcst_error *error) {
    return (file->binary ? next_binary : next_text)(file, error);
}

static size_t count_fields(const buffer *line) {
    size_t fields = 1;
    for (size_t i = 0; i < line->size; i++)
        fields += line->bytes[i] == '\t';
    return fields;
}

rlcst_status vcf_file_genotypes(vcf_file *file, const bcf_fmt_t **genotypes, rlcst_error *error) {
    *genotypes = NULL;
    size_t wanted = (size_t)bcf_hdr_nsamples(file->header);
    size_t samples =
        file->samples_pending ? count_fields(&file->line) - SITE_COLUMNS - 1 : file->record->n_sample;
    if (samples != wanted)
        return FAIL_INPUT(error, file->place, "the record has %zu samples, and the header %zu", samples,
                          wanted);
    rlcst_status status = file->samples_pending ? parse(file, &file->line, error) : RLCST_OK;
    file->samples_pending = false;
    if (status != RLCST_OK)
        return status;
    const bcf_fmt_t *field = bcf_get_fmt(file->header, file->record, "GT");
    if (field && field->n > 0 &&
        (field->type < BCF_BT_INT8 || field->type > BCF_BT_INT32 || file->record->n_sample != wanted))
        return FAIL_INPUT(error, file->place, "the field GT does not hold genotypes");
    *genotypes = field && field->n > 0 ? field : NULL;
    return RLCST_OK;
}

rlcst_status vcf_file_verdict(vcf_file *file, rlcst_status status, rlcst_error *error) {
    return file->text.window ? text_verdict(&file->text, status, error) : status;
}

void vcf_file_close(vcf_file *file) {
    if (file->binary) {
        hts_close(file->binary);
        file->text.bytes.file = NULL; /* it was closed with the rest */
    }
    text_close(&file->text);
    if (file->header)
        bcf_hdr_destroy(file->header);
    if (file->record)
        bcf_destroy(file->record);
    buffer_free(&file->line);
    buffer_free(&file->columns);
}
