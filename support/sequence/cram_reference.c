#include "support/sequence/cram_reference.h"

#include "support/base/memory.h"
#include "support/io/file_name.h"
#include "support/io/letters.h"

#include <htslib/cram.h>
#include <htslib/kstring.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

enum { CHUNK_LETTERS = 1 << 20 };

static bool remove_sources(sam_hdr_t *header) {
    static const char *const tags[] = {"M5", "UR"};
    for (int sequence = 0; sequence < sam_hdr_nref(header); sequence++) {
        for (size_t i = 0; i < COUNT_OF(tags); i++) {
            int removed;
            do
                removed =
                    sam_hdr_remove_tag_id(header, "SQ", "SN", sam_hdr_tid2name(header, sequence), tags[i]);
            while (removed > 0);
            if (removed < 0)
                return false;
        }
    }
    return true;
}

/* htslib is given the absolute path of a regular file, which it cannot take for a URL, nor for two names. */
static bool try_path(cram_reference *reference, const char *path) {
    char absolute[PATH_MAX];
    struct stat about;
    if (!realpath(path, absolute) || strstr(absolute, HTS_IDX_DELIM) || stat(absolute, &about) != 0 ||
        !S_ISREG(about.st_mode) || !(reference->fasta = fai_load(absolute)))
        return false;
    memcpy(reference->path, absolute, strlen(absolute) + 1);
    return true;
}

/* Beside the CRAM file, the reference has the name that ends `stated`, or else the file's with ".fa". */
static bool find(cram_reference *reference, const char *stated, const char *path) {
    const char *slash = strrchr(path, '/'), *stated_slash = stated ? strrchr(stated, '/') : NULL;
    size_t length = 0;
    const char *name = stated_slash ? stated_slash + 1 : stated ? stated : file_stem(path, &length);
    snprintf(reference->path, sizeof reference->path, "%.*s%.*s%s", slash ? (int)(slash - path) + 1 : 0, path,
             stated ? NAME_MAX : (int)length, name, stated ? "" : ".fa");
    if (stated && try_path(reference, stated + (strncmp(stated, "file:", 5) ? 0 : 5)))
        return true;
    return try_path(reference, reference->path);
}

rlcst_status cram_reference_open(cram_reference *reference, htsFile *cram, sam_hdr_t *header,
                                 const char *path, input_place place, rlcst_error *error) {
    if (!remove_sources(cram_fd_get_header(cram->fp.cram)))
        return FAIL_INPUT(error, place, "the CRAM header is corrupt");
    if (sam_hdr_nref(header) <= 0)
        return RLCST_OK;
    kstring_t stated = KS_INITIALIZE;
    bool found =
        find(reference, sam_hdr_find_tag_pos(header, "SQ", 0, "UR", &stated) == 0 ? stated.s : NULL, path);
    ks_free(&stated);
    if (!found)
        return RLCST_OK;
    if (hts_set_opt(cram, CRAM_OPT_REFERENCE, reference->path) != 0)
        return FAIL_INPUT(error, place, "cannot load its reference %.*s", PATH_SHOWN, reference->path);
    reference->checked = memory_zeroed((size_t)sam_hdr_nref(header), sizeof *reference->checked);
    return reference->checked ? RLCST_OK : fail_memory(error);
}

/* The SAM format takes the sum of the letters in upper case. */
static bool has_checksum(faidx_t *fasta, const char *name, const char *expected) {
    hts_md5_context *sum = hts_md5_init();
    if (!sum)
        return false;
    hts_pos_t size = CHUNK_LETTERS, length = faidx_seq_len(fasta, name);
    for (hts_pos_t start = 0; start < length && size == CHUNK_LETTERS; start += CHUNK_LETTERS) {
        char *letters = faidx_fetch_seq64(fasta, name, start, start + CHUNK_LETTERS - 1, &size);
        for (hts_pos_t i = 0; letters && i < size; i++)
            letters[i] = (char)(is_letter(letters[i]) ? letters[i] & ~CASE_BIT : letters[i]);
        if (letters)
            hts_md5_update(sum, letters, (unsigned long)size);
        free(letters);
    }
    unsigned char digest[16];
    char found[2 * sizeof digest + 1];
    hts_md5_final(digest, sum);
    hts_md5_destroy(sum);
    hts_md5_hex(found, digest);
    return !strcasecmp(found, expected);
}

rlcst_status cram_reference_check(cram_reference *reference, sam_hdr_t *header, int sequence,
                                  input_place place, rlcst_error *error) {
    if (!reference->checked || sequence < 0 || sequence >= sam_hdr_nref(header) ||
        reference->checked[sequence])
        return RLCST_OK;
    reference->checked[sequence] = true;
    const char *name = sam_hdr_tid2name(header, sequence);
    kstring_t expected = KS_INITIALIZE;
    bool differs = faidx_has_seq(reference->fasta, name) &&
                   sam_hdr_find_tag_id(header, "SQ", "SN", name, "M5", &expected) == 0 &&
                   !has_checksum(reference->fasta, name, expected.s);
    ks_free(&expected);
    return differs ? FAIL_INPUT(error, place,
                                "it was made with another sequence '%.*s' than that of the reference %.*s",
                                NAME_SHOWN, name, PATH_SHOWN, reference->path)
                   : RLCST_OK;
}

rlcst_status cram_reference_fail(const cram_reference *reference, input_place place, rlcst_error *error) {
    if (reference->fasta)
        return FAIL_INPUT(error, place,
                          "the CRAM data is truncated or corrupt, or was not made with the reference %.*s",
                          PATH_SHOWN, reference->path);
    if (*reference->path)
        return FAIL_INPUT(
            error, place,
            "the CRAM data needs its reference, or is truncated or corrupt; a reference is never "
            "downloaded, so put it or a link to it at %.*s, as plain or BGZF FASTA, with its .fai "
            "file if its folder is protected",
            PATH_SHOWN, reference->path);
    return FAIL_INPUT(error, place, "the CRAM data is truncated or corrupt");
}

void cram_reference_close(cram_reference *reference) {
    if (reference->fasta)
        fai_destroy(reference->fasta);
    free(reference->checked);
}
