#include "cst/build/catalog.h"

#include "support/base/memory.h"
#include "support/io/letters.h"

#include <inttypes.h>
#include <stdio.h>

const char *catalog_file(const catalog *names, size_t source) {
    size_t offset = names->sources[source].file;
    return offset == SIZE_MAX ? NULL : (const char *)names->files.bytes + offset;
}

input_place catalog_place(const catalog *names, size_t record) {
    const catalog_record *entry = &names->records[record];
    return (input_place){catalog_file(names, entry->source), entry->line,
                         names->sources[entry->source].numbered};
}

const char *catalog_word(const catalog *names, size_t record) {
    return name_table_get(&names->words, names->records[record].word);
}

/* White space would break the lines and columns that names are written in. A genome's may keep spaces. */
static void append_name(buffer *out, const char *name, size_t length, bool keep_spaces) {
    uint8_t *copy = buffer_extend(out, length);
    for (size_t i = 0; copy && i < length; i++)
        copy[i] = is_white(name[i]) && !(keep_spaces && name[i] == ' ') ? '_' : (uint8_t)name[i];
}

static uint64_t add_scratch(catalog *names, name_table *table) {
    const buffer *name = &names->scratch;
    return name->failed ? RLCST_NONE : name_table_add(table, (const char *)name->bytes, name->size);
}

static rlcst_status check_limits(const catalog *names, input_place place, size_t name_length,
                                 rlcst_error *error) {
    if (name_length > NAME_MAX_LENGTH)
        return FAIL_AT(error, RLCST_ERROR_LIMIT, place, "a name is past the limit of %d bytes",
                       NAME_MAX_LENGTH);
    if (names->count == NAME_TABLE_MAX_COUNT)
        return FAIL_AT(error, RLCST_ERROR_LIMIT, place,
                       "the collection is past the limit of %" PRIu64 " records", NAME_TABLE_MAX_COUNT);
    return RLCST_OK;
}

/* Appends "_2", "_3" and so on to the name in the scratch buffer until it is new. */
static uint64_t add_namesake(catalog *names, catalog_source *first) {
    size_t length = names->scratch.size, source = names->source_names.count;
    uint64_t number;
    do {
        char suffix[24];
        int size = snprintf(suffix, sizeof suffix, "_%" PRIu64, ++first->namesakes + 1);
        names->scratch.size = length;
        buffer_append(&names->scratch, suffix, (size_t)size);
        number = add_scratch(names, &names->source_names);
    } while (number < source);
    return number;
}

rlcst_status catalog_add_source(catalog *names, input_place place, const char *name, size_t length,
                                warnings *sink, rlcst_error *error) {
    rlcst_status status = check_limits(names, place, length, error);
    if (status != RLCST_OK)
        return status;
    size_t source = names->source_names.count;
    if (!MEMORY_RESERVE(names->sources, names->source_capacity, source + 1))
        return fail_memory(error);
    names->sources[source] =
        (catalog_source){place.file ? names->files.size : SIZE_MAX, place.numbered,
                         .genome_per = place.file ? RLCST_GENOME_PER_AUTO : RLCST_GENOME_PER_FILE};
    names->current = source;
    if (place.file)
        buffer_append(&names->files, place.file, strlen(place.file) + 1);
    names->scratch.size = 0;
    append_name(&names->scratch, name, length, true);
    uint64_t number = add_scratch(names, &names->source_names);
    bool taken = number < source;
    if (taken)
        number = add_namesake(names, &names->sources[number]);
    if (number == RLCST_NONE || names->files.failed)
        return fail_memory(error);
    if (taken && warn_wanted(sink))
        warn_at(sink, place, "an earlier genome has the same name, so this one is called '%.*s'", NAME_SHOWN,
                name_table_get(&names->source_names, number));
    return RLCST_OK;
}

rlcst_status fail_genome_twice(input_place place, const char *genome, const char *other, rlcst_error *error) {
    return FAIL_INPUT(
        error, place,
        "genome '%.*s' is already in %s; give it another name, or drop the old one with --exclude",
        NAME_SHOWN, genome, other ? other : "the collection");
}

static rlcst_status fail_duplicate(const catalog *names, size_t earlier, size_t record, rlcst_error *error) {
    input_place first = catalog_place(names, earlier);
    bool elsewhere = first.file && names->records[earlier].source != names->records[record].source;
    return FAIL_INPUT(error, catalog_place(names, record),
                      "duplicate record name '%.*s', first at %s %" PRIu64 "%s%s", NAME_SHOWN,
                      catalog_word(names, record), first.numbered ? "record" : "line", first.line,
                      elsewhere ? " of " : "", elsewhere ? first.file : "");
}

/* Two reads of one name are mates if their headers say 1 and 2, or say nothing and follow each other. */
static bool pair_mates(catalog *names, size_t earlier, size_t record, const warnings *sink) {
    catalog_record *one = &names->records[earlier], *other = &names->records[record];
    if (one->source != other->source || one->paired)
        return false;
    if (one->mate == MATE_POSSIBLE && other->mate == MATE_POSSIBLE && earlier + 1 == record) {
        one->mate = MATE_FIRST;
        other->mate = MATE_SECOND;
    }
    one->paired = other->paired = (one->mate == MATE_FIRST && other->mate == MATE_SECOND) ||
                                  (one->mate == MATE_SECOND && other->mate == MATE_FIRST);
    if (one->paired && !names->mates)
        warn_at(
            sink, catalog_place(names, record),
            "duplicate record name '%.*s' is taken for a pair of mates; the names of all mates get /1 or /2",
            NAME_SHOWN, catalog_word(names, record));
    names->mates |= one->paired;
    return one->paired;
}

static bool is_indexed_as(const catalog *names, size_t source, const char *genome) {
    return names->sources[source].indexed && !strcmp(name_table_get(&names->source_names, source), genome);
}

rlcst_status catalog_add_record(catalog *names, const char *name, uint64_t line, rlcst_genome_per genome_per,
                                const warnings *sink, rlcst_error *error) {
    size_t record = names->count, known = names->words.count, length = strlen(name);
    uint32_t source = (uint32_t)names->current;
    if (!MEMORY_RESERVE(names->records, names->capacity, record + 1) ||
        !MEMORY_RESERVE(names->latest, names->latest_capacity, known + 1))
        return fail_memory(error);
    names->records[record] = (catalog_record){source, 0, line, 0, names->announced, false};
    names->announced = MATE_NONE;
    rlcst_status status = check_limits(names, catalog_place(names, record), length, error);
    if (status != RLCST_OK)
        return status;
    bool pansn = genome_per == RLCST_GENOME_PER_PANSN;
    if (pansn && !pansn_prefix(name))
        return FAIL_INPUT(error, catalog_place(names, record),
                          "the name '%.*s' is not of the PanSN form sample#haplotype#contig", NAME_SHOWN,
                          name);
    names->scratch.size = 0;
    append_name(&names->scratch, name, length, false);
    uint64_t word = add_scratch(names, &names->words);
    if (word == RLCST_NONE)
        return fail_memory(error);
    names->records[record].word = (uint32_t)word;
    if (word < known && !pair_mates(names, names->latest[word], record, sink)) {
        if (pansn || names->records[names->latest[word]].source == source)
            return fail_duplicate(names, names->latest[word], record, error);
        size_t other = names->records[names->latest[word]].source;
        if (genome_per == RLCST_GENOME_PER_RECORD &&
            (is_indexed_as(names, other, name) || is_indexed_as(names, source, name)))
            return fail_genome_twice(catalog_place(names, record), name, catalog_file(names, other), error);
        names->collide = true;
    }
    names->latest[word] = (uint32_t)names->count++;
    return RLCST_OK;
}

/* What the genomes of a plain file are, if the options leave that open. */
static rlcst_genome_per settle_genomes(const catalog *names) {
    if (names->source_names.count > 1)
        return RLCST_GENOME_PER_FILE;
    for (size_t record = 0; record < names->count; record++)
        if (!pansn_prefix(catalog_word(names, record)))
            return RLCST_GENOME_PER_RECORD;
    return RLCST_GENOME_PER_PANSN;
}

static const char *source_name(const catalog *names, size_t record) {
    return name_table_get(&names->source_names, names->records[record].source);
}

/* Puts "source#" before every name if some collide, and "/1" or "/2" after those of mates. Even these names
 * can be equal, where a word holds such marks itself. */
static rlcst_status qualify_names(catalog *names, name_table *qualified, rlcst_error *error) {
    name_table_free(qualified);
    for (size_t record = 0; record < names->count; record++) {
        const char *source = source_name(names, record), *word = catalog_word(names, record);
        names->scratch.size = 0;
        if (names->collide) {
            append_name(&names->scratch, source, strlen(source), false);
            buffer_append(&names->scratch, "#", 1);
        }
        buffer_append(&names->scratch, word, strlen(word));
        if (names->records[record].paired)
            buffer_append(&names->scratch, names->records[record].mate == MATE_FIRST ? "/1" : "/2", 2);
        uint64_t number = add_scratch(names, qualified);
        if (number == RLCST_NONE)
            return fail_memory(error);
        if (number < record)
            return fail_duplicate(names, number, record, error);
    }
    return RLCST_OK;
}

/* Mates collide by their full names, which are all that an index knows of them. */
static rlcst_status rename_records(catalog *names, name_table *renamed, rlcst_error *error) {
    if (names->mates) {
        rlcst_error trial;
        names->collide = false;
        rlcst_status status = qualify_names(names, renamed, &trial);
        if (status != RLCST_ERROR_INPUT)
            return status == RLCST_OK ? status : fail_memory(error);
    }
    names->collide = true;
    return qualify_names(names, renamed, error);
}

static bool write_record(const catalog *names, size_t record, const char *name, rlcst_genome_per genome_per,
                         name_table *genomes, records_section *out) {
    const char *genome = genome_per == RLCST_GENOME_PER_FILE ? source_name(names, record) : name;
    size_t length = genome_per == RLCST_GENOME_PER_PANSN ? pansn_prefix(genome) : strlen(genome);
    uint64_t known = genomes->count;
    uint64_t number = name_table_add(genomes, genome, length);
    if (number == RLCST_NONE)
        return false;
    if (number == known)
        buffer_append(&out->names, name_table_get(genomes, number), length + 1);
    buffer_append(&out->names, name, strlen(name) + 1);
    buffer_put_varint(&out->shapes, known - number);
    buffer_put_varint(&out->shapes, names->records[record].length);
    return !out->names.failed && !out->shapes.failed;
}

rlcst_status catalog_write(catalog *names, rlcst_genome_per genome_per, records_section *out,
                           rlcst_error *error) {
    name_table qualified = {0}, genomes = {0};
    bool renamed = names->collide || names->mates;
    rlcst_status status = renamed ? rename_records(names, &qualified, error) : RLCST_OK;
    rlcst_genome_per of_plain_files = settle_genomes(names);
    for (size_t record = 0; status == RLCST_OK && record < names->count; record++) {
        const char *name = name_table_get(renamed ? &qualified : &names->words, record);
        rlcst_genome_per rule =
            genome_per ? genome_per : names->sources[names->records[record].source].genome_per;
        if (!write_record(names, record, name, rule ? rule : of_plain_files, &genomes, out))
            status = fail_memory(error);
    }
    name_table_free(&qualified);
    name_table_free(&genomes);
    return status;
}

void catalog_free(catalog *names) {
    buffer_free(&names->files);
    name_table_free(&names->source_names);
    free(names->sources);
    name_table_free(&names->words);
    free(names->latest);
    free(names->records);
    buffer_free(&names->scratch);
    *names = (catalog){0};
}
