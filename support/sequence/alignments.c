#include "support/sequence/alignments.h"

#include "support/base/memory.h"
#include "support/io/letters.h"
#include "support/sequence/cram_reference.h"

#include <errno.h>
#include <htslib/cram.h>
#include <inttypes.h>
#include <stdio.h>

typedef struct alignment_input {
    /* Reads the next alignment of one of the formats, or sets `ended`. */
    rlcst_status (*read)(sequence_file *file, rlcst_error *error);
    bam1_t *record;
    sam_hdr_t *header; /* BAM needs none */
    htsFile *cram;
    cram_reference reference;
    uint64_t repeated, letterless; /* alignments that were passed over */
} alignment_input;

/* Only what is known to be CRAM goes to hts_hopen, which would follow the URLs of an htsget ticket. */
bool alignments_are_binary(const byte_source *source) {
    htsFormat format;
    return (source->in_bgzf || !source->compression) && hts_detect_format(source->file, &format) == 0 &&
           format.format == (source->in_bgzf ? bam : cram);
}

/* A header line is matched up to its first tag, since the name of a FASTQ record may be "SQ". */
bool alignments_are_text(const char *start) {
    static const char *const forms[] = {
        "@HD%*1[\t]%*2[A-Z]:%n",
        "@SQ%*1[\t]%*2[A-Z]:%n",
        "@RG%*1[\t]%*2[A-Z]:%n",
        "@PG%*1[\t]%*2[A-Z]:%n",
        "@CO%*1[\t]%*[^\n] @%n",
        "%*[^\t\n@>]%*1[\t]%*[0-9]%*1[\t]%*[^\t\n]%*1[\t]%*[0-9]%*1[\t]%*[0-9]%*1[\t]%*[0-9MIDNSHP=X*]%n"};
    int matched = 0;
    for (size_t i = 0; i < COUNT_OF(forms) && !matched; i++)
        (void)sscanf(start, forms[i], &matched);
    return matched;
}

/* htslib reserves the size that a record states, up to 2 GiB, before it reads any of it. */
static rlcst_status fail_bam(const sequence_file *file, rlcst_error *error) {
    if (errno == ENOMEM)
        return FAIL_AT(error, RLCST_ERROR_MEMORY, file->place,
                       "out of memory for the size that the BAM data states, which may be corrupt");
    return FAIL_INPUT(error, file->place, "the BAM data is truncated or corrupt");
}

static bool skip_bytes(BGZF *blocks, uint64_t count) {
    uint8_t ignored[4096];
    for (size_t size; count > 0; count -= size) {
        size = min_u64(count, sizeof ignored);
        if (bgzf_read(blocks, ignored, size) != (ssize_t)size)
            return false;
    }
    return true;
}

static bool read_u32(BGZF *blocks, uint32_t *value) {
    return bgzf_read(blocks, value, sizeof *value) == sizeof *value;
}

/* The header is a magic number, a text, and a name and a length for each reference. None of it is needed, and
 * bam_hdr_read would reserve the gigabytes that a corrupt one may state. */
static bool skip_header(BGZF *blocks) {
    uint32_t magic, size, references;
    if (!read_u32(blocks, &magic) || !read_u32(blocks, &size) || !skip_bytes(blocks, size) ||
        !read_u32(blocks, &references))
        return false;
    for (; references > 0; references--)
        if (!read_u32(blocks, &size) || size == 0 || !skip_bytes(blocks, size + sizeof(uint32_t)))
            return false;
    return true;
}

/* bam_read1 gives -1 at any block's end, so only the marker tells a whole file from a cut one. */
static rlcst_status read_bam(sequence_file *file, rlcst_error *error) {
    BGZF *blocks = file->text.bytes.blocks;
    file->place.line++;
    errno = 0;
    int size = bam_read1(blocks, file->alignments->record);
    if (size < -1 || blocks->errcode)
        return fail_bam(file, error);
    file->ended = size == -1;
    if (file->ended && !blocks->last_block_eof)
        return FAIL_INPUT(error, file->place, "the file is truncated: it lacks the BGZF end-of-file marker");
    return RLCST_OK;
}

static rlcst_status open_bam(sequence_file *file, rlcst_error *error) {
    file->alignments->read = read_bam;
    errno = 0;
    return skip_header(file->text.bytes.blocks) ? RLCST_OK : fail_bam(file, error);
}

static rlcst_status read_cram(sequence_file *file, rlcst_error *error) {
    enum { ENDED_WITHOUT_MARKER = 2 };
    alignment_input *input = file->alignments;
    file->place.line++;
    int size = sam_read1(input->cram, input->header, input->record);
    if (size < -1)
        return cram_reference_fail(&input->reference, file->place, error);
    file->ended = size == -1;
    if (!file->ended)
        return cram_reference_check(&input->reference, input->header, input->record->core.tid, file->place,
                                    error);
    if (cram_eof(input->cram->fp.cram) == ENDED_WITHOUT_MARKER)
        return FAIL_INPUT(error, file->place, "the file is truncated: it lacks the CRAM end-of-file marker");
    return RLCST_OK;
}

/* htslib makes up the names that a CRAM file lacks from the name that it is given here. */
static rlcst_status open_cram(sequence_file *file, rlcst_error *error) {
    alignment_input *input = file->alignments;
    input->read = read_cram;
    input->cram = hts_hopen(file->text.bytes.file, file->path, "r");
    input->header = input->cram ? sam_hdr_read(input->cram) : NULL;
    if (!input->header || hts_set_opt(input->cram, CRAM_OPT_DECODE_MD, 0) != 0 ||
        hts_set_opt(input->cram, CRAM_OPT_REQUIRED_FIELDS, SAM_QNAME | SAM_FLAG | SAM_RNAME | SAM_SEQ) != 0)
        return FAIL_INPUT(error, file->place,
                          "the CRAM header is truncated or corrupt, or of an unknown version");
    return cram_reference_open(&input->reference, input->cram, input->header, file->path, file->place, error);
}

/* SAM comes through the text source, so it may have any compression, encoding and line ends. */
static rlcst_status read_sam(sequence_file *file, rlcst_error *error) {
    text_source *text = &file->text;
    while (text_skip_blanks(text) == '\n' || text_peek(text) == '@')
        text_skip_line(text);
    file->place = text_place(text);
    file->ended = text_peek(text) == TEXT_END;
    rlcst_status status = file->ended ? RLCST_OK : text_take_line(text, INT32_MAX, &file->line, error);
    if (status != RLCST_OK || file->ended)
        return status;
    kstring_t line = {file->line.size, file->line.capacity, (char *)file->line.bytes};
    while (line.l && is_white(line.s[line.l - 1]))
        line.s[--line.l] = '\0';
    if (memchr(line.s, 0, line.l) ||
        sam_parse1(&line, file->alignments->header, file->alignments->record) < 0)
        return FAIL_INPUT(error, file->place,
                          "not a SAM alignment: it needs 11 fields between tabs, with a CIGAR, letters and "
                          "qualities of one length");
    return RLCST_OK;
}

/* 'samtools view' leaves the header out. htslib takes unknown references, as long as it knows one. */
static rlcst_status open_sam(sequence_file *file, rlcst_error *error) {
    alignment_input *input = file->alignments;
    input->read = read_sam;
    input->header = sam_hdr_init();
    if (!input->header)
        return fail_memory(error);
    while (text_peek(&file->text) == '@') {
        file->place = text_place(&file->text);
        rlcst_status status = text_take_line(&file->text, INT32_MAX, &file->line, error);
        if (status != RLCST_OK)
            return status;
        const char *line = (const char *)file->line.bytes;
        if (!strncmp(line, "@SQ\t", 4) && sam_hdr_add_lines(input->header, line, strlen(line)) != 0)
            return FAIL_INPUT(error, file->place, "the SAM header line lacks a length, or a name of its own");
    }
    if (sam_hdr_nref(input->header) <= 0 &&
        sam_hdr_add_line(input->header, "SQ", "SN", "*", "LN", "1", NULL) != 0)
        return fail_memory(error);
    return RLCST_OK;
}

static rlcst_status finish(const sequence_file *file, rlcst_error *error) {
    const alignment_input *input = file->alignments;
    input_place whole = {.file = file->place.file};
    if (input->repeated)
        warn_at(file->sink, whole,
                "passed over %" PRIu64 " secondary or supplementary alignments, which repeat other reads",
                input->repeated);
    if (input->letterless)
        warn_at(file->sink, whole, "passed over %" PRIu64 " alignments that have '*' for their letters",
                input->letterless);
    return byte_source_check_unchanged(&file->text.bytes, error);
}

static rlcst_status read_primary(sequence_file *file, rlcst_error *error) {
    alignment_input *input = file->alignments;
    rlcst_status status;
    while ((status = input->read(file, error)) == RLCST_OK && !file->ended) {
        if (input->record->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY))
            input->repeated++;
        else if (input->record->core.l_qseq == 0)
            input->letterless++;
        else
            return RLCST_OK;
    }
    return status == RLCST_OK ? finish(file, error) : status;
}

static rlcst_status begin_read(sequence_file *file, rlcst_error *error) {
    rlcst_status status = read_primary(file, error);
    if (status != RLCST_OK || file->ended)
        return status;
    const bam1_t *record = file->alignments->record;
    const char *name = bam_get_qname(record);
    size_t length = 0;
    while (length < record->core.l_qname && name[length] && !is_white(name[length]))
        length++;
    buffer_append(&file->name, name, length);
    int mate = record->core.flag & (BAM_FREAD1 | BAM_FREAD2);
    file->mate = mate == BAM_FREAD1 ? MATE_FIRST : mate == BAM_FREAD2 ? MATE_SECOND : MATE_NONE;
    if (file->mate && record->core.flag & BAM_FPAIRED) {
        buffer_append(&file->name, file->mate == MATE_FIRST ? "/1" : "/2", 2);
        file->mate = MATE_NONE;
    }
    return RLCST_OK;
}

static rlcst_status read_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    static const char complements[] = "=TGKCYSBAWRDMHVN";
    const bam1_t *record = file->alignments->record;
    size_t length = (size_t)record->core.l_qseq;
    uint8_t *letters = buffer_extend(out, length);
    if (!letters)
        return fail_memory(error);
    const uint8_t *codes = bam_get_seq(record);
    bool reverse = bam_is_rev(record);
    const char *meaning = reverse ? complements : seq_nt16_str;
    for (size_t i = 0; i < length; i++)
        letters[reverse ? length - 1 - i : i] = (uint8_t)meaning[bam_seqi(codes, i)];
    if (memchr(letters, '=', length))
        return FAIL_INPUT(
            error, file->place,
            "read '%.*s' has '=' for the bases that equal its reference, as after 'samtools calmd "
            "-e', so its letters are not in the file",
            NAME_SHOWN, sequence_file_name(file));
    file->in_record = false;
    return RLCST_OK;
}

rlcst_status alignments_open(sequence_file *file, bool binary, rlcst_error *error) {
    static const sequence_parser parser = {begin_read, read_letters};
    file->parser = &parser;
    file->place.numbered = binary;
    file->alignments = memory_zeroed(1, sizeof *file->alignments);
    if (!file->alignments || !(file->alignments->record = bam_init1()))
        return fail_memory(error);
    if (!binary)
        return open_sam(file, error);
    file->text.ended = true; /* htslib reads the file from here on */
    return file->text.bytes.in_bgzf ? open_bam(file, error) : open_cram(file, error);
}

void alignments_close(sequence_file *file) {
    alignment_input *input = file->alignments;
    if (!input)
        return;
    if (input->cram) {
        hts_close(input->cram);
        file->text.bytes.file = NULL; /* it was closed with the rest */
    }
    cram_reference_close(&input->reference);
    sam_hdr_destroy(input->header);
    bam_destroy1(input->record);
    free(input);
    file->alignments = NULL;
}
