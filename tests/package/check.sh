#!/usr/bin/env bash
# Uses a finished build as others would, from outside the checkout: installed under a prefix, as a Debian
# package, and through FetchContent. The package is installed on this system and removed again, unless one is
# installed already.
#
#   tests/package/check.sh BUILD
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"

build=$(realpath "${1:?name the build folder}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$project/tests/package/consumer" "$scratch"
cd "$scratch"

# use_with_cmake FOLDER [CMAKE OPTION]...
use_with_cmake() {
    quietly cmake -S consumer -B "$@"
    quietly cmake --build "$1" --parallel "$cores"
    for program in "$1"/use_{rlcst,static}_{c,cpp}; do
        "$program"
    done
}

use_with_pkg_config() {
    local flags static_flags libraries
    read -ra flags < <(pkg-config --cflags --libs rlcst)
    read -ra static_flags < <(pkg-config --cflags --libs --static rlcst)
    libraries=$(pkg-config --variable=libdir rlcst)
    cc -std=c11 consumer/consumer.c "${flags[@]}" -o shared_c
    c++ -std=c++11 consumer/consumer.cpp "${flags[@]}" -o shared_cpp
    cc -std=c11 consumer/consumer.c "${static_flags[@]/#-lrlcst/$libraries/librlcst.a}" -o static_c
    [[ $(readelf -d shared_c) == *'[librlcst.so.1]'* ]]
    ./shared_c
    ./shared_cpp
    ./static_c
}

check_prefix() {
    quietly cmake --install "$build" --prefix "$scratch/prefix"
    prefix/bin/rlcst --version
    ls prefix/share/man/man{1/rlcst.1,1/rlcst-build.1,3/rlcst.3,5/rlcst.5} \
        prefix/share/bash-completion/completions/rlcst >/dev/null
    local libraries
    libraries=$(dirname "$(find "$scratch/prefix" -name librlcst.so)")
    PKG_CONFIG_PATH=$libraries/pkgconfig use_with_pkg_config
    use_with_cmake from-prefix -DCMAKE_PREFIX_PATH="$scratch/prefix"
}

check_package() {
    quietly cpack --config "$build/CPackConfig.cmake" -B package
    [[ $(dpkg-deb --field package/rlcst_*.deb Depends) == *libhts* ]]
    if dpkg-query -W rlcst >/dev/null 2>&1; then
        echo "The package rlcst is installed already, so the new one is made but not tried."
        return
    fi
    trap 'quietly as_root dpkg --purge rlcst; rm -rf "$scratch"' EXIT
    quietly as_root dpkg --install package/rlcst_*.deb
    /usr/bin/rlcst --version
    use_with_pkg_config
    use_with_cmake from-package
}

install_packages "${build_packages[@]}" g++ git binutils dpkg-dev file
say "Installed under a prefix"
check_prefix
say "Through FetchContent"
use_with_cmake fetched -DCMAKE_BUILD_TYPE=Debug -DRLCST_URL="file://$project" \
    -DRLCST_COMMIT="$(git -C "$project" rev-parse HEAD)"
say "As a Debian package"
check_package
