/* The child by a letter. Edges store no letters, so one is read by a probe of SA and the text. That is most
 * of the cost, and the search spares probes by what the number and the widths of the children tell. */
#include "cst/search/pattern.h"
#include "cst/tree/tree.h"

/* Terminators sort first, so in DNA the children with a letter are among the last four. */
enum { LAST_CHILDREN = 4 };

static int letter_after(const rlcst_tree *tree, uint64_t position, uint64_t depth) {
    return position == RLCST_NONE ? RLCST_NO_LETTER : tree_letter_at(tree, position + depth);
}

static int edge_letter(const rlcst_tree *tree, uint64_t row, uint64_t depth) {
    return letter_after(tree, rlcst_sa(tree, row), depth);
}

/* The row where child `number` starts; node.hi past the last. */
static uint64_t child_start(const rlcst_tree *tree, rlcst_node node, uint64_t depth, uint64_t number) {
    return number
               ? min_u64(ASK_NODES(&tree->lcp, nth_minimum, node.lo + 1, node.hi, depth, number - 1), node.hi)
               : node.lo;
}

/* Among any number of children: gallops over their numbers, then bisects. */
static rlcst_node search_children(const rlcst_tree *tree, rlcst_node node, uint64_t depth, int letter) {
    for (uint64_t first = 0, end = UINT64_MAX; first < end;) {
        uint64_t number = end == UINT64_MAX ? 2 * first : first + (end - first) / 2;
        uint64_t start = child_start(tree, node, depth, number);
        int found = start < node.hi ? edge_letter(tree, start, depth) : UINT8_MAX + 1;
        if (found == letter)
            return (rlcst_node){start, max_u64(start + 1, child_start(tree, node, depth, number + 1))};
        if (found < letter)
            first = number + 1;
        else
            end = number;
    }
    return NO_NODE;
}

/* Children count from the last: child i is [borders[i + 1], borders[i]). The wanted one is among [first, end)
 * if it is one of the `count` that are known. */
typedef struct child_search {
    uint64_t depth, borders[LAST_CHILDREN + 1];
    size_t first, end, count, probed;
    int letter;
    rlcst_node found;
} child_search;

static rlcst_node child_at(const child_search *search, size_t i) {
    return (rlcst_node){search->borders[i + 1], search->borders[i]};
}

static void begin_search(const rlcst_tree *tree, rlcst_node node, int letter, array_errand *errand,
                         child_search *search) {
    const first_column *column = &tree->bwt->column;
    *search = (child_search){.borders = {node.hi}, .letter = RLCST_NO_LETTER};
    if (tree_has_node(tree, node) && node_width(node) > 1)
        search->letter = pattern_fold_letter(tree->index->alphabet, letter);
    if (search->letter < 0 || column->codes[search->letter] < 0)
        return;
    top_place place;
    if (top_finds_lca(&tree->top, node, &place) &&
        node_width(tree->top.rows[place.string]) == node_width(node)) {
        search->found = top_extensions(&tree->top, place.string)[column->codes[search->letter]];
        return;
    }
    if (!tree_has_parent(tree, node)) {
        search->found = bwt_extend(tree->bwt, node, (uint8_t)search->letter);
        return;
    }
    /* No more children follow the wanted one than there are larger letters. A wide node is likely to have
     * them all. */
    size_t letters = column->letter_count, larger = letters - 1 - (size_t)column->codes[search->letter];
    size_t most = min_u64(node_width(node) >= tree->wide_rows ? letters : larger + 1, LAST_CHILDREN);
    search->count =
        ASK_NODES(&tree->lcp, last_borders, node, search->borders + 1, most, &search->depth, errand);
    if (search->count < most)
        search->borders[++search->count] = node.lo;
    /* Only a leaf can hang by a terminator, so a wider child has a letter, as have all after it. */
    if (search->count == letters && node_width(child_at(search, letters - 1)) > 1)
        search->found = child_at(search, larger);
    else
        search->end = min_u64(search->count, larger + 1);
}

/* Most of the text goes on as the widest child does, and so do most queries. */
static uint64_t row_to_probe(child_search *search) {
    search->probed = search->end - 1;
    for (size_t i = search->first; i + 1 < search->end; i++)
        if (node_width(child_at(search, i)) > node_width(child_at(search, search->probed)))
            search->probed = i;
    return search->borders[search->probed + 1];
}

static void take_probe(const rlcst_tree *tree, rlcst_node node, int letter, child_search *search) {
    rlcst_node child = child_at(search, search->probed);
    if (letter == search->letter)
        search->found = child;
    else if (letter > search->letter && search->probed + 1 == LAST_CHILDREN && child.lo > node.lo)
        search->found = search_children(tree, (rlcst_node){node.lo, child.lo}, search->depth, search->letter);
    if (letter >= search->letter)
        search->first = search->probed + 1;
    if (letter <= search->letter)
        search->end = search->probed;
}

/* The middle row mostly lies in the widest child, and its position can be read while the borders are. */
rlcst_node rlcst_child(const rlcst_tree *tree, rlcst_node node, int letter) {
    if (!tree)
        return NO_NODE;
    child_search search;
    array_errand middle = {&tree->sa.form.grammar, node.lo + node_width(node) / 2, RLCST_NONE};
    begin_search(tree, node, letter, tree->sa.is_grammar ? &middle : NULL, &search);
    while (search.first < search.end) {
        uint64_t row = row_to_probe(&search);
        bool is_read =
            middle.value < tree->length && row <= middle.cell && middle.cell < search.borders[search.probed];
        take_probe(tree, node, letter_after(tree, is_read ? middle.value : rlcst_sa(tree, row), search.depth),
                   &search);
    }
    return search.found;
}

enum { SEARCHES_AT_ONCE = TEXT_MOST_PREFETCHED };

/* One probe for each search that is not over. Returns how many those were. */
static size_t probe_all(const rlcst_tree *tree, const rlcst_node *nodes, child_search *searches,
                        size_t count) {
    uint64_t cells[SEARCHES_AT_ONCE];
    size_t owners[SEARCHES_AT_ONCE], open = 0;
    for (size_t i = 0; i < count; i++)
        if (searches[i].first < searches[i].end) {
            cells[open] = row_to_probe(&searches[i]);
            owners[open++] = i;
        }
    rlcst_sa_batch(tree, cells, open, cells);
    for (size_t i = 0; i < open; i++)
        cells[i] += cells[i] == RLCST_NONE ? 0 : searches[owners[i]].depth;
    text_prefetch(&tree->index->text, cells, open);
    for (size_t i = 0; i < open; i++) {
        child_search *search = &searches[owners[i]];
        take_probe(tree, nodes[owners[i]], letter_after(tree, cells[i], 0), search);
    }
    return open;
}

void rlcst_child_batch(const rlcst_tree *tree, const rlcst_node *nodes, const char *letters, size_t count,
                       rlcst_node *children) {
    for (size_t first = 0, size; first < count; first += size) {
        size = min_u64(count - first, SEARCHES_AT_ONCE);
        child_search searches[SEARCHES_AT_ONCE] = {0};
        uint64_t rows[2 * SEARCHES_AT_ONCE];
        for (size_t i = 0; i < size; i++) {
            rows[2 * i] = nodes[first + i].lo + 1;
            rows[2 * i + 1] = nodes[first + i].hi - 1;
        }
        rlcst_lcp_batch(tree, rows, 2 * size, rows); /* only to bring in what the searches read first */
        for (size_t i = 0; tree && i < size; i++)
            begin_search(tree, nodes[first + i], (uint8_t)letters[first + i], NULL, &searches[i]);
        while (tree && probe_all(tree, nodes + first, searches, size) > 0)
            continue;
        for (size_t i = 0; i < size; i++)
            children[first + i] = searches[i].found;
    }
}
