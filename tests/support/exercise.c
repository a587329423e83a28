#include "tests/support/exercise.h"

#include "tests/support/testing.h"

#include <stdio.h>

enum { PATTERNS = 6, MAX_PATTERN = 80, NODES = 8, CELLS = 40, MAX_RESULTS = 3000, MAX_ANALYSED = 20000 };

/* cmocka's asserts belong to the main thread, and a fuzzer has none. */
#define expect(condition)                                                                                    \
    ((condition) ? (void)0                                                                                   \
                 : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #condition), abort()))

typedef struct probe {
    const rlcst_index *index;
    uint64_t length, seed, digest, results;
    char letters[PATTERNS][MAX_PATTERN];
    rlcst_pattern patterns[PATTERNS];
} probe;

static uint64_t note(probe *p, uint64_t value) {
    p->digest = mix_u64(p->digest + 1) ^ value;
    return value;
}

static void note_bytes(probe *p, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        note(p, (uint8_t)bytes[i]);
}

static void note_cell(probe *p, uint64_t value) {
    expect(note(p, value) < p->length || value == RLCST_NONE);
}

static rlcst_node note_node(probe *p, rlcst_node node) {
    expect(note(p, node.lo) <= note(p, node.hi) && node.hi <= p->length);
    return node;
}

static void note_place(probe *p, rlcst_place place) {
    expect(note(p, place.record) < rlcst_record_count(p->index) || place.record == RLCST_NONE);
    note(p, place.record == RLCST_NONE ? 0 : place.offset * 2 + place.reverse);
}

/* What a callback returns: a hostile index may claim any number of results. */
static int enough(probe *p) {
    return ++p->results % MAX_RESULTS == 0;
}

/* Now and then just out of range. */
static uint64_t pick(probe *p, uint64_t count) {
    return random_below(&p->seed, count + 1 + count / 32);
}

/* Patterns from the text, short and long, a few with a letter changed. */
static void probe_init(probe *p, const rlcst_index *index, uint64_t seed) {
    *p = (probe){.index = index, .length = rlcst_length(index), .seed = seed};
    for (size_t i = 0; i < PATTERNS; i++) {
        size_t wanted = 1 + random_below(&p->seed, i % 2 ? MAX_PATTERN : 5);
        size_t length = rlcst_extract_text(index, pick(p, p->length), wanted, p->letters[i]);
        expect(length <= wanted);
        note_bytes(p, p->letters[i], length);
        if (i % 3 == 2)
            p->letters[i][length / 2] = 'G';
        p->patterns[i] = (rlcst_pattern){p->letters[i], length};
    }
}

/* ---- Any kind ---- */

static void probe_records(probe *p) {
    const rlcst_index *index = p->index;
    uint64_t record = pick(p, rlcst_record_count(index)), length = rlcst_record_length(index, record);
    const char *name = rlcst_record_name(index, record);
    note(p, name ? rlcst_find_record(index, name) : 0);
    uint64_t genome = note(p, rlcst_record_genome(index, record));
    note(p, rlcst_record_offset(index, record) + rlcst_genome_length(index, genome));
    note(p, name ? strlen(rlcst_genome_name(index, genome)) : 0);
    char letters[4 * MAX_PATTERN];
    uint64_t offset = random_below(&p->seed, length);
    size_t count = min_u64(length - offset, sizeof letters);
    if (note(p, rlcst_extract(index, record, offset, count, letters, NULL)) == RLCST_OK)
        note_bytes(p, letters, count);
    rlcst_place place;
    if (rlcst_place_of(index, pick(p, p->length), 3, &place)) {
        note_place(p, place);
        note_cell(p, rlcst_position_of(index, place, 3));
    }
    uint64_t segment = rlcst_segment_of(index, pick(p, p->length));
    note_cell(p, rlcst_segment_start(index, segment));
    note_cell(p, rlcst_segment_end(index, segment));
}

static int on_positions(void *context, const uint64_t *positions, size_t count) {
    probe *p = context;
    for (size_t i = 0; i < count; i++)
        expect(note(p, positions[i]) < p->length);
    p->results += MAX_RESULTS / 4 - 1 - p->results % (MAX_RESULTS / 4);
    return enough(p);
}

static int on_hit(void *context, const rlcst_hit *hit) {
    note_place(context, hit->place);
    return enough(context);
}

static void probe_search(probe *p) {
    uint64_t counts[PATTERNS];
    rlcst_node rows[PATTERNS];
    rlcst_count_batch(p->index, p->patterns, PATTERNS, counts);
    rlcst_find_batch(p->index, p->patterns, PATTERNS, rows);
    for (size_t i = 0; i < PATTERNS; i++) {
        rlcst_pattern pattern = p->patterns[i];
        note_node(p, rows[i]);
        note_node(p, rlcst_find(p->index, pattern.letters, pattern.length));
        expect(note(p, counts[i]) <= p->length);
        note(p, rlcst_locate(p->index, pattern.letters, pattern.length, on_positions, p, NULL));
        note_cell(p, rlcst_toehold(p->index, pattern.letters, pattern.length));
        note_cell(p, rlcst_phi(p->index, pick(p, p->length)));
        note_cell(p, rlcst_phi_inverse(p->index, pick(p, p->length)));
        note(p, rlcst_plcp(p->index, pick(p, p->length)));
    }
    rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
    options.both_strands = rlcst_alphabet_of(p->index) == RLCST_ALPHABET_DNA;
    options.mismatches = (unsigned)random_below(&p->seed, 3);
    options.max_hits = 20;
    options.degenerate = options.both_strands;
    options.circular = random_below(&p->seed, 2);
    rlcst_pattern patterns[] = {p->patterns[0], p->patterns[1]};
    if (options.degenerate && random_below(&p->seed, 2))
        patterns[1] = (rlcst_pattern){"AYNNNNNNGNN", 11};
    if (note(p, rlcst_count_hits(p->index, patterns, 2, &options, counts, NULL)) == RLCST_OK)
        note(p, counts[0] + counts[1]);
    note(p, rlcst_locate_hits(p->index, patterns, 2, &options, on_hit, p, NULL));
}

static void probe_cursor(probe *p) {
    rlcst_cursor cursor;
    if (rlcst_cursor_start(p->index, &cursor, NULL) != RLCST_OK)
        return;
    const uint8_t *letters = (const uint8_t *)p->letters[1];
    for (size_t lo = p->patterns[1].length / 2, hi = lo; lo > 0; note_node(p, cursor.rows)) {
        note(p, rlcst_cursor_extend_left(p->index, &cursor, letters[--lo]));
        note(p, rlcst_cursor_extend_right(p->index, &cursor, letters[hi++]));
    }
    note(p, rlcst_cursor_count(p->index, &cursor));
    note(p, rlcst_cursor_locate(p->index, &cursor, on_positions, p, NULL));
}

static void probe_fingerprints(probe *p) {
    rlcst_fingerprints *prints;
    if (rlcst_fingerprints_create(p->index, 1000003, &prints, NULL) != RLCST_OK)
        return;
    for (size_t i = 0; i < PATTERNS; i++)
        note(p, rlcst_fingerprint_text(prints, pick(p, p->length), pick(p, MAX_PATTERN)));
    rlcst_fingerprints_free(prints);
}

static void probe_graph(probe *p, const rlcst_cdawg *graph) {
    uint64_t nodes = rlcst_cdawg_node_count(graph);
    uint64_t node = rlcst_cdawg_locus(graph, p->letters[0], p->patterns[0].length, NULL);
    char label[MAX_PATTERN];
    for (rlcst_arc arc; node < nodes; node = arc.target) {
        note_bytes(p, label, min_u64(rlcst_cdawg_label(graph, node, label, sizeof label), sizeof label));
        expect(rlcst_cdawg_position(graph, node) + rlcst_cdawg_length(graph, node) <= p->length);
        note(p, rlcst_cdawg_occurrences(graph, node));
        if (!rlcst_cdawg_arc(graph, node, random_below(&p->seed, rlcst_cdawg_degree(graph, node)), &arc))
            break;
        expect(arc.target > node && arc.target < nodes && note(p, arc.position + arc.length) <= p->length);
    }
}

/* ---- The tree ---- */

static void probe_arrays(probe *p, const rlcst_tree *tree) {
    uint64_t row = pick(p, p->length), other = pick(p, p->length), cells[CELLS];
    uint64_t lo = min_u64(row, other), hi = max_u64(row, other), threshold = pick(p, 12);
    const uint64_t answers[] = {rlcst_sa(tree, row),
                                rlcst_isa(tree, row),
                                rlcst_rmq(tree, lo, hi),
                                rlcst_rmq_nth(tree, lo, hi, pick(p, 3)),
                                rlcst_psv(tree, row),
                                rlcst_nsv(tree, row),
                                rlcst_psv_below(tree, row, threshold),
                                rlcst_nsv_below(tree, row, threshold),
                                rlcst_lf(tree, row),
                                rlcst_lf_inverse(tree, row)};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        note_cell(p, answers[i]);
    note(p, rlcst_lcp(tree, row) + rlcst_lce(tree, row, other) + (uint64_t)rlcst_bwt(tree, row));
    size_t (*const ranges[])(const rlcst_tree *, uint64_t, size_t,
                             uint64_t *) = {rlcst_sa_range, rlcst_isa_range, rlcst_lcp_range};
    void (*const batches[])(const rlcst_tree *, const uint64_t *, size_t,
                            uint64_t *) = {rlcst_sa_batch, rlcst_isa_batch, rlcst_lcp_batch};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        size_t count = ranges[i](tree, row, CELLS, cells);
        expect(count <= CELLS);
        batches[i](tree, cells, count, cells);
        note_bytes(p, (const char *)cells, count * sizeof *cells);
    }
    for (size_t count = rlcst_run_starts(tree, row, cells, CELLS); count > 0;)
        note_cell(p, cells[--count]);
}

static void probe_node(probe *p, const rlcst_tree *tree, rlcst_node node, rlcst_node other) {
    int letter = (uint8_t)p->letters[1][pick(p, MAX_PATTERN / 4)];
    uint64_t depth = pick(p, 9), parent_depth = 0;
    const rlcst_node answers[] = {rlcst_parent_with_depth(tree, node, &parent_depth),
                                  rlcst_first_child(tree, node),
                                  rlcst_next_sibling(tree, node),
                                  rlcst_child(tree, node, letter),
                                  rlcst_slink(tree, node),
                                  rlcst_slink_times(tree, node, depth),
                                  rlcst_wlink(tree, node, letter),
                                  rlcst_lca(tree, node, other),
                                  rlcst_ancestor_at_string_depth(tree, node, depth),
                                  rlcst_ancestor_at_tree_depth(tree, node, depth)};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        note_node(p, answers[i]);
    note_cell(p, rlcst_position(tree, node));
    note(p, rlcst_string_depth(tree, node) + rlcst_tree_depth(tree, node) + parent_depth);
    note(p, rlcst_is_left_maximal(tree, node) + (uint64_t)rlcst_letter(tree, node, depth));
    char label[MAX_PATTERN] = {0};
    note(p, rlcst_label(tree, node, label, sizeof label));
    note_bytes(p, label, sizeof label);
    rlcst_node children[NODES];
    size_t count = rlcst_children(tree, node, node.lo, children, NODES, NULL);
    for (size_t i = 0; i < count; i++)
        expect(note_node(p, children[i]).hi <= node.hi && children[i].lo < children[i].hi);
}

/* A tree has fewer than twice as many nodes as leaves. */
static void probe_walk(probe *p, const rlcst_tree *tree, rlcst_node top, rlcst_order order) {
    rlcst_walk *walk;
    if (rlcst_walk_create(tree, top, order, &walk, NULL) != RLCST_OK)
        return;
    for (uint64_t count = 0; count < MAX_RESULTS; count++) {
        rlcst_node node = note_node(p, rlcst_walk_next(walk));
        if (node.lo == node.hi)
            break;
        expect(count < 2 * (top.hi - top.lo));
        note(p, rlcst_walk_string_depth(walk));
        if (count % 7 == 6)
            rlcst_walk_skip(walk);
    }
    rlcst_walk_free(walk);
}

static void probe_tree(probe *p, const rlcst_tree *tree) {
    uint64_t row = pick(p, p->length), depths[NODES];
    rlcst_node nodes[NODES] = {rlcst_root(tree),
                               rlcst_locus(tree, p->letters[0], p->patterns[0].length),
                               {row, row + pick(p, 20)},
                               rlcst_leaf(tree, row)};
    for (size_t i = 4; i < NODES; i++)
        nodes[i] = rlcst_parent(tree, nodes[i - 1]);
    for (size_t i = 0; i < NODES; i++) {
        probe_arrays(p, tree);
        probe_node(p, tree, nodes[i], nodes[(i + 3) % NODES]);
    }
    probe_walk(p, tree, nodes[random_below(&p->seed, NODES)], (rlcst_order)random_below(&p->seed, 3));
    rlcst_string_depth_batch(tree, nodes, NODES, depths);
    note_bytes(p, (const char *)depths, sizeof depths);
    rlcst_node others[NODES];
    rlcst_parent_batch(tree, nodes, NODES, others);
    rlcst_lca_batch(tree, nodes + 1, others, NODES - 1, others);
    rlcst_slink_batch(tree, others, NODES / 4, others);
    rlcst_child_batch(tree, others, p->letters[1], NODES / 8, others);
    rlcst_wlink_batch(tree, others, p->letters[1], NODES / 2, others);
    for (size_t i = 0; i < NODES; i++)
        note_node(p, others[i]);
}

uint64_t exercise_queries(const rlcst_index *index, uint64_t seed) {
    probe p;
    probe_init(&p, index, seed);
    probe_records(&p);
    probe_search(&p);
    probe_cursor(&p);
    probe_fingerprints(&p);
    probe_graph(&p, rlcst_cdawg_of(index));
    if (rlcst_tree_of(index))
        probe_tree(&p, rlcst_tree_of(index));
    return p.digest;
}

/* ---- Analyses ---- */

static void note_occurrences(probe *p, const rlcst_occurrence *occurrences, uint64_t count) {
    for (uint64_t i = 0; occurrences && i < count; i++) {
        expect(occurrences[i].genome < rlcst_genome_count(p->index));
        note_place(p, occurrences[i].place);
    }
}

static int on_repeat(void *context, const rlcst_repeat *repeat) {
    note_place(context, repeat->place);
    note_bytes(context, repeat->letters, repeat->length);
    note_occurrences(context, repeat->occurrences, repeat->count);
    return enough(context);
}

static int on_pair(void *context, const rlcst_pair *pair) {
    note_place(context, pair->first);
    note_place(context, pair->second);
    note_bytes(context, pair->letters, pair->length);
    return enough(context);
}

static int on_mum(void *context, const rlcst_mum *mum) {
    note_occurrences(context, mum->occurrences, mum->count);
    return enough(context);
}

static int on_match(void *context, const rlcst_match *match) {
    probe *p = context;
    expect(match->query_offset + match->length <= p->patterns[match->query].length);
    note_place(p, match->place);
    return enough(p);
}

static int on_smem(void *context, const rlcst_smem *smem) {
    probe *p = context;
    expect(note(p, smem->start) < smem->end && smem->end <= p->patterns[smem->query].length);
    for (size_t i = 0; i < smem->place_count; i++)
        note_place(p, smem->places[i]);
    return enough(p);
}

static int on_statistic(void *context, const rlcst_ms *statistic) {
    probe *p = context;
    expect(statistic->offset + note(p, statistic->length) <= p->patterns[statistic->query].length);
    note_place(p, statistic->place);
    return enough(p);
}

static rlcst_status find_repeats(probe *p, unsigned which, unsigned threads) {
    rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
    options.kind = (rlcst_repeat_kind)(which % 4);
    options.threads = threads;
    options.min_length = 1 + pick(p, 8);
    options.with_letters = true;
    options.with_occurrences = options.with_genome_counts = options.kind != RLCST_REPEAT_ABSENT;
    options.both_strands = rlcst_alphabet_of(p->index) == RLCST_ALPHABET_DNA && pick(p, 3) == 0;
    return which < 4 ? rlcst_repeats(p->index, &options, on_repeat, p, NULL)
                     : rlcst_repeat_pairs(p->index, &options, on_pair, p, NULL);
}

static rlcst_status find_mums(probe *p, bool partial, unsigned threads) {
    rlcst_mum_options options = RLCST_MUM_OPTIONS_INIT;
    options.threads = threads;
    options.min_length = 4;
    options.min_genomes = partial ? 2 : 0;
    options.forward_only = pick(p, 1);
    return rlcst_mums(p->index, &options, on_mum, p, NULL);
}

static rlcst_status match_patterns(probe *p, unsigned which, unsigned threads) {
    const rlcst_tree *tree = rlcst_tree_of(p->index);
    rlcst_pattern queries[PATTERNS];
    for (size_t i = 0; i < PATTERNS; i++)
        queries[i] = (rlcst_pattern){p->patterns[i].letters, p->patterns[i].length};
    rlcst_match_options matches = RLCST_MATCH_OPTIONS_INIT;
    rlcst_smem_options smems = RLCST_SMEM_OPTIONS_INIT;
    rlcst_ms_options statistics = RLCST_MS_OPTIONS_INIT;
    matches.threads = smems.threads = statistics.threads = threads;
    matches.min_length = smems.min_length = smems.max_places = 3;
    matches.kind = (rlcst_match_kind)random_below(&p->seed, 3);
    matches.reverse = true;
    if (which == 0)
        return rlcst_matches(tree, queries, PATTERNS, &matches, on_match, p, NULL, NULL);
    if (which == 1)
        return rlcst_smems(tree, queries, PATTERNS, &smems, on_smem, p, NULL);
    return rlcst_matching_statistics(tree, queries, PATTERNS, &statistics, on_statistic, p, NULL);
}

static void note_shares(probe *p, const rlcst_share *shares, size_t count) {
    for (size_t i = 0; i < count; i++)
        expect(note(p, shares[i].genome) < rlcst_genome_count(p->index) && note(p, shares[i].count) > 0);
}

static int on_screened(void *context, const rlcst_screened *result) {
    probe *p = context;
    expect(result->query < PATTERNS && note(p, result->total) <= p->patterns[result->query].length);
    note_shares(p, result->shares, result->count);
    return 0;
}

static int on_amplicon(void *context, const rlcst_amplicon *product) {
    probe *p = context;
    expect(note(p, product->start) < note(p, product->end));
    expect(product->genome == rlcst_record_genome(p->index, note(p, product->record)));
    return enough(p);
}

static rlcst_status find_genomes(probe *p, unsigned threads) {
    rlcst_tally *tally = NULL;
    const rlcst_share *shares = NULL;
    size_t count = 0;
    if (rlcst_tally_create(p->index, &tally, NULL) == RLCST_OK)
        note(p, rlcst_tally_node(tally, (rlcst_node){pick(p, p->length), p->length}, &shares, &count, NULL));
    note_shares(p, shares, count);
    rlcst_tally_free(tally);
    rlcst_screen_options screening = RLCST_SCREEN_OPTIONS_INIT;
    rlcst_amplicon_options pcr = RLCST_AMPLICON_OPTIONS_INIT;
    screening.threads = pcr.threads = threads;
    screening.length = 2 + pick(p, 10);
    pcr.max_length = 40;
    pcr.circular = true;
    note(p, rlcst_screen(rlcst_tree_of(p->index), p->patterns, PATTERNS, &screening, on_screened, p, NULL));
    const rlcst_primer_pair pairs[] = {{{"ACR", 3}, {"GT", 2}}, {{"N", 1}, {"TTG", 3}}};
    return rlcst_amplicons(p->index, pairs, COUNT_OF(pairs), &pcr, on_amplicon, p, NULL, NULL);
}

static int on_marker(void *context, const rlcst_region *marker) {
    probe *p = context;
    expect(note(p, marker->start) < note(p, marker->end));
    expect(marker->end <= rlcst_record_length(p->index, note(p, marker->record)));
    return enough(p);
}

static int on_frequent(void *context, const rlcst_frequent_string *string) {
    probe *p = context;
    note_bytes(p, string->letters, string->length);
    note_shares(p, string->shares, string->count);
    return enough(p);
}

static rlcst_status set_genomes_apart(probe *p, unsigned threads) {
    rlcst_marker_options marking = RLCST_MARKER_OPTIONS_INIT;
    rlcst_frequent_options mining = RLCST_FREQUENT_OPTIONS_INIT;
    marking.threads = mining.threads = threads;
    marking.length = mining.min_length = 2 + pick(p, 10);
    mining.max_length = 12;
    mining.unitigs = pick(p, 1);
    const uint64_t target = 0;
    note(p, rlcst_markers(rlcst_tree_of(p->index), &(rlcst_genome_group){&target, 1}, NULL, &marking,
                          on_marker, p, NULL, NULL));
    return rlcst_frequent_strings(p->index, &mining, on_frequent, p, NULL);
}

static rlcst_status take_measures(probe *p, unsigned threads) {
    rlcst_measure_options options = RLCST_MEASURE_OPTIONS_INIT;
    options.threads = threads;
    uint64_t values[RLCST_MEASURE_COUNT] = {0};
    rlcst_status status = rlcst_measures(p->index, &options, COUNT_OF(values), values, NULL);
    note_bytes(p, (const char *)values, sizeof values);
    return status;
}

uint64_t exercise_analysis(const rlcst_index *index, uint64_t seed, unsigned threads) {
    if (rlcst_length(index) > MAX_ANALYSED)
        return 0;
    probe p;
    probe_init(&p, index, seed);
    unsigned which = (unsigned)(seed % EXERCISE_ANALYSES);
    note(&p, which < 5     ? find_repeats(&p, which, threads)
             : which < 7   ? find_mums(&p, which == 6, threads)
             : which < 10  ? match_patterns(&p, which - 7, threads)
             : which == 10 ? take_measures(&p, threads)
             : which == 11 ? find_genomes(&p, threads)
             : which == 12 ? set_genomes_apart(&p, threads)
                           : rlcst_verify(index, threads, NULL));
    return p.digest;
}
