#!/bin/bash
# `install.sh install|uninstall`, with PREFIX and DESTDIR in the environment. An installation lists
# the files and folders that it makes, and only those are ever removed.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../common/strict.sh"
umask 022
goal=$1
LIST=share/dyma/installed.txt

refuse() {
  echo "make $goal: $1" >&2
  exit 2
}

# Not every shell expands a tilde after "=".
PREFIX=${PREFIX/#\~\//"$HOME/"}
DESTDIR=${DESTDIR/#\~\//"$HOME/"}
[[ -n $PREFIX ]] || refuse "PREFIX is empty; name a folder, such as /usr/local"
[[ -z $DESTDIR || $PREFIX == /* ]] || refuse "with DESTDIR, PREFIX must begin with a slash"
root=$(realpath --canonicalize-missing -- "$DESTDIR$PREFIX")

check_writable() {
  local folder=$root/share/dyma
  while [[ ! -e $folder ]]; do folder=$(dirname "$folder"); done
  [[ -d $folder && -w $folder ]] ||
    refuse "cannot write to $folder; use sudo, or a PREFIX of your own such as ~/.local"
}

# In reverse, a folder comes after all that it holds. One with others' files in it stays.
remove_listed() {
  local entry files=() folders=()
  while IFS= read -r entry; do
    if [[ $entry != */ ]]; then
      files+=("$root/$entry")
    elif [[ -d $root/$entry ]]; then
      folders+=("$root/$entry")
    fi
  done < <(LC_ALL=C sort -r "$root/$LIST")
  rm -f "${files[@]}"
  ((${#folders[@]} == 0)) || rmdir --ignore-fail-on-non-empty "${folders[@]}"
}

# Prints the entries of `tree` that an installation makes; a folder's name ends in a slash.
new_entries() {
  local folder
  find "$tree" -mindepth 1 -type d -printf '%P/\n' | while IFS= read -r folder; do
    [[ -d $root/$folder ]] || echo "$folder"
  done
  find "$tree" ! -type d -printf '%P\n'
  echo "$LIST"
}

# The list comes first, so that an installation which breaks off can be removed too. Files are
# replaced and not written over, as a tool may be running.
copy_tree() {
  local entries
  entries=$(new_entries)
  mkdir -p "$(dirname "$root/$LIST")"
  echo "$entries" >"$root/$LIST"
  (cd "$tree" && find . ! -type d -exec cp --parents --no-dereference --remove-destination -t "$root" {} +)
}

case $goal in
install)
  check_writable
  tree=$(mktemp -d)
  trap 'rm -rf "$tree"' EXIT
  bash pipelines/packaging/stage.sh "$tree"
  [[ ! -f $root/$LIST ]] || remove_listed
  copy_tree
  echo "dyma $VERSION is installed in $root"
  ;;
uninstall)
  [[ -f $root/$LIST ]] ||
    refuse "make install has put nothing in $root; give the PREFIX and DESTDIR that it had"
  check_writable
  remove_listed
  ;;
esac
