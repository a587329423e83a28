#include "support/io/container.h"

#include "support/base/memory.h"
#include "support/base/system.h"
#include "support/io/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>
#include <xxhash.h>

enum { FORMAT_VERSION = 1, SECTION_OPTIONAL = 1, HUGE_PAGE = 2 << 20 };

/* The high first byte and the line ends show a transfer in text mode. */
static const uint8_t magic[8] = {0x89, 'R', 'L', 'C', 'S', 'T', '\r', '\n'};

typedef struct file_header {
    uint8_t magic[8];
    uint32_t version, section_count;
    uint64_t file_size;
    uint64_t checksum; /* of the header, with this field 0, and the table */
} file_header;

typedef struct table_entry {
    char name[SECTION_NAME_SIZE];
    uint32_t version, flags;
    uint64_t offset, size;
    uint64_t checksum; /* of the section's bytes */
} table_entry;

typedef struct file_front {
    file_header header;
    table_entry table[CONTAINER_MAX_SECTIONS];
} file_front;

static size_t front_size(size_t section_count) {
    return sizeof(file_header) + section_count * sizeof(table_entry);
}

uint64_t container_front_size(size_t section_count) {
    return container_aligned(front_size(section_count));
}

static uint64_t front_checksum(file_front front) {
    front.header.checksum = 0;
    return XXH3_64bits(&front, front_size(front.header.section_count));
}

rlcst_status container_add(container *file, const char *name, uint32_t version, buffer *content,
                           rlcst_error *error) {
    buffer_extend(content, 0);
    assert(file->count < CONTAINER_MAX_SECTIONS && strlen(name) < SECTION_NAME_SIZE);
    if (content->failed) {
        buffer_free(content);
        return fail_memory(error);
    }
    uint8_t *trimmed = memory_resize(content->bytes, content->size + BUFFER_SLACK, 1);
    uint8_t *bytes = trimmed ? trimmed : content->bytes;
    section *added = &file->sections[file->count++];
    *added = (section){.version = version, .bytes = bytes, .size = content->size, .owned = bytes};
    snprintf(added->name, sizeof added->name, "%s", name);
    *content = (buffer){0};
    return RLCST_OK;
}

static size_t find_section(const container *file, const char *name) {
    size_t i = 0;
    while (i < file->count && (strcmp(file->sections[i].name, name) != 0 || file->sections[i].unknown))
        i++;
    return i;
}

uint32_t container_version(const container *file, const char *name) {
    size_t i = find_section(file, name);
    return i < file->count ? file->sections[i].version : 0;
}

span container_section(const container *file, const char *name) {
    size_t i = find_section(file, name);
    if (i == file->count)
        return (span){.failed = true};

    return (span){file->sections[i].bytes, file->sections[i].size, 0, false};
}

span container_mapping(const container *file, const char *name) {
    size_t i = find_section(file, name);
    return i < file->count ? (span){file->sections[i].owned, file->sections[i].mapped_size, 0, false}
                           : (span){0};
}

static rlcst_status fail_unknown(const section *unknown, rlcst_error *error) {
    return FAIL(error, RLCST_ERROR_TOO_NEW,
                "the index needs section '%s' of version %" PRIu32
                ", from a release newer than " RLCST_VERSION,
                unknown->name, unknown->version);
}

rlcst_status container_check_formats(container *file, const section_format *formats, size_t count,
                                     rlcst_error *error) {
    for (section *read = file->sections; read < file->sections + file->count; read++) {
        read->unknown = true;
        for (size_t i = 0; i < count; i++)
            read->unknown &=
                strcmp(read->name, formats[i].name) != 0 || read->version - 1 >= formats[i].newest;
        if (read->unknown && !read->optional)
            return fail_unknown(read, error);
    }
    return RLCST_OK;
}

static bool is_section_name(const char name[SECTION_NAME_SIZE]) {
    return memchr(name, '\0', SECTION_NAME_SIZE) && name[0] &&
           !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-.")];
}

static rlcst_status fail_table(rlcst_error *error, const char *cause) {
    return FAIL(error, RLCST_ERROR_DAMAGED, "damaged index: %s", cause);
}

static rlcst_status read_front(const container *file, file_front *front, rlcst_error *error) {
    file_header *header = &front->header;
    if (file->file_size < sizeof magic || memcmp(file->file, magic, sizeof magic) != 0)
        return FAIL(error, RLCST_ERROR_NOT_INDEX, "not an rlcst index%s",
                    file->file_size ? "" : ": the file is empty");
    if (file->file_size < sizeof *header)
        return fail_table(error, "it is cut short inside its header");
    memcpy(header, file->file, sizeof *header);
    if (header->version > FORMAT_VERSION)
        return FAIL(error, RLCST_ERROR_TOO_NEW,
                    "the index has format version %" PRIu32 ", which is newer than the version %d that rlcst "
                    "%s reads: upgrade rlcst",
                    header->version, FORMAT_VERSION, RLCST_VERSION);
    if (header->file_size != file->file_size)
        return FAIL(error, RLCST_ERROR_DAMAGED, "damaged index: it %s: %zu bytes instead of %" PRIu64,
                    file->file_size < header->file_size ? "is cut short" : "goes on past its end",
                    file->file_size, header->file_size);
    if (header->version == 0 || header->section_count > CONTAINER_MAX_SECTIONS ||
        front_size(header->section_count) + BUFFER_SLACK > file->file_size)
        return fail_table(error, "its header is corrupt");
    memcpy(front, file->file, front_size(header->section_count));
    if (front_checksum(*front) != header->checksum)
        return fail_table(error, "the table of sections does not match its checksum");
    return RLCST_OK;
}

static rlcst_status read_table(container *file, rlcst_error *error) {
    file_front front = {0};
    rlcst_status status = read_front(file, &front, error);
    if (status != RLCST_OK)
        return status;
    uint64_t end = file->file_size - BUFFER_SLACK;
    for (size_t i = 0; i < front.header.section_count; i++) {
        const table_entry *entry = &front.table[i];
        if (!is_section_name(entry->name) || entry->offset % CONTAINER_ALIGNMENT || entry->offset > end ||
            entry->size > end - entry->offset)
            return fail_table(error, "a section has no name or lies outside the file");
        section *read = &file->sections[file->count++];
        *read = (section){.version = entry->version,
                          .optional = entry->flags & SECTION_OPTIONAL,
                          .bytes = file->file + entry->offset,
                          .size = entry->size};
        memcpy(read->name, entry->name, sizeof read->name);
    }
    return RLCST_OK;
}

/* The checksum of a mapped section, whose pages are given back on the way. False if there is no memory. */
static bool sum_sparingly(const container *file, const section *read, uint64_t *sum) {
    XXH3_state_t *state = XXH3_createState();
    if (!state)
        return false;
    XXH3_64bits_reset(state);
    for (size_t at = (size_t)(read->bytes - file->file), end = at + read->size, size; at < end; at += size) {
        size_t page = at - at % HUGE_PAGE;
        size = min_u64(page + HUGE_PAGE, end) - at;
        XXH3_64bits_update(state, file->file + at, size);
        system_drop_pages(file->file + page, min_u64(HUGE_PAGE, file->mapped_size - page));
    }
    *sum = XXH3_64bits_digest(state);
    XXH3_freeState(state);
    return true;
}

static rlcst_status check_sum(void *context, size_t number, unsigned worker, rlcst_error *error) {
    (void)worker;
    const container *file = context;
    const section *read = &file->sections[number];
    uint64_t stored = load_u64(file->file + front_size(number) + offsetof(table_entry, checksum));
    uint64_t sum;
    if (!file->sparing || !file->mapped_size || !sum_sparingly(file, read, &sum))
        sum = XXH3_64bits(read->bytes, read->size);
    return sum == stored ? RLCST_OK : fail_damaged(error, read->name, "it does not match its checksum");
}

rlcst_status container_check_sums(const container *file, job *work, rlcst_error *error) {
    return job_run(work, work->threads, file->file ? file->count : 0, check_sum, (void *)file, error);
}

/* Large files get whole huge pages. */
static bool allocate_file(container *file, size_t size) {
    size_t alignment = size >= HUGE_PAGE ? HUGE_PAGE : CONTAINER_ALIGNMENT;
    size_t room = divide_up(size + (size == 0), alignment) * alignment;
    file->file = aligned_alloc(alignment, room);
    file->file_size = size;
    memory_advise_huge(file->file, room);
    return file->file != NULL;
}

rlcst_status container_read_memory(container *file, const void *bytes, size_t size, rlcst_error *error) {
    if (!allocate_file(file, size))
        return fail_memory(error);
    if (size)
        memcpy(file->file, bytes, size);
    return read_table(file, error);
}

static rlcst_status copy_file(container *file, int fd, size_t size, const char *path, rlcst_error *error) {
    if (!allocate_file(file, size))
        return fail_memory(error);
    for (size_t done = 0; done < file->file_size;) {
        ssize_t got = read(fd, file->file + done, size - done);
        if (got < 0 && errno != EINTR)
            return fail_errno(error, path, "read", errno);
        if (got == 0)
            file->file_size = done;
        done += got > 0 ? (size_t)got : 0;
    }
    return RLCST_OK;
}

static rlcst_status map_file(container *file, int fd, size_t size, const char *path, rlcst_error *error) {
    void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (mapping == MAP_FAILED)
        return errno == ENOMEM ? fail_memory(error) : copy_file(file, fd, size, path, error);
    memory_advise_huge(mapping, size);
    file->file = mapping;
    file->file_size = file->mapped_size = size;
    return RLCST_OK;
}

rlcst_status container_read_file(container *file, const char *path, bool copy, rlcst_error *error) {
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* does not wait for a pipe's writer */
    if (fd < 0)
        return fail_errno(error, path, "open", errno);
    struct stat about;
    rlcst_status status;
    if (fstat(fd, &about) != 0)
        status = fail_errno(error, path, "read", errno);
    else if (!S_ISREG(about.st_mode))
        status = FAIL(error, RLCST_ERROR_NOT_INDEX, "not an rlcst index: %s",
                      S_ISDIR(about.st_mode) ? "it is a directory" : "an index must be a regular file");
    else
        status = (copy ? copy_file : map_file)(file, fd, (size_t)about.st_size, path, error);
    close(fd);
    return status == RLCST_OK ? read_table(file, error) : status;
}

bool container_is_file(const char *path) {
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return false;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    uint8_t start[sizeof magic];
    bool same = pread(fd, start, sizeof start, 0) == sizeof start && memcmp(start, magic, sizeof magic) == 0;
    close(fd);
    return same;
}

uint64_t container_size(const container *file) {
    uint64_t size = container_front_size(file->count);
    for (size_t i = 0; i < file->count; i++)
        size += container_aligned(file->sections[i].size);
    return size + BUFFER_SLACK;
}

/* Parts go out in one call, so that the page cache holds the file in huge pages, which a mapping gets. */
static bool write_parts(int fd, struct iovec *parts, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t written = writev(fd, parts + done, (int)(count - done));
        if (written < 0 && errno != EINTR)
            return false;
        size_t rest = written > 0 ? (size_t)written : 0;
        for (; done < count && rest >= parts[done].iov_len; done++)
            rest -= parts[done].iov_len;
        if (done < count)
            parts[done] = (struct iovec){(char *)parts[done].iov_base + rest, parts[done].iov_len - rest};
    }
    return true;
}

/* Adds two parts: the bytes, and the zeros that align what follows. */
static struct iovec *add_padded(struct iovec *parts, const void *bytes, size_t size) {
    static const uint8_t zeros[CONTAINER_ALIGNMENT];
    parts[0] = (struct iovec){(void *)bytes, size};
    parts[1] = (struct iovec){(void *)zeros, container_aligned(size) - size};
    return parts + 2;
}

static file_front front_of(const container *file, const uint64_t *checksums) {
    file_front front = {.header = {{0}, FORMAT_VERSION, (uint32_t)file->count, container_size(file), 0}};
    memcpy(front.header.magic, magic, sizeof magic);
    uint64_t offset = container_front_size(file->count);
    for (size_t i = 0; i < file->count; i++) {
        const section *part = &file->sections[i];
        front.table[i] = (table_entry){{0},    part->version, part->optional ? SECTION_OPTIONAL : 0,
                                       offset, part->size,    checksums[i]};
        memcpy(front.table[i].name, part->name, sizeof part->name);
        offset += container_aligned(part->size);
    }
    front.header.checksum = front_checksum(front);
    return front;
}

void container_put_front(const container *file, const uint64_t *checksums, buffer *out) {
    file_front front = front_of(file, checksums);
    buffer_append(out, &front, front_size(file->count));
}

static bool write_sections(const container *file, int fd) {
    uint64_t checksums[CONTAINER_MAX_SECTIONS] = {0};
    for (size_t i = 0; i < file->count; i++)
        checksums[i] = XXH3_64bits(file->sections[i].bytes, file->sections[i].size);
    file_front front = front_of(file, checksums);
    static const uint8_t slack[BUFFER_SLACK];
    struct iovec parts[2 * (CONTAINER_MAX_SECTIONS + 2)];
    struct iovec *end = add_padded(parts, &front, front_size(file->count));
    for (size_t i = 0; i < file->count; i++)
        end = add_padded(end, file->sections[i].bytes, file->sections[i].size);
    end = add_padded(end, slack, sizeof slack);
    return write_parts(fd, parts, (size_t)(end - parts));
}

rlcst_status container_write(const container *file, const char *path, rlcst_error *error) {
    replacement out;
    rlcst_status status = replacement_begin(&out, path, error);
    if (status != RLCST_OK)
        return status;
    if (write_sections(file, out.fd))
        return replacement_commit(&out, true, error);
    status = fail_errno(error, path, "write", errno);
    replacement_abandon(&out);
    return status;
}

void container_free(container *file) {
    for (size_t i = 0; i < file->count; i++)
        if (file->sections[i].mapped_size)
            munmap(file->sections[i].owned, file->sections[i].mapped_size);
        else
            free(file->sections[i].owned);
    if (file->mapped_size)
        munmap(file->file, file->mapped_size);
    else
        free(file->file);
    *file = (container){0};
}
