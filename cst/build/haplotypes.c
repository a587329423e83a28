#include "cst/build/haplotypes.h"

#include "cst/build/builder.h"
#include "support/variants/consensus.h"

#include <stdio.h>

/* "SAMPLE#1", or with a contig "SAMPLE#1#CHROM"; NULL if there is no memory. */
static const char *make_name(buffer *name, const panel *variants, haplotype which, const char *chrom) {
    const char *sample = name_table_get(&variants->samples, which.sample);
    char number[16];
    int size = snprintf(number, sizeof number, "#%u%s", which.copy + 1, chrom ? "#" : "");
    name->size = 0;
    buffer_append(name, sample, strlen(sample));
    buffer_append(name, number, (size_t)size);
    buffer_append(name, chrom ? chrom : "", chrom ? strlen(chrom) + 1 : 1);
    return name->failed ? NULL : (const char *)name->bytes;
}

rlcst_status haplotypes_read(rlcst_builder *builder, survey *found, panel *variants, rlcst_error *error) {
    if (builder->options.alphabet == RLCST_ALPHABET_BYTES)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a VCF file cannot go into an index of raw bytes");
    rlcst_status status = panel_read(variants, found->follow.inputs, &builder->work, &builder->sink, error);
    buffer name = {0};
    for (haplotype each = {0}; status == RLCST_OK && panel_seek(variants, &each); each.copy++) {
        const char *genome = make_name(&name, variants, each, NULL);
        status = genome ? survey_add_genome(found, variants->file, genome, error) : fail_memory(error);
    }
    buffer_free(&name);
    return status;
}

static rlcst_status take_letters(void *context, const uint8_t *letters, size_t length, rlcst_error *error) {
    rlcst_builder *builder = context;
    rlcst_status status = builder_add_letters(builder, letters, length, error);
    return status == RLCST_OK ? job_progress(&builder->work, "reading", builder->fold.letters, 0, error)
                              : status;
}

static rlcst_status add_haplotype(rlcst_builder *builder, panel *variants, haplotype which, buffer *name,
                                  rlcst_error *error) {
    catalog *names = &builder->names;
    rlcst_status status =
        catalog_add_source(names, (input_place){.file = variants->file}, (const char *)name->bytes,
                           name->size - 1, &builder->sink, error);
    if (status == RLCST_OK)
        names->sources[names->current].genome_per = RLCST_GENOME_PER_FILE;
    const reference *base = &variants->base;
    for (size_t number = 0; status == RLCST_OK && number < base->names.count; number++) {
        if (!base->contigs[number].wanted)
            continue;
        const char *record = make_name(name, variants, which, name_table_get(&base->names, number));
        status = record ? builder_begin_record(builder, record, 0, error) : fail_memory(error);
        if (status == RLCST_OK)
            status = consensus_spell(variants, which, number, take_letters, builder, error);
    }
    return status == RLCST_OK ? builder_end_record(builder, error) : status;
}

rlcst_status haplotypes_add(rlcst_builder *builder, selection *chosen, panel *variants, rlcst_error *error) {
    buffer name = {0};
    rlcst_status status = RLCST_OK;
    for (haplotype each = {0}; status == RLCST_OK && panel_seek(variants, &each); each.copy++) {
        const char *genome = make_name(&name, variants, each, NULL);
        if (!genome)
            status = fail_memory(error);
        else if (selection_takes(chosen, genome))
            status = add_haplotype(builder, variants, each, &name, error);
    }
    buffer_free(&name);
    if (status == RLCST_OK)
        doubts_report(&variants->doubts, variants->file, &builder->sink);
    return status;
}
