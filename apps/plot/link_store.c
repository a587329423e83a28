/* An external merge sort: full batches are sorted and written out, and a heap merges them with the last. */
#include "apps/plot/link_store.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

enum { BATCH_LINKS = 1 << 16, LINKS_PER_READ = 32 };

typedef struct link_batch {
    const plot_link *next, *end;  /* at hand */
    uint64_t file_next, file_end; /* the links that are still in the file */
    plot_link window[LINKS_PER_READ];
} link_batch;

static int compare_links(const void *left, const void *right) {
    const plot_link *a = left, *b = right;
    const uint64_t keys[][2] = {{a->genomes[0], b->genomes[0]},
                                {a->genomes[1], b->genomes[1]},
                                {a->records[0], b->records[0]},
                                {a->ranges[0].offset, b->ranges[0].offset},
                                {a->records[1], b->records[1]},
                                {a->ranges[1].offset, b->ranges[1].offset},
                                {a->ranges[0].length, b->ranges[0].length}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return order_of(a->inverted, b->inverted);
}

static void sort_latest(link_store *store) {
    if (store->sorted && store->latest_count > 1)
        qsort(store->latest, store->latest_count, sizeof *store->latest, compare_links);
}

static const char *temporary_folder(void) {
    const char *folder = secure_getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

/* The file loses its name at once, so that it goes however the process ends. */
static FILE *open_temporary(void) {
    char path[PATH_MAX];
    if ((size_t)snprintf(path, sizeof path, "%s/rlcst-plot-XXXXXX", temporary_folder()) >= sizeof path)
        return NULL;
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file)
        close(descriptor);
    return file;
}

static rlcst_status write_batch(link_store *store, rlcst_error *error) {
    if (!store->file)
        store->file = open_temporary();
    store->no_file = !store->file;
    if (store->no_file)
        return RLCST_OK;
    sort_latest(store);
    if (fseeko(store->file, (off_t)(store->batches * BATCH_LINKS * sizeof(plot_link)), SEEK_SET) != 0 ||
        fwrite(store->latest, sizeof(plot_link), BATCH_LINKS, store->file) != BATCH_LINKS ||
        fflush(store->file) != 0)
        return fail_errno(error, temporary_folder(), "keep the plot's matches in this folder (TMPDIR)",
                          errno);
    store->batches++;
    store->latest_count = 0;
    return RLCST_OK;
}

rlcst_status link_store_add(link_store *store, const plot_link *link, rlcst_error *error) {
    rlcst_status status =
        store->latest_count == BATCH_LINKS && !store->no_file ? write_batch(store, error) : RLCST_OK;
    if (status != RLCST_OK)
        return status;
    if (!MEMORY_RESERVE(store->latest, store->capacity, store->latest_count + 1))
        return fail_memory(error);
    store->latest[store->latest_count++] = *link;
    return RLCST_OK;
}

void link_store_free(link_store *store) {
    if (store->file)
        fclose(store->file);
    free(store->latest);
}

/* False if the batch has no link left. */
static bool refill(link_reader *reader, link_batch *batch) {
    size_t count = min_u64(batch->file_end - batch->file_next, LINKS_PER_READ),
           size = count * sizeof(plot_link);
    if (batch->next != batch->end || count == 0)
        return batch->next != batch->end;
    ssize_t got = pread(fileno(reader->store->file), batch->window, size,
                        (off_t)(batch->file_next * sizeof(plot_link)));
    if (got != (ssize_t)size) {
        reader->read_error = got < 0 ? errno : EIO;
        return false;
    }
    batch->file_next += count;
    batch->next = batch->window;
    batch->end = batch->window + count;
    return true;
}

/* Equal links keep the order in which they were added. */
static bool precedes(const link_reader *reader, const link_batch *batch, const link_batch *other) {
    int order = reader->store->sorted ? compare_links(batch->next, other->next) : 0;
    return order ? order < 0 : batch < other;
}

static void sift_down(link_reader *reader, size_t at) {
    link_batch **heap = reader->heap, *moved = heap[at];
    for (size_t child; (child = 2 * at + 1) < reader->heap_size; at = child) {
        child += child + 1 < reader->heap_size && precedes(reader, heap[child + 1], heap[child]);
        if (precedes(reader, moved, heap[child]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
}

bool link_reader_open(link_reader *reader, link_store *store) {
    *reader = (link_reader){.store = store,
                            .batches = memory_zeroed(store->batches + 1, sizeof(link_batch)),
                            .heap = (link_batch **)memory_array(store->batches + 1, sizeof(link_batch *))};
    if (!reader->batches || !reader->heap)
        return false;
    sort_latest(store);
    for (size_t i = 0; i <= store->batches; i++) {
        link_batch *batch = &reader->batches[i];
        if (i < store->batches)
            batch->file_end = (batch->file_next = i * BATCH_LINKS) + BATCH_LINKS;
        else if (store->latest)
            batch->end = (batch->next = store->latest) + store->latest_count;
        if (refill(reader, batch))
            reader->heap[reader->heap_size++] = batch;
    }
    for (size_t i = reader->heap_size / 2; i-- > 0;)
        sift_down(reader, i);
    return true;
}

const plot_link *link_reader_peek(const link_reader *reader) {
    return reader->heap_size > 0 && !reader->read_error ? reader->heap[0]->next : NULL;
}

void link_reader_advance(link_reader *reader) {
    reader->heap[0]->next++;
    if (!refill(reader, reader->heap[0]))
        reader->heap[0] = reader->heap[--reader->heap_size];
    sift_down(reader, 0);
}

rlcst_status link_reader_close(link_reader *reader, rlcst_error *error) {
    free(reader->batches);
    free((void *)reader->heap);
    if (reader->read_error)
        return fail_errno(error, temporary_folder(), "read back the plot's matches", reader->read_error);
    return RLCST_OK;
}
