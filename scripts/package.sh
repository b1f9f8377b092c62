# shellcheck shell=bash disable=SC2154  # ./dev sets root.
# The .deb, the source archive and the extension for VS Code.

# What the executable links to, and libgit2, which it loads by name and dpkg-shlibdeps so cannot see.
dependencies_of() {
  local stage=$1 linked libgit2
  mkdir "$stage/../debian"
  : >"$stage/../debian/control"
  linked=$(cd "$stage/.." && dpkg-shlibdeps -O "$stage"/usr/bin/*) || die "dpkg-shlibdeps failed"
  rm -r "$stage/../debian"
  libgit2=$(dpkg-query -W -f '${Depends}' libgit2-dev | grep -oE 'libgit2-[0-9][0-9.]*') ||
    die "libgit2-dev names no libgit2 package"
  # 2.31 brought `git rev-parse --path-format`.
  echo "${linked#shlibs:Depends=}, $libgit2, git (>= 1:2.31)"
}

write_control() {
  local stage=$1 version=$2 depends address
  depends=$(dependencies_of "$stage")
  address=$(git -C "$root" log --max-parents=0 --format=%ae | tail -n 1)
  cat >"$stage/DEBIAN/control" <<EOF
Package: git-stoa
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: git-stoa maintainers <$address>
Installed-Size: $(du -sk "$stage/usr" | cut -f 1)
Depends: $depends
Recommends: man-db
Suggests: libdivsufsort-dev, libedlib-dev, libpcre2-dev, libre2-dev, libutf8proc-dev, libxxhash-dev, libzstd-dev
Section: vcs
Priority: optional
Description: search engine for all of a git repository's history
 git stoa names every commit, path and offset where a snippet occurs, from an
 index that grows with each commit's edits. It comes with plugins for Vim,
 Neovim and Emacs, and with its engine as a C++ library, which needs the
 suggested packages.
EOF
}

package_for_debian() {
  local out=$1 version=$2 log=$root/build/meson-logs/install-log.txt
  local stage=$out/stage
  mkdir -p "$stage/DEBIAN"
  # `ninja uninstall` reads this log, which must go on naming what `./dev install` laid down.
  [[ ! -f $log ]] || cp "$log" "$log.kept"
  DESTDIR=$stage install_into /usr
  rm "$log"
  [[ ! -f $log.kept ]] || mv "$log.kept" "$log"
  strip "$stage"/usr/bin/*
  find "$stage/usr" -path '*/share/man/*' -type f -exec gzip -9n {} +
  (cd "$stage" && find usr -type f -print0 | sort -z | xargs -0 md5sum) >"$stage/DEBIAN/md5sums"
  write_control "$stage" "$version"
  SOURCE_DATE_EPOCH=$(git -C "$root" log -1 --format=%ct) quietly dpkg-deb --root-owner-group --build "$stage" "$out"
  rm -r "$stage"
  }

package() {
  local out=$root/build/packages version
  [[ -e $root/.git ]] || die "packages are made from a git clone, and $root is none"
  [[ -z $(git -C "$root" status --porcelain) ]] || say "uncommitted changes go into the packages, but not the archive"
  umask 022
  configure_release
  version=$(meson introspect --projectinfo "$root/build" |
    python3 -c 'import json, sys; print(json.load(sys.stdin)["version"])')
  rm -rf "$out"
  build_extension "$out/git-stoa-$version.vsix"
  if has_apt; then package_for_debian "$out" "$version"; fi
  git -C "$root" archive --prefix "git-stoa-$version/" -o "$out/git-stoa-$version.tar.gz" HEAD
  printf '%s\n' "$out"/*
}
