/* Opening, saving, checking and describing an index of any kind. */
#ifndef RLCST_INDEX_H
#define RLCST_INDEX_H

#include <rlcst/core.h>

RLCST_BEGIN_DECLS

/* Every kind but the last counts, locates and extracts. */
typedef enum rlcst_kind {
    RLCST_KIND_TREE = 0,  /* the compressed suffix tree */
    RLCST_KIND_RUNS = 1,  /* the r-index, in O(r) words */
    RLCST_KIND_LZ = 2,    /* the run-length BWT with LZ77 phrase borders */
    RLCST_KIND_CDAWG = 3, /* the run-length BWT with the compact directed acyclic word graph */
    RLCST_KIND_FM = 4,    /* the succinct suffix array, for input that hardly repeats */
    /* Not an index to keep: the records alone, which take no sorting to build. It extracts, and serves the
     * analyses that build their own tree, such as rlcst_mums. It has no runs and no name, and cannot be
     * saved. A search gives RLCST_ERROR_UNSUPPORTED, or no occurrence where it returns no status. */
    RLCST_KIND_RECORDS = 64,
} rlcst_kind;

/* How the kind lz finds the occurrences that are not copies of earlier ones (docs/kinds.md). */
typedef enum rlcst_lz_variant {
    RLCST_LZ_AUTO = 0,          /* a builder's default: light. No index of the kind lz has it */
    RLCST_LZ_LIGHT = 1,         /* by walking through the BWT; the smallest */
    RLCST_LZ_FULL = 2,          /* in a grid, with the BWT of the reversed text, so it also has cursors */
    RLCST_LZ_BIDIRECTIONAL = 3, /* in that grid, with one BWT; slower for long patterns */
} rlcst_lz_variant;

/* The letters that the parse of the kind lz stores as they are after each copy. */
enum { RLCST_LZ_DEFAULT_SKIP = 32, RLCST_LZ_MAX_SKIP = 1 << 20 };

/* How input letters become letters of the text, and how a pattern's letters match them. */
typedef enum rlcst_alphabet {
    RLCST_ALPHABET_AUTO = 0,    /* a builder's default: DNA or literal, by content. No index has it */
    RLCST_ALPHABET_DNA = 1,     /* A, C, G, T. Case is ignored, U is T, and other letters split a record */
    RLCST_ALPHABET_LITERAL = 2, /* every letter matches itself, in either case */
    RLCST_ALPHABET_BYTES = 3,   /* all 256 values, case kept */
} rlcst_alphabet;

/* Flags for rlcst_open_with. */
enum {
    /* Read the file into private memory instead of mapping it. That gets huge pages on more systems, and
     * the file may then be overwritten in place while the index is open. */
    RLCST_OPEN_COPY = 1,
    /* Skip the checksums and the checks of structure. A damaged file may then crash the program. */
    RLCST_OPEN_UNSAFE_SKIP_CHECKS = 2,
};

/* Maps the index at `path`, and checks its checksums and structure in time linear in its size, on all cores
 * if it is large. No content can then cause a wild read or an endless loop. The file must not be changed in
 * place while it is open; saving another index under its name is safe. The caller closes *index, which is
 * NULL after a failure. Errors: ARGUMENT, IO, MEMORY, NOT_INDEX, DAMAGED, TOO_NEW. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_open(const char *path, rlcst_index **index, rlcst_error *error);

/* rlcst_open with RLCST_OPEN_ flags. An unknown flag is RLCST_ERROR_ARGUMENT. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_open_with(const char *path, unsigned flags, rlcst_index **index,
                                                        rlcst_error *error);

typedef struct rlcst_open_options {
    size_t size;
    unsigned flags;   /* RLCST_OPEN_ flags */
    unsigned threads; /* check a large file on at most this many; 0 for the cores that the process may use */
    /* The RLCST_PART_ flags of a tree's parts that will not be used. Only their checksums are then checked,
     * which is many times faster, and the tree behaves like one that was built for a one-off job without
     * them. Counting needs none of the parts. Other kinds ignore this. */
    uint64_t unused_parts;
} rlcst_open_options;

#define RLCST_OPEN_OPTIONS_INIT                                                                              \
    { sizeof(rlcst_open_options), 0, 0, 0 }

/* rlcst_open with options. NULL means the defaults. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_open_parts(const char *path, const rlcst_open_options *options,
                                                         rlcst_index **index, rlcst_error *error);

/* rlcst_open on a copy of the `size` bytes of an index file. The caller keeps `bytes`. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_open_memory(const void *bytes, size_t size, rlcst_index **index,
                                                          rlcst_error *error);

/* Frees an index and its tree, once no thread uses them. NULL is allowed. */
RLCST_API void rlcst_close(rlcst_index *index);

/* Whether `path` is a regular file that starts as an index does. Reads nothing from a pipe. */
RLCST_API bool rlcst_is_index_file(const char *path);

/* Writes the index to a temporary file beside `path`, flushes it and renames it, so that `path` holds either
 * what it held before or the whole index. Linear in the size.
 * Errors: ARGUMENT, IO, MEMORY, and UNSUPPORTED for an index built for a one-off job. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_save(const rlcst_index *index, const char *path,
                                                   rlcst_error *error);

/* Checks every checksum, the structure of every part, and that the parts describe one text. Uses at most
 * `threads` threads (0: all cores), in time linear in n. The kinds lz and cdawg are checked by building
 * them again, with the memory that this takes.
 * Errors: DAMAGED, MEMORY, and UNSUPPORTED for an index built for a one-off job. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_verify(const rlcst_index *index, unsigned threads,
                                                     rlcst_error *error);

/* n: letters plus terminators. */
RLCST_API uint64_t rlcst_length(const rlcst_index *index);

/* r: the runs of the BWT, each terminator being a run of its own. */
RLCST_API uint64_t rlcst_run_count(const rlcst_index *index);

/* The number of segments, which is that of the terminators. Rows [0, count) are the terminators in order. */
RLCST_API uint64_t rlcst_segment_count(const rlcst_index *index);

RLCST_API rlcst_kind rlcst_kind_of(const rlcst_index *index);
RLCST_API rlcst_alphabet rlcst_alphabet_of(const rlcst_index *index);

/* The static name of a kind, as `rlcst build --kind` takes it; NULL for a value that is none. */
RLCST_API const char *rlcst_kind_name(rlcst_kind kind);

/* What an index of the kind lz was built with; RLCST_LZ_AUTO and 0 for any other kind. */
RLCST_API rlcst_lz_variant rlcst_lz_variant_of(const rlcst_index *index);
RLCST_API unsigned rlcst_lz_skip_of(const rlcst_index *index);

/* The static name of a variant, as `rlcst build --lz-variant` takes it; NULL for any other value. */
RLCST_API const char *rlcst_lz_variant_name(rlcst_lz_variant variant);

/* Whether each record's reverse complement follows it in the text. */
RLCST_API bool rlcst_has_both_strands(const rlcst_index *index);

/* The size of the index file in bytes. The open index takes as much memory, and its records unpacked: their
 * names, and some tens of bytes for each record and segment. A tree adds a table of at most 2 MB. */
RLCST_API uint64_t rlcst_size(const rlcst_index *index);

/* The sections of the file, for reports of size. A name belongs to the index. For a number past the count,
 * the name is NULL and the size RLCST_NONE. */
RLCST_API uint64_t rlcst_section_count(const rlcst_index *index);
RLCST_API const char *rlcst_section_name(const rlcst_index *index, uint64_t number);
RLCST_API uint64_t rlcst_section_size(const rlcst_index *index, uint64_t number);

/* The static name of the form in which a section holds its part: "runs" or "packed" for the BWT; "grammar",
 * "thinned_grammar", "samples" or "packed" for an array; "grammar", "packed" or "implied" for the text. Later
 * releases may add forms. NULL for any other section. */
RLCST_API const char *rlcst_section_form(const rlcst_index *index, uint64_t number);

RLCST_END_DECLS
#endif
