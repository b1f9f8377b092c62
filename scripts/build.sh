# shellcheck shell=bash disable=SC2154  # ./dev sets root and jobs.
# The build folders. Nothing here writes to standard output or reads standard input: they are git-stoa's.

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || die "$output"
}

# configure FOLDER OPTION...: sets the folder up, unless it already has these options.
configure() {
  local folder=$1 again=()
  local options=("${@:2}" "-Dwerror=${WERROR:-false}")
  if [[ -f $folder/build.ninja ]]; then
    [[ $(cat "$folder/dev-options" 2>/dev/null) != "$root ${options[*]}" ]] || return 0
    again=(--reconfigure)
  fi
  say "configuring $folder"
  quietly meson setup "${again[@]}" "${options[@]}" "$folder" "$root"
  echo "$root ${options[*]}" >"$folder/dev-options"
}

# Compiling the same headers and templates for every file would take most of the time, so sources are compiled in
# groups. Private names must therefore differ between the files of one target.
unity=(-Dunity=on -Dunity_size=16)

# Loading shared libraries would take longer than a search does, so on Linux all that have an archive are linked in.
configure_release() {
  local options=(--buildtype=release "${unity[@]}")
  if [[ $OSTYPE == linux* && $("${CXX:-c++}" -print-file-name=libstdc++.a) == /* ]]; then
    options+=('-Dcpp_link_args=-static-libstdc++ -static-libgcc')
  fi
  # The option came with meson 0.63. Asking meson for its version is slow, so it is asked only once.
  if [[ -f $root/build/dev-options ]]; then
    ! grep -q prefer_static "$root/build/dev-options" || options+=(-Dprefer_static=true)
  elif [[ $OSTYPE == linux* ]] && printf '0.63\n%s\n' "$(meson --version)" | sort -C -V; then
    options+=(-Dprefer_static=true)
  fi
  configure "$root/build" "${options[@]}"
}

# Line tables and light optimisation: enough for a readable report, and quick both to build and to run.
configure_sanitized() {
  local sanitizers=$2
  [[ $sanitizers != address ]] || sanitizers=address,undefined
  configure "$1" -Doptimization=g -Ddebug=false "-Db_sanitize=$sanitizers" "${unity[@]}" \
    '-Dcpp_args=-g1 -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'
  export UBSAN_OPTIONS=${UBSAN_OPTIONS:-print_stacktrace=1}
  export TSAN_OPTIONS=${TSAN_OPTIONS:-"halt_on_error=1 suppressions=\"$root/scripts/thread-suppressions.txt\""}
}

configure_fuzzing() {
  CXX=clang++ configure "$1" -Doptimization=1 -Ddebug=false -Db_sanitize=address,undefined -Db_lundef=false \
    "${unity[@]}" \
    '-Dcpp_args=-g1 -fsanitize=fuzzer-no-link -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'
}

# Builds release targets, and says nothing if they are up to date.
build_targets() {
  local plan
  quietly ninja -C "$root/build" build.ninja
  plan=$(ninja -C "$root/build" -n "$@" 2>&1) || true
  [[ $plan == *'no work to do'* ]] || ninja -C "$root/build" -j "$jobs" "$@"
} </dev/null >&2

build_executable() {
  configure_release
  build_targets cli/git-stoa cli/git-stoa-web
}

# install_into PREFIX: `meson install` by itself would build the tests too.
install_into() {
  local targets=() target
  configure_release
  quietly meson setup --reconfigure --prefix "$1" "$root/build" "$root"
  while IFS= read -r target; do targets+=("$target"); done < <(python3 "$root/scripts/installed_targets.py" "$root/build")
  build_targets "${targets[@]}"
  meson install -C "$root/build" --no-rebuild --quiet >&2
}
