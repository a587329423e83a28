#include "tests/support/tampering.h"

#include "cst/index/index.h"
#include "tests/support/indexing.h"

#include <xxhash.h>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(bytes, size) ((void)0)
#endif

enum { HEADER_SIZE = 32, ENTRY_SIZE = 48, ALIGNMENT = 64, GUARD_SIZE = 2048 };

rlcst_build_options variant_options(unsigned variant) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.threads = 1;
    if (variant >= FIRST_LZ_VARIANT) {
        /* Short skips leave most primary occurrences to the grid. */
        options.kind = RLCST_KIND_LZ;
        options.lz_variant = variant == FIRST_LZ_VARIANT ? RLCST_LZ_FULL : RLCST_LZ_BIDIRECTIONAL;
        options.lz_skip = variant == FIRST_LZ_VARIANT ? 3 : 0;
        options.lz_skip_given = true;
        return options;
    }
    options.bidirectional = variant > RLCST_KIND_FM;
    options.kind = (rlcst_kind)(options.bidirectional ? variant - RLCST_KIND_FM - 1 : variant);
    return options;
}

/* `gap` more bytes follow each section. */
static buffer lay_out(const container *sections, uint32_t format_version, size_t gap) {
    buffer file = {0};
    size_t front = HEADER_SIZE + sections->count * ENTRY_SIZE;
    buffer_extend(&file, front);
    for (size_t i = 0; i < sections->count; i++) {
        const section *part = &sections->sections[i];
        buffer_align(&file, ALIGNMENT);
        uint64_t fields[] = {part->version | (uint64_t)part->optional << 32, file.size, part->size,
                             XXH3_64bits(part->bytes, part->size)};
        buffer_append(&file, part->bytes, part->size);
        require(buffer_extend(&file, gap));
        uint8_t *entry = file.bytes + HEADER_SIZE + i * ENTRY_SIZE;
        memcpy(entry, part->name, SECTION_NAME_SIZE);
        memcpy(entry + SECTION_NAME_SIZE, fields, sizeof fields);
    }
    buffer_align(&file, ALIGNMENT);
    require(buffer_extend(&file, BUFFER_SLACK));
    store_u64(file.bytes, load_u64("\x89RLCST\r\n"));
    store_u64(file.bytes + 8, format_version | sections->count << 32);
    store_u64(file.bytes + 16, file.size);
    store_u64(file.bytes + 24, XXH3_64bits(file.bytes, front));
    return file;
}

buffer file_of(const container *sections, uint32_t format_version) {
    return lay_out(sections, format_version, 0);
}

/* Swaps a few letters within each record, which keeps its segments and every letter's count. */
static void shuffle_letters(sample *input, uint64_t seed) {
    for (size_t i = 0; i < 3 * input->count; i++) {
        sample_record *record = &input->records[i / 3];
        char *a = &record->letters[random_below(&seed, record->length)];
        char *b = &record->letters[random_below(&seed, record->length)];
        char letter = *a;
        if (input->alphabet != RLCST_ALPHABET_DNA || (strchr("ACGT", *a) && strchr("ACGT", *b))) {
            *a = *b;
            *b = letter;
        }
    }
}

victims victims_make(void) {
    /* DNA with N and lower case, proteins, and tandem repeats, which make powers in the grammars. */
    static const unsigned numbers[] = {8, 9, 5};
    victims all;
    for (unsigned i = 0; i < VICTIM_COUNT; i++) {
        unsigned number = numbers[i / VARIANT_COUNT];
        sample input = sample_make(number, 400);
        rlcst_build_options options = variant_options(i % VARIANT_COUNT);
        options.both_strands = number == 5;
        /* The first tree is all grammars, and the others hold every other form between them. */
        static const unsigned mixes[] = {0, 55, 39, 9, 30, 47};
        tree_forms forms = forms_mix(mixes[i / VARIANT_COUNT * 2 + options.bidirectional]);
        all.indexes[i] = sample_index_in(&input, &options, &forms);
        shuffle_letters(&input, i);
        all.twins[i] = sample_index_in(&input, &options, &forms);
        sample_free(&input);
    }
    return all;
}

void victims_free(victims *all) {
    for (size_t i = 0; i < VICTIM_COUNT; i++) {
        rlcst_close(all->indexes[i]);
        rlcst_close(all->twins[i]);
    }
}

/* `bytes` holds the section, with room for its twin and for slack. */
static void apply_edit(section *part, uint8_t *bytes, const section *twin, const uint8_t edit[EDIT_SIZE]) {
    size_t at = (edit[2] | (size_t)edit[3] << 8) % (part->size + 1);
    uint8_t *word = bytes + at / 8 * 8, value = edit[4];
    switch (edit[1] % 10) {
    case 0:
    case 1:
        bytes[at] ^= (uint8_t)(1 << value % 8);
        break;
    case 2:
        bytes[at] = value;
        break;
    case 3:
        bytes[at] = (uint8_t)(bytes[at] + (value % 2 ? 1 : -1));
        break;
    case 4:
        store_u64(word, ((uint64_t)1 << value % 64) - edit[5] % 3);
        break;
    case 5:
        memset(bytes + at, value % 2 ? 0xff : 0, min_u64(edit[5] % 16 + 1, part->size - at));
        break;
    case 6:
        memmove(bytes + at, bytes + (at + value) % (part->size + 1), edit[5] % 8 + 1);
        break;
    case 7:
        part->size = value % 4 ? part->size : at;
        store_u64(word, load_u64(word) + edit[5] - 128);
        break;
    default:
        part->size = twin->size;
        /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the container owns the bytes, and frees them. */
        memcpy(bytes, twin->bytes, twin->size);
    }
}

rlcst_status open_tampered(const victims *all, const uint8_t *script, size_t size, rlcst_index **index) {
    size_t victim = size ? script[0] % VICTIM_COUNT : 0;
    container sections = all->indexes[victim]->file;
    const container *twin = &all->twins[victim]->file;
    require(sections.count > 0 && twin->count == sections.count);
    size_t room = max_u64(container_size(&sections), container_size(twin));
    uint8_t *copies = must_allocate(sections.count, room);
    for (size_t i = 0; i < sections.count; i++) {
        section *part = &sections.sections[i];
        part->bytes = memcpy(copies + i * room, part->bytes, part->size);
    }
    for (size_t at = 1; at + EDIT_SIZE <= size; at += EDIT_SIZE) {
        size_t i = script[at] % sections.count;
        apply_edit(&sections.sections[i], copies + i * room, &twin->sections[i], script + at);
    }
    buffer file = lay_out(&sections, 1, BUFFER_SLACK + GUARD_SIZE);
    free(copies);
    rlcst_status status = rlcst_open_memory(file.bytes, file.size, index, NULL);
    buffer_free(&file);
    for (size_t i = 0; status == RLCST_OK && i < (*index)->file.count; i++)
        ASAN_POISON_MEMORY_REGION(
            (*index)->file.sections[i].bytes + (*index)->file.sections[i].size + BUFFER_SLACK, GUARD_SIZE);
    return status;
}
