/* The marks are those of a Wichmann ruler, which measures every distance up to half the period (Colbourn and
 * Ling, 2000). */
#include "rlbwt/construct/sort/cover.h"

static unsigned ruler_order(unsigned period) {
    unsigned order = 0;
    while (24 * order * order + 36 * order + 13 < period)
        order++;
    return order;
}

uint64_t cover_sample_count(unsigned period, uint64_t length) {
    return divide_up(length, period) * (6 * ruler_order(period) + 4);
}

void cover_init(cover *samples, unsigned period) {
    assert(period >= COVER_LEAST_PERIOD && period <= COVER_MOST_PERIOD && count_bits(period) == 1);
    unsigned r = ruler_order(period);
    const struct {
        unsigned gap, times;
    } gaps[] = {{1, r}, {r + 1, 1}, {2 * r + 1, r}, {4 * r + 3, 2 * r + 1}, {2 * r + 2, r + 1}, {1, r}};
    *samples = (cover){period, lowest_bit(period), .mark_count = 1, .bits = {1}};
    for (unsigned i = 0, place = 0; i < COUNT_OF(gaps); i++)
        for (unsigned time = 0; time < gaps[i].times; time++) {
            place += gaps[i].gap;
            samples->bits[place / 64] |= (uint64_t)1 << place % 64;
            samples->mark_at[place] = (uint8_t)samples->mark_count;
            samples->marks[samples->mark_count++] = (uint16_t)place;
        }
    for (unsigned from = 0; from < samples->mark_count; from++)
        for (unsigned to = 0; to < samples->mark_count; to++)
            samples->first_mark[(period + samples->marks[to] - samples->marks[from]) % period] =
                samples->marks[from];
}
