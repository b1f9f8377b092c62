# shellcheck shell=bash disable=SC2154  # ./dev sets root and jobs.
# Each linter takes the files of its language, relative to the root, and fails on any warning.

lint_format() { clang-format --dry-run --Werror "$@"; }

# Sources are checked in the groups in which they are compiled, and headers through those that include them.
lint_tidy() {
  python3 scripts/compiled.py build "$@" | tr '\n' '\0' | xargs -0 -n 1 -P "$jobs" \
    clang-tidy -p build --quiet --extra-arg=-Wno-unknown-warning-option --extra-arg=-fno-caret-diagnostics
}

lint_layers() { python3 scripts/layers.py "$@"; }

lint_shell() { shellcheck --external-sources "$@"; }

# Each folder's modules import one another by their bare names, so each folder is checked by itself.
lint_python() {
  local folder status=0
  flake8 "$@" || status=1
  while read -r folder; do
    mypy --strict --no-error-summary --cache-dir build/mypy "$folder"/*.py || status=1
  done < <(dirname "$@" | sort -u)
  return "$status"
}

lint_script() {
  local status=0 project
  install_node_tools
  node_modules/.bin/prettier --log-level warn --check "$@" || status=1
  node_modules/.bin/eslint --max-warnings 0 "$@" || status=1
  for project in cli/editors/vscode cli/web/page; do
    node_modules/.bin/tsc --noEmit --project "$project" || status=1
  done
  return "$status"
}

lint_lisp() { emacs -Q --batch -L cli/editors/emacs -l scripts/lint.el -f lint-files "$@"; }

# lint_with LINTER REGEX FILE...: runs the linter on those of the files that match.
lint_with() {
  local file chosen=()
  for file in "${@:3}"; do
    [[ ! $file =~ $2 ]] || chosen+=("$file")
  done
  ((${#chosen[@]} > 0)) || return 0
  say "lint: $1, ${#chosen[@]} files"
  "lint_$1" "${chosen[@]}"
}

# lint [FILE-OR-FOLDER...]
lint() {
  local places=(dev .ci scripts include base dialects engine gitbridge cli tests docs eslint.config.mjs) files=() status=0 place
  (($# == 0)) || places=()
  for place; do
    [[ -e $place ]] || die "there is no $place"
    place=$(cd "$(dirname -- "$place")" && pwd -P)/$(basename -- "$place")
    places+=("${place#"$root"/}")
  done
  cd "$root" || exit 2
  quietly ninja -C build build.ninja
  while IFS= read -r place; do files+=("$place"); done < <(find "${places[@]}" -type f | sort)
  lint_with format '\.[ch]pp$' "${files[@]}" || status=1
  lint_with layers '^(include|base|dialects|engine|gitbridge|cli)/.*\.[ch]pp$' "${files[@]}" || status=1
  lint_with shell '^dev$|^\.ci/run$|\.(sh|bash)$' "${files[@]}" || status=1
  lint_with python '\.py$' "${files[@]}" || status=1
  lint_with script '\.(ts|m?js)$' "${files[@]}" || status=1
  lint_with lisp '\.el$' "${files[@]}" || status=1
  lint_with tidy '\.cpp$' "${files[@]}" || status=1
  return "$status"
}
