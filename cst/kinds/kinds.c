#include "cst/kinds/kinds.h"

#include "cst/index/sections.h"
#include "cst/records/names.h"
#include "support/base/memory.h"
#include "support/base/options.h"

/* In the order of rlcst_kind. */
static const index_kind *const kinds[] = {&kind_tree, &kind_runs, &kind_lz, &kind_cdawg, &kind_fm};

/* Every section that this release reads, with its newest version (docs/format.md). Where the versions of a
 * section are the forms of a part, they have names. */
static const section_format formats[] = {{"bwt", 2, {"runs", "packed"}},
                                         {"reversed", 2, {"runs", "packed"}},
                                         {"sa", 2, {"grammar", "samples"}},
                                         {"isa", 3, {"grammar", "samples", "thinned_grammar"}},
                                         {"lcp", 2, {"grammar", "packed"}},
                                         {"text", 3, {"grammar", "packed", "implied"}},
                                         {"summary", 1, {0}},
                                         {"records", 1, {0}},
                                         {"prefixes", 1, {0}},
                                         {"phi", 1, {0}},
                                         {"rows", 1, {0}},
                                         {"lz", 2, {0}},
                                         {"cdawg", 1, {0}},
                                         {"fm.bwt", 1, {0}},
                                         {"fm.samples", 1, {0}}};

const index_kind *index_kind_of(uint64_t id) {
    return id < COUNT_OF(kinds) ? kinds[id] : NULL;
}

static rlcst_status read_summary(rlcst_index *index, uint64_t *naming, rlcst_error *error) {
    span in = container_section(&index->file, "summary");
    uint64_t kind = span_u64(&in), alphabet = span_u64(&in), both_strands = span_u64(&in);
    index->length = span_u64(&in);
    index->run_count = span_u64(&in);
    index->segment_count = span_u64(&in);
    if (in.failed)
        return fail_damaged(error, "summary", "it is missing or cut short");
    /* The first release wrote neither of these, so they read as 0 in its files. */
    uint64_t speed = span_u64(&in);
    *naming = span_u64(&in);
    index->speed = speed <= FASTEST_SPEED ? (unsigned)speed : 0;
    if (!index_kind_of(kind) || alphabet > RLCST_ALPHABET_BYTES)
        return FAIL(error, RLCST_ERROR_TOO_NEW,
                    "the index has a kind or an alphabet from a release newer than %s", RLCST_VERSION);
    if (alphabet == RLCST_ALPHABET_AUTO || both_strands > 1 || index->length > MAX_SYMBOLS ||
        index->segment_count == 0 || index->segment_count > index->length / 2 ||
        index->run_count <= index->segment_count || index->run_count > index->length)
        return fail_damaged(error, "summary", "its counts are impossible");
    index->kind_id = (rlcst_kind)kind;
    index->kind = index_kind_of(kind);
    index->alphabet = (rlcst_alphabet)alphabet;
    index->both_strands = both_strands;
    return RLCST_OK;
}

/* Starting a thread pays only for a file of this size. */
enum { SIZE_FOR_THREADS = 4 << 20 };

static unsigned parts_to_open(const rlcst_index *index, uint64_t unused) {
    if (index->kind_id != RLCST_KIND_TREE || !unused)
        return INDEX_WHOLE;
    unsigned parts = (RLCST_PART_ALL & ~(unsigned)unused) | INDEX_BWT;
    bool needs_isa = parts & RLCST_PART_TEXT && container_version(&index->file, "text") == FORM_IMPLIED;
    return parts | (needs_isa ? RLCST_PART_ISA : 0U);
}

static rlcst_status attach_description(rlcst_index *index, bool check, unsigned threads, rlcst_error *error) {
    job work;
    job_init(&work, index->file.file_size < SIZE_FOR_THREADS ? 1 : threads);
    index->checking_threads = work.threads;
    rlcst_status status = container_check_formats(&index->file, formats, COUNT_OF(formats), error);
    if (status == RLCST_OK && check)
        status = container_check_sums(&index->file, &work, error);
    uint64_t naming = NAMING_UNKNOWN;
    if (status == RLCST_OK)
        status = read_summary(index, &naming, error);
    if (status == RLCST_OK)
        status = index_attach_records(index, error);
    index->qualified = naming == NAMING_QUALIFIED;
    if (status == RLCST_OK && naming == NAMING_UNKNOWN)
        status = names_look_qualified(index->records, &index->qualified, error);
    return status;
}

static rlcst_status attach_kind(rlcst_index *index, bool check, uint64_t unused, rlcst_error *error) {
    index->parts = parts_to_open(index, unused);
    rlcst_status status = index->kind->attach(index, check, error);
    return status == RLCST_OK ? sections_attach_search(index, check, error) : status;
}

rlcst_status index_attach(rlcst_index *index, const rlcst_open_options *options, rlcst_error *error) {
    bool check = !(options->flags & RLCST_OPEN_UNSAFE_SKIP_CHECKS);
    rlcst_status status = attach_description(index, check, options->threads, error);
    return status == RLCST_OK ? attach_kind(index, check, options->unused_parts, error) : status;
}

rlcst_status index_open_records(const char *path, rlcst_index **index, rlcst_error *error) {
    rlcst_index *opened = memory_zeroed(1, sizeof *opened);
    rlcst_status status =
        opened ? container_read_file(&opened->file, path, false, error) : fail_memory(error);
    if (status == RLCST_OK) {
        opened->file.sparing = true;
        status = attach_description(opened, true, 1, error);
    }
    if (status != RLCST_OK && status != RLCST_ERROR_IO)
        error_prefix(error, path);
    return index_hand_over(status, opened, index);
}

static bool stores_text(const rlcst_index *index) {
    unsigned form = container_version(&index->file, "text");
    return (index->kind_id == RLCST_KIND_TREE || index->kind->keeps_text) && form != FORM_IMPLIED;
}

uint64_t index_letters_size(const rlcst_index *index) {
    return stores_text(index) ? container_section(&index->file, "text").size : rlcst_size(index);
}

rlcst_status index_attach_letters(rlcst_index *index, rlcst_error *error) {
    index->parts = RLCST_PART_TEXT;
    return stores_text(index) ? sections_attach_text(index, true, error)
                              : attach_kind(index, true, RLCST_PART_SA | RLCST_PART_LCP, error);
}

rlcst_status rlcst_open_parts(const char *path, const rlcst_open_options *options, rlcst_index **index,
                              rlcst_error *error) {
    *index = NULL;
    rlcst_open_options chosen = RLCST_OPEN_OPTIONS_INIT;
    rlcst_status status = options_adopt(&chosen, options, error);
    if (status != RLCST_OK)
        return status;
    if (!path || chosen.flags & ~(unsigned)(RLCST_OPEN_COPY | RLCST_OPEN_UNSAFE_SKIP_CHECKS) ||
        chosen.unused_parts > RLCST_PART_ALL)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "cannot open an index: %s",
                    path ? "unknown flag" : "no path");
    rlcst_index *opened = memory_zeroed(1, sizeof *opened);
    status = opened ? container_read_file(&opened->file, path, chosen.flags & RLCST_OPEN_COPY, error)
                    : fail_memory(error);
    if (status == RLCST_OK)
        status = index_attach(opened, &chosen, error);
    if (status != RLCST_OK && status != RLCST_ERROR_IO)
        error_prefix(error, path);
    return index_hand_over(status, opened, index);
}

rlcst_status rlcst_open_with(const char *path, unsigned flags, rlcst_index **index, rlcst_error *error) {
    rlcst_open_options options = RLCST_OPEN_OPTIONS_INIT;
    options.flags = flags;
    return rlcst_open_parts(path, &options, index, error);
}

rlcst_status rlcst_open(const char *path, rlcst_index **index, rlcst_error *error) {
    return rlcst_open_with(path, 0, index, error);
}

rlcst_status rlcst_open_memory(const void *bytes, size_t size, rlcst_index **index, rlcst_error *error) {
    rlcst_index *opened = memory_zeroed(1, sizeof *opened);
    rlcst_status status =
        opened ? container_read_memory(&opened->file, bytes, size, error) : fail_memory(error);
    if (status == RLCST_OK)
        status = index_attach(opened, &(rlcst_open_options)RLCST_OPEN_OPTIONS_INIT, error);
    return index_hand_over(status, opened, index);
}

const char *rlcst_section_form(const rlcst_index *index, uint64_t number) {
    const section *asked = number < index->file.count ? &index->file.sections[number] : NULL;
    for (size_t i = 0; asked && !asked->unknown && i < COUNT_OF(formats); i++)
        if (!strcmp(asked->name, formats[i].name))
            return formats[i].forms[asked->version - 1];
    return NULL;
}

const char *rlcst_kind_name(rlcst_kind kind) {
    const index_kind *known = index_kind_of(kind);
    return known ? known->name : NULL;
}
