/* The limits of a container, read from made-up copies of /proc and /sys. */
#include "support/base/machine.h"
#include "tests/support/testing.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int make_root(void **state) {
    const char *folder = getenv("TMPDIR");
    char *root;
    if (asprintf(&root, "%s/rlcst-machine-XXXXXX", folder ? folder : "/tmp") < 0)
        return 1;
    *state = root;
    return !mkdtemp(root);
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *walk) {
    (void)file, (void)type, (void)walk;
    return remove(path);
}

static int remove_root(void **state) {
    int failed = nftw(*state, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return failed;
}

/* Writes a file, and makes the folders on its way. */
static void put(const char *root, const char *name, const char *text) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    require(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void version_2_takes_the_least_limit_along_the_path(void **state) {
    const char *root = *state;
    put(root, "proc/self/cgroup", "0::/jobs/one:a/step\n");
    put(root, "proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    put(root, "sys/fs/cgroup/jobs/one:a/step/cpu.max", "max 100000\n");
    put(root, "sys/fs/cgroup/jobs/one:a/step/memory.max", "max\n");
    put(root, "sys/fs/cgroup/jobs/two/cpu.max", "100000 100000\n");
    assert_int_equal(cgroup_cores(root), UINT64_MAX);
    assert_int_equal(cgroup_memory(root), UINT64_MAX);
    put(root, "sys/fs/cgroup/jobs/one:a/cpu.max", "800000 100000\n");
    put(root, "sys/fs/cgroup/jobs/cpu.max", "125000 50000\n");
    put(root, "sys/fs/cgroup/jobs/one:a/memory.max", "8589934592\n");
    put(root, "sys/fs/cgroup/memory.max", "17179869184\n");
    assert_int_equal(cgroup_cores(root), 3);
    assert_int_equal(cgroup_memory(root), 8589934592);
    put(root, "sys/fs/cgroup/cpu.max", "1000 100000\n");
    assert_int_equal(cgroup_cores(root), 1);
}

/* As in Docker, where the container's own cgroup is the top of each mount. */
static void version_1_finds_each_controller_in_its_own_mount(void **state) {
    const char *root = *state;
    put(root, "proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/abc/in\n3:cpuacct,cpu:/docker/abc\n0::/\n");
    put(root, "proc/self/mountinfo",
        "31 30 0:27 / /cg/cpuset ro - cgroup cgroup rw,cpuset\n"
        "32 30 0:28 /docker/ab /cg/other ro - cgroup cgroup rw,cpu,cpuacct\n"
        "33 30 0:28 /docker/abc /cg/cpu\\040time ro master:9 - cgroup cgroup rw,cpu,cpuacct\n"
        "34 30 0:29 /docker/abc /cg/memory ro - cgroup cgroup rw,memory\n");
    put(root, "cg/cpuset/cpu.max", "1 1\n");
    put(root, "cg/otherc/cpu.max", "1 1\n");
    put(root, "cg/cpu time/cpu.cfs_period_us", "100000\n");
    put(root, "cg/cpu time/cpu.cfs_quota_us", "-1\n");
    assert_int_equal(cgroup_cores(root), UINT64_MAX);
    put(root, "cg/cpu time/cpu.cfs_quota_us", "400000\n");
    assert_int_equal(cgroup_cores(root), 4);
    put(root, "cg/memory/in/memory.limit_in_bytes", "9223372036854771712\n");
    put(root, "cg/memory/memory.limit_in_bytes", "536870912\n");
    assert_int_equal(cgroup_memory(root), 536870912);
}

static void missing_or_garbled_files_set_no_limit(void **state) {
    const char *root = *state;
    assert_int_equal(cgroup_cores(root), UINT64_MAX);
    put(root, "proc/self/cgroup", "\nnonsense\n0::/\n");
    put(root, "proc/self/mountinfo",
        "\n1 - cgroup2\n1 2 - cgroup2 a b\n1 2 0:1 / /cg rw - cgroup2 none rw\n");
    put(root, "cg/cpu.max", "100000 0\n");
    put(root, "cg/memory.max", "");
    assert_int_equal(cgroup_cores(root), UINT64_MAX);
    assert_int_equal(cgroup_memory(root), UINT64_MAX);
}

static void this_machine_allows_no_more_than_it_has(void **state) {
    (void)state;
    FILE *file = fopen("/proc/meminfo", "r");
    char line[100];
    require(file && fgets(line, sizeof line, file) && fclose(file) == 0);
    uint64_t kilobytes = strtoull(line + strlen("MemTotal:"), NULL, 10);
    assert_in_range(machine_memory(), min_u64(kilobytes * 1000, cgroup_memory("")),
                    min_u64(UINT64_MAX - 1, cgroup_memory("")));
    assert_in_range(machine_cores(), 1, min_u64((uint64_t)sysconf(_SC_NPROCESSORS_CONF), cgroup_cores("")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(version_2_takes_the_least_limit_along_the_path, make_root,
                                        remove_root),
        cmocka_unit_test_setup_teardown(version_1_finds_each_controller_in_its_own_mount, make_root,
                                        remove_root),
        cmocka_unit_test_setup_teardown(missing_or_garbled_files_set_no_limit, make_root, remove_root),
        cmocka_unit_test(this_machine_allows_no_more_than_it_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
