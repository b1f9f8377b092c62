# shellcheck shell=bash disable=SC2154  # ./dev sets root and jobs.
# The tools that come from npm. None of their install scripts runs.

# install_once FOLDER FINGERPRINT COMMAND...: runs the command in the folder, unless it has done so for this.
install_once() {
  local folder=$1 fingerprint=$2
  shift 2
  [[ $(cat "$folder/node_modules/.installed" 2>/dev/null) != "$fingerprint" ]] || return 0
  say "installing from npm into $folder"
  mkdir -p "$folder"
  (cd "$folder" && "$@") || exit 2
  echo "$fingerprint" >"$folder/node_modules/.installed"
}

npm_quietly() { quietly npm --ignore-scripts --no-audit --no-fund "$@"; }

install_node_tools() { install_once "$root" "$(cksum <"$root/package-lock.json")" npm_quietly ci; }

install_package() { npm_quietly install --prefix . --no-save "$1"; }

# What its own install script would do, without the downloads.
install_code_server() {
  local editor=node_modules/code-server/lib/vscode
  install_package "$1"
  (cd "$editor" && npm_quietly install --omit=dev && ln -sfn node_modules node_modules.asar) || exit 2
  (cd "$editor/extensions" && npm_quietly install --omit=dev) || exit 2
  npm_config_nodedir=$(dirname "$(dirname "$(node -p process.execPath)")") npm_config_build_from_source=true \
    quietly npm rebuild --prefix . --ignore-scripts=false argon2
}

install_editor() {
  local editor=code-server@4.100.3
  install_once "$root/build-tools/editor" "$editor" install_code_server "$editor"
}

# build_extension FILE: writes the .vsix.
build_extension() {
  local source=$root/cli/editors/vscode stage=$root/build/vscode tools=$root/node_modules/.bin
  install_node_tools
  rm -rf "$stage"
  quietly "$tools/tsc" --project "$source" --outDir "$stage/out"
  cp "$source/package.json" "$source/README.md" "$source/icon.svg" "$stage"
  mkdir -p "$(dirname "$1")"
  (cd "$stage" && quietly "$tools/vsce" package --no-dependencies --allow-missing-repository --skip-license --out "$1") ||
    exit 2
}
