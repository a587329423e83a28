#include "grammar/text/fingerprint.h"

#include "support/base/memory.h"

#include <rlcst/search.h>

enum { PRIME_BITS = 61, POOL_STRIDE = 16 };

static uint64_t add(uint64_t a, uint64_t b) {
    return a + b >= RLCST_FINGERPRINT_PRIME ? a + b - RLCST_FINGERPRINT_PRIME : a + b;
}

static uint64_t subtract(uint64_t a, uint64_t b) {
    return add(a, b ? RLCST_FINGERPRINT_PRIME - b : 0);
}

static uint64_t multiply(uint64_t a, uint64_t b) {
    __uint128_t product = (__uint128_t)a * b;
    return add((uint64_t)product & RLCST_FINGERPRINT_PRIME, (uint64_t)(product >> PRIME_BITS));
}

static uint64_t times_power(const fingerprinter *prints, uint64_t value, uint64_t exponent) {
    for (unsigned digit = 0; exponent > 0; digit++, exponent >>= 8)
        value = multiply(value, prints->powers[digit][exponent & 255]);
    return value;
}

/* 1 + ratio + ... + ratio^(terms - 1), by doubling. */
static uint64_t geometric_sum(uint64_t ratio, uint64_t terms) {
    uint64_t sum = 0, power = 1;
    for (unsigned bit = bit_width(terms); bit-- > 0;) {
        sum = multiply(sum, add(power, 1));
        power = multiply(power, power);
        if (terms >> bit & 1) {
            sum = add(sum, power);
            power = multiply(power, ratio);
        }
    }
    return sum;
}

uint64_t fingerprint_append(const fingerprinter *prints, uint64_t fingerprint, uint8_t letter) {
    return add(multiply(fingerprint, prints->powers[0][1]), letter + 1U);
}

static uint64_t append_pool(const fingerprinter *prints, uint64_t fingerprint, uint64_t from, uint64_t to) {
    for (; from < to; from++)
        fingerprint = fingerprint_append(prints, fingerprint,
                                         prints->text->letters[packed_get(&prints->text->pool, from)]);
    return fingerprint;
}

static uint64_t pool_prefix(const fingerprinter *prints, uint64_t length) {
    return append_pool(prints, prints->pool_prefixes[length / POOL_STRIDE], length - length % POOL_STRIDE,
                       length);
}

/* Reads the differences of the phrases that start in the prefix, and no others. */
static uint64_t text_prefix(const fingerprinter *prints, uint64_t length) {
    const text_grammar *text = prints->text;
    uint64_t sum = 0;
    while (length > 0) {
        uint64_t phrase = text_phrase_of(text, length - 1), difference = prints->differences[phrase];
        uint64_t start = phrase_start(text, phrase), source = phrase_source(text, phrase);
        uint64_t taken = length - start;
        if (source < text->pool.count)
            return add(add(sum, times_power(prints, difference, taken)), pool_prefix(prints, source + taken));
        source -= text->pool.count;
        uint64_t period = start - source;
        if (taken > period) {
            /* Each turn through a power adds the difference once more. */
            uint64_t turns = divide_up(taken, period);
            difference = multiply(difference, geometric_sum(times_power(prints, 1, period), turns));
            taken -= (turns - 1) * period;
        }
        sum = add(sum, times_power(prints, difference, taken));
        length = source + taken;
    }
    return sum;
}

uint64_t fingerprint_range(const fingerprinter *prints, uint64_t position, uint64_t length) {
    return subtract(text_prefix(prints, position + length),
                    times_power(prints, text_prefix(prints, position), length));
}

bool fingerprinter_init(fingerprinter *prints, const text_grammar *text, uint64_t base) {
    prints->text = text;
    prints->differences = memory_array(text->phrase_count, sizeof(uint64_t));
    prints->pool_prefixes = memory_array(text->pool.count / POOL_STRIDE + 1, sizeof(uint64_t));
    if (!prints->differences || !prints->pool_prefixes)
        return false;
    for (unsigned digit = 0; digit < POWER_DIGITS; digit++) {
        uint64_t *powers = prints->powers[digit];
        powers[0] = 1;
        for (unsigned i = 1; i < 256; i++)
            powers[i] = multiply(powers[i - 1], base);
        base = multiply(powers[255], base);
    }
    prints->pool_prefixes[0] = 0;
    for (uint64_t i = 0; i < text->pool.count / POOL_STRIDE; i++)
        prints->pool_prefixes[i + 1] =
            append_pool(prints, prints->pool_prefixes[i], i * POOL_STRIDE, (i + 1) * POOL_STRIDE);
    for (uint64_t phrase = 0; phrase < text->phrase_count; phrase++) {
        uint64_t source = phrase_source(text, phrase), pooled = text->pool.count;
        prints->differences[phrase] =
            subtract(text_prefix(prints, phrase_start(text, phrase)),
                     source < pooled ? pool_prefix(prints, source) : text_prefix(prints, source - pooled));
    }
    return true;
}

void fingerprinter_free(fingerprinter *prints) {
    free(prints->differences);
    free(prints->pool_prefixes);
}
