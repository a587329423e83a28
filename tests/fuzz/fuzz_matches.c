/* Any bytes as a file of matches, after any as a file of lengths if a form feed parts the two. What is
 * accepted must be drawn in every style, as a picture of bounded size in which no name has become markup. */
#include "tests/support/packing.h"

#include <rlcst/plot.h>
#include <stdlib.h>

static void check(bool condition) {
    if (!condition)
        abort();
}

static bool starts_known_tag(const char *text) {
    static const char *const TAGS[] = {"svg ", "rect ", "text ", "path ", "g ", "/svg>", "/text>", "/g>"};
    for (size_t i = 0; i < COUNT_OF(TAGS); i++)
        if (!strncmp(text, TAGS[i], strlen(TAGS[i])))
            return true;
    return false;
}

/* The whole picture arrives at once, and ends with a line feed. */
static int check_picture(void *context, const char *bytes, size_t size) {
    (void)context;
    check(size > 0 && size < 1 << 22 && bytes[size - 1] == '\n');
    bool in_tag = false;
    for (size_t i = 0; i < size; i++) {
        check((uint8_t)bytes[i] >= ' ' || bytes[i] == '\n');
        if (bytes[i] == '<')
            check(!in_tag && starts_known_tag(bytes + i + 1));
        if (bytes[i] == '>')
            check(in_tag);
        in_tag = bytes[i] == '<' || (in_tag && bytes[i] != '>');
    }
    check(!in_tag);
    return 0;
}

static bool read_part(rlcst_plot *plot, const uint8_t *data, size_t size, bool lengths) {
    memory_file file = memory_file_open(data, size);
    rlcst_error error;
    rlcst_status status =
        (lengths ? rlcst_plot_read_lengths : rlcst_plot_read_matches)(plot, file.path, &error);
    check(status == RLCST_OK || status == RLCST_ERROR_MEMORY || strstr(error.message, file.path));
    memory_file_close(&file);
    return status == RLCST_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *parting = memchr(data, '\f', size);
    size_t first = parting ? (size_t)(parting - data) + 1 : 0;
    /* Decompression has a target of its own, and would let a small input be a huge file. */
    if (memmem(data, size, "\xb5\x2f\xfd", 3) || memmem(data, size, "7zXZ", 4))
        return -1;
    rlcst_plot *plot;
    check(rlcst_plot_create(&plot, NULL) == RLCST_OK);
    if ((!parting || read_part(plot, data, first - 1, true)) &&
        read_part(plot, data + first, size - first, false)) {
        rlcst_plot_options options = RLCST_PLOT_OPTIONS_INIT;
        check(rlcst_plot_draw(plot, &options, check_picture, NULL, NULL) == RLCST_OK);
        options.style = RLCST_PLOT_SYNTENY;
        options.width = 400;
        options.arrangement = RLCST_PLOT_ARRANGE_ALL;
        options.record_names = true;
        /* A matrix takes neither of these, and the reference need not have the region. */
        for (int zoomed = 0; zoomed < 2; zoomed++) {
            options.region = zoomed ? "r:3-70" : NULL;
            rlcst_status status = rlcst_plot_draw(plot, &options, check_picture, NULL, NULL);
            check(status == RLCST_OK || status == RLCST_ERROR_ARGUMENT);
        }
    }
    rlcst_plot_free(plot);
    return 0;
}
