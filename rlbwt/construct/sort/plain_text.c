#include "rlbwt/construct/sort/plain_text.h"

bool plain_text_add(plain_text *text, const uint8_t *letters, size_t length) {
    buffer_append(&text->symbols, letters, length);
    return !text->symbols.failed;
}

bool plain_text_terminate(plain_text *text) {
    if (!MEMORY_RESERVE(text->ends, text->capacity, text->segments + 1) || !buffer_extend(&text->symbols, 1))
        return false;
    text->ends[text->segments++] = text->symbols.size - 1;
    return true;
}

marked_text plain_text_mark(const plain_text *text) {
    bit_vector *ends = bit_vector_create(text->symbols.size);
    if (!ends)
        return (marked_text){0};
    for (size_t segment = 0; segment < text->segments; segment++)
        bit_vector_set(ends, text->ends[segment]);
    bit_vector_finish(ends, text->symbols.size);
    return (marked_text){text->symbols.bytes, ends};
}

void plain_text_free(plain_text *text) {
    buffer_free(&text->symbols);
    free(text->ends);
    *text = (plain_text){0};
}
