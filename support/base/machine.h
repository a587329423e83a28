/* The cores and the memory that this process may use, on a bare machine or in a container. */
#ifndef SUPPORT_BASE_MACHINE_H
#define SUPPORT_BASE_MACHINE_H

#include <stdint.h>

/* The cores that the process may run on, or fewer if its CPU quota is less; at least 1. The quota is read
 * once. */
unsigned machine_cores(void);

/* In bytes, the lesser of the physical memory and the cgroup's limit. What others use is not taken off. */
uint64_t machine_memory(void);

/* The least limit of the process's cgroup and of those above it, in version 1 or 2; UINT64_MAX if there is
 * none or it cannot be read. A part of a core counts as a whole one. `root` is put before every path that is
 * read, and is "" for the system's own files. */
uint64_t cgroup_cores(const char *root);
uint64_t cgroup_memory(const char *root);

#endif
