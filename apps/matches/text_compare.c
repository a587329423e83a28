/* Extracts the text in chunks that grow with the match, and compares them a word at a time. */
#include "apps/matches/text_compare.h"

#include "support/base/bits.h"

#include <rlcst/rlcst.h>

enum { FIRST_CHUNK = 128, LARGEST_CHUNK = 2048 };

uint64_t letters_shared_before(const rlcst_index *index, uint64_t position, const char *letters,
                               uint64_t length) {
    uint64_t segment_start = rlcst_segment_start(index, rlcst_segment_of(index, position));
    if (segment_start == RLCST_NONE)
        return 0;
    uint64_t most = min_u64(position - segment_start, length), shared = 0;
    char text[LARGEST_CHUNK];
    while (shared < most) {
        size_t size = min_u64(min_u64(FIRST_CHUNK + shared / 2, LARGEST_CHUNK), most - shared);
        if (rlcst_extract_text(index, position - shared - size, size, text) != size)
            break;
        size_t equal = common_suffix(text, letters + length - shared - size, size);
        shared += equal;
        if (equal < size)
            break;
    }
    return shared;
}
