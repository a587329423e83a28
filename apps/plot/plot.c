/* Collects what a plot shows. */
#include "apps/plot/plot.h"

#include "support/base/memory.h"

#include <inttypes.h>

rlcst_status rlcst_plot_create(rlcst_plot **plot, rlcst_error *error) {
    *plot = memory_zeroed(1, sizeof **plot);
    return *plot ? RLCST_OK : fail_memory(error);
}

void rlcst_plot_free(rlcst_plot *plot) {
    if (!plot)
        return;
    name_table_free(&plot->names);
    name_table_free(&plot->keys);
    buffer_free(&plot->keyed_records);
    buffer_free(&plot->row_names);
    buffer_free(&plot->cells);
    free(plot->genomes);
    free(plot->records);
    link_store_free(&plot->links);
    free(plot);
}

rlcst_status rlcst_plot_add_genome(rlcst_plot *plot, const char *name, rlcst_error *error) {
    if (!name)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a genome of a plot needs a name");
    if (plot->genome_count == UINT32_MAX)
        return FAIL(error, RLCST_ERROR_LIMIT, "a plot holds fewer than 2^32 genomes");
    uint64_t number = name_table_add(&plot->names, name, strlen(name));
    if (number == RLCST_NONE || !MEMORY_RESERVE(plot->genomes, plot->genome_capacity, plot->genome_count + 1))
        return fail_memory(error);
    plot->genomes[plot->genome_count++] = (plot_genome){.name = number, .first_record = RLCST_NONE};
    return RLCST_OK;
}

rlcst_status plot_require_genomes(rlcst_plot *plot, uint64_t count, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && plot->genome_count < count)
        status = rlcst_plot_add_genome(plot, "", error);
    return status;
}

rlcst_status plot_append_record(rlcst_plot *plot, uint64_t genome, const char *name, uint64_t length,
                                rlcst_error *error) {
    uint64_t record = plot->record_count;
    if (length > RLCST_PLOT_MAX_LENGTH || record == UINT32_MAX)
        return FAIL(error, RLCST_ERROR_LIMIT, "a plot holds fewer than 2^32 records, of up to 2^48 letters");
    uint64_t key[2] = {genome, name_table_add(&plot->names, name, strlen(name))};
    size_t key_count = plot->keys.count;
    uint64_t number = name_table_add(&plot->keys, (const char *)key, sizeof key);
    if (number == key_count)
        buffer_put_u64(&plot->keyed_records, record);
    if (key[1] == RLCST_NONE || number == RLCST_NONE || plot->keyed_records.failed ||
        !MEMORY_RESERVE(plot->records, plot->record_capacity, record + 1))
        return fail_memory(error);
    plot->records[plot->record_count++] =
        (plot_record){.name = key[1], .genome = genome, .length = length, .next = RLCST_NONE};
    plot_genome *owner = &plot->genomes[genome];
    if (owner->record_count++ == 0)
        owner->first_record = record;
    else
        plot->records[owner->last_record].next = record;
    owner->last_record = record;
    return RLCST_OK;
}

rlcst_status rlcst_plot_add_record(rlcst_plot *plot, uint64_t genome, const char *name, uint64_t length,
                                   rlcst_error *error) {
    if (!name || genome >= plot->genome_count)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a record of a plot needs a name and one of its genomes");
    rlcst_status status = plot_append_record(plot, genome, name, length, error);
    plot->genomes[genome].declared |= status == RLCST_OK;
    return status;
}

uint64_t plot_find_record(const rlcst_plot *plot, uint64_t genome, const char *name) {
    uint64_t key[2] = {genome, name_table_find(&plot->names, name, strlen(name))};
    uint64_t number = name_table_find(&plot->keys, (const char *)key, sizeof key);
    return number == RLCST_NONE ? RLCST_NONE : load_u64(plot->keyed_records.bytes + 8 * number);
}

rlcst_status plot_append_link(rlcst_plot *plot, plot_link link, rlcst_error *error) {
    for (int side = 0; side < 2; side++)
        link.genomes[side] = (uint32_t)plot->records[link.records[side]].genome;
    return link_store_add(&plot->links, &link, error);
}

static bool holds(const rlcst_plot *plot, rlcst_place place, uint64_t length) {
    return place.record < plot->record_count && length <= plot->records[place.record].length &&
           place.offset <= plot->records[place.record].length - length;
}

static uint64_t genome_at(const rlcst_plot *plot, rlcst_place place) {
    return plot->records[place.record].genome;
}

rlcst_status rlcst_plot_add_multi_match(rlcst_plot *plot, const rlcst_place *places, size_t count,
                                        uint64_t length, rlcst_error *error) {
    if (!places || count < 2)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a match has two places or more");
    for (size_t i = 0; i < count; i++) {
        if (!holds(plot, places[i], length))
            return FAIL(error, RLCST_ERROR_ARGUMENT, "a match lies outside the plot's records");
        if (i > 0 && genome_at(plot, places[i]) <= genome_at(plot, places[i - 1]))
            return FAIL(error, RLCST_ERROR_ARGUMENT,
                        "each place of a match must be in a later genome than the last");
    }
    rlcst_status status = RLCST_OK;
    for (size_t i = 1; status == RLCST_OK && i < count; i++) {
        rlcst_place place = places[i - 1], next = places[i];
        plot_link link = {.ranges = {{place.offset, length}, {next.offset, length}},
                          .records = {(uint32_t)place.record, (uint32_t)next.record},
                          .inverted = place.reverse != next.reverse,
                          .continues = i > 1};
        status = plot_append_link(plot, link, error);
    }
    return status;
}

rlcst_status rlcst_plot_add_match(rlcst_plot *plot, rlcst_place place, rlcst_place next, uint64_t length,
                                  rlcst_error *error) {
    if (holds(plot, place, length) && holds(plot, next, length) &&
        genome_at(plot, next) != genome_at(plot, place) + 1)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "a match in a plot must join one genome to the next");
    return rlcst_plot_add_multi_match(plot, (rlcst_place[]){place, next}, 2, length, error);
}

uint64_t rlcst_plot_genome_count(const rlcst_plot *plot) {
    return plot->genome_count;
}

uint64_t rlcst_plot_record_count(const rlcst_plot *plot, uint64_t genome) {
    return genome < plot->genome_count ? plot->genomes[genome].record_count : 0;
}

const char *plot_genome_name(const rlcst_plot *plot, uint64_t genome) {
    const plot_genome *chosen = &plot->genomes[genome];
    const char *name = plot_name(plot, chosen->name);
    if (!*name && chosen->record_count == 1)
        name = plot_name(plot, plot->records[chosen->first_record].name);
    return *name ? name : NULL;
}

const char *plot_genome_label(const rlcst_plot *plot, uint64_t genome, plot_label *spare) {
    const char *name = plot_genome_name(plot, genome);
    snprintf(spare->text, sizeof spare->text, "genome %" PRIu64, genome + 1);
    return name ? name : spare->text;
}

const char *plot_short_name(const char *name, plot_label *spare) {
    _Static_assert(sizeof spare->text > 31, "the format allows 31 bytes");
    int end = 0;
    bool matched =
        sscanf(name, "gi|%*[0-9]|%*[a-z]|%31[^|]|%n", spare->text, &end) == 1 && end > 0 && !name[end];
    return matched ? spare->text : name;
}

void plot_lay_out(rlcst_plot *plot) {
    for (size_t i = 0; i < plot->genome_count; i++)
        plot->genomes[i].length = 0;
    for (size_t i = 0; i < plot->record_count; i++) {
        plot_record *record = &plot->records[i];
        record->start = plot->genomes[record->genome].length;
        plot->genomes[record->genome].length += (double)record->length;
    }
}
