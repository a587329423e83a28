/* Finds SMEMs from right to left: backward steps while they succeed, and the parent where one fails
 * (Ohlebusch, Gog and Kügel, 2010). Five things make that fast.
 *
 * - A "window" is min_length letters, named by its end. A match that is long enough holds a window that
 *   occurs, and a search that fails rules out every window around the letters that it read. So a few short
 *   probes pass a mismatch, or letters without matches, with no visit to the tree.
 * - A short match is searched again instead of climbing, as steps are much cheaper than parents.
 * - A long match is followed in the text, a word at a time, if the tree has the parts for that.
 * - Two equal SMEMs in a row mean a tandem repeat, whose other periods need no search.
 * - Strings take turns, each with a walker, and the walkers' steps are one batch, so that their cache misses
 *   overlap. */
#include "apps/matches/smem_scan.h"

#include "apps/matches/text_compare.h"
#include "support/base/memory.h"

#include <rlcst/tree.h>

enum {
    WALKERS = 256,
    STEPS_PER_TURN = 32, /* so that the others do not wait long for one search */
    SHORT_MATCH = 24,    /* searching up to this many letters again beats a parent */
    MAX_STRIDE = 1024,   /* bounds the probes that are wasted when one finds a window */
    STEPS_BEFORE_SKIP = 48,
    MIN_SKIP_ROOM = 256 /* with fewer letters left, steps are cheaper than going to the text and back */
};

typedef enum walker_state { WALKER_MATCHING, WALKER_PROBING, WALKER_DONE } walker_state;

typedef struct walker {
    /* The backward search under way: it has reached `at`, and stops at `floor`. */
    const char *letters;
    uint64_t at, floor;
    rlcst_node rows;
    const rlcst_node *entry; /* of the table, on its way to the cache, to be taken before the first step */
    walker_state state;
    /* The current match ends at `end`. No match so far starts before `frontier`. */
    uint64_t end, frontier;
    rlcst_node frontier_rows; /* of letters [frontier, end) */
    /* Probes go from left to right over windows [first_window, last_window]. */
    uint64_t first_window, last_window;
    uint64_t stride;       /* how many windows to probe beyond those around the letter that failed */
    uint64_t known_window; /* the last whose probe succeeded, or 0 */
    size_t string;
    buffer found; /* series from right to left */
} walker;

struct smem_scanner {
    const rlcst_tree *tree;
    const kmer_table *kmers;
    uint64_t min_length;
    /* A probe that gets this far counts as a success. One that failed later would rule out too few windows to
     * pay for its steps, and in a tandem repeat so would the next. */
    uint64_t probe_length;
    rlcst_node root;
    bool can_skip;
    walker walkers[WALKERS];
    buffer smems, firsts; /* of all strings as they finish, and where each string's begin */
};

static void start_search(const smem_scanner *scanner, walker *own, uint64_t end, uint64_t floor) {
    unsigned k = scanner->kmers->k;
    own->at = end;
    own->floor = floor;
    own->rows = scanner->root;
    own->entry = end - floor > k ? kmer_table_entry(scanner->kmers, own->letters + end - k) : NULL;
    __builtin_prefetch(own->entry);
}

static void take_entry(const smem_scanner *scanner, walker *own) {
    if (node_width(*own->entry)) {
        own->rows = *own->entry;
        own->at -= scanner->kmers->k;
    }
    own->entry = NULL;
}

/* Where a match that has got to `at` pauses, to go on in the text. */
static uint64_t next_pause(const smem_scanner *scanner, uint64_t at) {
    return scanner->can_skip && at > STEPS_BEFORE_SKIP + MIN_SKIP_ROOM ? at - STEPS_BEFORE_SKIP : 0;
}

static void start_match(const smem_scanner *scanner, walker *own, uint64_t end) {
    own->state = end < scanner->min_length ? WALKER_DONE : WALKER_MATCHING;
    own->end = own->frontier = end;
    start_search(scanner, own, end, next_pause(scanner, end));
}

/* Gives up letters at the right end of a match that is not empty, in the hope of passing the frontier. */
static void shorten_match(const smem_scanner *scanner, walker *own) {
    uint64_t length = own->end - own->frontier;
    own->state = WALKER_MATCHING;
    if (length <= SHORT_MATCH) {
        start_search(scanner, own, --own->end, next_pause(scanner, own->frontier));
        return;
    }
    uint64_t depth = 0;
    own->rows = rlcst_parent_with_depth(scanner->tree, own->frontier_rows, &depth);
    own->end = own->frontier + min_u64(depth, length - 1);
    own->at = own->frontier;
    own->floor = next_pause(scanner, own->frontier);
}

/* Probes a window, or starts afresh to the left of the windows once none of them is left. */
static void probe(const smem_scanner *scanner, walker *own, uint64_t window) {
    if (window > own->last_window) {
        start_match(scanner, own, own->first_window - 1);
        return;
    }
    own->state = WALKER_PROBING;
    start_search(scanner, own, window, window - scanner->probe_length);
}

/* The letter before the frontier does not extend the match. Only a window around it calls for the tree. */
static void pass_frontier(const smem_scanner *scanner, walker *own) {
    uint64_t frontier = own->frontier, known = own->known_window;
    own->last_window = min_u64(frontier + scanner->min_length, own->end) - 1;
    bool most_windows_occur = scanner->min_length <= scanner->kmers->k;
    if (own->end > frontier && (most_windows_occur || (known >= frontier && known <= own->last_window))) {
        shorten_match(scanner, own);
        return;
    }
    uint64_t room = known > 0 && known < frontier ? (frontier - known) / 2 : frontier;
    own->first_window = max_u64(frontier - min_u64(own->stride, room), scanner->min_length);
    probe(scanner, own, own->first_window);
}

static void finish_probe(const smem_scanner *scanner, walker *own) {
    if (own->at > own->floor) {
        probe(scanner, own, own->at + scanner->min_length);
        return;
    }
    own->known_window = own->floor + scanner->probe_length;
    own->stride = 0;
    pass_frontier(scanner, own);
}

/* Stores the current match. If it equals the SMEM after it, the letters from its start to that one's end are
 * periodic. So the SMEMs repeat for as long as the period goes on to the left, and the walker moves to the
 * last of them that has a letter of the period before it. */
static void add_smem(walker *own) {
    smem_series added = {{own->at, own->end, own->rows}, 1, 0};
    smem_series *last = own->found.size ? (smem_series *)(own->found.bytes + own->found.size) - 1 : NULL;
    uint64_t period = last ? last->first.start - own->at : 0;
    if (period > 0 && period <= UINT32_MAX && last->first.end - own->end == period &&
        last->first.rows.lo == own->rows.lo) {
        uint64_t periodic = common_suffix(own->letters, own->letters + period, own->at);
        uint64_t more = min_u64(periodic ? (periodic - 1) / period : 0, UINT32_MAX - 1);
        own->frontier = own->at -= more * period;
        own->end -= more * period;
        added = (smem_series){{own->at, own->end, own->rows}, (uint32_t)more + 1, (uint32_t)period};
    }
    buffer_append(&own->found, &added, sizeof added);
}

static void finish_match(const smem_scanner *scanner, walker *own) {
    own->frontier_rows = own->rows;
    if (own->at >= own->frontier && own->end > own->frontier) {
        shorten_match(scanner, own);
        return;
    }
    own->frontier = own->at;
    if (own->end - own->at >= scanner->min_length) {
        add_smem(own);
        own->stride = 0;
    } else {
        own->stride = min_u64(2 * own->stride + scanner->min_length, MAX_STRIDE);
    }
    if (own->at == 0)
        own->state = WALKER_DONE;
    else
        pass_frontier(scanner, own);
}

/* Follows one occurrence of the match for as long as it agrees. Others may go further, so steps resume. */
static void skip_along_text(const smem_scanner *scanner, walker *own) {
    const rlcst_tree *tree = scanner->tree;
    uint64_t position = rlcst_position(tree, own->rows);
    uint64_t skipped = letters_shared_before(rlcst_index_of(tree), position, own->letters, own->at);
    if (skipped > 0) {
        own->at -= skipped;
        rlcst_node leaf = rlcst_leaf(tree, rlcst_isa(tree, position - skipped));
        own->rows = node_width(own->rows) == 1
                        ? leaf
                        : rlcst_ancestor_at_string_depth(tree, leaf, own->end - own->at);
    }
    own->floor = next_pause(scanner, own->at);
}

/* Acts on a search that has ended, until the walker needs a backward step or is done. */
static void finish_search(const smem_scanner *scanner, walker *own) {
    do {
        if (own->state == WALKER_PROBING)
            finish_probe(scanner, own);
        else if (own->at == own->floor && own->floor > 0)
            skip_along_text(scanner, own);
        else
            finish_match(scanner, own);
    } while (own->state != WALKER_DONE && own->at == own->floor);
}

static void collect(smem_scanner *scanner, walker *own, scanned_string *strings) {
    const smem_series *found = (const smem_series *)own->found.bytes;
    size_t count = own->found.size / sizeof *found;
    ((size_t *)scanner->firsts.bytes)[own->string] = scanner->smems.size / sizeof *found;
    strings[own->string].series_count = count;
    while (count > 0)
        buffer_append(&scanner->smems, &found[--count], sizeof *found);
    scanner->smems.failed |= own->found.failed;
    own->found.size = 0;
}

/* Gives a walker the next string that needs a backward step. False if there is none. */
static bool refill(smem_scanner *scanner, walker *own, scanned_string *strings, size_t count, size_t *next) {
    while (*next < count) {
        *own = (walker){.letters = strings[*next].letters, .string = *next, .found = own->found};
        start_match(scanner, own, strings[(*next)++].length);
        if (own->state != WALKER_DONE)
            return true;
        collect(scanner, own, strings);
    }
    return false;
}

static void step_walkers(const smem_scanner *scanner, walker *const *active, size_t count) {
    rlcst_backward_search searches[WALKERS];
    for (size_t i = 0; i < count; i++) {
        walker *own = active[i];
        if (own->entry)
            take_entry(scanner, own);
        size_t steps = min_u64(own->at - own->floor, STEPS_PER_TURN);
        own->at -= steps;
        searches[i] = (rlcst_backward_search){own->rows, (const uint8_t *)own->letters + own->at, steps, 1};
    }
    rlcst_backward_search_batch(scanner->tree, searches, count);
    for (size_t i = 0; i < count; i++) {
        walker *own = active[i];
        own->rows = searches[i].rows;
        own->at += searches[i].length;
        if (searches[i].length > 0 || own->at == own->floor)
            finish_search(scanner, own);
    }
}

bool smem_scan(smem_scanner *scanner, scanned_string *strings, size_t count) {
    scanner->smems.size = scanner->firsts.size = 0;
    const size_t *firsts = (const size_t *)buffer_extend(&scanner->firsts, count * sizeof *firsts);
    if (!firsts)
        return false;
    walker *active[WALKERS];
    size_t active_count = 0, next = 0;
    for (; active_count < WALKERS && refill(scanner, &scanner->walkers[active_count], strings, count, &next);
         active_count++)
        active[active_count] = &scanner->walkers[active_count];
    while (active_count > 0) {
        step_walkers(scanner, active, active_count);
        for (size_t i = active_count; i-- > 0;) {
            if (active[i]->state != WALKER_DONE)
                continue;
            collect(scanner, active[i], strings);
            if (!refill(scanner, active[i], strings, count, &next))
                active[i] = active[--active_count];
        }
    }
    if (scanner->smems.failed)
        return false;
    for (size_t i = 0; i < count; i++)
        strings[i].series =
            strings[i].series_count ? (const smem_series *)scanner->smems.bytes + firsts[i] : NULL;
    return true;
}

smem_scanner *smem_scanner_create(const rlcst_tree *tree, const kmer_table *kmers, uint64_t min_length) {
    smem_scanner *scanner = memory_zeroed(1, sizeof *scanner);
    if (!scanner)
        return NULL;
    scanner->tree = tree;
    scanner->kmers = kmers;
    scanner->min_length = min_length;
    scanner->probe_length = min_length - min_length / 32;
    scanner->root = rlcst_root(tree);
    scanner->can_skip = rlcst_tree_parts(tree) == RLCST_PART_ALL;
    return scanner;
}

void smem_scanner_free(smem_scanner *scanner) {
    if (!scanner)
        return;
    for (size_t i = 0; i < WALKERS; i++)
        buffer_free(&scanner->walkers[i].found);
    buffer_free(&scanner->smems);
    buffer_free(&scanner->firsts);
    free(scanner);
}
