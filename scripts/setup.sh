# Shared by the other scripts: goes to the root of the repository, installs what is missing, and
# sets `llvm` to the version in use and `features` to the Cargo options that choose it.
# REBASIC_LLVM=22 or 19 overrides the choice.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

fail() {
    echo "error: $*" >&2
    exit 2
}

has() {
    command -v "$1" >/dev/null
}

apt_get() {
    has apt-get || fail "this is not Debian or Ubuntu: install $wanted yourself, then try again"
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q "$@"
}

# Installs packages. Their lists are fetched once, and only when something is missing.
install_packages() {
    wanted=$*
    echo "Installing $wanted" >&2
    update
    apt_get install -y --no-install-recommends "$@"
}

update() {
    [[ ${is_updated-} ]] || apt_get update || echo "warning: some package lists are out of date" >&2
    is_updated=yes
}

# need COMMAND PACKAGE...
need() {
    has "$1" || install_packages "${@:2}"
}

has_llvm() {
    has "llvm-config-$1" &&
        [[ -e $("llvm-config-$1" --includedir)/llvm-c/Core.h ]]
}

choose_llvm() {
    local versions=${REBASIC_LLVM:-22 19}
    for llvm in $versions; do
        has_llvm "$llvm" && return
    done
    wanted="LLVM 22 or 19"
    update
    for llvm in $versions; do
        if apt-cache show "llvm-$llvm-dev" 2>/dev/null | grep '^Filename:' >/dev/null; then
            install_packages "llvm-$llvm-dev"
            return
        fi
    done
    fail "this system offers neither llvm-22-dev nor llvm-19-dev"
}

has cargo || fail "Rust is missing: install it with rustup, then try again"
need cc gcc libc6-dev
need readelf binutils
choose_llvm
features=(--no-default-features --features "rebasic/llvm-$llvm")
