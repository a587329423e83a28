#include "support/sequence/fastx.h"

#include "support/base/byte_vector.h"
#include "support/base/memory.h"
#include "support/io/letters.h"

#include <inttypes.h>

enum { LATIN1_NO_BREAK_SPACE = 0xa0 };

/* Takes the first word of the line. The rest may be of any length and encoding. */
static rlcst_status take_word(text_source *text, buffer *word, rlcst_error *error) {
    word->size = 0;
    for (int next = text_skip_blanks(text); next != TEXT_END && !is_white(next); next = text_peek(text)) {
        if (next == '\0')
            return fail_byte(text_place(text), next, "a name", error);
        size_t size = strcspn((const char *)text->window + text->at, WHITE_SPACE);
        if (size > NAME_MAX_LENGTH - word->size)
            return FAIL_AT(error, RLCST_ERROR_LIMIT, text_place(text), "a name is past the limit of %d bytes",
                           NAME_MAX_LENGTH);
        buffer_append(word, text->window + text->at, size);
        if (word->failed)
            return fail_memory(error);
        text->at += size;
    }
    return RLCST_OK;
}

/* Illumina writes "1:N:0:..." after a name. A bare number counts only in FASTQ: ">contig 1" is no read. */
static mate_sign read_mate_sign(text_source *text, bool fastq) {
    int digit = text_skip_blanks(text);
    if (digit == '1' || digit == '2') {
        text_need(text, strlen("1:N:"));
        const char *after = (const char *)text->window + text->at + 1;
        if (!strncmp(after, ":N:", 3) || !strncmp(after, ":Y:", 3) || (fastq && *after == '\n'))
            return digit == '1' ? MATE_FIRST : MATE_SECOND;
    }
    return fastq ? MATE_POSSIBLE : MATE_NONE;
}

static rlcst_status begin_record(sequence_file *file, rlcst_error *error) {
    text_source *text = &file->text;
    int mark = file->parser == &fasta_parser ? '>' : '@';
    int first = sequence_skip_comments(file);
    file->ended = first == TEXT_END;
    if (file->ended)
        return RLCST_OK;
    if (first != mark)
        return FAIL_INPUT(error, text_place(text), "expected the '%c' that starts a record", mark);
    file->place = text_place(text);
    file->mid_line = false;
    text->at++;
    rlcst_status status = take_word(text, &file->name, error);
    if (status == RLCST_OK) {
        file->mate = read_mate_sign(text, mark == '@');
        text_skip_line(text);
    }
    return status;
}

/* Copies letters and steps over line ends, up to any other byte; the window's last NUL is one. */
static void copy_letters(sequence_file *file, buffer *out) {
    text_source *text = &file->text;
    const uint8_t *start = text->window + text->at, *in = start;
    uint8_t *to = out->bytes + out->size;
    uint64_t lines = 0;
    for (;;) {
        byte_vector bytes = byte_vector_load(in);
        memcpy(to, &bytes, sizeof bytes);
        unsigned letters =
            byte_vector_first((byte_vector)((byte_vector)((bytes | CASE_BIT) - 'a') > 'z' - 'a'));
        if (letters == LANE_COUNT) {
            in += LANE_COUNT;
            to += LANE_COUNT;
            continue;
        }
        in += letters;
        to += letters;
        if (*in != '\n')
            break;
        in++;
        lines++;
    }
    if (in > start)
        file->mid_line = in[-1] != '\n';
    text->at += (size_t)(in - start);
    text->bytes.place.line += lines;
    out->size = (size_t)(to - out->bytes);
}

static rlcst_status fail_in_sequence(const sequence_file *file, int byte, rlcst_error *error) {
    input_place place = text_place(&file->text);
    bool fasta = file->parser == &fasta_parser;
    if (byte == '>' && fasta)
        return FAIL_INPUT(error, place,
                          "a '>' follows letters on one line; were files joined without a last newline?");
    if (byte == '@' && !file->mid_line && fasta)
        return FAIL_INPUT(error, place,
                          "a FASTQ header in a FASTA file; give the two kinds as separate files");
    if (byte == '@' && !file->mid_line)
        return FAIL_INPUT(error, place, "FASTQ record '%.*s' has no '+' line", NAME_SHOWN,
                          sequence_file_name(file));
    return fail_byte(place, byte, "a sequence", error);
}

/* Steps over something that may stand between letters and is none. */
static bool skip_filler(sequence_file *file, int byte) {
    text_source *text = &file->text;
    if (is_digit(byte) || byte == LATIN1_NO_BREAK_SPACE) {
        text->at++;
        return true;
    }
    /* GenBank's "//" comes along with the numbered lines that people paste from it. */
    if (byte == ';' || (!file->mid_line && (byte == '#' || byte == '!')) ||
        (!file->mid_line && text_need(text, 2) >= 2 && !memcmp(text->window + text->at, "//", 2))) {
        text_skip_line(text);
        file->mid_line = false;
        return true;
    }
    return text_skip_blanks(text) != byte;
}

/* Appends about a window of letters, and clears in_record at a line that starts with `mark` or at the end. */
static rlcst_status take_letters(sequence_file *file, int mark, buffer *out, rlcst_error *error) {
    text_source *text = &file->text;
    for (size_t enough = out->size + TEXT_WINDOW_SIZE / 2; out->size < enough;) {
        int byte = text_peek(text);
        if (byte == TEXT_END || (byte == mark && !file->mid_line)) {
            file->in_record = false;
            break;
        }
        if (!MEMORY_RESERVE(out->bytes, out->capacity, out->size + TEXT_WINDOW_SIZE + BUFFER_SLACK))
            return fail_memory(error);
        if (is_letter(byte) || byte == '\n') {
            copy_letters(file, out);
        } else if (is_residue(byte)) {
            out->bytes[out->size++] = text->window[text->at++];
            file->mid_line = true;
        } else if (!skip_filler(file, byte)) {
            return fail_in_sequence(file, byte, error);
        }
    }
    return RLCST_OK;
}

static rlcst_status fasta_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    return take_letters(file, '>', out, error);
}

/* Steps over the qualities that stand together, '!' to '~', and returns how many. */
static uint64_t skip_qualities(text_source *text) {
    uint64_t count = 0;
    for (unsigned step = LANE_COUNT; step == LANE_COUNT || (text->at == text->end && text_need(text, 1));) {
        step = byte_vector_first(
            (byte_vector)((byte_vector)(byte_vector_load(text->window + text->at) - '!') > '~' - '!'));
        text->at += step;
        count += step;
    }
    return count;
}

/* Qualities may start with '@', so only their number tells where they end. */
static rlcst_status check_qualities(sequence_file *file, uint64_t letters, rlcst_error *error) {
    text_source *text = &file->text;
    input_place place = text_place(text);
    uint64_t qualities = 0;
    while (qualities < letters) {
        int first = text_skip_blanks(text);
        if (first == TEXT_END)
            break;
        uint64_t more = skip_qualities(text);
        if (first == '@' && qualities > 0 && qualities + more > letters)
            break;
        qualities += more;
        int stop = text_peek(text), next = text_skip_blanks(text);
        if (next != '\n' && next != TEXT_END)
            return fail_byte(text_place(text), stop, "a FASTQ quality line", error);
        text_skip_line(text);
    }
    if (qualities == letters)
        return RLCST_OK;
    return FAIL_INPUT(error, place, "FASTQ record '%.*s' has %" PRIu64 " letters but %" PRIu64 " qualities%s",
                      NAME_SHOWN, sequence_file_name(file), letters, qualities,
                      qualities < letters && text_peek(text) == TEXT_END ? "; the file is truncated" : "");
}

static rlcst_status check_plus_line(sequence_file *file, rlcst_error *error) {
    text_source *text = &file->text;
    input_place place = text_place(text);
    if (text_peek(text) == TEXT_END)
        return FAIL_INPUT(error, file->place, "the file is truncated: FASTQ record '%.*s' has no '+' line",
                          NAME_SHOWN, sequence_file_name(file));
    text->at++;
    rlcst_status status = take_word(text, &file->line, error);
    if (status == RLCST_OK)
        text_skip_line(text);
    if (status == RLCST_OK && file->line.size &&
        strcmp((const char *)file->line.bytes, sequence_file_name(file)) != 0)
        return FAIL_INPUT(error, place, "the '+' line of FASTQ record '%.*s' has another name", NAME_SHOWN,
                          sequence_file_name(file));
    return status;
}

static rlcst_status fastq_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    size_t before = out->size;
    rlcst_status status = take_letters(file, '+', out, error);
    if (status != RLCST_OK || file->in_record)
        return status;
    status = check_plus_line(file, error);
    return status == RLCST_OK ? check_qualities(file, file->length + out->size - before, error) : status;
}

const sequence_parser fasta_parser = {begin_record, fasta_letters};
const sequence_parser fastq_parser = {begin_record, fastq_letters};
