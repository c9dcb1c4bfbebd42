#!/bin/bash
# `dist.sh NAME BUILD` packs the source into BUILD/NAME.tar.gz, where it lies in the folder NAME.
set -euo pipefail
tarball=$2/$1.tar.gz
trap 'rm -f "$tarball.draft"' EXIT

source_files() {
  if [[ -e .git ]] && command -v git >/dev/null; then
    git ls-files -z
  else
    find .ci .clang-* .gitignore Makefile README.md data docs lib pipelines tests tools \
      ! -type d -print0
  fi
}

mkdir -p "$2"
source_files | LC_ALL=C sort -z |
  tar --create --null --files-from - --transform "s,^,$1/,S" --owner 0 --group 0 --numeric-owner \
    --mode u=rwX,go=rX | gzip -9n >"$tarball.draft"
mv "$tarball.draft" "$tarball"
echo "$tarball"
