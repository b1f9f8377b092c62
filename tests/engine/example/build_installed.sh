#!/usr/bin/env bash
# Installs the build into a scratch folder, and builds and runs the examples against that copy alone.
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
for example in in_memory stored; do
  "${compiler[@]}" -std=c++20 "$(dirname "$0")/$example.cpp" "${flags[@]}" -o "$stage/$example"
done
# Each header must stand by itself.
for header in "$stage/root$prefix"/include/stoa/*.hpp; do
  "${compiler[@]}" -std=c++20 -fsyntax-only -I "$stage/root$prefix/include" -x c++ - <<<"#include \"$header\""
done

diff <("$stage/in_memory" && "$stage/stored") - <<'END'
string 0, offset 8
string 1, offset 3
string 1, offset 6
string 2, offset 8
draft 1, line 2: the tree is tall.
draft 2, line 3: the Trees are tall.
END
