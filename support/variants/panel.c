#include "support/variants/panel.h"

#include "support/base/memory.h"
#include "support/io/letters.h"
#include "support/spill/sort.h"
#include "support/spill/stream.h"
#include "support/variants/allele.h"
#include "support/variants/site.h"

/* In place of an allele's offset. */
#define NOT_YET_STORED UINT64_MAX
#define NOT_USABLE (UINT64_MAX - 1)

typedef struct panel_reader {
    panel *variants;
    job *work;
    vcf_file file;
    site at;
    spill_writer calls;
    uint64_t *offsets; /* for each allele of the record */
    size_t capacity;
    uint64_t records; /* in the regions */
    unsigned widest;  /* ploidy */
} panel_reader;

static rlcst_status choose_samples(panel_reader *in, rlcst_strings wanted, rlcst_error *error) {
    const bcf_hdr_t *header = in->file.header;
    panel *variants = in->variants;
    input_place place = {.file = variants->file};
    size_t count = (size_t)bcf_hdr_nsamples(header);
    if (!count)
        return FAIL_INPUT(
            error, place,
            "the file has no samples, and so no haplotypes; 'bcftools consensus' applies bare variants");
    panel_sample *about = variants->about = memory_zeroed(count, sizeof *about);
    bool *chosen = memory_zeroed(count, sizeof *chosen);
    rlcst_status status = about && chosen ? RLCST_OK : fail_memory(error);
    for (size_t i = 0; status == RLCST_OK && i < wanted.count; i++) {
        int column = bcf_hdr_id2int(header, BCF_DT_SAMPLE, wanted.items[i]);
        if (column < 0)
            status = FAIL_INPUT(error, place, "there is no sample '%.*s'; 'bcftools query -l' lists them",
                                NAME_SHOWN, wanted.items[i]);
        else
            chosen[column] = true;
    }
    for (size_t column = 0; status == RLCST_OK && column < count; column++) {
        if (wanted.items && !chosen[column])
            continue;
        about[variants->samples.count].column = column;
        if (name_table_add(&variants->samples, header->samples[column], strlen(header->samples[column])) ==
            RLCST_NONE)
            status = fail_memory(error);
    }
    free(chosen);
    if (status == RLCST_OK && !variants->samples.count)
        return FAIL_INPUT(error, place, "no sample is chosen");
    return status;
}

/* An allele that reaches past the region is cut to what is left of it, as bcftools cuts it. */
static rlcst_status store_allele(panel_reader *in, size_t number, rlcst_error *error) {
    char *const *texts = in->file.record->d.allele;
    const site *at = &in->at;
    allele made = allele_describe(at->position, at->reach, texts[0], texts[number]);
    spill_list *alleles = &in->variants->alleles;
    in->offsets[number] = made.kind == ALLELE_UNKNOWN ? NOT_USABLE : alleles->count;
    if (made.kind == ALLELE_UNKNOWN)
        return RLCST_OK;
    if (made.span > at->on->end - at->position) {
        made.span = at->on->end - at->position;
        made.length = (uint32_t)min_u64(made.length, made.span);
    }
    if ((alleles->count + sizeof made + made.length) >> CALL_ALLELE_BITS)
        return FAIL_AT(error, RLCST_ERROR_LIMIT, in->file.place,
                       "the alleles are past the limit of 2^%d bytes", CALL_ALLELE_BITS);
    return job_status(in->work,
                      spill_append(alleles, &made, sizeof made) &&
                          spill_append(alleles, texts[number], made.length),
                      error);
}

static rlcst_status take_call(panel_reader *in, haplotype which, uint64_t number, rlcst_error *error) {
    panel *variants = in->variants;
    if (number >= in->file.record->n_allele)
        return FAIL_INPUT(error, in->file.place, "sample '%.*s' has an allele that the record lacks",
                          NAME_SHOWN, name_table_get(&variants->samples, which.sample));
    rlcst_status status = in->offsets[number] == NOT_YET_STORED ? store_allele(in, number, error) : RLCST_OK;
    if (in->offsets[number] == NOT_USABLE)
        doubts_note(&variants->doubts, DOUBT_SYMBOLIC, in->at.name, in->at.position);
    else
        store_u64(spill_push(&in->calls), panel_call(variants, which, in->offsets[number]));
    return status;
}

/* Outside the regions, a genotype only tells the sample's ploidy. */
static rlcst_status take_genotype(panel_reader *in, const bcf_fmt_t *genotypes, size_t sample, bool wanted,
                                  rlcst_error *error) {
    panel_sample *about = &in->variants->about[sample];
    unsigned copy = 0, called = 0;
    bool unphased = false, mixed = false;
    rlcst_status status = RLCST_OK;
    for (int64_t entry, last = -1; status == RLCST_OK && copy < (unsigned)genotypes->n &&
                                   (entry = vcf_genotype_entry(genotypes, about->column, copy)) >= 0;
         copy++) {
        int64_t number = bcf_gt_allele(entry);
        unphased |= copy > 0 && !bcf_gt_is_phased(entry);
        mixed |= copy > 0 && number != last;
        called += number >= 0;
        last = number;
        if (wanted && number > 0)
            status = take_call(in, (haplotype){sample, copy}, (uint64_t)number, error);
    }
    about->written = copy > about->written ? copy : about->written;
    if (wanted && called) {
        about->called += called;
        about->ploidy = copy > about->ploidy ? copy : about->ploidy;
        if (unphased && mixed)
            doubts_note(&in->variants->doubts, DOUBT_UNPHASED, in->at.name, in->at.position);
    }
    return status;
}

static rlcst_status take_genotypes(panel_reader *in, bool wanted, rlcst_error *error) {
    const bcf_fmt_t *genotypes;
    rlcst_status status = vcf_file_genotypes(&in->file, &genotypes, error);
    if (status != RLCST_OK || !genotypes)
        return status;
    size_t samples = in->variants->samples.count, alleles = in->file.record->n_allele;
    in->widest = (unsigned)max_u64(in->widest, (unsigned)genotypes->n);
    if ((in->widest * samples) >> CALL_HAPLOTYPE_BITS)
        return FAIL_AT(error, RLCST_ERROR_LIMIT, in->file.place, "the haplotypes are past the limit of 2^%d",
                       CALL_HAPLOTYPE_BITS);
    if (!MEMORY_RESERVE(in->offsets, in->capacity, alleles))
        return fail_memory(error);
    for (size_t number = 0; number < alleles; number++)
        in->offsets[number] = NOT_YET_STORED;
    for (size_t sample = 0; status == RLCST_OK && sample < samples; sample++)
        status = take_genotype(in, genotypes, sample, wanted, error);
    return status;
}

static rlcst_status take_record(panel_reader *in, rlcst_error *error) {
    panel *variants = in->variants;
    const contig *before = in->at.on;
    rlcst_status status = site_advance(&in->at, &variants->base, &in->file, error);
    if (status != RLCST_OK)
        return status;
    const site *at = &in->at;
    contig *on = at->on;
    if (on != before)
        on->first_allele = variants->alleles.count;
    bool wanted = on->wanted && at->position >= on->start && at->position < on->end;
    if (on->wanted && at->position < on->start && at->reach > on->start - at->position)
        doubts_note(&variants->doubts, DOUBT_BEFORE_REGION, at->name, at->position);
    if (wanted && at->reach > on->end - at->position)
        doubts_note(&variants->doubts, DOUBT_CUT, at->name, at->position);
    in->records += wanted;
    if (wanted)
        status = site_check_ref(at, &variants->base, &in->file, error);
    if (status == RLCST_OK && (wanted || !in->widest))
        status = take_genotypes(in, wanted, error);
    on->end_allele = variants->alleles.count;
    if (status == RLCST_OK)
        status = job_status(in->work, !in->calls.failed, error);
    return status == RLCST_OK ? job_progress(in->work, "reading variants", in->records, 0, error) : status;
}

static void settle_ploidy(const panel_reader *in) {
    panel *variants = in->variants;
    for (panel_sample *about = variants->about; about < variants->about + variants->samples.count; about++) {
        if (!about->ploidy)
            about->ploidy = about->written ? about->written : 1;
        variants->doubts.of[DOUBT_MISSING].count += in->records * about->ploidy - about->called;
    }
}

static rlcst_status read_records(panel_reader *in, const warnings *sink, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && (status = vcf_file_next(&in->file, error)) == RLCST_OK && !in->file.ended)
        status = take_record(in, error);
    if (status == RLCST_OK && !in->records)
        warn_at(sink, (input_place){.file = in->variants->file},
                "no record lies in what is indexed, so every haplotype is the reference");
    settle_ploidy(in);
    return status;
}

rlcst_status panel_read(panel *variants, const rlcst_inputs *inputs, job *work, const warnings *sink,
                        rlcst_error *error) {
    *variants = (panel){.alleles = spill_make(work, 1), .calls = spill_make(work, sizeof(uint64_t))};
    panel_reader in = {variants, work, .calls = spill_writer_open(&variants->calls)};
    rlcst_status status = vcf_file_open(&in.file, inputs->vcf, error);
    variants->file = in.file.place.file;
    if (status == RLCST_OK)
        status = choose_samples(&in, inputs->samples, error);
    if (status == RLCST_OK)
        status = reference_read(&variants->base, inputs->reference, inputs->regions, work, sink, error);
    if (status == RLCST_OK)
        status = read_records(&in, sink, error);
    status = vcf_file_verdict(&in.file, status, error);
    vcf_file_close(&in.file);
    free(in.offsets);
    bool written = spill_writer_close(&in.calls);
    if (status != RLCST_OK)
        return status;
    /* The sort is stable, so each haplotype's calls stay in the file's order. */
    item_field key = {CALL_ALLELE_BITS, bit_width(max_u64(in.widest * variants->samples.count, 1))};
    return job_status(work, written && spill_sort(&variants->calls, key), error);
}

void panel_free(panel *variants) {
    reference_free(&variants->base);
    name_table_free(&variants->samples);
    free(variants->about);
    spill_free(&variants->alleles);
    spill_free(&variants->calls);
}
