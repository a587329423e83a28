# shellcheck shell=bash
# What the demo, the tests and CI source first: installing Debian or Ubuntu packages, and building.

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(nproc)
# shellcheck disable=SC2034 # The scripts that source this one use it.
build_packages=(gcc libc6-dev make cmake pkg-config libhts-dev libzstd-dev libxxhash-dev
    zlib1g-dev liblzma-dev libbz2-dev)

say() {
    printf '\n== %s\n' "$*"
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "This needs root or sudo: $*" >&2
        return 1
    fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local log status=0
    log=$(mktemp)
    "$@" >"$log" 2>&1 || status=$?
    ((status == 0)) || cat "$log" >&2
    rm -f "$log"
    return "$status"
}

# Installs the packages that are missing, so a second run needs neither root nor the network.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get. It needs its own versions of: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    say "Installing ${missing[*]}"
    # One unreachable source fails the update, though the others may have all that is needed.
    quietly as_root apt-get update || true
    # libhts-dev wants the GnuTLS flavour of libcurl's headers, for example, in place of any other.
    apt-get --simulate install --no-install-recommends "${missing[@]}" 2>/dev/null |
        sed -n 's/^Remv \([^ ]*\).*/These replace the installed package \1./p' || true
    # Slim images drop /usr/share/doc, where ragout-examples keeps its genomes.
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 \
        -o 'DPkg::Options::=--path-include=/usr/share/doc/ragout/*' \
        install -y --no-install-recommends "${missing[@]}"
}

# build_project FOLDER TARGET [CMAKE OPTION]...
build_project() {
    local folder=$1 target=$2
    shift 2
    say "Building $target in $folder"
    quietly cmake -S "$project" -B "$folder" "$@"
    quietly cmake --build "$folder" --target "$target" --parallel "$cores"
}
