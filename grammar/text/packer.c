#include "grammar/text/packer.h"

#include "support/succinct/packed_writer.h"

void text_packer_begin(text_packer *packer, text_alphabet alphabet, uint64_t length, bit_writer *out) {
    *packer = (text_packer){out, length, 0, text_code_width(alphabet), {0}};
    bit_writer_put_u64(out, bit_width(length)); /* one bucket holds the whole text */
    for (unsigned code = 0; code < TEXT_MAX_LETTERS; code++)
        bit_writer_put(out, code < alphabet.count ? alphabet.letters[code] : 0, 8);
    for (unsigned code = 0; code < alphabet.count; code++)
        packer->codes[alphabet.letters[code]] = (uint8_t)code;
    const uint64_t phrase[] = {0, 0, length};
    packed_begin(out, COUNT_OF(phrase), packed_width(length));
    for (size_t i = 0; i < COUNT_OF(phrase); i++)
        bit_writer_put(out, phrase[i], packed_width(length));
    packed_end(out);
    packed_begin(out, 2, 1); /* both ends of the bucket lie in phrase 0 */
    bit_writer_put_u64(out, 0);
    packed_begin(out, length, packer->width);
}

void text_packer_add(text_packer *packer, uint64_t position, const uint8_t *letters, size_t count) {
    enum { AT_ONCE = 7 }; /* codes of 8 bits that one call takes */
    unsigned width = packer->width;
    for (; packer->position < position; packer->position++)
        bit_writer_put(packer->out, 0, width);
    for (size_t first = 0; first < count; first += AT_ONCE) {
        unsigned size = (unsigned)min_u64(count - first, AT_ONCE);
        uint64_t codes = 0;
        for (unsigned i = 0; i < size; i++)
            codes |= (uint64_t)packer->codes[letters[first + i]] << i * width;
        bit_writer_put(packer->out, codes, size * width);
    }
    packer->position += count;
}

void text_packer_end(text_packer *packer) {
    text_packer_add(packer, packer->length, NULL, 0);
    packed_end(packer->out);
}
