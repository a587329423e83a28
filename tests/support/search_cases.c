#include "tests/support/search_cases.h"

#include "support/base/memory.h"
#include "support/base/sort.h"
#include "tests/support/indexing.h"

static void check_with(search_case one, const rlcst_build_options *options, void (*check)(search_case *one)) {
    rlcst_index *index = sample_index(one.collection, options);
    one.index = index;
    check(&one);
    rlcst_close(index);
}

void for_each_search_case(size_t size, void (*check)(search_case *one)) {
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT + 6; number++) {
        sample collection = sample_make(number, size);
        rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
        options.threads = 1;
        options.both_strands = number % 3 == 2 && collection.alphabet == RLCST_ALPHABET_DNA;
        naive_text text = naive_make(&collection, options.both_strands);
        search_case one = {&collection, &text, NULL, number};
        for (options.kind = 0; rlcst_kind_name(options.kind); options.kind++) {
            options.bidirectional = options.kind <= RLCST_KIND_RUNS && (number + options.kind) % 2;
            check_with(one, &options, check);
        }
        options.kind = RLCST_KIND_LZ;
        options.lz_variant = number % 2 ? RLCST_LZ_FULL : RLCST_LZ_BIDIRECTIONAL;
        options.lz_skip = number % 5;
        options.lz_skip_given = true;
        check_with(one, &options, check);
        naive_free(&text);
        sample_free(&collection);
    }
}

static uint64_t random_letter_position(search_case *one) {
    const naive_text *text = one->text;
    return text->sa[text->segments + random_below(&one->seed, text->length - text->segments)];
}

size_t draw_pattern(search_case *one, char *letters, size_t capacity, unsigned changes) {
    const int *symbols = one->text->symbols + random_letter_position(one);
    size_t length = 0;
    for (; length < capacity && symbols[length] >= 0; length++)
        letters[length] = (char)symbols[length];
    for (; changes > 0; changes--)
        letters[random_below(&one->seed, length)] = (char)one->text->symbols[random_letter_position(one)];
    return length;
}

int collect_positions(void *context, const uint64_t *positions, size_t count) {
    position_list *list = context;
    require(count > 0 && MEMORY_RESERVE(list->items, list->capacity, list->count + count));
    for (size_t i = 0; i < count; i++)
        list->items[list->count++] = positions[i];
    return 0;
}

void assert_same_positions(position_list *actual, position_list *expected) {
    assert_int_equal(actual->count, expected->count);
    if (actual->count > 0 && expected->count > 0) {
        qsort(actual->items, actual->count, sizeof(uint64_t), compare_u64);
        qsort(expected->items, expected->count, sizeof(uint64_t), compare_u64);
        assert_memory_equal(actual->items, expected->items, actual->count * sizeof(uint64_t));
    }
    free(actual->items);
    free(expected->items);
}

position_list naive_positions(const naive_text *text, const char *letters, size_t length) {
    position_list list = {0};
    for (uint64_t position = 0; position < text->length; position++) {
        size_t same = 0;
        while (same < length && text->symbols[position + same] == (uint8_t)letters[same])
            same++;
        if (same == length)
            collect_positions(&list, &position, 1);
    }
    return list;
}
