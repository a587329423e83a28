/* A .bumbl file is little-endian, and holds m matches among g genomes a column at a time:
 *
 *   flags     2 bytes: 0x2000 for partial matches, 0x4000 for collinear blocks, 0x8000 for wide lengths
 *   g, m      8 bytes each
 *   lengths   m of 4 bytes if wide, or else of 2
 *   offsets   m * g of 8 bytes, match by match; -1 where a genome lacks the match
 *   strands   m * g bits, the highest of each byte first; 1 for '+'
 *
 * Collinear blocks may follow, and a plot has no use for them. Each column is read through its own stream. */
#include "apps/plot/bumbl.h"

#include "apps/plot/multi_mums.h"
#include "support/io/file_name.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

enum { HEADER_SIZE = 18, KNOWN_FLAGS = 0xe000, WIDE_LENGTHS = 0x8000 };
enum { LENGTHS, OFFSETS, STRANDS, COLUMNS };

typedef struct bumbl {
    uint64_t file_size, genomes, matches;
    size_t length_size;
    FILE *columns[COLUMNS];
} bumbl;

static uint64_t read_number(FILE *column, size_t size) {
    uint8_t bytes[8] = {0};
    return !ferror(column) && !feof(column) && fread(bytes, 1, size, column) == size ? load_u64(bytes) : 0;
}

/* No text starts so: even in UTF-32, the count of genomes would be 2^32 or more. */
static bool read_header(const char *path, bumbl *file) {
    struct stat about;
    if (file_is_standard_input(path) || stat(path, &about) != 0 || !S_ISREG(about.st_mode) ||
        about.st_size < HEADER_SIZE)
        return false;
    FILE *start = fopen(path, "rbe");
    if (!start)
        return false;
    uint64_t flags = read_number(start, 2);
    *file = (bumbl){.file_size = (uint64_t)about.st_size, .length_size = flags & WIDE_LENGTHS ? 4 : 2};
    file->genomes = read_number(start, 8);
    file->matches = read_number(start, 8);
    fclose(start);
    return flags == (flags & KNOWN_FLAGS) && (flags || file->genomes) && file->genomes <= UINT32_MAX;
}

bool bumbl_is_file(const char *path) {
    bumbl file;
    return read_header(path, &file);
}

static rlcst_status open_columns(bumbl *file, const char *path, rlcst_error *error) {
    uint64_t cells = file->matches * file->genomes, offsets = HEADER_SIZE + file->matches * file->length_size;
    uint64_t starts[COLUMNS] = {HEADER_SIZE, offsets, offsets + 8 * cells};
    if (file->genomes < 2 || file->matches > file->file_size / 8 / file->genomes ||
        starts[STRANDS] + divide_up(cells, 8) > file->file_size)
        return FAIL(error, RLCST_ERROR_INPUT,
                    "%s: this .bumbl file is cut short or damaged: it does not hold the %" PRIu64
                    " matches among %" PRIu64 " genomes that its header promises",
                    path, file->matches, file->genomes);
    for (int i = 0; i < COLUMNS; i++)
        if (!(file->columns[i] = fopen(path, "rbe")) ||
            fseeko(file->columns[i], (off_t)starts[i], SEEK_SET) != 0)
            return fail_errno(error, path, "read", errno);
    return RLCST_OK;
}

/* `strands` is the byte that holds the latest strand. */
static rlcst_status read_match(rlcst_plot *plot, const bumbl *file, uint64_t number, uint64_t *strands,
                               rlcst_error *error) {
    multi_mum mum = {.length = read_number(file->columns[LENGTHS], file->length_size)};
    rlcst_status status = number == 0 ? multi_mums_prepare(plot, file->genomes, error) : RLCST_OK;
    for (uint64_t genome = 0; status == RLCST_OK && genome < file->genomes; genome++) {
        uint64_t offset = read_number(file->columns[OFFSETS], 8), bit = (number * file->genomes + genome) % 8;
        if (bit == 0)
            *strands = read_number(file->columns[STRANDS], 1);
        if (offset <= RLCST_PLOT_MAX_LENGTH)
            status = multi_mum_add(plot, &mum, genome, offset, !(*strands << bit & 0x80), error);
        else if (offset != UINT64_MAX)
            status = FAIL(error, RLCST_ERROR_INPUT, "an offset is neither -1 nor from 0 to 2^48");
    }
    if (status != RLCST_OK && error)
        error_format(error, status, "match %" PRIu64 ": %s", number + 1, error->message);
    return status;
}

rlcst_status bumbl_read(rlcst_plot *plot, const char *path, rlcst_error *error) {
    bumbl file;
    if (!read_header(path, &file))
        return FAIL(error, RLCST_ERROR_INPUT, "%s: is not a .bumbl file", path);
    rlcst_status status = file.matches > 0 ? open_columns(&file, path, error) : RLCST_OK;
    for (uint64_t number = 0, strands = 0; status == RLCST_OK && number < file.matches; number++)
        if ((status = read_match(plot, &file, number, &strands, error)) != RLCST_OK)
            error_prefix(error, path);
    for (int i = 0; i < COLUMNS && file.columns[i]; i++) {
        if (status == RLCST_OK && (ferror(file.columns[i]) || feof(file.columns[i])))
            status = fail_errno(error, path, "read", EIO);
        fclose(file.columns[i]);
    }
    return status;
}
