#!/usr/bin/env bash
# Builds the fuzzers in build-fuzz/ and runs them side by side. Their corpora and findings stay in that folder.
#
#   tests/fuzz/run.sh [SECONDS [NAME]...]      by default ten minutes for each fuzz_NAME.c
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"
cd "$project/tests/fuzz"

seconds=${1:-600}
names=("${@:2}")
((${#names[@]})) || mapfile -t names < <(printf '%s\n' fuzz_*.c | sed 's/^fuzz_//; s/\.c$//')
folder=$project/build-fuzz

fuzz() {
    local name=$1 dictionary=()
    [[ ! -f fuzz_$name.dict ]] || dictionary=("-dict=fuzz_$name.dict")
    mkdir -p "$folder/corpus/$name"
    if ! "$folder/tests/fuzz_$name" -max_total_time="$seconds" -timeout=20 -artifact_prefix="$folder/$name-" \
        "${dictionary[@]}" "$folder/corpus/$name" >"$folder/$name.log" 2>&1; then
        tail -n 60 "$folder/$name.log" >&2
        return 1
    fi
    echo "fuzz_$name: $(grep '^Done ' "$folder/$name.log")"
}

install_packages "${build_packages[@]}" clang libclang-rt-dev libcmocka-dev python3
build_project "$folder" fuzzers -DCMAKE_C_COMPILER=clang -DRLCST_BUILD_TESTS=ON -DRLCST_FUZZ=ON -DRLCST_WERROR=ON \
    -DRLCST_SANITIZE=address,undefined -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG='-O1 -g1'

export -f fuzz
export folder seconds
# shellcheck disable=SC2016 # The inner shell expands its own argument.
printf '%s\n' "${names[@]}" | xargs -n 1 -P "$cores" bash -c 'fuzz "$1"' fuzz
