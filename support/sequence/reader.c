/* The public reader: whole records from the chunks of a sequence_file. */
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/io/letters.h"
#include "support/sequence/sequence_file.h"

struct rlcst_reader {
    sequence_file file;
    bool has_gaps; /* whether '-' and '.' mean gaps in this content */
    bool strip_gaps;
    warnings sink;
    buffer letters;
    rlcst_sequence sequence;
    rlcst_error failure;
    char path[];
};

rlcst_status rlcst_reader_open(const char *path, const rlcst_reader_options *options, rlcst_reader **reader,
                               rlcst_error *error) {
    *reader = NULL;
    rlcst_reader_options chosen = RLCST_READER_OPTIONS_INIT;
    rlcst_status status = options_adopt(&chosen, options, error);
    if (status != RLCST_OK)
        return status;
    if (!path || (unsigned)chosen.content > RLCST_CONTENT_BYTES)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the path is NULL, or the kind of content is unknown");
    size_t size = strlen(path) + 1;
    rlcst_reader *opened = memory_zeroed(1, sizeof *opened + size);
    if (!opened)
        return fail_memory(error);
    opened->has_gaps = chosen.content == RLCST_CONTENT_SEQUENCES || chosen.content == RLCST_CONTENT_PATTERNS;
    opened->strip_gaps = chosen.strip_gaps;
    opened->sink = (warnings){.callback = chosen.warning, .context = chosen.context};
    status = sequence_file_open(&opened->file, memcpy(opened->path, path, size), chosen.content,
                                &opened->sink, error);
    if (status == RLCST_OK)
        *reader = opened;
    else
        rlcst_reader_close(opened);
    return status;
}

static void handle_gaps(rlcst_reader *reader) {
    buffer *letters = &reader->letters;
    if (reader->strip_gaps) {
        size_t kept = 0;
        for (size_t i = 0; i < letters->size; i++) {
            letters->bytes[kept] = letters->bytes[i];
            kept += !is_gap(letters->bytes[i]);
        }
        letters->bytes[letters->size = kept] = '\0';
    } else if (reader->sink.callback && !reader->sink.gaps &&
               (memchr(letters->bytes, '-', letters->size) || memchr(letters->bytes, '.', letters->size))) {
        warn_gaps(&reader->sink, reader->file.place, sequence_file_name(&reader->file));
    }
}

static rlcst_status read_record(rlcst_reader *reader, rlcst_error *error) {
    sequence_file *file = &reader->file;
    rlcst_status status = sequence_file_begin(file, error);
    if (status == RLCST_OK && file->ended)
        return RLCST_OK;
    reader->letters.size = 0;
    while (status == RLCST_OK && file->in_record)
        status = sequence_file_letters(file, &reader->letters, error);
    if (status != RLCST_OK)
        return status;
    if (reader->has_gaps)
        handle_gaps(reader);
    if (!reader->letters.size)
        warn_empty_record(&reader->sink, file->place, sequence_file_name(file));
    reader->sequence = (rlcst_sequence){sequence_file_name(file), (const char *)reader->letters.bytes,
                                        reader->letters.size, max_u64(file->place.line, 1)};
    return RLCST_OK;
}

rlcst_status rlcst_reader_next(rlcst_reader *reader, const rlcst_sequence **sequence, rlcst_error *error) {
    rlcst_status status = reader->failure.status;
    if (status == RLCST_OK && !reader->file.ended)
        status = read_record(reader, &reader->failure);
    *sequence = status == RLCST_OK && !reader->file.ended ? &reader->sequence : NULL;
    return status == RLCST_OK ? RLCST_OK : FAIL(error, status, "%s", reader->failure.message);
}

void rlcst_reader_close(rlcst_reader *reader) {
    if (!reader)
        return;
    sequence_file_close(&reader->file);
    buffer_free(&reader->letters);
    free(reader);
}
