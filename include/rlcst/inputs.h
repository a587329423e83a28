/* Building from all that `rlcst build` takes: sequence files, indexes and a VCF file, with a choice of
 * genomes. This adds genomes to an index, drops some, merges shards, changes the kind and upgrades an old
 * file. docs/growing.md and docs/vcf.md have the rules. */
#ifndef RLCST_INPUTS_H
#define RLCST_INPUTS_H

#include <rlcst/build.h>

RLCST_BEGIN_DECLS

/* Strings that the caller owns. `items` is NULL for a list that is not given. */
typedef struct rlcst_strings {
    const char *const *items;
    size_t count;
} rlcst_strings;

typedef struct rlcst_inputs {
    size_t size;
    /* Sequence files and index files, in any order. An index stands for its genomes. With
     * RLCST_ALPHABET_BYTES in the options, one of another alphabet is a file of bytes like any other. */
    rlcst_strings paths;
    const char *const *genomes; /* as in rlcst_builder_add_named_files; an index cannot be given a name */

    /* Both or neither. Each haplotype of each sample is a genome "SAMPLE#1" with the records
     * "SAMPLE#1#CHROM", whose letters are those of `bcftools consensus`. These genomes come after those of
     * `paths`. */
    const char *reference, *vcf;
    rlcst_strings samples; /* by default all */
    rlcst_strings regions; /* of the reference, as for rlcst_parse_region; at most one on each contig */

    rlcst_strings only, exclude; /* the genomes to keep, and those to leave out, of any input */

    /* Options that have their default value follow the first index: the alphabet, the speed, the strands, the
     * variant and the skip of lz, and the kind together with `bidirectional`. These say that the default was
     * meant. */
    bool kind_given, strands_given;
} rlcst_inputs;

#define RLCST_INPUTS_INIT                                                                                    \
    {                                                                                                        \
        sizeof(rlcst_inputs), {NULL, 0}, NULL, NULL, NULL, {NULL, 0}, {NULL, 0}, {NULL, 0}, {NULL, 0},       \
            false, false                                                                                     \
    }

/* rlcst_builder_create, and then adds the inputs. What the builder finishes is, byte for byte, the index of
 * the original files. No input is open afterwards, so the result may be saved over one of them. Names and
 * alphabets are checked before the letters are read, as far as they are known by then. Takes time linear in
 * the letters. htslib, which parses VCF, may log lines of its own unless the program has called
 * hts_set_log_level. Errors: those of rlcst_builder_add_files and rlcst_open. INPUT also stands for a genome
 * that is already there, mixed alphabets, a name in a list that no input has, and a VCF file that does not
 * fit its reference. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_create_from(const rlcst_inputs *inputs,
                                                                  const rlcst_build_options *options,
                                                                  rlcst_builder **builder,
                                                                  rlcst_error *error);

RLCST_END_DECLS
#endif
