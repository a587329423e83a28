#include "rlbwt/construct/pfp/dictionary.h"

#include <xxhash.h>

enum { FIRST_SLOT_COUNT = 256 };

uint32_t phrase_hash(phrase of) {
    return (uint32_t)XXH3_64bits(of.letters, of.length) + of.flags;
}

uint32_t pfp_dictionary_find(const pfp_dictionary *phrases, phrase wanted, uint32_t hash) {
    if (!phrases->slots)
        return PFP_NO_PHRASE;
    uint64_t mask = phrases->slot_count - 1;
    for (uint64_t at = hash & mask; phrases->slots[at]; at = (at + 1) & mask) {
        uint32_t number = (uint32_t)phrases->slots[at] - 1;
        if (phrases->slots[at] >> 32 == hash && pfp_dictionary_holds(phrases, number, wanted))
            return number;
    }
    return PFP_NO_PHRASE;
}

static void put_entry(uint64_t *slots, uint64_t slot_count, uint64_t entry) {
    uint64_t at = entry >> 32 & (slot_count - 1);
    while (slots[at])
        at = (at + 1) & (slot_count - 1);
    slots[at] = entry;
}

static bool grow_table(pfp_dictionary *phrases) {
    uint64_t count = max_u64(2 * phrases->slot_count, FIRST_SLOT_COUNT);
    uint64_t *slots = memory_zeroed(count, sizeof *slots);
    if (!slots)
        return false;
    for (uint64_t at = 0; at < phrases->slot_count; at++)
        if (phrases->slots[at])
            put_entry(slots, count, phrases->slots[at]);
    free(phrases->slots);
    phrases->slots = slots;
    phrases->slot_count = count;
    return true;
}

uint32_t pfp_dictionary_add(pfp_dictionary *phrases, phrase wanted, uint32_t hash) {
    uint32_t found = pfp_dictionary_find(phrases, wanted, hash);
    if (found != PFP_NO_PHRASE)
        return found;
    uint64_t number = phrases->text.segments;
    if (3 * number >= 2 * phrases->slot_count && !grow_table(phrases))
        return PFP_NO_PHRASE;
    uint8_t *flags = buffer_extend(&phrases->flags, 1);
    if (!flags || !plain_text_add(&phrases->text, wanted.letters, wanted.length) ||
        !plain_text_terminate(&phrases->text))
        return PFP_NO_PHRASE;
    *flags = (uint8_t)wanted.flags;
    put_entry(phrases->slots, phrases->slot_count, (uint64_t)hash << 32 | (number + 1));
    return (uint32_t)number;
}

void pfp_dictionary_seal(pfp_dictionary *phrases) {
    free(phrases->slots);
    phrases->slots = NULL;
    phrases->slot_count = 0;
}

void pfp_dictionary_free(pfp_dictionary *phrases) {
    plain_text_free(&phrases->text);
    buffer_free(&phrases->flags);
    pfp_dictionary_seal(phrases);
}
