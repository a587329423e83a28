/* The few SVG elements that plots are made of. */
#include "apps/plot/svg.h"

#include "support/base/escape.h"

#include <stdarg.h>
#include <stdio.h>

#define LETTER_WIDTH (0.62 * SVG_FONT_SIZE)

void svg_markup(buffer *out, const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misreported when files are analysed together. */
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length > 0)
        buffer_append(out, text, min_u64((size_t)length, sizeof text - 1));
}

void svg_start(buffer *out, double width, double height) {
    long across = lround(width), down = lround(height);
    svg_markup(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" viewBox=\"0 0 %ld %ld\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%ld\" fill=\"#30363d\">\n",
        across, down, svg_units((double)across), svg_units((double)down), svg_units(SVG_FONT_SIZE));
    svg_rectangle(out, 0, 0, (double)across, (double)down, "fill=\"#fff\"");
}

void svg_rectangle(buffer *out, double x, double y, double width, double height, const char *attributes) {
    svg_markup(out, "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" %s/>\n", svg_units(x),
               svg_units(y), svg_units(width), svg_units(height), attributes);
}

static bool continues_character(char byte) {
    return ((uint8_t)byte & 0xc0) == 0x80;
}

double svg_text_width(const char *text) {
    return (double)strlen(text) * LETTER_WIDTH;
}

void svg_text(buffer *out, double x, double y, const char *attributes, const char *text, double room) {
    svg_markup(out, "<text x=\"%ld\" y=\"%ld\" %s>", svg_units(x), svg_units(y), attributes);
    size_t length = strlen(text), fitting = (size_t)fmax(room / LETTER_WIDTH + 0.01, 1);
    size_t tail = 0;
    if (length > fitting) {
        /* Names that share a long prefix, as contigs do, differ at their ends. */
        size_t head = (fitting - 1) / 2;
        tail = length - (fitting - 1 - head);
        while (head > 0 && continues_character(text[head]))
            head--;
        while (continues_character(text[tail]))
            tail++;
        escape_append(out, ESCAPE_XML, text, head);
        svg_markup(out, "&#8230;");
    }
    escape_append(out, ESCAPE_XML, text + tail, length - tail);
    svg_markup(out, "</text>\n");
}
