/* Writes a simulated genome as FASTA, with what makes a mammal's hard to index: families of interspersed
 * repeats of every age, recent duplications, satellite arrays, microsatellites, telomeres and gaps. With a
 * number of a record, it writes a mutated copy of that record alone. The output depends on the arguments
 * only. */
#include "support/base/bits.h"
#include "tests/bench/probe.h"

#include <stdio.h>
#include <stdlib.h>

enum { RECORDS = 24, LINE = 80, MUTATION_SPACING = 1000 };
enum { FAMILIES = 40, SHORT_REPEAT = 300, LONG_REPEAT = 6000, MONOMER = 171, MOST_MONOMERS = 16 };

typedef struct record {
    char *letters;
    uint64_t length, end; /* nothing is added past `end` */
    uint64_t seed;
} record;

typedef struct ancestors {
    char families[FAMILIES][LONG_REPEAT], monomer[MONOMER];
} ancestors;

static uint64_t between(record *to, uint64_t least, uint64_t most) {
    return least + probe_random(&to->seed, most - least + 1);
}

static void add_random(record *to, uint64_t count) {
    for (count = min_u64(count, to->end - to->length); count > 0; count--)
        to->letters[to->length++] = "ACGT"[probe_random(&to->seed, 4)];
}

/* One letter in about `spacing` is drawn anew. A source that runs into the copy makes a tandem repeat. */
static void add_copy(record *to, const char *source, uint64_t count, uint64_t spacing) {
    for (uint64_t i = 0, next = between(to, 0, 2 * spacing); i < count && to->length < to->end; i++) {
        if (i == next) {
            add_random(to, 1);
            next += between(to, 1, 2 * spacing);
        } else {
            to->letters[to->length++] = source[i];
        }
    }
}

/* Repeats the last `unit` letters. */
static void add_tandem(record *to, uint64_t unit, uint64_t count, uint64_t spacing) {
    if (to->length >= unit)
        add_copy(to, to->letters + to->length - unit, count, spacing);
}

static void add_gap(record *to, uint64_t count) {
    count = min_u64(count, to->end - to->length);
    memset(to->letters + to->length, 'N', count);
    to->length += count;
}

static void add_telomere(record *to, const char *unit, uint64_t count) {
    add_copy(to, unit, strlen(unit), UINT32_MAX);
    add_tandem(to, strlen(unit), count, UINT32_MAX);
}

/* A quarter of the families are short and the rest long, but mostly cut off. The later ones are younger. */
static void add_interspersed(record *to, const ancestors *from) {
    bool is_short = between(to, 0, 2) > 0;
    uint64_t family = is_short ? 4 * between(to, 0, FAMILIES / 4 - 1) : between(to, 0, FAMILIES - 1) | 1;
    uint64_t length = is_short ? SHORT_REPEAT : between(to, 100, between(to, 100, LONG_REPEAT));
    add_copy(to, from->families[family] + (is_short ? 0 : LONG_REPEAT - length), length,
             3 + family * family * family / 3000);
}

/* About 8% of an arm are interspersed repeats and 1% duplications. That is less than in a human, so that
 * 3.1 Gbp have more than 2^31 runs. */
static void add_arm(record *to, const ancestors *from, uint64_t end) {
    for (to->end = end; to->length < end;) {
        add_random(to, between(to, 10, 13000));
        uint64_t kind = between(to, 0, 9999), length = between(to, 1000, 100000);
        if (kind < 2)
            add_gap(to, length / 2);
        else if (kind < 12 && to->length > length)
            add_copy(to, to->letters + between(to, 0, to->length - length), length, between(to, 20, 2000));
        else if (kind < 2000)
            add_tandem(to, between(to, 1, 6), between(to, 12, 150), 100);
        else
            add_interspersed(to, from);
    }
}

/* Diverged monomers make a unit of higher order, which is then repeated almost exactly. */
static void add_centromere(record *to, const ancestors *from, uint64_t end) {
    to->end = end;
    uint64_t monomers = between(to, 2, MOST_MONOMERS);
    for (uint64_t i = 0; i < monomers; i++)
        add_copy(to, from->monomer, MONOMER, 4);
    for (const char *unit = to->letters + to->length - min_u64(monomers * MONOMER, to->length);
         to->length < end;)
        add_copy(to, unit, monomers * MONOMER, 300);
}

static void make_record(record *to, const ancestors *from, uint64_t length) {
    uint64_t telomere = min_u64(length / 100, 10000), centre = length / 5 * 2;
    to->end = length;
    add_telomere(to, "CCCTAA", telomere);
    add_arm(to, from, centre);
    add_centromere(to, from, centre + length / 100);
    to->end = length;
    add_gap(to, length / 400);
    add_arm(to, from, length - telomere);
    to->end = length;
    add_telomere(to, "TTAGGG", telomere);
}

/* The first record is about five times as long as the last, as in a human. */
static uint64_t record_length(uint64_t total, uint64_t number) {
    return total / ((uint64_t)RECORDS * (RECORDS + 11) / 2) * (RECORDS + 6 - number);
}

static void write_record(const record *made, const char *prefix, uint64_t number) {
    printf(">%s%u\n", prefix, (unsigned)number);
    for (uint64_t at = 0; at < made->length; at += LINE) {
        fwrite(made->letters + at, 1, min_u64(made->length - at, LINE), stdout);
        putchar('\n');
    }
}

static void mutate(record *made) {
    for (uint64_t at = 0; (at += between(made, 1, 2 * MUTATION_SPACING)) < made->length;)
        if (made->letters[at] != 'N')
            made->letters[at] = made->letters[at] == 'A' ? 'G' : 'A';
}

int main(int count, char **arguments) {
    uint64_t total = count > 1 ? strtoull(arguments[1], NULL, 10) : 0;
    uint64_t copied = count > 2 ? strtoull(arguments[2], NULL, 10) : 0;
    if (count > 3 || total < 1000000 || (count == 3 && (copied < 1 || copied > RECORDS))) {
        fputs("usage: bench_genome LETTERS [RECORD], with a million letters or more and a record from 1 to "
              "24\n",
              stderr);
        return 2;
    }
    static ancestors from;
    add_random(&(record){(char *)&from, 0, sizeof from, 0}, sizeof from);
    char *letters = malloc(record_length(total, 1));
    if (!letters) {
        perror("bench_genome");
        return 1;
    }
    for (uint64_t number = copied ? copied : 1; number <= (copied ? copied : RECORDS); number++) {
        record made = {letters, .seed = mix_u64(number)};
        make_record(&made, &from, record_length(total, number));
        if (copied)
            mutate(&made);
        write_record(&made, copied ? "copy" : "chr", number);
    }
    free(letters);
    return fflush(stdout) != 0 || ferror(stdout);
}
