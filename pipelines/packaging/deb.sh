#!/bin/bash
# `deb.sh FOLDER` makes the Debian package there, of what stage.sh lays out.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../common/strict.sh"
umask 022
architecture=$(dpkg --print-architecture)
package=$1/dyma_${VERSION}_$architecture.deb
maintainer="${DEBFULLNAME:-Local build} <${DEBEMAIL:-root@localhost}>"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$package.draft"' EXIT
root=$scratch/debian/dyma

# dpkg-shlibdeps wants the layout of a source package round it.
shared_libraries() (
  cd "$scratch"
  touch debian/control
  dpkg-shlibdeps -O "${programs[@]}" | sed -n 's/^shlibs:Depends=//p'
)

write_control() {
  local libraries
  libraries=$(shared_libraries)
  cat <<END
Package: dyma
Version: $VERSION
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f 1)
Depends: $libraries, openmpi-bin, make, gnuplot-nox | gnuplot
Recommends: fonts-dejavu-core
Suggests: bash-completion, gmsh, nco, netcdf-bin
Section: science
Priority: optional
Description: model-adaptive simulation of convection-dominated flow
 Command-line tools that solve viscous Burgers and Navier-Stokes flows by
 discontinuous Galerkin methods, with the viscous model only in the cells where
 an a posteriori estimator says that it matters. Example cases come with
 pipelines that run them and draw the results.
END
}

write_changelog() {
  printf 'dyma (%s) unstable; urgency=medium\n\n  * Built from the source of this version.\n\n -- %s  %s\n' \
    "$VERSION" "$maintainer" "$(date -R ${SOURCE_DATE_EPOCH:+-ud "@$SOURCE_DATE_EPOCH"})"
}

mkdir -p "$root"/{DEBIAN,usr}
bash pipelines/packaging/stage.sh "$root/usr"
mapfile -t programs < <(find "$root/usr" -type f -name 'dyma-*' ! -path "$root/usr/share/*" ! -name dyma-examples)
strip --remove-section=.comment --remove-section=.note "${programs[@]}"
gzip -9n "$root"/usr/share/man/man1/*
install -m 644 pipelines/packaging/copyright "$root/usr/share/doc/dyma"
write_changelog | gzip -9n >"$root/usr/share/doc/dyma/changelog.gz"
write_control >"$root/DEBIAN/control"
(cd "$root" && find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "$package.draft" >/dev/null
mv "$package.draft" "$package"
echo "$package"
