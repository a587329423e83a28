/* The reads of a BAM file, through htslib, as `samtools fasta` gives them: each once, on the strand that was
 * sequenced, and with /1 or /2 after the name of a mate. */
#include "support/base/memory.h"
#include "support/io/letters.h"
#include "support/sequence/sequence_file.h"

#include <errno.h>
#include <htslib/bgzf.h>
#include <htslib/sam.h>

struct bam_input {
    BGZF *blocks;
    bam1_t *record;
};

bool bam_detect(const byte_source *source) {
    htsFormat format;
    return source->in_bgzf && hts_detect_format(source->file, &format) == 0 && format.format == bam;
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

rlcst_status bam_input_open(sequence_file *file, rlcst_error *error) {
    file->parser = &bam_parser;
    file->place.numbered = true;
    struct bam_input *input = file->bam = memory_zeroed(1, sizeof *input);
    if (!input)
        return fail_memory(error);
    input->record = bam_init1();
    input->blocks = input->record ? bgzf_hopen(file->text.bytes.file, "r") : NULL;
    if (!input->blocks)
        return fail_memory(error);
    /* The descriptor now belongs to the blocks, and the text is never read. */
    file->text.bytes.file = NULL;
    file->text.ended = true;
    errno = 0;
    return skip_header(input->blocks) ? RLCST_OK : fail_bam(file, error);
}

/* bam_read1 gives -1 at any block's end, so only the marker tells a whole file from a cut one. */
static rlcst_status read_primary(sequence_file *file, rlcst_error *error) {
    struct bam_input *input = file->bam;
    for (;; file->skipped++) {
        file->place.line++;
        errno = 0;
        int size = bam_read1(input->blocks, input->record);
        if (size < -1 || input->blocks->errcode)
            return fail_bam(file, error);
        file->ended = size == -1;
        if (file->ended && !input->blocks->last_block_eof)
            return FAIL_INPUT(error, file->place,
                              "the file is truncated: it lacks the BGZF end-of-file marker");
        if (file->ended || !(input->record->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY)))
            return RLCST_OK;
    }
}

static rlcst_status begin_read(sequence_file *file, rlcst_error *error) {
    rlcst_status status = read_primary(file, error);
    if (status != RLCST_OK || file->ended)
        return status;
    const bam1_t *record = file->bam->record;
    const char *name = bam_get_qname(record);
    size_t length = 0;
    while (length < record->core.l_qname && name[length] && !is_white(name[length]))
        length++;
    buffer_append(&file->name, name, length);
    int mate = record->core.flag & (BAM_FREAD1 | BAM_FREAD2);
    if (mate == BAM_FREAD1 || mate == BAM_FREAD2)
        buffer_append(&file->name, mate == BAM_FREAD1 ? "/1" : "/2", 2);
    return RLCST_OK;
}

static rlcst_status read_letters(sequence_file *file, buffer *out, rlcst_error *error) {
    static const char complements[] = "=TGKCYSBAWRDMHVN";
    const bam1_t *record = file->bam->record;
    size_t length = (size_t)record->core.l_qseq;
    uint8_t *letters = buffer_extend(out, length);
    if (!letters)
        return fail_memory(error);
    const uint8_t *codes = bam_get_seq(record);
    bool reverse = bam_is_rev(record);
    const char *meaning = reverse ? complements : seq_nt16_str;
    for (size_t i = 0; i < length; i++)
        letters[reverse ? length - 1 - i : i] = (uint8_t)meaning[bam_seqi(codes, i)];
    file->in_record = false;
    return RLCST_OK;
}

const sequence_parser bam_parser = {begin_read, read_letters};

uint64_t bam_input_offset(const struct bam_input *input) {
    return (uint64_t)htell(input->blocks->fp);
}

void bam_input_close(struct bam_input *input) {
    if (!input)
        return;
    if (input->blocks)
        bgzf_close(input->blocks);
    bam_destroy1(input->record);
    free(input);
}
