#include "support/io/line_reader.h"

#include "support/base/memory.h"
#include "support/io/text_source.h"

struct line_reader {
    text_source text;
    size_t longest;
    buffer line;
    char path[];
};

rlcst_status line_reader_open(const char *path, size_t longest, line_reader **reader, rlcst_error *error) {
    size_t size = strlen(path) + 1;
    line_reader *opened = *reader = memory_zeroed(1, sizeof *opened + size);
    if (!opened)
        return fail_memory(error);
    opened->longest = longest;
    rlcst_status status = text_open(&opened->text, memcpy(opened->path, path, size), error);
    opened->text.bytes.by_line = true;
    if (status != RLCST_OK) {
        line_reader_close(opened);
        *reader = NULL;
    }
    return status;
}

rlcst_status line_reader_next(line_reader *reader, text_line *line, rlcst_error *error) {
    input_place place = text_place(&reader->text);
    *line = (text_line){NULL, 0, place.line, place.file};
    if (text_peek(&reader->text) == TEXT_END)
        return text_verdict(&reader->text, RLCST_OK, error);
    rlcst_status status = text_take_line(&reader->text, reader->longest, &reader->line, error);
    if (status == RLCST_OK && memchr(reader->line.bytes, 0, reader->line.size))
        status = FAIL_INPUT(error, place, "holds a NUL byte, so this is not a text file");
    status = text_verdict(&reader->text, status, error);
    if (status == RLCST_OK) {
        line->text = (char *)reader->line.bytes;
        line->length = reader->line.size;
    }
    return status;
}

void line_reader_close(line_reader *reader) {
    if (!reader)
        return;
    text_close(&reader->text);
    buffer_free(&reader->line);
    free(reader);
}
