/* Matches each genome against the first, a window at a time, until it has shown that the two are related. */
#include "apps/cli/commands/no_mums.h"

#include "apps/cli/io/report.h"
#include "apps/common/analysis_tree.h"
#include "support/base/bits.h"
#include "support/base/memory.h"

#include <inttypes.h>
#include <stdio.h>

/* Unrelated genomes share some words by chance, but not one letter in RELATED_PART. */
enum { WINDOW = 1 << 18, RELATED_PART = 200, NAMES_SHOWN = 5 };

/* The letters of a genome in matches with the first, on the same strand in [0] and on the other in [1]. */
typedef struct sharing {
    uint64_t letters[2];
} sharing;

static int add_smem(void *context, const rlcst_smem *smem) {
    ((sharing *)context)->letters[smem->places[0].reverse] += smem->end - smem->start;
    return 0;
}

static uint64_t enough_letters(const rlcst_index *collection, uint64_t genome) {
    return min_u64(rlcst_genome_length(collection, 0), rlcst_genome_length(collection, genome)) /
               RELATED_PART +
           1;
}

static uint64_t usable_letters(const sharing *shared, const rlcst_mum_options *options) {
    return shared->letters[0] + (options->forward_only ? 0 : shared->letters[1]);
}

static rlcst_status measure(const analysis_tree *first, const rlcst_mum_options *options, char *window,
                            sharing *genomes) {
    const rlcst_index *collection = first->collection;
    rlcst_smem_options search = {sizeof search, options->min_length, 1, 1, false, options->max_memory};
    rlcst_status status = RLCST_OK;
    for (uint64_t record = 0; record < rlcst_record_count(collection); record++) {
        uint64_t genome = rlcst_record_genome(collection, record),
                 length = rlcst_record_length(collection, record);
        for (uint64_t at = 0; status == RLCST_OK && genome > 0 && at < length &&
                              usable_letters(&genomes[genome], options) < enough_letters(collection, genome);
             at += WINDOW) {
            rlcst_pattern query = {window, min_u64(length - at, WINDOW)};
            status = rlcst_extract(collection, record, at, query.length, window, NULL);
            if (status == RLCST_OK)
                status = rlcst_smems(first->tree, &query, 1, &search, add_smem, &genomes[genome], NULL);
        }
    }
    return status;
}

/* Fills `genomes`, which starts zeroed. A first genome that is all N has no tree, and shares nothing. */
static bool compare_with_first(const rlcst_index *collection, const rlcst_mum_options *options,
                               sharing *genomes) {
    job work;
    job_init_with(&work, options->threads, options->max_memory, options->progress, options->context);
    analysis_tree first;
    char *window = memory_array(WINDOW, 1);
    rlcst_status status =
        analysis_tree_open(&first, collection, 0, false, RLCST_PART_SA | RLCST_PART_LCP, &work, NULL);
    if (status == RLCST_OK && window)
        status = measure(&first, options, window, genomes);
    bool done = window && (status == RLCST_OK || status == RLCST_ERROR_INPUT);
    analysis_tree_close(&first);
    free(window);
    return done;
}

/* The genomes that are not related to the first. */
typedef struct strangers {
    uint64_t count, letters;
    uint64_t reversed; /* how many would be related on the other strand */
    char names[NAMES_SHOWN * 90];
} strangers;

static strangers find_strangers(const rlcst_index *collection, const rlcst_mum_options *options,
                                const sharing *genomes) {
    strangers found = {0};
    for (uint64_t genome = 1; genome < rlcst_genome_count(collection); genome++) {
        uint64_t letters = usable_letters(&genomes[genome], options),
                 enough = enough_letters(collection, genome);
        if (letters >= enough)
            continue;
        found.letters += letters;
        found.reversed += genomes[genome].letters[1] >= enough;
        size_t length = strlen(found.names);
        if (found.count++ < NAMES_SHOWN)
            snprintf(found.names + length, sizeof found.names - length, "%s'%.80s'", length ? ", " : "",
                     rlcst_genome_name(collection, genome));
        else if (found.count == NAMES_SHOWN + 1)
            snprintf(found.names + length, sizeof found.names - length, " and more");
    }
    return found;
}

static void describe(const rlcst_index *collection, const strangers *odd, char *text, size_t size) {
    const char *first = rlcst_genome_name(collection, 0),
               *amount = odd->letters ? "almost nothing" : "nothing";
    const char *plural = odd->count > 1 ? "s" : "", *verb_ending = odd->count > 1 ? "" : "s";
    uint64_t others = rlcst_genome_count(collection) - 1;
    if (odd->count == 0)
        snprintf(text, size,
                 "no match is in enough genomes and rare enough in each; in 'rlcst mums', -k asks for fewer "
                 "genomes, -f allows more copies, and -l shorter matches");
    else if (odd->reversed == odd->count)
        snprintf(text, size,
                 "genome%s %s lie%s on the other strand from '%.80s', and -r leaves that strand out", plural,
                 odd->names, verb_ending, first);
    else if (others == 1)
        snprintf(text, size, "genome %s shares %s with '%.80s'; -l allows shorter matches", odd->names,
                 amount, first);
    else if (odd->count == others)
        snprintf(text, size,
                 "genome '%.80s' shares %s with the others; 'rlcst mums -k -1' lets one genome lack a match",
                 first, amount);
    else
        snprintf(text, size,
                 "genome%s %s share%s %s with '%.80s'; 'rlcst mums -k -%" PRIu64
                 "' lets that many genomes lack a match",
                 plural, odd->names, verb_ending, amount, first, odd->count);
}

void warn_of_no_mums(const rlcst_index *collection, const rlcst_mum_options *options) {
    sharing *genomes = memory_zeroed(rlcst_genome_count(collection), sizeof *genomes);
    if (genomes && compare_with_first(collection, options, genomes)) {
        strangers odd = find_strangers(collection, options, genomes);
        char message[sizeof odd.names + 300];
        describe(collection, &odd, message, sizeof message);
        report_warning(NULL, message);
    }
    free(genomes);
}
