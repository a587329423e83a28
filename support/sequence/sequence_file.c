#include "support/sequence/sequence_file.h"

#include "support/io/file_name.h"
#include "support/sequence/alignments.h"
#include "support/sequence/fastx.h"
#include "support/sequence/foreign.h"
#include "support/sequence/patterns.h"

static rlcst_status begin_raw(sequence_file *file, rlcst_error *error) {
    (void)error;
    size_t length;
    const char *stem = file_stem(file->path, &length);
    file->ended = file->name.bytes;
    buffer_append(&file->name, stem, length);
    return RLCST_OK;
}

static rlcst_status raw_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    size_t before = out->size, size;
    uint8_t *room = buffer_extend(out, TEXT_WINDOW_SIZE);
    if (!room)
        return fail_memory(error);
    rlcst_status status = byte_source_read(&file->text.bytes, room, TEXT_WINDOW_SIZE, &size, error);
    out->size = before + size;
    file->in_record = size > 0;
    return status;
}

static const sequence_parser raw_parser = {begin_raw, raw_letters};

static rlcst_status refuse_foreign(text_source *text, rlcst_error *error) {
    size_t size = text_need(text, TEXT_LOOKAHEAD);
    const char *other = foreign_format((const char *)text->window + text->at, min_u64(size, TEXT_LOOKAHEAD));
    return other ? FAIL_INPUT(error, text_place(text), "not FASTA, FASTQ or BAM: it looks like %s", other)
                 : RLCST_OK;
}

/* Other formats are looked for before and after the comments, since some start as a comment does. */
static rlcst_status choose_format(sequence_file *file, rlcst_content content, rlcst_error *error) {
    text_source *text = &file->text;
    if (text_peek(text) == TEXT_END)
        return FAIL_INPUT(error, file->place, "the file is empty");
    file->parser = &line_parser;
    if (content == RLCST_CONTENT_LINES)
        return RLCST_OK;
    rlcst_status status = refuse_foreign(text, error);
    if (status != RLCST_OK)
        return status;
    int first = sequence_skip_comments(file);
    if (first == TEXT_END)
        return FAIL_INPUT(error, file->place, "the file is empty but for blank lines and comments");
    status = refuse_foreign(text, error);
    if (status == RLCST_OK && alignments_are_text((const char *)text->window + text->at))
        return alignments_open(file, false, error);
    if (first == '>' || first == '@')
        file->parser = first == '>' ? &fasta_parser : &fastq_parser;
    else if (content == RLCST_CONTENT_PATTERNS)
        file->parser = &pattern_parser;
    else if (status == RLCST_OK)
        return FAIL_INPUT(error, text_place(text),
                          "not FASTA, FASTQ or BAM: a header that starts with '>' or '@' must come first");
    return status;
}

rlcst_status sequence_file_open(sequence_file *file, const char *path, rlcst_content content,
                                const warnings *sink, rlcst_error *error) {
    *file = (sequence_file){
        .path = path, .parser = &raw_parser, .sink = sink, .place = {.file = file_title(path)}};
    if (content == RLCST_CONTENT_BYTES)
        return byte_source_open(&file->text.bytes, path, false, error);
    rlcst_status status = text_open(&file->text, path, error);
    if (status != RLCST_OK)
        return status;
    if (content != RLCST_CONTENT_LINES && alignments_are_binary(&file->text.bytes))
        return alignments_open(file, true, error);
    return text_verdict(&file->text, choose_format(file, content, error), error);
}

rlcst_status sequence_file_begin(sequence_file *file, rlcst_error *error) {
    file->name.size = file->length = 0;
    rlcst_status status = file->parser->begin(file, error);
    if (status == RLCST_OK && !buffer_extend(&file->name, 0))
        status = fail_memory(error);
    file->in_record = !file->ended;
    return text_verdict(&file->text, status, error);
}

rlcst_status sequence_file_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    size_t before = out->size;
    rlcst_status status = file->parser->letters(file, out, error);
    if (status == RLCST_OK && !buffer_extend(out, 0))
        status = fail_memory(error);
    file->length += out->size - before;
    return text_verdict(&file->text, status, error);
}

uint64_t sequence_file_offset(const sequence_file *file) {
    return (uint64_t)htell(file->text.bytes.file);
}

void sequence_file_close(sequence_file *file) {
    alignments_close(file);
    table_close(&file->table);
    text_close(&file->text);
    buffer_free(&file->name);
    buffer_free(&file->line);
}
