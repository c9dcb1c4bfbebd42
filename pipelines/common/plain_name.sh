#!/bin/bash
# `plain_name.sh FOLDER` prints a name for the folder that make, the shell and gnuplot all take as it
# is: its own or, failing that, that of a link to it in the current folder.
set -euo pipefail
export LC_ALL=C

folder=$1
[[ $folder != \~/* ]] || folder=$HOME/${folder#\~/}
if [[ $folder =~ ^[[:alnum:]_./][[:alnum:]_./+-]*$ ]]; then
  echo "$folder"
  exit
fi
mkdir -p -- "$folder"
link=.out-$(sha256sum <<<"$folder" | cut -c 1-12)
[[ -L $link ]] || ln -sT -- "$folder" "$link"
echo "$link"
