/* /proc/self/cgroup has the process's path in each hierarchy, and /proc/self/mountinfo says which part of a
 * hierarchy is mounted where; see cgroups(7) and proc(5). A system without these files sets no limit. */
#include "support/base/machine.h"

#include "support/base/bits.h"
#include "support/base/system.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The limit that the files in one cgroup's folder set. */
typedef uint64_t (*limit_reader)(const char *folder);

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* Word 0 or 1 of a file. UINT64_MAX unless that is a number: "max" and "-1" both mean no limit. */
static uint64_t read_number(const char *folder, const char *name, unsigned word) {
    FILE *file = open_in(folder, name);
    if (!file)
        return UINT64_MAX;
    char words[2][32] = {"", ""};
    bool present = fscanf(file, "%31s %31s", words[0], words[1]) > (int)word;
    fclose(file);
    return present && words[word][0] >= '0' && words[word][0] <= '9' ? strtoull(words[word], NULL, 10)
                                                                     : UINT64_MAX;
}

static uint64_t cores_of(uint64_t quota, uint64_t period) {
    bool limited = quota != UINT64_MAX && period != UINT64_MAX && period > 0;
    return limited ? max_u64(divide_up(quota, period), 1) : UINT64_MAX;
}

static uint64_t read_cores(const char *folder) {
    return min_u64(
        cores_of(read_number(folder, "cpu.max", 0), read_number(folder, "cpu.max", 1)),
        cores_of(read_number(folder, "cpu.cfs_quota_us", 0), read_number(folder, "cpu.cfs_period_us", 0)));
}

static uint64_t read_memory(const char *folder) {
    return min_u64(read_number(folder, "memory.max", 0), read_number(folder, "memory.limit_in_bytes", 0));
}

static bool is_listed(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *at = list; (at = strstr(at, word)); at += length)
        if ((at == list || at[-1] == ',') && (at[length] == ',' || at[length] == '\0'))
            return true;
    return false;
}

/* mountinfo writes a blank or a backslash as a backslash and three octal digits. */
static void unescape(char *path) {
    char *out = path;
    for (const char *in = path; *in; in++) {
        bool escaped = *in == '\\' && strspn(in + 1, "01234567") >= 3;
        *out++ = (char)(escaped ? (in[1] - '0') << 6 | (in[2] - '0') << 3 | (in[3] - '0') : *in);
        in += escaped ? 3 : 0;
    }
    *out = '\0';
}

typedef struct cgroup {
    const char *root;
    const char *controller; /* NULL in version 2, which has one hierarchy for all */
    const char *path;
    limit_reader read;
} cgroup;

/* Climbs from the cgroup to the top of the mount in a line of mountinfo, if that mount shows it. */
static uint64_t limit_in_mount(const cgroup *group, char *line) {
    char *kind = strstr(line, " - "), *fields[5];
    if (!kind)
        return UINT64_MAX;
    *kind = '\0';
    kind += strlen(" - ");
    const char *type = strsep(&kind, " "), *source = strsep(&kind, " "), *options = strsep(&kind, " \n");
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = strsep(&line, " ");
    char *top = fields[3], *mount_point = fields[4];
    if (!source || !options || !top || !mount_point ||
        strcmp(type, group->controller ? "cgroup" : "cgroup2") != 0 ||
        (group->controller && !is_listed(options, group->controller)))
        return UINT64_MAX;
    unescape(top);
    unescape(mount_point);
    size_t hidden = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group->path, top, hidden) != 0 || (group->path[hidden] != '/' && group->path[hidden] != '\0'))
        return UINT64_MAX;
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", group->root, mount_point, group->path + hidden) >= PATH_MAX)
        return UINT64_MAX;
    char *below = folder + strlen(group->root) + strlen(mount_point);
    uint64_t limit = group->read(folder);
    for (char *slash; (slash = strrchr(below, '/'));) {
        *slash = '\0';
        limit = min_u64(limit, group->read(folder));
    }
    return limit;
}

/* The least of the limits that the lines of a file lead to. */
static uint64_t least_of_lines(const cgroup *group, const char *name,
                               uint64_t (*limit_of)(const cgroup *, char *)) {
    FILE *file = open_in(group->root, name);
    if (!file)
        return UINT64_MAX;
    uint64_t limit = UINT64_MAX;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, file) > 0;)
        limit = min_u64(limit, limit_of(group, line));
    free(line);
    fclose(file);
    return limit;
}

/* The line is "number:controllers:path", with no controllers in version 2. */
static uint64_t limit_in_hierarchy(const cgroup *wanted, char *line) {
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":"), *path = strsep(&line, "\n");
    if (!controllers || !path || (*controllers && !is_listed(controllers, wanted->controller)))
        return UINT64_MAX;
    cgroup group = {wanted->root, *controllers ? wanted->controller : NULL, path, wanted->read};
    return least_of_lines(&group, "proc/self/mountinfo", limit_in_mount);
}

uint64_t cgroup_cores(const char *root) {
    return least_of_lines(&(cgroup){root, "cpu", "", read_cores}, "proc/self/cgroup", limit_in_hierarchy);
}

uint64_t cgroup_memory(const char *root) {
    return least_of_lines(&(cgroup){root, "memory", "", read_memory}, "proc/self/cgroup", limit_in_hierarchy);
}

static uint64_t quota_cores;

static void read_quota(void) {
    quota_cores = cgroup_cores("");
}

unsigned machine_cores(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_quota);
    long cores = system_cores();
    return (unsigned)min_u64(cores > 0 ? (uint64_t)cores : 1, quota_cores);
}

uint64_t machine_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    uint64_t physical = pages > 0 && page_size > 0 ? (uint64_t)pages * (uint64_t)page_size : UINT64_MAX;
    return min_u64(physical, cgroup_memory(""));
}
