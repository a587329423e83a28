#include "rlbwt/construct/pfp/dictionary.h"

#include <xxhash.h>

enum { FIRST_SLOT_COUNT = 256 };

uint32_t phrase_hash(phrase of) {
    return (uint32_t)XXH3_64bits(of.letters, of.length) + of.flags;
}

/* The first slot from `at` on that is empty or has that hash. */
static ALWAYS_INLINE uint64_t probe(const pfp_dictionary *phrases, uint64_t at, uint32_t hash) {
    const uint64_t *slots = phrases->slots.bytes;
    for (at &= phrases->slot_count - 1; slots[at] && slots[at] >> 32 != hash;)
        at = (at + 1) & (phrases->slot_count - 1);
    return at;
}

/* PFP_NO_PHRASE for an empty slot. */
static uint32_t number_in(const pfp_dictionary *phrases, uint64_t slot) {
    return (uint32_t)((const uint64_t *)phrases->slots.bytes)[slot] - 1;
}

void pfp_dictionary_look_up(const pfp_dictionary *phrases, const phrase *wanted, const uint32_t *hashes,
                            size_t count, uint32_t *numbers) {
    for (size_t i = 0; i < count; i++)
        pfp_dictionary_prefetch(phrases, hashes[i]);
    for (size_t i = 0; i < count; i++) {
        numbers[i] =
            phrases->count ? number_in(phrases, probe(phrases, hashes[i], hashes[i])) : PFP_NO_PHRASE;
        if (numbers[i] != PFP_NO_PHRASE)
            __builtin_prefetch(pfp_dictionary_starts(phrases, numbers[i]));
    }
    for (size_t i = 0; i < count; i++)
        if (numbers[i] != PFP_NO_PHRASE) {
            phrase held = pfp_dictionary_get(phrases, numbers[i]);
            __builtin_prefetch(held.letters);
            __builtin_prefetch(held.letters + held.length / 2);
            __builtin_prefetch(held.letters + held.length);
        }
    for (size_t i = 0; i < count; i++)
        if (!pfp_dictionary_holds(phrases, numbers[i], wanted[i]))
            numbers[i] = PFP_NO_PHRASE;
}

static bool grow_table(pfp_dictionary *phrases) {
    uint64_t count = max_u64(2 * phrases->slot_count, FIRST_SLOT_COUNT);
    pages grown = {0};
    uint64_t *slots = pages_create(&grown, phrases->work, count, sizeof *slots);
    if (!slots)
        return false;
    const uint64_t *old = phrases->slots.bytes;
    for (uint64_t i = 0; i < phrases->slot_count; i++) {
        uint64_t at = old[i] >> 32 & (count - 1);
        while (old[i] && slots[at])
            at = (at + 1) & (count - 1);
        slots[at] |= old[i];
    }
    pages_free(&phrases->slots);
    phrases->slots = grown;
    phrases->slot_count = count;
    return true;
}

uint32_t pfp_dictionary_add(pfp_dictionary *phrases, phrase wanted, uint32_t hash) {
    uint64_t number = phrases->count, start = phrases->symbols;
    if (3 * number >= 2 * phrases->slot_count && !grow_table(phrases))
        return PFP_NO_PHRASE;
    uint64_t at = probe(phrases, hash, hash);
    for (; number_in(phrases, at) != PFP_NO_PHRASE; at = probe(phrases, at + 1, hash))
        if (pfp_dictionary_holds(phrases, number_in(phrases, at), wanted))
            return number_in(phrases, at);
    if (!pages_reserve(&phrases->letters, phrases->work, start + wanted.length + phrases->letter_size) ||
        !pages_reserve(&phrases->starts, phrases->work, (number + 2) * sizeof(uint64_t)))
        return PFP_NO_PHRASE;
    memcpy((uint8_t *)phrases->letters.bytes + start, wanted.letters, wanted.length);
    phrases->symbols += wanted.length + phrases->letter_size;
    uint64_t *starts = phrases->starts.bytes, *slots = phrases->slots.bytes;
    starts[number] |= wanted.flags;
    starts[number + 1] = phrases->symbols << PHRASE_FLAG_BITS;
    slots[at] = (uint64_t)hash << 32 | ++phrases->count;
    return (uint32_t)number;
}

void pfp_dictionary_mark_bytes(const pfp_dictionary *phrases, uint64_t occurs[256]) {
    for (uint64_t number = 0; number < phrases->count; number++) {
        phrase of = pfp_dictionary_get(phrases, number);
        for (uint64_t i = 0; i < of.length; i++)
            occurs[of.letters[i]] = 1;
    }
}

void pfp_dictionary_seal(pfp_dictionary *phrases) {
    pages_free(&phrases->slots);
    phrases->slot_count = 0;
}

void pfp_dictionary_free(pfp_dictionary *phrases) {
    pages_free(&phrases->letters);
    pages_free(&phrases->starts);
    pfp_dictionary_seal(phrases);
}
