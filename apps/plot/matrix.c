#include "apps/plot/matrix.h"

#include "support/base/memory.h"

#include <float.h>
#include <math.h>

static const char HEADER[] = "#name\t";

rlcst_status rlcst_plot_add_row(rlcst_plot *plot, const char *name, const double *values, size_t count,
                                rlcst_error *error) {
    if (!name || count == 0 || count != plot->genome_count ||
        plot->cells.size != plot_row_count(plot) * count * sizeof(float))
        return FAIL(error, RLCST_ERROR_ARGUMENT,
                    "each row of a heat map needs a name and a value for each of its genomes");
    for (size_t i = 0; i < count; i++)
        if (!(values[i] >= 0 && values[i] <= FLT_MAX))
            return FAIL(error, RLCST_ERROR_ARGUMENT, "the values of a heat map are finite and not negative");
    uint64_t number = name_table_add(&plot->names, name, strlen(name));
    buffer_put_u64(&plot->row_names, number);
    float *cells = (float *)buffer_extend(&plot->cells, count * sizeof *cells);
    if (number == RLCST_NONE || !cells || plot->row_names.failed)
        return fail_memory(error);
    for (size_t i = 0; i < count; i++)
        cells[i] = (float)values[i];
    plot->is_matrix = true;
    return RLCST_OK;
}

bool matrix_is_header(const char *line) {
    return strncmp(line, HEADER, strlen(HEADER)) == 0;
}

rlcst_status matrix_parse_header(rlcst_plot *plot, char *line, rlcst_error *error) {
    if (plot->genome_count > 0)
        return FAIL(error, RLCST_ERROR_INPUT,
                    "a matrix names its own genomes, but the plot has some already");
    plot->is_matrix = true;
    rlcst_status status = RLCST_OK;
    for (char *rest = line + strlen(HEADER); status == RLCST_OK && rest;)
        status = rlcst_plot_add_genome(plot, strsep(&rest, "\t"), error);
    return status;
}

/* Appends the digits at *at to a number, and returns how many there are. */
static double take_digits(const char **at, double *number) {
    const char *first = *at;
    for (; **at >= '0' && **at <= '9'; ++*at)
        *number = *number * 10 + (**at - '0');
    return (double)(*at - first);
}

/* As in "12", "0.5" or R's "1e-04". strtod would follow the locale of the program that calls the library. */
static bool parse_value(const char *at, double *value) {
    *value = 0;
    double digits = take_digits(&at, value), places = 0, exponent = 0;
    if (*at == '.') {
        at++;
        places = take_digits(&at, value);
    }
    if (*at == 'e' || *at == 'E') {
        bool negative = *++at == '-';
        at += negative || *at == '+';
        if (take_digits(&at, &exponent) == 0)
            return false;
        places += negative ? exponent : -exponent;
    }
    *value /= places != 0 ? pow(10, places) : 1;
    return !*at && digits > 0 && *value <= FLT_MAX;
}

static rlcst_status parse_values(char *rest, double *values, size_t wanted, rlcst_error *error) {
    size_t count = 0;
    for (; rest; count++) {
        const char *cell = strsep(&rest, "\t");
        if (count < wanted && !parse_value(cell, &values[count]))
            return FAIL(error, RLCST_ERROR_INPUT, "'%.40s' in column %zu is no count or fraction", cell,
                        count + 2);
    }
    if (count != wanted)
        return FAIL(error, RLCST_ERROR_INPUT, "the row has %zu values, but the header names %zu genomes",
                    count, wanted);
    return RLCST_OK;
}

rlcst_status matrix_parse_row(rlcst_plot *plot, char *line, rlcst_error *error) {
    double *values = memory_zeroed(plot->genome_count, sizeof *values);
    if (!values)
        return fail_memory(error);
    const char *name = strsep(&line, "\t");
    rlcst_status status = parse_values(line, values, plot->genome_count, error);
    if (status == RLCST_OK)
        status = rlcst_plot_add_row(plot, name, values, plot->genome_count, error);
    free(values);
    return status;
}
