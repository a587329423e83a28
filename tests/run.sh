#!/usr/bin/env bash
# Installs what is missing, builds everything in build/ with assertions, and runs the tests. Arguments go to
# ctest, as in `tests/run.sh -R tree`.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

tools=(g++ binutils time libcmocka-dev python3 graphviz groff-base snakemake xz-utils bzip2 zstd tabix)
python=(python3-dev python3-numpy python3-pytest python3-hypothesis)
peers=(samtools bcftools mummer genometools seqkit exonerate bedtools fsm-lite libsdsl-dev)
install_packages "${build_packages[@]}" "${tools[@]}" "${python[@]}" "${peers[@]}" ragout-examples

# Debian's packages serve Debian's interpreter, which need not be the first on PATH.
tester=python3
! command -v apt-get >/dev/null || tester=/usr/bin/python3
build_project "$project/build" all -DRLCST_BUILD_TESTS=ON -DRLCST_ASSERT=ON -DRLCST_BUILD_PYTHON=ON \
    -DRLCST_TEST_PYTHON="$tester"

say "Testing"
cd "$project/build"
ctest --parallel "$cores" --output-on-failure --no-tests=error "$@"
