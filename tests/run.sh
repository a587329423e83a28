#!/usr/bin/env bash
# Installs what is missing, builds everything in build/ with assertions, and runs the tests. Arguments go to
# ctest, as in `tests/run.sh -R tree`.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

tools=(g++ binutils time libcmocka-dev python3 graphviz groff-base snakemake xz-utils bzip2 zstd tabix)
peers=(samtools bcftools mummer genometools seqkit exonerate bedtools fsm-lite libsdsl-dev)
install_packages "${build_packages[@]}" "${tools[@]}" "${peers[@]}" ragout-examples
build_project "$project/build" all -DRLCST_BUILD_TESTS=ON -DRLCST_ASSERT=ON

say "Testing"
cd "$project/build"
ctest --parallel "$cores" --output-on-failure --no-tests=error "$@"
