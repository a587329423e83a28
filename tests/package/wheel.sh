#!/usr/bin/env bash
# Builds the Python wheel, copies the system's libraries into it, and leaves it in FOLDER. Then uses it as
# others would, in a fresh environment outside the checkout. Needs auditwheel and patchelf on PATH.
#
#   tests/package/wheel.sh FOLDER
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"

out=$(realpath --canonicalize-missing "${1:?name the folder for the wheel}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

check_missing_libraries() {
    mkdir empty
    PKG_CONFIG_PATH='' PKG_CONFIG_LIBDIR=$scratch/empty cmake -S "$project" -B bare >bare.log 2>&1 || true
    [[ $(grep -c 'CMake Error' bare.log) == 1 ]]
    grep -q 'apt install .*libhts-dev' bare.log
}

# All that the wheel takes from the system must be the C library and zlib, as manylinux allows.
check_libraries() {
    local binaries
    mapfile -t binaries < <(find env -name _binding.abi3.so -o -path '*/rlcst.scripts/rlcst')
    ((${#binaries[@]} == 2))
    ldd "${binaries[@]}" | grep '=>' >libraries
    grep -q '/rlcst.libs/libhts' libraries
    if grep -v /rlcst.libs/ libraries | grep -vE '\slib(c|m|z|dl|pthread)\.so'; then
        return 1
    fi
}

check_use() {
    printf '>a\nCATATAG\n>b\nTTATAC\n' >small.fa
    env/bin/rlcst build -o small.rlcst small.fa
    [[ $(env/bin/python -c 'import rlcst; print(rlcst.open("small.rlcst").count("ATA"))') == 3 ]]
    ls env/lib/python*/site-packages/rlcst/{py.typed,_binding.pyi} >/dev/null
    RLCST=$scratch/env/bin/rlcst env/bin/python -B -m pytest -q -p no:cacheprovider "$project/tests/python"
}

install_packages "${build_packages[@]}" python3 python3-dev python3-venv
check_missing_libraries
say "Building the wheel"
python3 -m venv env
CMAKE_BUILD_PARALLEL_LEVEL=$cores quietly env/bin/pip wheel --no-deps --wheel-dir plain "$project"
quietly auditwheel repair --wheel-dir repaired plain/rlcst-*-cp311-abi3-*.whl
say "Using it"
quietly env/bin/pip install --no-compile --constraint "$project/.ci/requirements.txt" repaired/*.whl pytest hypothesis
check_libraries
check_use
install -D --target-directory "$out" --mode 644 repaired/*.whl
