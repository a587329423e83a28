/* Lists give the same answers as plain arrays, whether all, some or none of their blocks are in memory. */
#include "support/spill/lookup.h"
#include "support/spill/sort.h"
#include "support/spill/tuples.h"
#include "tests/support/testing.h"

#include <dirent.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

/* What the lists have beside the job's first share. */
static const uint64_t ROOMS[] = {1, 5 << 20, 1 << 30};

static void start(job *work, unsigned threads, uint64_t room) {
    job_init(work, threads);
    work->max_memory = work->held + room;
}

static void finish(const job *work) {
    assert_null(work->store);
    assert_int_equal(work->held, JOB_FIRST_HELD);
}

typedef struct pair {
    uint64_t key, number;
} pair;

static int compare_pairs(const void *first, const void *second) {
    const pair *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : (a->number > b->number) * 2 - 1;
}

/* An item is its number in 3 bytes, and then its key. */
static void check_sort(job *work, size_t count, size_t item_size, unsigned width, bool skewed) {
    uint64_t seed = count;
    pair *expected = must_allocate(count, sizeof *expected);
    spill_list list = spill_make(work, item_size);
    spill_writer out = spill_writer_open(&list);
    for (size_t i = 0; i < count; i++) {
        uint64_t key = random_next(&seed) & low_mask(width);
        expected[i] = (pair){skewed && i % 8 ? key % 3 + 1000 : key, i};
        uint8_t *item = spill_push(&out);
        store_u64(item, i);
        store_u64(item + 3, expected[i].key);
    }
    require(spill_writer_close(&out) && spill_sort(&list, (item_field){24, width}));
    qsort(expected, count, sizeof *expected, compare_pairs);
    require(list.count == count);
    spill_reader in = spill_reader_open(&list, 0, count, true);
    for (size_t i = 0; i < count; i++) {
        const void *item = spill_next(&in);
        require(item && item_get(item, (item_field){0, 24}) == expected[i].number &&
                item_get(item, (item_field){24, width}) == expected[i].key);
    }
    require(!spill_next(&in) && spill_reader_close(&in));
    spill_free(&list);
    free(expected);
}

static void sorting_is_stable_for_any_room_and_keys(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(ROOMS); i++) {
        job work;
        start(&work, 3, ROOMS[i]);
        for (size_t count = 0; count < 40; count++)
            check_sort(&work, count, 4, 5, false);
        check_sort(&work, 300000, 7, 31, false);
        check_sort(&work, 200000, 13, 57, true);
        check_sort(&work, 100000, 27, 2, false);
        check_sort(&work, 100000, 70, 20, true);
        finish(&work);
    }
}

enum { ITEMS = 2000000, TASKS = 40, LOOKUPS = 20000 };

static bool append_share(void *context, size_t task, unsigned worker) {
    (void)worker;
    static size_t turn;
    spill_list *list = context;
    /* Taking memory meanwhile sends blocks to disk under the other threads' hands. */
    uint32_t *values = budget_array(list->work, ITEMS / TASKS * (1 + task % 7), sizeof *values);
    for (size_t i = 0; values && i < ITEMS / TASKS; i++)
        values[i] = (uint32_t)(task * (ITEMS / TASKS) + i);
    bool ok = values && spill_append_in_turn(list, &turn, task, values, ITEMS / TASKS);
    budget_free(list->work, values);
    if (task == TASKS - 1)
        turn = 0;
    return ok;
}

static void scattered_items_are_read_and_changed(void **state) {
    (void)state;
    static uint64_t numbers[LOOKUPS], values[LOOKUPS];
    static uint32_t gathered[LOOKUPS], expected[ITEMS];
    for (size_t room = 0; room < COUNT_OF(ROOMS); room++) {
        job work;
        start(&work, 3, ROOMS[room]);
        spill_list list = spill_make(&work, sizeof(uint32_t));
        require(job_each(&work, 3, TASKS, append_share, &list) && spill_set_rank(&list, SPILL_LOOKED_UP));
        for (uint32_t i = 0; i < ITEMS; i++)
            expected[i] = i;
        uint64_t seed = room;
        for (size_t count = LOOKUPS, round = 0; count > 0; count /= 3, round++) {
            for (size_t i = 0; i < count; i++) {
                uint32_t *item = &expected[numbers[i] = random_below(&seed, i % 2 ? ITEMS : 50)];
                values[i] = (uint32_t)random_next(&seed) >> 7;
                *item = (uint32_t)(round % 2 ? min_u64((uint64_t)*item + values[i], UINT32_MAX)
                                             : max_u64(*item, values[i]));
            }
            require((round % 2 ? spill_add : spill_raise)(&list, numbers, values, count));
            require(spill_gather(&list, numbers, count, gathered));
            for (size_t i = 0; i < count; i++)
                require(gathered[i] == expected[numbers[i]]);
        }
        spill_free(&list);
        finish(&work);
    }
}

static void items_that_span_two_blocks_are_gathered_whole(void **state) {
    (void)state;
    enum { SIZE = 41, COUNT = 150000 };
    static uint8_t items[COUNT][SIZE], gathered[COUNT][SIZE];
    static uint64_t numbers[COUNT];
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT; i++) {
        numbers[i] = i * 7919 % COUNT;
        for (size_t j = 0; j < SIZE; j++)
            items[i][j] = (uint8_t)random_next(&seed);
    }
    for (size_t room = 0; room < COUNT_OF(ROOMS); room++) {
        job work;
        start(&work, 1, ROOMS[room]);
        spill_list list = spill_make(&work, SIZE);
        require(spill_append(&list, items, COUNT) && spill_gather(&list, numbers, COUNT, gathered));
        for (size_t i = 0; i < COUNT; i++)
            require(memcmp(gathered[i], items[numbers[i]], SIZE) == 0);
        spill_free(&list);
        finish(&work);
    }
}

static size_t count_entries(const char *path) {
    DIR *folder = opendir(path);
    require(folder);
    size_t count = 0;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count - 2;
}

static void the_file_has_no_name_and_a_full_disk_names_the_folder(void **state) {
    (void)state;
    char folder[] = "spill-XXXXXX";
    require(mkdtemp(folder));
    job work;
    start(&work, 1, 1);
    work.folder = folder;
    spill_list list = spill_make(&work, 1);
    require(spill_append_zeros(&list, 1 << 20));
    assert_int_equal(count_entries(folder), 0);

    struct rlimit old, small;
    require(getrlimit(RLIMIT_FSIZE, &old) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    small = (struct rlimit){2 << 20, old.rlim_max};
    require(setrlimit(RLIMIT_FSIZE, &small) == 0);
    bool ok = spill_append_zeros(&list, 4 << 20);
    require(setrlimit(RLIMIT_FSIZE, &old) == 0);
    rlcst_error error;
    assert_int_equal(job_status(&work, ok, &error), RLCST_ERROR_IO);
    require(strstr(error.message, folder) && strstr(error.message, "at least 3M"));
    spill_free(&list);
    finish(&work);

    require(rmdir(folder) == 0);
    start(&work, 1, 1);
    work.folder = folder;
    assert_int_equal(job_status(&work, spill_append_zeros(&list, 1), &error), RLCST_ERROR_IO);
    require(strstr(error.message, folder) && strstr(error.message, "No such file"));
    spill_free(&list);
    finish(&work);
}

typedef struct wide_tuple {
    uint64_t flag, high, low, number;
} wide_tuple;

static int compare_tuples(const void *first, const void *second) {
    const wide_tuple *a = first, *b = second;
    if (a->high != b->high)
        return a->high < b->high ? -1 : 1;
    return compare_pairs(&a->low, &b->low);
}

/* The key has 103 bits, and no member starts on a whole byte but the last. */
static void tuples_are_sorted_stably_by_a_key_of_several_words(void **state) {
    (void)state;
    enum { COUNT = 50000 };
    wide_tuple *expected = must_allocate(COUNT, sizeof *expected);
    for (size_t room = 0; room < COUNT_OF(ROOMS); room++) {
        job work;
        start(&work, 3, ROOMS[room]);
        tuples list = TUPLES_MAKE(&work, wide_tuple, 1, low_mask(56), low_mask(47), 2 * COUNT), copy;
        tuple_writer out = tuples_write(&list);
        for (uint64_t i = 0, seed = 1; i < COUNT; i++) {
            expected[i] = (wide_tuple){i % 2, mix_u64(random_below(&seed, 50)) & low_mask(56),
                                       mix_u64(random_below(&seed, 200)) & low_mask(47), i};
            TUPLE_PUSH(&out, wide_tuple, expected[i].flag, expected[i].high, expected[i].low, i);
        }
        tuple_writer_close(&out);
        require(tuples_copy(&copy, &list) && TUPLES_SORT(&copy, wide_tuple, high, low));
        qsort(expected, COUNT, sizeof *expected, compare_tuples);
        tuple_reader in = tuples_take(&copy);
        wide_tuple next;
        for (size_t i = 0; i < COUNT; i++)
            require(TUPLE_NEXT(&in, &next) && memcmp(&next, &expected[i], sizeof next) == 0);
        require(!TUPLE_NEXT(&in, &next) && tuples_ok(&copy));
        tuple_reader_close(&in);
        spill_free(&list.items);
        spill_free(&copy.items);
        finish(&work);
    }
    free(expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sorting_is_stable_for_any_room_and_keys),
        cmocka_unit_test(tuples_are_sorted_stably_by_a_key_of_several_words),
        cmocka_unit_test(scattered_items_are_read_and_changed),
        cmocka_unit_test(items_that_span_two_blocks_are_gathered_whole),
        cmocka_unit_test(the_file_has_no_name_and_a_full_disk_names_the_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
