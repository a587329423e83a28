/* The operations on nodes and the iterators, against a suffix tree with explicit nodes. */
#include "cst/tree/tree.h"
#include "tests/support/indexing.h"
#include "tests/support/tree_cases.h"

enum { TRIES = 300 };

static const rlcst_node none = {0, 0};

static rlcst_node rows_of(const naive_tree *naive, size_t number) {
    return number == NAIVE_NONE ? none : naive->nodes[number].rows;
}

static bool is_leaf(const naive_node *node) {
    return node->rows.hi - node->rows.lo == 1;
}

/* Nodes near the root are few, so half the time one is taken from a path to it. */
static const naive_node *random_node(const naive_tree *naive, uint64_t *seed) {
    const naive_node *node = &naive->nodes[random_below(seed, naive->count)];
    return random_below(seed, 2) ? node : naive_tree_locus(naive, node->rows.lo, random_below(seed, 6));
}

static const int *label_of(const naive_tree *naive, const naive_node *node) {
    return naive->text.symbols + naive->text.sa[node->rows.lo];
}

static void check_neighbours(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    (void)seed;
    assert_node(rlcst_root(tree), naive->nodes[0].rows);
    for (size_t i = 0; i < naive->count; i++) {
        const naive_node *node = &naive->nodes[i];
        uint64_t depth;
        assert_node(rlcst_parent_with_depth(tree, node->rows, &depth), rows_of(naive, node->parent));
        assert_int_equal(depth, i ? naive->nodes[node->parent].string_depth : RLCST_NONE);
        assert_node(rlcst_first_child(tree, node->rows), is_leaf(node) ? none : node[1].rows);
        assert_node(rlcst_next_sibling(tree, node->rows), rows_of(naive, node->next_sibling));
        assert_int_equal(rlcst_string_depth(tree, node->rows), node->string_depth);
        assert_int_equal(rlcst_is_leaf(tree, node->rows), is_leaf(node));
        assert_int_equal(rlcst_leaf_count(tree, node->rows), node->rows.hi - node->rows.lo);
        assert_int_equal(rlcst_position(tree, node->rows), naive->text.sa[node->rows.lo]);
        if (node->edge_letter >= 0)
            assert_node(rlcst_child(tree, naive->nodes[node->parent].rows, node->edge_letter), node->rows);
    }
}

static void every_node_has_the_naive_neighbours(void **state) {
    (void)state;
    for_each_tree(check_neighbours);
}

static void check_links(const rlcst_tree *tree, const naive_tree *naive, const naive_node *node, int letter,
                        uint64_t *seed) {
    const naive_text *text = &naive->text;
    rlcst_node child = none, extended = {UINT64_MAX, 0};
    for (size_t i = is_leaf(node) ? NAIVE_NONE : (size_t)(node - naive->nodes) + 1; i != NAIVE_NONE;
         i = naive->nodes[i].next_sibling)
        child = naive->nodes[i].edge_letter == letter ? naive->nodes[i].rows : child;
    assert_node(rlcst_child(tree, node->rows, letter), child);

    bool left_maximal = false;
    for (uint64_t row = node->rows.lo, earlier = 0; row < node->rows.hi; row++) {
        uint64_t before = (text->sa[row] + text->length - 1) % text->length;
        if (text->symbols[before] == letter)
            extended = (rlcst_node){min_u64(extended.lo, text->isa[before]), text->isa[before] + 1};
        left_maximal |= row > node->rows.lo &&
                        (text->symbols[before] < 0 || text->symbols[before] != text->symbols[earlier]);
        earlier = before;
    }
    assert_node(rlcst_wlink(tree, node->rows, letter), extended.hi ? extended : none);
    assert_int_equal(rlcst_is_left_maximal(tree, node->rows), left_maximal);

    uint64_t position = text->sa[node->rows.lo], depth = node->string_depth;
    uint64_t times[] = {1, random_below(seed, depth + 2), depth};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        rlcst_node expected = times[i] == depth ? naive->nodes[0].rows : none;
        if (times[i] < depth)
            expected = naive_tree_locus(naive, text->isa[position + times[i]], depth - times[i])->rows;
        assert_node(rlcst_slink_times(tree, node->rows, times[i]), expected);
        if (times[i] == 1)
            assert_node(rlcst_slink(tree, node->rows), expected);
    }
}

static void check_label(const rlcst_tree *tree, const naive_tree *naive, const naive_node *node,
                        uint64_t *seed) {
    const int *label = label_of(naive, node);
    uint64_t offset = random_below(seed, node->string_depth), letters = node->string_depth - is_leaf(node);
    assert_int_equal(rlcst_letter(tree, node->rows, offset),
                     node->string_depth ? label[offset] : RLCST_NO_LETTER);
    assert_int_equal(rlcst_letter(tree, node->rows, letters),
                     is_leaf(node) ? RLCST_TERMINATOR : RLCST_NO_LETTER);
    char written[40];
    size_t count = min_u64(letters, sizeof written);
    assert_int_equal(rlcst_label(tree, node->rows, written, sizeof written), letters);
    for (size_t i = 0; i < count; i++)
        assert_int_equal((uint8_t)written[i], label[i]);
    assert_node(rlcst_locus(tree, written, count), naive_tree_locus(naive, node->rows.lo, count)->rows);
}

static void check_links_and_labels(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    for (int try = 0; try < TRIES; try++) {
        const naive_node *node = random_node(naive, seed);
        int letter = naive->text.symbols[random_below(seed, naive->text.length)];
        check_links(tree, naive, node, letter < 0 ? '!' : letter, seed);
        check_label(tree, naive, node, seed);
    }
}

static void links_and_labels_equal_the_naive_ones(void **state) {
    (void)state;
    for_each_tree(check_links_and_labels);
}

static const naive_node *naive_lca(const naive_tree *naive, const naive_node *node, const naive_node *other) {
    while (node != other) {
        const naive_node **deeper = node->tree_depth > other->tree_depth ? &node : &other;
        *deeper = &naive->nodes[(*deeper)->parent];
    }
    return node;
}

static void check_ancestors(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    for (int try = 0; try < TRIES; try++) {
        const naive_node *node = random_node(naive, seed);
        size_t near = min_u64((size_t)(node - naive->nodes) + random_below(seed, 30), naive->count - 1);
        const naive_node *other = try % 2 ? random_node(naive, seed) : &naive->nodes[near];
        const naive_node *lca = naive_lca(naive, node, other);
        assert_node(rlcst_lca(tree, node->rows, other->rows), lca->rows);
        assert_int_equal(rlcst_is_ancestor(tree, node->rows, other->rows), lca == node);

        uint64_t depth = random_below(seed, node->string_depth + 2);
        assert_node(rlcst_ancestor_at_string_depth(tree, node->rows, depth),
                    depth > node->string_depth ? none : naive_tree_locus(naive, node->rows.lo, depth)->rows);
        assert_int_equal(rlcst_tree_depth(tree, node->rows), node->tree_depth);
        depth = random_below(seed, node->tree_depth + 2);
        const naive_node *ancestor = node;
        while (ancestor->tree_depth > depth)
            ancestor = &naive->nodes[ancestor->parent];
        assert_node(rlcst_ancestor_at_tree_depth(tree, node->rows, depth),
                    depth > node->tree_depth ? none : ancestor->rows);
    }
}

static void ancestors_equal_those_found_by_climbing(void **state) {
    (void)state;
    for_each_tree(check_ancestors);
}

static void check_batches(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    const naive_node *picked[TRIES], *paired[TRIES];
    rlcst_node nodes[TRIES], others[TRIES], parents[TRIES];
    uint64_t depths[TRIES];
    for (size_t i = 0; i < TRIES; i++) {
        picked[i] = random_node(naive, seed);
        paired[i] = i % 5 ? random_node(naive, seed) : picked[i];
        parents[i] = nodes[i] = i % 97 ? picked[i]->rows : (rlcst_node){1, naive->text.length + 1};
        others[i] = paired[i]->rows;
    }
    rlcst_node links[TRIES], children[TRIES];
    char letters[TRIES];
    for (size_t i = 0; i < TRIES; i++) {
        links[i] = children[i] = nodes[i];
        letters[i] = (char)naive->text.symbols[random_below(seed, naive->text.length)];
    }
    rlcst_slink_batch(tree, links, TRIES, links);
    rlcst_child_batch(tree, children, letters, TRIES, children);
    rlcst_string_depth_batch(tree, nodes, TRIES, depths);
    rlcst_parent_batch(tree, parents, TRIES, parents);
    rlcst_lca_batch(tree, nodes, others, TRIES, others);
    for (size_t i = 0; i < TRIES; i++) {
        assert_int_equal(depths[i], i % 97 ? picked[i]->string_depth : RLCST_NONE);
        assert_node(parents[i], i % 97 ? rows_of(naive, picked[i]->parent) : none);
        /* Other tests hold the single calls to the naive tree. */
        assert_node(links[i], rlcst_slink(tree, nodes[i]));
        assert_node(children[i], rlcst_child(tree, nodes[i], (uint8_t)letters[i]));
        assert_node(others[i], i % 97 ? naive_lca(naive, picked[i], paired[i])->rows : none);
    }
}

static void batches_in_place_equal_the_naive_answers(void **state) {
    (void)state;
    for_each_tree(check_batches);
}

static rlcst_walk *start_walk(const rlcst_tree *tree, const naive_node *top, rlcst_order order) {
    rlcst_walk *walk;
    rlcst_error error;
    require_ok(rlcst_walk_create(tree, top->rows, order, &walk, &error), error);
    return walk;
}

static void expect_visit(rlcst_walk *walk, const naive_node *node) {
    assert_node(rlcst_walk_next(walk), node->rows);
    assert_int_equal(rlcst_walk_string_depth(walk), node->string_depth);
}

static void end_walk(rlcst_walk *walk) {
    assert_node(rlcst_walk_next(walk), none);
    assert_node(rlcst_walk_next(walk), none);
    rlcst_walk_free(walk);
}

static void check_walks_below(const rlcst_tree *tree, const naive_tree *naive, const naive_node *top,
                              uint64_t skip_one_in, uint64_t *seed) {
    const naive_node *end = naive->nodes + naive->count;
    rlcst_walk *pre = start_walk(tree, top, RLCST_PREORDER), *post = start_walk(tree, top, RLCST_POSTORDER);
    rlcst_walk *children = start_walk(tree, top, RLCST_CHILDREN);
    uint64_t skipped_to = 0;
    for (const naive_node *node = top; node < end && node->rows.lo < top->rows.hi; node++) {
        if (node->rows.lo >= skipped_to) {
            expect_visit(pre, node);
            if (skip_one_in && random_below(seed, skip_one_in) == 0) {
                rlcst_walk_skip(pre);
                skipped_to = node->rows.hi;
            }
        }
        if (node->tree_depth == top->tree_depth + 1)
            expect_visit(children, node);
        for (const naive_node *done = node; is_leaf(node) && done->rows.hi == node->rows.hi;
             done = &naive->nodes[done->parent]) {
            expect_visit(post, done);
            if (done == top)
                break;
        }
    }
    end_walk(pre);
    end_walk(post);
    end_walk(children);
}

static void check_walks(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed) {
    check_walks_below(tree, naive, naive->nodes, 0, seed);
    for (int try = 0; try < 4; try++)
        check_walks_below(tree, naive, random_node(naive, seed), 9, seed);
}

static void walks_visit_the_nodes_in_order(void **state) {
    (void)state;
    for_each_tree(check_walks);
}

/* In the tree of A^m, the suffix in row i has i letters and hangs from the node of depth min(i, m - 1). */
static void depths_in_a_homopolymer_of_a_million_letters(void **state) {
    (void)state;
    enum { LETTERS = 1000000 };
    char *letters = memset(must_allocate(LETTERS, 1), 'A', LETTERS);
    sample input = {"homopolymer", RLCST_ALPHABET_DNA, NULL, 0};
    sample_add(&input, 0, letters, LETTERS);
    rlcst_index *index = sample_index(&input, NULL);
    const rlcst_tree *tree = rlcst_tree_of(index);
    for (uint64_t row = 1; row <= LETTERS; row += 999) {
        assert_int_equal(rlcst_tree_depth(tree, rlcst_leaf(tree, row)), min_u64(row + 1, LETTERS));
        assert_node(rlcst_ancestor_at_tree_depth(tree, rlcst_leaf(tree, row), row / 3),
                    ((rlcst_node){row / 3, LETTERS + 1}));
    }
    rlcst_close(index);
    sample_free(&input);
    free(letters);
}

/* Each prefix of a random string leaves its path at another letter, to either side, so no period shortens the
 * climb. */
static void depths_on_a_path_that_is_longer_than_one_listing(void **state) {
    (void)state;
    enum { LETTERS = 1400 };
    char letters[LETTERS];
    uint64_t seed = 1;
    for (size_t i = 0; i < LETTERS; i++)
        letters[i] = "ACGT"[random_below(&seed, 4)];
    sample input = {"prefixes", RLCST_ALPHABET_DNA, NULL, 0};
    sample_add(&input, 0, letters, LETTERS);
    for (size_t length = LETTERS; length > 0; length--) {
        char changed = letters[length - 1];
        letters[length - 1] = changed == 'T' ? 'A' : 'T';
        sample_add(&input, 0, letters, length);
    }
    static const tree_forms with_packed_lcp = {
        FORM_RUNS, FORM_GRAMMAR, FORM_GRAMMAR, FORM_PACKED, FORM_GRAMMAR, 0, 0, 0};
    for (int is_packed = 0; is_packed < 2; is_packed++) {
        rlcst_index *index = sample_index_in(&input, NULL, is_packed ? &with_packed_lcp : &ALL_GRAMMARS);
        const rlcst_tree *tree = rlcst_tree_of(index);
        rlcst_node path[LETTERS + 2], leaf = rlcst_leaf(tree, rlcst_isa(tree, 0));
        size_t count = 0;
        for (rlcst_node node = leaf; node.hi; node = rlcst_parent(tree, node))
            path[count++] = node;
        assert_int_equal(count, LETTERS + 1);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(rlcst_tree_depth(tree, path[i]), count - 1 - i);
            assert_node(rlcst_ancestor_at_tree_depth(tree, leaf, count - 1 - i), path[i]);
        }
        rlcst_close(index);
    }
    sample_free(&input);
}

/* The samples are too small for much of a table, so here it is compared with LCP on a larger text. */
static void the_table_of_the_top_agrees_with_lcp(void **state) {
    (void)state;
    sample input = sample_make(SAMPLE_HARD_COUNT, 200000);
    rlcst_index *index = sample_index(&input, NULL);
    const rlcst_tree *tree = rlcst_tree_of(index);
    assert_true(tree->top.depth >= 3);
    rlcst_tree plain = *tree;
    plain.top = (tree_top){0};
    uint64_t seed = 1;
    for (int try = 0; try < TRIES; try++) {
        rlcst_node node = rlcst_leaf(tree, random_below(&seed, tree->length));
        for (; node.hi; node = rlcst_parent(&plain, node)) {
            rlcst_node other =
                rlcst_leaf(tree, min_u64(node.hi + random_below(&seed, node_width(node)), tree->length - 1));
            int letter = tree->bwt->column.letters[random_below(&seed, tree->top.letters)];
            assert_node(rlcst_parent(tree, node), rlcst_parent(&plain, node));
            assert_node(rlcst_next_sibling(tree, node), rlcst_next_sibling(&plain, node));
            assert_node(rlcst_lca(tree, node, other), rlcst_lca(&plain, node, other));
            assert_node(rlcst_child(tree, node, letter), rlcst_child(&plain, node, letter));
            assert_int_equal(rlcst_string_depth(tree, node), rlcst_string_depth(&plain, node));
            assert_int_equal(rlcst_tree_depth(tree, node), rlcst_tree_depth(&plain, node));
        }
    }
    rlcst_close(index);
    sample_free(&input);
}

static void check_refusals(const rlcst_tree *tree, rlcst_node node) {
    rlcst_node (*const unary[])(const rlcst_tree *, rlcst_node) = {rlcst_parent, rlcst_first_child,
                                                                   rlcst_next_sibling, rlcst_slink};
    rlcst_node (*const counted[])(const rlcst_tree *, rlcst_node, uint64_t) = {
        rlcst_slink_times, rlcst_ancestor_at_string_depth, rlcst_ancestor_at_tree_depth};
    for (size_t i = 0; i < COUNT_OF(unary); i++)
        assert_node(unary[i](tree, node), none);
    for (size_t i = 0; i < COUNT_OF(counted); i++)
        assert_node(counted[i](tree, node, 0), none);
    assert_node(rlcst_child(tree, node, 'A'), none);
    assert_node(rlcst_lca(tree, node, (rlcst_node){0, 1}), none);
    assert_int_equal(rlcst_string_depth(tree, node), RLCST_NONE);
    assert_int_equal(rlcst_tree_depth(tree, node), RLCST_NONE);
    assert_int_equal(rlcst_rmq(tree, node.lo, node.hi), RLCST_NONE);
    assert_int_equal(rlcst_letter(tree, node, 0), RLCST_NO_LETTER);
    assert_int_equal(rlcst_label(tree, node, NULL, 0), RLCST_NONE);
    rlcst_walk *walk;
    assert_int_not_equal(rlcst_walk_create(tree, node, RLCST_PREORDER, &walk, NULL), RLCST_OK);

    rlcst_node batched[] = {{0, 1}, {0, 1}, {0, 1}, {0, 1}};
    rlcst_lca_batch(tree, &node, &batched[0], 1, &batched[0]);
    rlcst_parent_batch(tree, &node, 1, &batched[1]);
    rlcst_slink_batch(tree, &node, 1, &batched[2]);
    rlcst_child_batch(tree, &node, "A", 1, &batched[3]);
    for (size_t i = 0; i < COUNT_OF(batched); i++)
        assert_node(batched[i], none);
    uint64_t depth = 0;
    rlcst_string_depth_batch(tree, &node, 1, &depth);
    assert_int_equal(depth, RLCST_NONE);
}

static void arguments_out_of_range_and_missing_parts_give_none(void **state) {
    (void)state;
    sample input = sample_make(SAMPLE_HARD_COUNT, 200);
    rlcst_index *index = sample_index(&input, NULL);
    const rlcst_tree *tree = rlcst_tree_of(index);
    uint64_t length = rlcst_length(index);
    const rlcst_node outside[] = {{0, 0}, {5, 4}, {0, length + 1}, {length, length + 1}, {UINT64_MAX, 0}};
    for (size_t i = 0; i < COUNT_OF(outside); i++) {
        check_refusals(tree, outside[i]);
        assert_node(rlcst_wlink(tree, outside[i], 'A'), none);
    }
    check_refusals(NULL, (rlcst_node){0, 2});
    assert_int_equal(rlcst_tree_parts(NULL), 0);
    assert_int_equal(rlcst_tree_parts(tree), RLCST_PART_ALL);
    assert_node(rlcst_child(tree, rlcst_root(tree), 256 + 'A'), none);
    assert_node(rlcst_child(tree, rlcst_root(tree), 'u'), rlcst_locus(tree, "T", 1));
    assert_int_equal(rlcst_sa(tree, length) & rlcst_lf(tree, length) & rlcst_lce(tree, 0, length),
                     RLCST_NONE);
    rlcst_close(index);

    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.one_off_parts = RLCST_PART_SA;
    index = sample_index(&input, &options);
    check_refusals(rlcst_tree_of(index), (rlcst_node){0, 2});
    assert_int_equal(rlcst_tree_parts(rlcst_tree_of(index)), RLCST_PART_SA);
    assert_int_equal(rlcst_save(index, NULL, NULL), RLCST_ERROR_ARGUMENT);
    rlcst_close(index);
    sample_free(&input);
}

static void nodes_are_the_same_by_their_rows_and_so_are_all_forms_of_none(void **state) {
    (void)state;
    rlcst_node node = {2, 5}, empty = {0, 0}, other_empty = {2, 2};
    assert_true(rlcst_is_no_node(empty) && rlcst_is_no_node(other_empty) && !rlcst_is_no_node(node));
    assert_true(rlcst_same_node(node, (rlcst_node){2, 5}) && rlcst_same_node(empty, other_empty));
    assert_false(rlcst_same_node(node, (rlcst_node){2, 4}) || rlcst_same_node(node, (rlcst_node){3, 5}));
    assert_false(rlcst_same_node(node, other_empty) || rlcst_same_node(other_empty, node));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_node_has_the_naive_neighbours),
        cmocka_unit_test(links_and_labels_equal_the_naive_ones),
        cmocka_unit_test(ancestors_equal_those_found_by_climbing),
        cmocka_unit_test(batches_in_place_equal_the_naive_answers),
        cmocka_unit_test(the_table_of_the_top_agrees_with_lcp),
        cmocka_unit_test(walks_visit_the_nodes_in_order),
        cmocka_unit_test(depths_in_a_homopolymer_of_a_million_letters),
        cmocka_unit_test(depths_on_a_path_that_is_longer_than_one_listing),
        cmocka_unit_test(arguments_out_of_range_and_missing_parts_give_none),
        cmocka_unit_test(nodes_are_the_same_by_their_rows_and_so_are_all_forms_of_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
