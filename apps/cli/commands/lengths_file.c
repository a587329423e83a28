/* A line "GENOME * TOTAL" for each genome, and after it "GENOME RECORD LENGTH" for each of its records. */
#include "apps/cli/commands/lengths_file.h"

#include "support/base/memory.h"
#include "support/io/file_name.h"
#include "support/sequence/file_list.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

static const char BLANKS[] = " \t\n\v\f\r";

static bool is_lasting_file(const char *path) {
    struct stat file;
    return !file_is_standard_input(path) && strncmp(path, "/dev/fd/", 8) != 0 &&
           strcmp(path, "/dev/stdin") != 0 && stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

/* Only the folder is resolved, since the name of a link is what the genome is called after. */
static bool add_whole_path(file_list *paths, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char folder[PATH_MAX], resolved[PATH_MAX], whole[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    return is_lasting_file(path) && realpath(folder, resolved) &&
           (size_t)snprintf(whole, sizeof whole, "%s/%s", resolved[1] ? resolved : "", name) < sizeof whole &&
           !strpbrk(whole, BLANKS) && file_list_add(paths, whole, NULL) == RLCST_OK;
}

/* A viewer calls a genome after its path, and so would lose a name that the user gave. */
static bool is_named_after(const char *name, const char *path) {
    size_t length = 0;
    const char *stem = file_stem(path, &length);
    return !strncmp(name, stem, length);
}

/* Whether every genome has a path. */
static bool find_paths(const invocation *call, file_list *paths) {
    rlcst_genome_per unit = call->build.genome_per;
    file_list listed = {0};
    bool usable = (unit == RLCST_GENOME_PER_AUTO || unit == RLCST_GENOME_PER_FILE) &&
                  (!call->list ||
                   (is_lasting_file(call->list) && file_list_read(&listed, call->list, NULL) == RLCST_OK));
    for (size_t i = 0; usable && i < call->operand_count + listed.count; i++)
        usable = add_whole_path(paths, i < call->operand_count ? call->operands[i]
                                                               : listed.paths[i - call->operand_count]);
    file_list_free(&listed);
    usable &= paths->count == rlcst_genome_count(call->index);
    for (size_t i = 0; usable && i < paths->count; i++)
        usable = is_named_after(rlcst_genome_name(call->index, i), paths->paths[i]);
    return usable;
}

/* Blanks separate the fields of a .lengths file, so a name must be one word. */
static void write_word(output *out, const char *name) {
    for (size_t length; *name; name += length + (name[length] != '\0')) {
        length = strcspn(name, BLANKS);
        output_data(out, name, length);
        output_text(out, name[length] ? "_" : "");
    }
}

static void write_length(output *out, const char *genome, const char *record, uint64_t length) {
    write_word(out, *genome ? genome : "_");
    output_char(out, ' ');
    write_word(out, *record ? record : "_");
    output_char(out, ' ');
    output_field(out, length, '\n');
}

/* A genome's records need not be consecutive, so they are first chained together. */
rlcst_status lengths_file_write(const invocation *call, output *out) {
    const rlcst_index *index = call->index;
    uint64_t genomes = rlcst_genome_count(index), records = rlcst_record_count(index);
    uint64_t *first = memory_array(genomes + records, sizeof *first);
    if (!first)
        return fail_memory(call->error);
    uint64_t *next = first + genomes;
    for (uint64_t genome = 0; genome < genomes; genome++)
        first[genome] = RLCST_NONE;
    for (uint64_t record = records; record-- > 0;) {
        next[record] = first[rlcst_record_genome(index, record)];
        first[rlcst_record_genome(index, record)] = record;
    }
    file_list paths = {0};
    bool by_path = find_paths(call, &paths);
    for (uint64_t genome = 0; genome < genomes; genome++) {
        const char *name = by_path ? paths.paths[genome] : rlcst_genome_name(index, genome);
        write_length(out, name, "*", rlcst_genome_length(index, genome));
        for (uint64_t record = first[genome]; record != RLCST_NONE; record = next[record])
            write_length(out, name, rlcst_record_name(index, record), rlcst_record_length(index, record));
    }
    file_list_free(&paths);
    free(first);
    return RLCST_OK;
}
