/* Reads -k for the commands that find multi-MUMs. */
#include "apps/cli/commands/min_genomes.h"

#include "apps/cli/usage/words.h"

#include <inttypes.h>
#include <string.h>

rlcst_status min_genomes_parse(const char *text, genome_quorum *quorum, rlcst_error *error) {
    *quorum = (genome_quorum){0, text && text[0] == '-'};
    if (!text)
        return RLCST_OK;
    const char *digits = text + quorum->all_but;
    if (parse_number(digits, strlen(digits), &quorum->number) && (quorum->all_but || quorum->number != 1))
        return RLCST_OK;
    return FAIL(error, RLCST_ERROR_ARGUMENT,
                "-k takes a number of genomes from 2 up, or a negative one for all but so many, not '%s'",
                text);
}

rlcst_status min_genomes_of(genome_quorum quorum, uint64_t genomes, uint64_t *least, rlcst_error *error) {
    if (quorum.all_but && (genomes < 2 || quorum.number > genomes - 2))
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "-k -%" PRIu64 " leaves fewer than two of the %" PRIu64 " genomes", quorum.number,
                    genomes);
    *least = quorum.all_but ? genomes - quorum.number : quorum.number;
    return RLCST_OK;
}
