# shellcheck shell=bash disable=SC2034  # The lists are read by ./dev.
# What each command needs, as DEBIAN-PACKAGE:PROBE. Where there is no apt, the probe tells whether it is
# there: a command, a header (ending in .h or .hpp), or none.

for_building=(
  g++:c++ meson:meson ninja-build:ninja pkg-config:pkg-config git:git python3:python3
  libgit2-dev:git2.h
  libboost-program-options-dev:boost/program_options.hpp
  nlohmann-json3-dev:nlohmann/json.hpp
  doctest-dev:doctest/doctest.h
  libre2-dev:re2/re2.h
  libpcre2-dev:pcre2.h
  libzstd-dev:zstd.h
  libxxhash-dev:xxhash.h
  libdivsufsort-dev:divsufsort.h
  libedlib-dev:edlib.h
  libutf8proc-dev:utf8proc.h
)
for_benchmarks=(ripgrep:rg codesearch:csearch)
for_testing=(
  vim:vim neovim:nvim emacs-nox:emacs man-db:man zsh:zsh fish:fish python3-jsonschema:jsonschema
  "${for_benchmarks[@]}"
)
for_linting=(
  clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck mypy:mypy flake8:flake8
  emacs-nox:emacs
)
for_packaging=(dpkg-dev:dpkg-shlibdeps)
for_fuzzing=(clang:clang++ libclang-rt-dev:)

probe() {
  case $1 in
    '') ;;
    *.h | *.hpp) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | "${CXX:-c++}" -E -x c++ - ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

# Any flavour of a program will do: installing emacs-nox would remove someone's graphical Emacs.
is_installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}' "${1%%:*}" 2>/dev/null) == installed* ]] ||
    { [[ $1 == vim:* || $1 == neovim:* || $1 == emacs-nox:* ]] && probe "${1#*:}"; }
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

# require PACKAGE:PROBE...
require() {
  local entry missing=()
  if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    for entry; do is_installed "$entry" || missing+=("${entry%%:*}"); done
    ((${#missing[@]} == 0)) || apt_install "${missing[@]}"
  else
    for entry; do probe "${entry#*:}" || missing+=("${entry%%:*} (${entry#*:})"); done
    ((${#missing[@]} == 0)) || die "install what Debian packages as:$(printf '\n  %s' "${missing[@]}")"
  fi
}
