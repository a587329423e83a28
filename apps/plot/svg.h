/* Writing SVG into a buffer. Arguments are in pixels. The file is in tenths of a pixel, so that its numbers
 * are short integers, which no locale writes differently. */
#ifndef APPS_PLOT_SVG_H
#define APPS_PLOT_SVG_H

#include "support/base/buffer.h"

#include <math.h>

static const double SVG_FONT_SIZE = 12;

static inline long svg_units(double pixels) {
    return lround(pixels * 10);
}

/* For markup of up to 255 bytes, never for names. */
__attribute__((format(printf, 2, 3))) void svg_markup(buffer *out, const char *format, ...);

/* Opens the document, with a white background. */
void svg_start(buffer *out, double width, double height);

void svg_rectangle(buffer *out, double x, double y, double width, double height, const char *attributes);

/* A generous estimate, as the viewer chooses the font. */
double svg_text_width(const char *text);

/* Any bytes as text. The middle of what is wider than `room` gives way to an ellipsis. */
void svg_text(buffer *out, double x, double y, const char *attributes, const char *text, double room);

#endif
