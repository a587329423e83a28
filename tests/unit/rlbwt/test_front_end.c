/* All front ends give the naive runs, however they are tuned. */
#include "rlbwt/construct/front_end.h"
#include "tests/support/naive.h"

typedef struct setup {
    pfp_tuning tuning;
    rlcst_front_end method;
    unsigned threads;
    uint64_t room; /* of the budget; 0 for the default */
    build_limits most;
    bool loses_room; /* once the text is sorted */
} setup;

static setup plain_setup(rlcst_front_end method) {
    return (setup){front_end_default_tuning(), method, 2, 0, BUILD_LIMITS_INIT, false};
}

static setup tiny_parsing(unsigned window, unsigned spacing, uint32_t chunk) {
    setup how = plain_setup(RLCST_FRONT_END_PARSE);
    how.tuning.parsing = (pfp_options){window, spacing, chunk, UINT32_MAX, 1};
    how.threads = 1;
    return how;
}

/* Letters arrive in pieces of any size. */
static rlcst_status feed(front_end *front, const naive_text *text, rlcst_error *error) {
    uint64_t seed = text->length;
    rlcst_status status = RLCST_OK;
    for (uint64_t at = 0; at < text->length && status == RLCST_OK;) {
        uint8_t piece[300];
        size_t size = 0, most = 1 + random_below(&seed, sizeof piece);
        while (size < most && text->symbols[at] != RLCST_TERMINATOR)
            piece[size++] = (uint8_t)text->symbols[at++];
        status = size ? front_end_add(front, piece, size, error) : front_end_terminate(front, error);
        at += size == 0;
    }
    return status;
}

typedef struct comparison {
    const naive_text *text;
    uint64_t next;
} comparison;

static rlcst_status compare_rows(void *context, const row_chunk *rows, rlcst_error *error) {
    (void)error;
    comparison *with = context;
    const naive_text *text = with->text;
    require(rows->first == with->next && rows->first % 4096 == 0);
    for (size_t i = 0; i < rows->count; i++, with->next++) {
        require(rows->sa[i] == text->sa[with->next] && rows->lcp[i] == text->lcp[with->next]);
        require(rows->letters[i] == text->symbols[(rows->sa[i] + text->length - 1) % text->length]);
    }
    return RLCST_OK;
}

static rlcst_status compare_letters(void *context, uint64_t position, const uint8_t *letters, size_t count,
                                    rlcst_error *error) {
    (void)error;
    comparison *with = context;
    with->next += with->text->symbols[with->next] == RLCST_TERMINATOR;
    require(position == with->next);
    for (size_t i = 0; i < count; i++)
        require(letters[i] == with->text->symbols[with->next++]);
    return RLCST_OK;
}

static void expect_naive_scans(sorted_text *sorted, const naive_text *text) {
    rlcst_error error;
    comparison rows = {text, 0}, letters = {text, 0};
    require_ok(sorted_text_rows(sorted, ROWS_LETTERS | ROWS_SA | ROWS_LCP, compare_rows, &rows, &error),
               error);
    require_ok(sorted_text_letters(sorted, compare_letters, &letters, &error), error);
    require(rows.next == text->length && letters.next == text->length - 1);
    text_totals totals = sorted_text_totals(sorted);
    for (uint64_t at = 0; at < text->length; at++)
        if (text->symbols[at] != RLCST_TERMINATOR)
            totals.letter_counts[text->symbols[at]]--;
    for (size_t letter = 0; letter < 256; letter++)
        require(totals.letter_counts[letter] == 0);
}

/* Also compares the rows and the letters, where the text has its naive arrays. */
static rlcst_status try_runs(const naive_text *text, setup how, job *work, run_list *runs,
                             rlcst_error *error) {
    uint64_t held = work->held;
    front_end *front;
    sorted_text *sorted = NULL;
    require(front_end_create_tuned(how.method, how.tuning, work, &front, error) == RLCST_OK);
    rlcst_status status = feed(front, text, error);
    if (status == RLCST_OK)
        status = front_end_finish(front, &sorted, error);
    front_end_free(front);
    if (how.loses_room)
        work->max_memory = 1;
    if (status == RLCST_OK && text->sa)
        expect_naive_scans(sorted, text);
    run_store stored;
    if (status == RLCST_OK && (status = sorted_text_run_store(sorted, &stored, error)) == RLCST_OK)
        *runs = list_runs(&stored);
    require(status != RLCST_OK || sorted_text_totals(sorted).run_count == runs->count);
    sorted_text_free(sorted);
    require(work->held == held && !work->store);
    return status;
}

static void start_job(job *work, setup how) {
    job_init(work, how.threads);
    work->most = how.most;
    work->max_memory = how.room ? work->held + how.room : 0;
}

static run_list runs_of(const naive_text *text, setup how) {
    job work;
    start_job(&work, how);
    run_list runs;
    rlcst_error error;
    require_ok(try_runs(text, how, &work, &runs, &error), error);
    return runs;
}

/* Frees `runs`. */
static void expect_same_runs(run_list runs, const run_list *expected) {
    require(runs.count == expected->count);
    require(runs.length == expected->length && runs.segments == expected->segments);
    require(memcmp(runs.items, expected->items, runs.count * sizeof(run)) == 0);
    free(runs.items);
}

static void expect_naive_runs(const sample *collection, const setup *setups, size_t count) {
    naive_text text = naive_make(collection, false);
    run_list expected = naive_runs(&text);
    for (size_t i = 0; i < count; i++)
        expect_same_runs(runs_of(&text, setups[i]), &expected);
    free(expected.items);
    naive_free(&text);
}

static void expect_on_samples(unsigned samples, size_t size, const setup *setups, size_t count) {
    for (unsigned number = 0; number < samples; number++) {
        sample collection = sample_make(number, size);
        expect_naive_runs(&collection, setups, count);
        sample_free(&collection);
    }
}

static void every_method_gives_the_naive_runs(void **state) {
    (void)state;
    setup setups[] = {plain_setup(RLCST_FRONT_END_AUTO), plain_setup(RLCST_FRONT_END_SORT),
                      plain_setup(RLCST_FRONT_END_PARSE)};
    expect_on_samples(30, 4000, setups, COUNT_OF(setups));
}

static void sorting_in_64_bits_gives_the_naive_runs(void **state) {
    (void)state;
    setup setups[] = {plain_setup(RLCST_FRONT_END_SORT), tiny_parsing(4, 5, 1000)};
    setups[0].most.narrow_offset = setups[1].most.narrow_offset = 0;
    expect_on_samples(20, 1000, setups, COUNT_OF(setups));
}

static void buckets_and_blocks_may_have_any_size(void **state) {
    (void)state;
    setup setups[] = {plain_setup(RLCST_FRONT_END_SORT), plain_setup(RLCST_FRONT_END_SORT),
                      tiny_parsing(4, 3, 500)};
    setups[0].tuning.sorting = setups[2].tuning.sorting = (sort_tuning){64, 16, 200};
    setups[1].tuning.sorting = (sort_tuning){128, 100, 1};
    expect_on_samples(24, 1500, setups, COUNT_OF(setups));
}

static void a_parse_may_be_given_up_anywhere(void **state) {
    (void)state;
    setup setups[] = {tiny_parsing(4, 3, 20), tiny_parsing(2, 2, 7), tiny_parsing(4, 3, 20)};
    setups[0].most.phrases = 200;
    setups[1].most.phrases = 30;
    setups[2].room = 1;
    expect_on_samples(24, 1500, setups, COUNT_OF(setups));
}

/* Without room, a text is sorted on disk and so are its rows. */
static void sorting_on_disk_gives_the_naive_runs_and_rows(void **state) {
    (void)state;
    setup setups[] = {plain_setup(RLCST_FRONT_END_AUTO), tiny_parsing(2, 1, 500),  tiny_parsing(2, 3, 500),
                      tiny_parsing(4, 9, 500),           tiny_parsing(10, 4, 500), tiny_parsing(4, 5, 500)};
    setups[5].tuning.parsing.hash_mask = 0;
    for (size_t i = 0; i < COUNT_OF(setups); i++)
        setups[i].room = 1;
    expect_on_samples(30, 2500, setups, COUNT_OF(setups));
}

static void tiny_windows_give_the_naive_runs(void **state) {
    (void)state;
    setup setups[] = {tiny_parsing(2, 1, 500), tiny_parsing(2, 3, 500),  tiny_parsing(4, 2, 500),
                      tiny_parsing(4, 9, 500), tiny_parsing(6, 20, 500), tiny_parsing(10, 1, 500),
                      tiny_parsing(8, 4, 500)};
    expect_on_samples(50, 900, setups, COUNT_OF(setups));
}

static void chunk_borders_may_fall_anywhere(void **state) {
    (void)state;
    setup setups[] = {tiny_parsing(4, 6, 1), tiny_parsing(10, 6, 3), tiny_parsing(6, 30, 17),
                      tiny_parsing(4, 6, 64), tiny_parsing(2, 4, 23)};
    setups[3].threads = 2;
    setups[4].threads = 3;
    expect_on_samples(24, 700, setups, COUNT_OF(setups));
}

static void colliding_hashes_change_nothing(void **state) {
    (void)state;
    setup how = tiny_parsing(4, 5, 40);
    how.tuning.parsing.hash_mask = 0;
    expect_on_samples(20, 1000, &how, 1);
}

static void parsing_again_with_longer_phrases_changes_nothing(void **state) {
    (void)state;
    setup setups[] = {tiny_parsing(2, 1, 20), tiny_parsing(4, 1, 7)};
    setups[0].tuning.least_to_coarsen = setups[1].tuning.least_to_coarsen = 0;
    expect_on_samples(20, 2500, setups, COUNT_OF(setups));
}

static void records_may_start_with_end_with_or_be_a_trigger(void **state) {
    (void)state;
    setup how = plain_setup(RLCST_FRONT_END_PARSE);
    pfp_triggers triggers = pfp_triggers_make(how.tuning.parsing.window, how.tuning.parsing.spacing, 1);
    sample source = sample_make(3, 1100), cut = {.alphabet = RLCST_ALPHABET_DNA};
    const char *letters = source.records[0].letters;
    for (size_t at = 100, previous = 0; at < 900; at++) {
        uint16_t start;
        if (!pfp_triggers_find(&triggers, (const uint8_t *)letters + at, 1, &start))
            continue;
        for (size_t length = 1; length <= PFP_MAX_WINDOW + 1; length++)
            sample_add(&cut, 0, letters + at, length);
        sample_add(&cut, 0, letters + at - 1, PFP_MAX_WINDOW + 1);
        sample_add(&cut, 0, letters + previous, at - previous + PFP_MAX_WINDOW);
        previous = at;
    }
    require(cut.count > 100);
    expect_naive_runs(&cut, &how, 1);
    sample_free(&cut);
    sample_free(&source);
}

static bool is_trigger(const pfp_triggers *triggers, const uint8_t *letters) {
    unsigned hash = 0;
    for (size_t word = 0; word < PFP_MAX_WINDOW / 2; word++)
        hash += triggers->weights[word] * (letters[2 * word] + 256U * letters[2 * word + 1]);
    return (int16_t)hash < triggers->bound;
}

static void vector_and_portable_code_find_every_trigger(void **state) {
    (void)state;
    for (uint64_t seed = 1, round = 0; round < 200; round++) {
        uint8_t letters[PFP_TRIGGER_BLOCK + BUFFER_SLACK];
        for (size_t at = 0; at < sizeof letters; at++)
            letters[at] = (uint8_t)random_next(&seed);
        pfp_triggers triggers = pfp_triggers_make(2 + 2 * (unsigned)(round % 5), 1 + (unsigned)round / 2, 1);
        triggers.avx2 &= round % 2;
        uint16_t starts[PFP_TRIGGER_BLOCK];
        size_t count = round < 10 ? PFP_TRIGGER_BLOCK : random_below(&seed, PFP_TRIGGER_BLOCK), listed = 0;
        size_t found = pfp_triggers_find(&triggers, letters, count, starts);
        for (size_t at = 0; at < count; at++)
            require(!is_trigger(&triggers, letters + at) || (listed < found && starts[listed++] == at));
        require(listed == found);
    }
}

static void runs_may_cross_the_borders_of_chunks(void **state) {
    (void)state;
    setup setups[] = {plain_setup(RLCST_FRONT_END_SORT), plain_setup(RLCST_FRONT_END_PARSE),
                      plain_setup(RLCST_FRONT_END_AUTO)};
    setups[2].room = 1;
    sample collection = sample_make(SAMPLE_HARD_COUNT, 140000);
    expect_naive_runs(&collection, setups, COUNT_OF(setups));
    sample_free(&collection);
}

/* A single segment, without the arrays. */
static naive_text tandem_repeat(const char *unit, uint64_t letters) {
    naive_text text = {
        .symbols = must_allocate(letters + 1, sizeof(int)), .length = letters + 1, .segments = 1};
    for (uint64_t at = 0, period = strlen(unit); at < letters; at++)
        text.symbols[at] = at < period ? unit[at] : text.symbols[at - period];
    text.symbols[letters] = RLCST_TERMINATOR;
    return text;
}

/* Time or memory that grew with the square of the length would never end here. */
static void a_million_of_one_letter_make_two_runs(void **state) {
    (void)state;
    const uint64_t letters = 1000000;
    const char *units[] = {"A", "N"};
    setup setups[] = {plain_setup(RLCST_FRONT_END_PARSE), plain_setup(RLCST_FRONT_END_AUTO)};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        naive_text text = tandem_repeat(units[i], letters);
        run items[] = {{letters & RUN_LENGTH_MASK, units[i][0], letters, 1, 0},
                       {1, RLCST_TERMINATOR, 0, 0, letters - 1}};
        expect_same_runs(runs_of(&text, setups[i]), &(run_list){items, 2, letters + 1, 1});
        naive_free(&text);
    }
}

static void a_long_tandem_repeat_parses_whether_no_window_or_each_is_a_trigger(void **state) {
    (void)state;
    naive_text text = tandem_repeat("CAG", 1000000);
    run_list sorted = runs_of(&text, plain_setup(RLCST_FRONT_END_SORT));
    setup how = plain_setup(RLCST_FRONT_END_PARSE);
    expect_same_runs(runs_of(&text, how), &sorted);
    how.tuning.parsing.spacing = 1;
    how.tuning.least_to_coarsen = UINT64_MAX;
    expect_same_runs(runs_of(&text, how), &sorted);
    free(sorted.items);
    naive_free(&text);
}

/* Copies of a random genome, each with a substitution more than the last, without the arrays. */
static naive_text similar_genomes(uint64_t genomes, uint64_t letters) {
    naive_text text = {.length = genomes * (letters + 1), .segments = genomes};
    text.symbols = must_allocate(text.length, sizeof(int));
    uint64_t seed = genomes;
    for (uint64_t at = 0; at < text.length; at++) {
        bool fresh = at < letters || random_below(&seed, letters) == 0;
        text.symbols[at] = at % (letters + 1) == letters ? RLCST_TERMINATOR
                           : fresh                       ? "ACGT"[random_below(&seed, 4)]
                                                         : text.symbols[at - letters - 1];
    }
    return text;
}

/* With short phrases, the parse of the parse repeats enough to be parsed in turn. Each genome opens with one
 * of a few phrases, whose occurrences have to stay apart on every level. */
static void a_parse_that_repeats_is_parsed_again_on_several_levels(void **state) {
    (void)state;
    naive_text texts[] = {similar_genomes(300, 900), similar_genomes(2000, 25)};
    setup setups[] = {tiny_parsing(4, 2, 1000), tiny_parsing(6, 5, 30), tiny_parsing(10, 16, 4000)};
    setups[2].threads = 7;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        run_list sorted = runs_of(&texts[i], plain_setup(RLCST_FRONT_END_SORT));
        for (size_t j = 0; j < COUNT_OF(setups); j++)
            expect_same_runs(runs_of(&texts[i], setups[j]), &sorted);
        free(sorted.items);
        naive_free(&texts[i]);
    }
}

/* The smallest room sends every list to disk, and the text is sorted there. */
static void every_budget_gives_the_same_runs(void **state) {
    (void)state;
    naive_text texts[] = {similar_genomes(1, 800000), similar_genomes(8, 250000)};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        run_list expected = runs_of(&texts[i], plain_setup(RLCST_FRONT_END_PARSE));
        for (uint64_t room = 1; room <= 4 << 20; room <<= 22) {
            setup how = plain_setup(RLCST_FRONT_END_AUTO);
            how.room = room;
            expect_same_runs(runs_of(&texts[i], how), &expected);
        }
        free(expected.items);
        naive_free(&texts[i]);
    }
}

/* Each genome is the same few blocks in an order of its own, so that the parse has far more runs than
 * phrases. */
static sample shuffled_blocks(void) {
    enum { BLOCKS = 12, BLOCK = 25, PER_GENOME = 400 };
    char blocks[BLOCKS * BLOCK], letters[PER_GENOME * BLOCK];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof blocks; i++)
        blocks[i] = "ACGT"[random_below(&seed, 4)];
    sample collection = {.alphabet = RLCST_ALPHABET_DNA};
    for (unsigned genome = 0; genome < 4; genome++) {
        for (size_t i = 0; i < PER_GENOME; i++)
            memcpy(letters + i * BLOCK, blocks + random_below(&seed, BLOCKS) * BLOCK, BLOCK);
        sample_add(&collection, genome, letters, sizeof letters);
    }
    return collection;
}

/* The first parse has no room for its rows. Others have none to go on parsing, or for their own runs. */
static void a_parse_may_run_out_of_room_at_any_stage(void **state) {
    (void)state;
    setup setups[24];
    for (size_t i = 0, room = 30000; i < COUNT_OF(setups); i++, room += room / 8) {
        setups[i] = tiny_parsing(4, 6, 500);
        setups[i].room = room;
    }
    setups[0].room = 0;
    setups[0].loses_room = true;
    sample collection = shuffled_blocks();
    expect_naive_runs(&collection, setups, COUNT_OF(setups));
    sample_free(&collection);
}

static int cancel_at_zero(void *calls_left, const char *stage, uint64_t done, uint64_t total) {
    (void)stage;
    return (*(int *)calls_left)-- == 0 || (total && done > total);
}

static void any_report_of_progress_can_cancel(void **state) {
    (void)state;
    naive_text text = similar_genomes(5, 300);
    setup setups[] = {plain_setup(RLCST_FRONT_END_SORT), tiny_parsing(4, 8, 1000), tiny_parsing(4, 8, 1000)};
    setups[2].room = 1;
    for (size_t i = 0; i < COUNT_OF(setups); i++) {
        run_list runs = {0};
        int reports = 0;
        for (bool finished = false; !finished; reports++) {
            job work;
            start_job(&work, setups[i]);
            work.threads = 1;
            int calls_left = reports;
            work.progress = cancel_at_zero;
            work.context = &calls_left;
            rlcst_error error;
            rlcst_status status = try_runs(&text, setups[i], &work, &runs, &error);
            finished = calls_left >= 0;
            require(status == (finished ? RLCST_OK : RLCST_STOPPED));
        }
        require(reports > 2);
        free(runs.items);
    }
    naive_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(buckets_and_blocks_may_have_any_size),
        cmocka_unit_test(a_parse_may_be_given_up_anywhere),
        cmocka_unit_test(vector_and_portable_code_find_every_trigger),
        cmocka_unit_test(every_method_gives_the_naive_runs),
        cmocka_unit_test(sorting_in_64_bits_gives_the_naive_runs),
        cmocka_unit_test(sorting_on_disk_gives_the_naive_runs_and_rows),
        cmocka_unit_test(tiny_windows_give_the_naive_runs),
        cmocka_unit_test(chunk_borders_may_fall_anywhere),
        cmocka_unit_test(colliding_hashes_change_nothing),
        cmocka_unit_test(parsing_again_with_longer_phrases_changes_nothing),
        cmocka_unit_test(records_may_start_with_end_with_or_be_a_trigger),
        cmocka_unit_test(runs_may_cross_the_borders_of_chunks),
        cmocka_unit_test(a_million_of_one_letter_make_two_runs),
        cmocka_unit_test(a_long_tandem_repeat_parses_whether_no_window_or_each_is_a_trigger),
        cmocka_unit_test(a_parse_that_repeats_is_parsed_again_on_several_levels),
        cmocka_unit_test(every_budget_gives_the_same_runs),
        cmocka_unit_test(a_parse_may_run_out_of_room_at_any_stage),
        cmocka_unit_test(any_report_of_progress_can_cancel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
