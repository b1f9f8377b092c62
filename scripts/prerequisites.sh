# shellcheck shell=bash disable=SC2034,SC2154  # ./dev reads the lists, and sets root.
# What each command needs, as DEBIAN-PACKAGE:PROBE:HOMEBREW-FORMULA. Where there is no apt, the probe tells whether
# it is there: a command, a header (ending in .h or .hpp), or none. Some have no formula.

for_building=(
  g++:c++: meson:meson:meson ninja-build:ninja:ninja pkg-config:pkg-config:pkgconf git:git:git python3:python3:python
  libgit2-dev:git2.h:libgit2
  libboost-program-options-dev:boost/program_options.hpp:boost
  nlohmann-json3-dev:nlohmann/json.hpp:nlohmann-json
  doctest-dev:doctest/doctest.h:doctest
  libre2-dev:re2/re2.h:re2
  libpcre2-dev:pcre2.h:pcre2
  libzstd-dev:zstd.h:zstd
  libdeflate-dev:libdeflate.h:libdeflate
  libxxhash-dev:xxhash.h:xxhash
  libdivsufsort-dev:divsufsort.h:libdivsufsort
  libedlib-dev:edlib.h:
  libutf8proc-dev:utf8proc.h:utf8proc
  libcpp-httplib-dev:httplib.h:cpp-httplib
)
for_benchmarks=(ripgrep:rg:ripgrep codesearch:csearch:codesearch)
for_testing=(
  vim:vim:vim neovim:nvim:neovim emacs-nox:emacs:emacs man-db:man: zsh:zsh:zsh fish:fish:fish
  python3-jsonschema:jsonschema: "${for_benchmarks[@]}"
)
for_scripts=(nodejs:node:node npm:npm:node)
for_all_tests=(chromium:chromium: fonts-dejavu-core:: make:make: "${for_scripts[@]}")
for_linting=(
  clang-format:clang-format:clang-format clang-tidy:clang-tidy:llvm shellcheck:shellcheck:shellcheck mypy:mypy:mypy
  flake8:flake8:flake8 emacs-nox:emacs:emacs "${for_scripts[@]}"
)
for_packaging=(dpkg-dev:: "${for_scripts[@]}")
for_fuzzing=(clang:clang++:llvm libclang-rt-dev::)

# Apple's compiler does not look where Homebrew puts headers and libraries.
if [[ $OSTYPE == darwin* ]] && brew_prefix=$(brew --prefix 2>/dev/null); then
  export CPLUS_INCLUDE_PATH=$brew_prefix/include${CPLUS_INCLUDE_PATH:+:$CPLUS_INCLUDE_PATH}
  export LIBRARY_PATH=$brew_prefix/lib${LIBRARY_PATH:+:$LIBRARY_PATH}
fi

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# probe PACKAGE:PROBE:FORMULA
probe() {
  local name=${1#*:}
  name=${name%:*}
  case $name in
    '') ;;
    *.h | *.hpp) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$name" | "${CXX:-c++}" -E -x c++ - ;;
    *) command -v "$name" ;;
  esac >/dev/null 2>&1
}

# Any flavour of some programs will do: installing emacs-nox would remove someone's graphical Emacs.
is_installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}' "${1%%:*}" 2>/dev/null) != installed* ]] || return 0
  case ${1%%:*} in
    vim | neovim | emacs-nox | nodejs | npm) probe "$1" ;;
    *) return 1 ;;
  esac
}

apt_install() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "as root, run: apt-get install $*"
    apt=(sudo "${apt[@]}")
  fi
  say "installing missing packages: $*"
  "${apt[@]}" update || say "could not refresh the package lists; trying with the old ones"
  "${apt[@]}" install -y --no-install-recommends "$@" || die "could not install: $*"
} </dev/null >&2

# name_missing ENTRY...
name_missing() {
  local entry formulae='' others=''
  for entry; do
    if [[ $OSTYPE == darwin* && $entry != *: ]]; then
      formulae+=" ${entry##*:}"
    else
      entry=${entry%:*}
      others+=$'\n'"  ${entry%%:*} (${entry#*:})"
    fi
  done
  [[ -z $formulae ]] || say "run: brew install$formulae"
  [[ -z $others ]] || say "install what Debian packages as:$others"
}

# require ENTRY...
require() {
  local entry missing=()
  if has_apt; then
    for entry; do is_installed "$entry" || missing+=("${entry%%:*}"); done
    ((${#missing[@]} == 0)) || apt_install "${missing[@]}"
  else
    for entry; do probe "$entry" || missing+=("$entry"); done
    ((${#missing[@]} > 0)) || return 0
    name_missing "${missing[@]}"
    exit 2
  fi
}

# install_from_conda PROGRAM PACKAGE COMPLAINT: installs into build-tools/PROGRAM, unless the program is there.
install_from_conda() {
  local folder=$root/build-tools/$1
  [[ ! -x $folder/bin/$1 ]] || return 0
  command -v micromamba >/dev/null || die "$3, or micromamba to install it"
  say "installing $1 into $folder"
  quietly micromamba create --yes --prefix "$folder" --override-channels --channel conda-forge "$2"
}

# The compiler for macOS. Debian has none, so unless PATH has one it comes from conda-forge.
require_zig() {
  ! command -v zig >/dev/null || return 0
  install_from_conda zig zig=0.15.2 "compiling for macOS needs zig in PATH"
  export ZIG=$root/build-tools/zig/bin/zig
}

# Users have newer gits than Debian's. No version is named, so conda-forge gives its newest. To get a still newer
# one later, remove build-tools/git.
require_new_git() {
  [[ -z ${STOA_NEW_GIT-} ]] || return 0
  install_from_conda git git "testing with a new git needs its folder in STOA_NEW_GIT"
  export STOA_NEW_GIT=$root/build-tools/git/bin
}
