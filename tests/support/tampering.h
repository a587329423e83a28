/* Index files with valid checksums and changed content, for the damage tests and the fuzzer. */
#ifndef TESTS_TAMPERING_H
#define TESTS_TAMPERING_H

#include "support/io/container.h"
#include "tests/support/samples.h"

/* Every kind, then the two that can be bidirectional, and then the other variants of lz. */
enum { FIRST_LZ_VARIANT = RLCST_KIND_FM + 3, VARIANT_COUNT = FIRST_LZ_VARIANT + 2 };
rlcst_build_options variant_options(unsigned variant);

/* The file of these sections, written from docs/format.md and not by the library. The caller frees it. */
buffer file_of(const container *sections, uint32_t format_version);

/* Small indexes of every variant. Each has a twin of the same records and lengths but of another text, whose
 * sections pass the checks of structure in its place. */
enum { VICTIM_COUNT = 3 * VARIANT_COUNT };
typedef struct victims {
    rlcst_index *indexes[VICTIM_COUNT], *twins[VICTIM_COUNT];
} victims;

victims victims_make(void);
void victims_free(victims *all);

/* Any bytes are a script: the first picks a victim, and every EDIT_SIZE more change one of its sections. */
enum { EDIT_SIZE = 6 };

/* rlcst_open_memory on the result. AddressSanitizer then also reports a read that strays from one section. */
rlcst_status open_tampered(const victims *all, const uint8_t *script, size_t size, rlcst_index **index);

#endif
