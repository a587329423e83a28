#include "apps/markers/plateau.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

typedef struct ledge {
    uint64_t level, since;
} ledge;

bool plateau_init(plateau *own, uint64_t width, uint64_t most) {
    *own = (plateau){.width = width, .ledges = memory_zeroed(most + 1, sizeof(ledge))};
    return own->ledges != NULL;
}

void plateau_free(plateau *own) {
    free(own->ledges);
}

void plateau_step(plateau *own, uint64_t level) {
    uint64_t since = own->steps;
    for (; own->ledges[own->top].level > level; own->top--) {
        since = own->ledges[own->top].since;
        if (own->steps - since >= own->width)
            own->highest = max_u64(own->highest, own->ledges[own->top].level);
    }
    if (own->ledges[own->top].level < level)
        own->ledges[++own->top] = (ledge){level, since};
    own->steps++;
}
