"""scripts/check_layers.py on small made-up trees, each with one fault."""

import os
import sys
import unittest

from harness import SANITIZED, SOURCE, CommandTest, skip_file_unless

TABLE = """# Architecture

## Folders

| folder | job | may include |
|---|---|---|
| `support/base/` | the `base` | |
| `cst/` | the middle | `support/` |
| `cst/tree/` | the top | `cst/`, `support/base/` |
| `apps/` | a user | `support/` |

## Another table

| `support/base/` | is no part of the rule | `cst/` |
"""

SOUND_TREE = {
    "docs/architecture.md": TABLE,
    "include/rlcst/core.h": "",
    "support/base/bits.h": "#include <stdint.h>\n#include <rlcst/core.h>\n",
    "support/base/bits.c": '#include "support/base/bits.h"\nint bits(void) { return 1; }\n',
    "cst/index.h": '#include "support/base/bits.h"\n',
    "cst/index.c": '#include "cst/index.h"\nint bits(void);\nint size(void) { return bits(); }\n',
    "cst/tree/tree.h": '#include "cst/index.h"\n',
    "cst/tree/walk.c": '#include "cst/tree/tree.h"\nint size(void);\nint walk(void) { return size(); }\n',
    "apps/plot.c": "int walk(void);\nint plot(void) { return walk(); }\n",
    **{f"{folder}/README.md": "Its job.\n" for folder in ("support/base", "cst", "cst/tree", "apps")},
}
SOURCES = [name for name in SOUND_TREE if name.endswith(".c")]


class CheckLayersTest(CommandTest):
    def faults(self, changes, compiled=()):
        """The lines printed for the sound tree with these files replaced, or removed where given as None."""
        files = {name: text for name, text in (SOUND_TREE | changes).items() if text is not None}
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)
        for name in compiled:
            output = self.folder / f"build/CMakeFiles/library.dir/{name}.o"
            output.parent.mkdir(parents=True, exist_ok=True)
            self.run_program(os.environ.get("CC", "cc"), "-c", "-I.", "-Iinclude", name, "-o", output)
        words = [sys.executable, SOURCE / "scripts/check_layers.py", "--source", "."]
        done = self.run_program(*words, *(["build"] if compiled else []), status=None)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr.splitlines()

    def test_a_sound_tree_passes(self):
        self.assertEqual(self.faults({}, SOURCES), [])

    def test_a_forbidden_include_is_found_however_it_is_spelt(self):
        for spelling in ('#include "cst/index.h"', " # include <cst/index.h>", '#include "../cst/index.h"'):
            self.assertEqual(
                self.faults({"apps/plot.h": spelling}),
                [
                    "apps/plot.h includes cst/index.h, "
                    "which the row of apps/ in docs/architecture.md does not allow"
                ],
            )

    def test_a_folder_may_not_include_its_own_sub_folders_unless_its_row_says_so(self):
        [fault] = self.faults({"cst/tree/tree.h": "", "cst/all.h": '#include "cst/tree/tree.h"'})
        self.assertIn("cst/all.h includes cst/tree/tree.h, which the row of cst/ ", fault)

    def test_a_new_folder_needs_a_row_and_a_readme(self):
        self.assertEqual(
            self.faults({"grammar/parse/count.h": ""}),
            ["grammar/parse/ has no row in docs/architecture.md", "grammar/parse/ has no README.md"],
        )

    def test_the_table_may_not_name_a_folder_that_is_gone(self):
        self.assertEqual(
            self.faults({"apps/plot.c": None, "apps/README.md": None}),
            ["docs/architecture.md names apps/, which is not a folder"],
        )

    def test_a_page_without_the_table_is_refused(self):
        self.assertEqual(
            self.faults({"docs/architecture.md": "# Architecture\n"}),
            ['docs/architecture.md has no heading "## Folders"'],
        )

    def test_a_circle_of_folders_fails_even_if_the_table_allows_it(self):
        table = TABLE.replace("the middle | `support/`", "the middle | `support/`, `cst/tree/`")
        changes = {"cst/all.h": '#include "cst/tree/leaf.h"', "cst/tree/leaf.h": ""}
        self.assertEqual(
            self.faults({"docs/architecture.md": table, **changes}, SOURCES),
            [
                "a circle of folders: cst/ -> cst/tree/ -> cst/",
                "    cst/all.h includes cst/tree/leaf.h",
                "    cst/tree/tree.h includes cst/index.h",
                "    cst/tree/walk.c uses size of cst/index.c",
            ],
        )

    def test_a_source_and_its_header_are_one_module(self):
        changes = {"apps/a.c": '#include "b.h"', "apps/b.c": '#include "a.h"', "apps/a.h": "", "apps/b.h": ""}
        self.assertEqual(
            self.faults(changes),
            [
                "a circle of modules: apps/a -> apps/b -> apps/a",
                "    apps/a.c includes apps/b.h",
                "    apps/b.c includes apps/a.h",
            ],
        )

    def test_a_circle_that_only_the_linker_sees_names_its_symbols(self):
        changes = {
            f"apps/{own}.c": f"int {other}_of(void);\nint {own}_of(void) {{ return {other}_of(); }}\n"
            for own, other in ("ab", "bc", "ca")
        }
        self.assertEqual(
            self.faults(changes, [*SOURCES, *changes]),
            [
                "a circle of modules: apps/a -> apps/b -> apps/c -> apps/a",
                "    apps/a.c uses b_of of apps/b.c",
                "    apps/b.c uses c_of of apps/c.c",
                "    apps/c.c uses a_of of apps/a.c",
            ],
        )

    def test_a_source_that_was_not_compiled_is_not_passed_over(self):
        [fault] = self.faults({"cst/new.c": ""}, SOURCES)
        self.assertIn("cst/new.c has no object file in ", fault)


if __name__ == "__main__":
    skip_file_unless(not SANITIZED, "the script runs none of the project's C code")
    unittest.main()
