#!/usr/bin/env bash
# Installs the build into a scratch folder, and builds and runs the example against that copy alone.
set -euo pipefail
build=$1 compiler=("${@:2}")
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# `meson install` rewrites the log from which `ninja uninstall` works.
log=$build/meson-logs/install-log.txt
[[ ! -f $log ]] || cp -p "$log" "$stage/log"
meson install -C "$build" --no-rebuild --quiet --destdir "$stage/root"
if [[ -f $stage/log ]]; then mv "$stage/log" "$log"; else rm -f "$log"; fi

description=$(find "$stage/root" -name stoa.pc)
prefix=$(pkg-config --variable=prefix "$description")
sed -i "s|^prefix=.*|prefix=$stage/root$prefix|" "$description"
read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$description") pkg-config --cflags --libs stoa)
"${compiler[@]}" -std=c++20 "$(dirname "$0")/example.cpp" "${flags[@]}" -o "$stage/example"

diff <("$stage/example") - <<'END'
string 0, offset 8
string 1, offset 3
string 1, offset 6
string 2, offset 8
END
