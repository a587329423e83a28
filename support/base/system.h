/* All that the code asks of Linux or of glibc beyond POSIX. On another system each function does what its
 * comment says. Defining RLCST_PORTABLE chooses that on Linux
 * too. */
#ifndef SUPPORT_BASE_SYSTEM_H
#define SUPPORT_BASE_SYSTEM_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- Threads ---- */

/* The cores that the process may run on, or else those of the machine; less than 1 if that is unknown. */
long system_cores(void);

/* pthread_create, with a stack that is large enough even where the default is small, as in musl. */
bool system_start_thread(pthread_t *thread, void *(*run)(void *), void *context);

/* For each turn of a loop that waits for another thread. */
static inline void system_relax(void) {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("isb");
#endif
}

/* pthread_rwlock_init for a lock whose readers cannot starve a writer, where that can be asked for. */
void system_init_writers_lock(pthread_rwlock_t *lock);

/* ---- Memory ----
 * Ranges start on a page. Advice may be ignored. */

void system_advise_huge_pages(void *start, size_t size);

/* Takes the pages of a file's mapping out of the resident size, until they are read again. `size` may be 0.
 */
void system_drop_pages(const void *start, size_t size);

/* Asks the allocator to give large blocks back as they are freed. It concerns the whole process. */
void system_return_large_blocks(void);

/* The most that has been resident. Elsewhere it may count the program that started this one. */
uint64_t system_peak_bytes(void);

/* ---- Files ---- */

/* A new file without a name, for reading and writing, which can be given one only if it is `linkable`; or -1.
 */
int system_open_unnamed(const char *folder, bool linkable);
bool system_link_unnamed(int fd, const char *path);

/* Lets the disk start on bytes that have been written, without waiting for it. */
void system_start_writing(int fd, uint64_t offset, size_t size);

/* Gives an open file the access control list of another, if that has one. */
void system_copy_access_list(const char *from, int to);

/* These are false where the system cannot tell. */
bool system_is_mount_point(const char *path);
bool system_is_unnamed_pipe(const char *path);
bool system_is_folder_of_descriptors(const char *folder);
bool system_is_folder_of_own_descriptors(const char *folder);

/* Reads a pipe's next byte and leaves it there. False if there is none, or the system cannot. */
bool system_peek_pipe(int fd, unsigned char *byte);

/* The words for an errno, which may lie in `scratch`. */
const char *system_error_text(int code, char *scratch, size_t size);

#endif
