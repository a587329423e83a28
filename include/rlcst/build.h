/* Building an index from sequence files or from memory. A builder streams its input: each call folds the
 * letters and hands them to the front end, which keeps what its method needs. docs/input.md has the rules for
 * names, genomes and alphabets. A builder belongs to one thread at a time, and starts threads of its own only
 * within its calls. After any failure it can only be freed; other calls give RLCST_ERROR_ARGUMENT. */
#ifndef RLCST_BUILD_H
#define RLCST_BUILD_H

#include <rlcst/index.h>
#include <rlcst/tree.h>

RLCST_BEGIN_DECLS

typedef struct rlcst_builder rlcst_builder;

/* What forms a genome. AUTO means FILE, unless the whole input is one file: then it means PANSN if every name
 * has that form, and RECORD if not. */
typedef enum rlcst_genome_per {
    RLCST_GENOME_PER_AUTO = 0,
    RLCST_GENOME_PER_FILE = 1, /* a file, or the records from memory that name one genome */
    RLCST_GENOME_PER_RECORD = 2,
    RLCST_GENOME_PER_PANSN = 3, /* the records named "sample#haplotype#..." with one sample and haplotype */
} rlcst_genome_per;

/* How the text is sorted. The index is the same, byte for byte, either way. */
typedef enum rlcst_front_end {
    RLCST_FRONT_END_AUTO = 0,
    RLCST_FRONT_END_SORT = 1,  /* sorting every suffix of the text */
    RLCST_FRONT_END_PARSE = 2, /* prefix-free parsing */
} rlcst_front_end;

/* `done` of `total` units of the named stage are finished; `total` is 0 when unknown. A result other than 0
 * cancels the work. It may be called from any of the builder's threads, but never from two at once. */
typedef int (*rlcst_progress_fn)(void *context, const char *stage, uint64_t done, uint64_t total);

/* One line on something in the input that was accepted but may be a mistake. The message lasts for the
 * call, which comes from the caller's thread. */
typedef void (*rlcst_warning_fn)(void *context, const char *message);

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields keep their places */
typedef struct rlcst_build_options {
    size_t size;
    rlcst_kind kind;
    rlcst_alphabet alphabet;
    rlcst_genome_per genome_per;
    rlcst_front_end front_end;
    unsigned threads; /* at most this many; 0 for the cores that the process may use */
    unsigned speed;   /* of a tree: 1 is the smallest, 9 the fastest, 0 is the default */
    /* 0 for an index to keep. Otherwise the RLCST_PART_ flags that a one-off job needs: a tree gets only
     * those, without grammars where the input repeats too little to pay for them, and cannot be saved. */
    unsigned one_off_parts;
    bool both_strands;  /* put each record's reverse complement after it; for DNA only */
    bool bidirectional; /* add the BWT of the reversed text, for extending patterns to the right */
    bool strip_gaps;    /* drop the '-' and '.' of aligned input */
    /* The resident size in bytes that the build keeps to by working from temporary files: at least
     * RLCST_LEAST_MEMORY, or 0 for three quarters of what the machine or the container has. */
    uint64_t max_memory;
    rlcst_progress_fn progress; /* may be NULL */
    rlcst_warning_fn warning;   /* may be NULL */
    void *context;              /* passed to both callbacks */
    const char *tmp_dir;        /* the folder for temporary files; NULL for $TMPDIR, or else /tmp */
    /* With any kind but lz, these three must keep their defaults. */
    rlcst_lz_variant lz_variant;
    unsigned lz_skip;   /* at most RLCST_LZ_MAX_SKIP; 0 for RLCST_LZ_DEFAULT_SKIP */
    bool lz_skip_given; /* a skip of 0 is meant as such, which gives the plain LZ77 parse */
} rlcst_build_options;

enum { RLCST_LEAST_MEMORY = 24 << 20 };

#define RLCST_BUILD_OPTIONS_INIT                                                                             \
    {                                                                                                        \
        sizeof(rlcst_build_options), RLCST_KIND_TREE, RLCST_ALPHABET_AUTO, RLCST_GENOME_PER_AUTO,            \
            RLCST_FRONT_END_AUTO, 0, 0, 0, false, false, false, 0, NULL, NULL, NULL, NULL, RLCST_LZ_AUTO, 0, \
            false                                                                                            \
    }

/* `options` is copied, and NULL means the defaults. The caller frees *builder, which is NULL after a failure.
 * Errors: ARGUMENT, IO for a `tmp_dir` that cannot be used, MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_create(const rlcst_build_options *options,
                                                             rlcst_builder **builder, rlcst_error *error);

/* Adds the records of a local file or pipe in any form that rlcst/reader.h reads, never of a URL; "-" is
 * standard input. With RLCST_ALPHABET_BYTES the file's bytes are one record. Takes time linear in the file,
 * and holds a whole record only for both_strands. A fault in the first 65,536 letters that concerns the
 * alphabet may be reported by a later call. Errors: ARGUMENT, INPUT, IO, LIMIT, MEMORY, STOPPED. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_add_file(rlcst_builder *builder, const char *path,
                                                               rlcst_error *error);

/* rlcst_builder_add_file on each path in order, with the same result. It checks first that all exist, reads
 * small files side by side, and reports progress over all of them. Few are open at once. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_add_files(rlcst_builder *builder,
                                                                const char *const *paths, size_t count,
                                                                rlcst_error *error);

/* rlcst_builder_add_files, where genomes[i] names the genome of paths[i] in place of the file's own name. An
 * entry may be NULL, and so may the array. With RLCST_GENOME_PER_AUTO a named file is one genome even if it
 * is the whole input. An empty name is RLCST_ERROR_ARGUMENT, and one that is taken gets a number and a
 * warning. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_add_named_files(rlcst_builder *builder,
                                                                      const char *const *paths,
                                                                      const char *const *genomes,
                                                                      size_t count, rlcst_error *error);

/* Adds a record from memory. Consecutive records with one `genome` form that genome; NULL makes the record a
 * genome of its own. White space in `name` becomes '_'. Every byte of `letters` is a letter, and `length` may
 * be 0. Nothing that the arguments point to is kept. Linear in `length`.
 * Errors: ARGUMENT, INPUT (a duplicate name, or DNA mixed with protein), LIMIT, MEMORY, STOPPED. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_add_record(rlcst_builder *builder, const char *genome,
                                                                 const char *name, const char *letters,
                                                                 size_t length, rlcst_error *error);

/* Adds the genomes of an open index of any kind. With RLCST_NONE it adds all, as if their original files were
 * read again, so a record is called "genome#word" only if words collide in the new collection. Otherwise it
 * adds one genome, whose records keep their names. rlcst/inputs.h takes indexes as files. Linear in the
 * letters. Errors: those of rlcst_builder_add_record, INPUT for a genome that is already there, and
 * UNSUPPORTED for a one-off index without its text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_add_index(rlcst_builder *builder,
                                                                const rlcst_index *index, uint64_t genome,
                                                                rlcst_error *error);

/* Builds the index, which the caller closes and which is NULL after a failure. Afterwards the builder can
 * only be freed. Most of a build's time and memory is spent here. A part of the index that the budget has no
 * room for is mapped from a temporary file. Errors: INPUT if there is no letter to index, ARGUMENT, IO,
 * LIMIT, MEMORY, STOPPED. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_finish(rlcst_builder *builder, rlcst_index **index,
                                                             rlcst_error *error);

/* rlcst_builder_finish and rlcst_save in one. Each part goes to the file as it is made, so the index may be
 * larger than memory. The file at `path` is replaced only when the new one is whole. `index` may be NULL;
 * otherwise it gets the index, mapped from that file. Errors: those of both functions. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_builder_finish_file(rlcst_builder *builder, const char *path,
                                                                  rlcst_index **index, rlcst_error *error);

/* NULL is allowed. */
RLCST_API void rlcst_builder_free(rlcst_builder *builder);

RLCST_END_DECLS
#endif
