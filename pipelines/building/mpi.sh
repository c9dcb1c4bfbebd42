#!/bin/sh
# Usage: mpi.sh cflags|libs|found
# Prints the flags for MPI, or only tells by its status whether there is one. MPICC names a compiler
# wrapper, and MPI_PACKAGE a package of pkg-config. With neither, the usual names are tried.
set -euf

# The wrappers of both Open MPI and MPICH print their command with -show.
from_wrapper() {
  # shellcheck disable=SC2086 # it may be several words
  command=$($2 -show 2>/dev/null) || return
  flags='' last=''
  for word in $command; do
    case $1:$last:$word in
    cflags:-isystem:* | libs:-Xlinker:*) flags="$flags $last $word" ;;
    cflags:*:-[ID]* | *:-pthread) flags="$flags $word" ;;
    libs:*:-[Ll]* | libs:*:-Wl,* | libs:*:/*.so | libs:*:/*.a) flags="$flags $word" ;;
    esac
    last=$word
  done
  echo "${flags# }"
}

from_package() {
  pkg-config --exists "$2" 2>/dev/null && pkg-config "--$1" "$2"
}

# Debian's openmpi-bin brings an mpicc, but not the headers.
has_header() { echo '#include <mpi.h>' | mpicc -E -x c - >/dev/null 2>&1; }

flags_for() {
  if [ -n "${MPI_PACKAGE:-}" ]; then
    from_package "$1" "$MPI_PACKAGE"
  elif [ -n "${MPICC:-}" ]; then
    from_wrapper "$1" "$MPICC"
  else
    # The first is Debian's name for whichever MPI is its default.
    from_package "$1" mpi-c || from_package "$1" ompi-c || from_package "$1" mpich ||
      { has_header && from_wrapper "$1" mpicc; }
  fi
}

case ${1:-} in
cflags | libs) flags_for "$1" ;;
found) flags_for libs >/dev/null ;;
*)
  echo "usage: mpi.sh cflags|libs|found" >&2
  exit 2
  ;;
esac
