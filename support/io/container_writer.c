#include "support/io/container_writer.h"

#include "support/base/memory.h"
#include "support/base/system.h"
#include "support/spill/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xxhash.h>

/* Pieces end on multiples of their size in the file, so that the page cache can hold it in pages that large.
 * Reading one byte makes a whole page resident, which a tight budget cannot afford. */
enum { PIECE = MEMORY_HUGE_PAGE, TIGHT_PIECE = 64 << 10 };

static bool writes_in_place(const container_writer *writer) {
    return writer->fd == writer->out.fd;
}

rlcst_status container_writer_open(container_writer *writer, const char *path, size_t sections, job *work,
                                   rlcst_error *error) {
    *writer = (container_writer){work, .fd = -1, .planned = sections, .end = container_front_size(sections)};
    rlcst_status status = replacement_begin(&writer->out, path, error);
    if (status != RLCST_OK)
        return status;
    if (writer->out.temporary[0])
        replacement_abandon(&writer->out);
    writer->fd = writer->out.direct || writer->out.fd < 0 ? spill_file_open(work) : writer->out.fd;
    return job_status(work, writer->fd >= 0, error);
}

void container_writer_close(container_writer *writer) {
    if (writer->fd >= 0 && !writes_in_place(writer))
        close(writer->fd);
    writer->fd = -1;
    replacement_abandon(&writer->out);
}

/* `goal` is the size that the file is known to reach. */
static bool put(container_writer *writer, uint64_t offset, const void *bytes, size_t size, uint64_t goal) {
    if (!writes_in_place(writer))
        return spill_file_copy(writer->work, writer->fd, offset, size, (void *)bytes, true);
    if (lseek(writer->fd, (off_t)offset, SEEK_SET) >= 0 && write_fully(writer->fd, bytes, size)) {
        /* The disk can then work while the next section is made, which shortens the wait at the end. */
        if (size >= PIECE)
            system_start_writing(writer->fd, offset, size);
        return true;
    }
    bool is_full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    rlcst_error error;
    error_format_errno(&error, writer->out.path, "write", errno);
    return is_full ? job_fail(writer->work, RLCST_ERROR_IO,
                              "%s; the index needs at least %" PRIu64 "M in that folder", error.message,
                              divide_up(goal, 1 << 20))
                   : job_fail(writer->work, RLCST_ERROR_IO, "%s", error.message);
}

/* Moves the end past a section. The zeros after that are its slack until the next one takes their place. */
static bool end_section(container_writer *writer, uint64_t size, uint64_t checksum) {
    static const uint8_t zeros[CONTAINER_ALIGNMENT + BUFFER_SLACK];
    uint64_t last = writer->end + size;
    writer->end = container_aligned(last);
    writer->checksums[writer->written++] = checksum;
    return put(writer, last, zeros, writer->end - last + BUFFER_SLACK, writer->end);
}

static bool catch_up(container_writer *writer, const container *file) {
    bool ok = true;
    while (ok && writer->written < file->count) {
        const section *next = &file->sections[writer->written];
        ok = put(writer, writer->end, next->bytes, next->size, writer->end + next->size) &&
             end_section(writer, next->size, XXH3_64bits(next->bytes, next->size));
    }
    return ok;
}

static bool put_list(container_writer *writer, const spill_list *bytes) {
    size_t most = budget_is_roomy(writer->work) ? PIECE : TIGHT_PIECE;
    uint8_t *piece = budget_array(writer->work, min_u64(bytes->count, most), 1);
    XXH3_state_t *sum = XXH3_createState();
    bool ok = piece && (sum || job_fail_memory(writer->work)) && XXH3_64bits_reset(sum) == XXH_OK;
    for (uint64_t done = 0, size; ok && done < bytes->count; done += size) {
        size = min_u64(bytes->count - done, most - (writer->end + done) % most);
        ok = spill_take(bytes, done, size, piece) && XXH3_64bits_update(sum, piece, size) == XXH_OK &&
             put(writer, writer->end + done, piece, size, writer->end + bytes->count);
    }
    ok = ok && end_section(writer, bytes->count, XXH3_64bits_digest(sum));
    XXH3_freeState(sum);
    budget_free(writer->work, piece);
    return ok;
}

static bool store_in_file(container_writer *writer, const spill_list *bytes, section *added) {
    uint64_t lead = writer->end % (uint64_t)sysconf(_SC_PAGESIZE), start = writer->end - lead;
    if (!put_list(writer, bytes))
        return false;
    size_t size = lead + bytes->count + BUFFER_SLACK;
    uint8_t *mapping = mmap(NULL, size, PROT_READ, MAP_SHARED, writer->fd, (off_t)start);
    if (mapping == MAP_FAILED)
        return job_fail_memory(writer->work);
    added->owned = mapping;
    added->mapped_size = size;
    added->bytes = mapping + lead;
    return true;
}

static bool store_in_own_file(const spill_list *bytes, section *added) {
    container_writer *writer = memory_zeroed(1, sizeof *writer);
    if (!writer)
        return job_fail_memory(bytes->work);
    writer->work = bytes->work;
    writer->out.fd = -1;
    bool ok = (writer->fd = spill_file_open(bytes->work)) >= 0 && store_in_file(writer, bytes, added);
    container_writer_close(writer);
    free(writer);
    return ok;
}

/* The list gives up its blocks as fast as the copy takes pages. */
static bool store_in_memory(const spill_list *bytes, section *added) {
    uint8_t *copy = memory_array(bytes->count + BUFFER_SLACK, 1);
    bool ok = copy || job_fail_memory(bytes->work);
    for (uint64_t done = 0, size; ok && done < bytes->count; done += size) {
        size = min_u64(bytes->count - done, PIECE);
        ok = budget_take(bytes->work, size) && spill_take(bytes, done, size, copy + done);
    }
    if (!ok) {
        free(copy);
        return false;
    }
    memset(copy + bytes->count, 0, BUFFER_SLACK);
    added->bytes = added->owned = copy;
    return true;
}

bool container_add_list(container *file, container_writer *writer, const char *name, uint32_t version,
                        spill_list *bytes) {
    assert(bytes->item_size == 1 && file->count < CONTAINER_MAX_SECTIONS && strlen(name) < SECTION_NAME_SIZE);
    section added = {.version = version, .size = bytes->count};
    snprintf(added.name, sizeof added.name, "%s", name);
    bool ok = writer ? catch_up(writer, file) && store_in_file(writer, bytes, &added)
              : bytes->count > budget_room(bytes->work) / 2 ? store_in_own_file(bytes, &added)
                                                            : store_in_memory(bytes, &added);
    spill_free(bytes);
    if (ok)
        file->sections[file->count++] = added;
    return ok;
}

static rlcst_status copy_out(container_writer *writer, rlcst_error *error) {
    replacement *out = &writer->out;
    rlcst_status status = out->direct ? RLCST_OK : replacement_begin(out, out->path, error);
    uint8_t *piece = budget_array(writer->work, PIECE, 1);
    for (uint64_t done = 0, size, end = writer->end + BUFFER_SLACK; status == RLCST_OK && done < end;
         done += size) {
        size = min_u64(end - done, PIECE);
        if (!piece || !spill_file_copy(writer->work, writer->fd, done, size, piece, false))
            status = job_status(writer->work, false, error);
        else if (!write_fully(out->fd, piece, size))
            status = fail_errno(error, out->path, "write", errno);
    }
    budget_free(writer->work, piece);
    return status;
}

/* Signals wait while the new file has a name of its own, under which it would be left behind. */
rlcst_status container_writer_commit(container_writer *writer, const container *file, rlcst_error *error) {
    assert(file->count == writer->planned);
    buffer front = {0};
    bool ok = catch_up(writer, file), in_place = writes_in_place(writer);
    container_put_front(file, writer->checksums, &front);
    ok = ok && (front.failed ? job_fail_memory(writer->work)
                             : put(writer, 0, front.bytes, front.size, writer->end));
    buffer_free(&front);
    if (!ok)
        return job_status(writer->work, false, error);
    sigset_t held, before;
    (writer->out.direct ? sigemptyset : sigfillset)(&held);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    rlcst_status status = in_place ? RLCST_OK : copy_out(writer, error);
    writer->fd = in_place ? -1 : writer->fd;
    if (status == RLCST_OK)
        status = replacement_commit(&writer->out, true, error);
    container_writer_close(writer);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}
