/* Any bytes as a VCF or BCF file on a fixed reference, and as a list of names. A file that is refused must be
 * named in the message, and one that is accepted must give haplotypes of nothing but letters and '*'. */
#include "support/io/letters.h"
#include "support/sequence/name_list.h"
#include "support/variants/consensus.h"
#include "tests/support/packing.h"

#include <htslib/hts_log.h>
#include <stdlib.h>

static const char REFERENCE[] = ">1\nAAAAACCCCCgggggtttttACGTNNACGT\n>2\nACGTACGTAC\n>empty\n";

/* So that the fuzzer spends its time on records, an input that starts with a digit gets this in front. */
static const char HEADER[] = "##fileformat=VCFv4.2\n##INFO=<ID=END,Number=1,Type=Integer,Description=\"\">\n"
                             "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tS\n";

static void check(bool condition) {
    if (!condition)
        abort();
}

static rlcst_status check_letters(void *context, const uint8_t *letters, size_t length, rlcst_error *error) {
    (void)context;
    (void)error;
    for (size_t i = 0; i < length; i++)
        check(is_letter(letters[i]) || letters[i] == '*');
    return RLCST_OK;
}

static void read_variants(const char *reference_path, const char *path, const char *region) {
    rlcst_inputs inputs = RLCST_INPUTS_INIT;
    inputs.reference = reference_path;
    inputs.vcf = path;
    inputs.regions = (rlcst_strings){&region, region != NULL};
    job work;
    job_init(&work, 1);
    panel variants;
    rlcst_error error;
    rlcst_status status = panel_read(&variants, &inputs, &work, &(warnings){0}, &error);
    check(status == RLCST_OK || status == RLCST_ERROR_MEMORY || strstr(error.message, path));
    for (haplotype each = {0}; status == RLCST_OK && panel_seek(&variants, &each); each.copy++)
        for (size_t number = 0; number < variants.base.names.count; number++)
            check(!variants.base.contigs[number].wanted ||
                  consensus_spell(&variants, each, number, check_letters, NULL, NULL) == RLCST_OK);
    panel_free(&variants);
}

static void read_names(const char *path) {
    name_list list = {0};
    bool readable = name_list_read(&list, path, NULL) == RLCST_OK;
    for (size_t i = 0; readable && i < list.count; i++)
        check(*list.names[i] && !strchr(list.names[i], '\n'));
    name_list_free(&list);
}

/* htslib reserves the sizes that BCF states before it reads on. That is harmless, but ends the fuzzer. */
static bool states_huge_size(const uint8_t *data, size_t size) {
    enum { MAGIC = 5, LARGEST = 1 << 20 };
    uint32_t sizes[2] = {0};
    /* The header has one size, and each record two. */
    for (size_t at = MAGIC, fields = sizeof *sizes; at + fields <= size && !memcmp(data, "BCF", 3);
         fields = sizeof sizes) {
        memcpy(sizes, data + at, fields);
        if (sizes[0] > LARGEST || sizes[1] > LARGEST)
            return true;
        at += fields + sizes[0] + sizes[1];
    }
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* Decompression has a target of its own, and would let a small input be a huge file. */
    if (memmem(data, size, "\xb5\x2f\xfd", 3) || memmem(data, size, "7zXZ", 4) ||
        memmem(data, size, "\x1f\x8b", 2) || states_huge_size(data, size))
        return -1;
    hts_set_log_level(HTS_LOG_OFF);
    buffer text = {0};
    buffer_append(&text, HEADER, size && is_digit(*data) ? strlen(HEADER) : 0);
    buffer_append(&text, data, size);
    memory_file base = memory_file_open(REFERENCE, strlen(REFERENCE)),
                file = memory_file_open(text.bytes, text.size);
    read_variants(base.path, file.path, size % 4 ? NULL : "1:4-17");
    read_names(file.path);
    memory_file_close(&file);
    memory_file_close(&base);
    buffer_free(&text);
    return 0;
}
