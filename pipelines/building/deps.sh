#!/bin/sh
# Usage: deps.sh missing|install GROUP..., or deps.sh unfit
# Prints or installs the Debian packages that the groups (build, plot, package, test, fuzz, clang, lint)
# lack. It looks for the programs and libraries themselves, so it accepts them from any source.
# `unfit` prints what is wrong with those that the user has provided, if anything.
set -eu

has() { command -v "$1" >/dev/null; }

has_library() { has pkg-config && pkg-config --exists "$1"; }

has_module() {
  /usr/bin/python3 -c "import importlib.util as u; exit(not u.find_spec('$1'))" 2>/dev/null
}

# macros_of HEADER. As in a recipe, the shell reads CC and CPPFLAGS, which may be several words.
macros_of() { echo "#include <$1>" | eval "${CC:-cc} ${CPPFLAGS:-} -E -dM -x c -" 2>/dev/null; }

has_header() { macros_of "$1" >/dev/null; }

has_mpi() { sh "${0%/*}/mpi.sh" found; }

# Other systems have fonts of their own, in places that we cannot know.
has_font() {
  ! has apt-get || [ -n "$(find /usr/share/fonts -name '*.[ot]tf' 2>/dev/null)" ]
}

# Debian's clang and clang-tidy come without the header of OpenMP.
clang_has_openmp() {
  ! has apt-get || [ -n "$(find /usr/lib/llvm-* -name omp.h 2>/dev/null)" ]
}

has_fuzzer() {
  has clang && [ -n "$(find "$(clang -print-resource-dir)/" -name 'libclang_rt.fuzzer*')" ]
}

missing_from() {
  case $1 in
  build)
    has make || echo make
    compiler=${CC:-cc}
    has "${compiler%% *}" || echo gcc
    has_header stdio.h || echo libc6-dev
    has pkg-config || echo pkg-config
    has_library netcdf || echo libnetcdf-dev
    has_library pnetcdf || echo libpnetcdf-dev
    has_library gsl || echo libgsl-dev
    has_library inih || echo libinih-dev
    has_mpi || echo libopenmpi-dev
    has_header p4est_config.h || echo libp4est-dev
    has_header zlib.h || echo zlib1g-dev
    ;;
  plot)
    has gnuplot || echo gnuplot-nox
    has_font || echo fonts-dejavu-core
    ;;
  package)
    has dpkg-shlibdeps || echo dpkg-dev
    ;;
  test)
    has bats || echo bats
    has mpirun || echo openmpi-bin
    has pkill || echo procps
    has script || echo bsdutils
    has strace || echo strace
    env time true 2>/dev/null || echo time
    has git || echo git
    has groff || echo groff-base
    has ncdump || echo netcdf-bin
    has ncap2 || echo nco
    has gmsh || echo gmsh
    [ -e /usr/share/i18n/locales/tr_TR ] || echo locales
    has_module xarray || echo python3-xarray
    has_module scipy || echo python3-scipy
    has_module vtk || echo python3-vtk9
    ;;
  fuzz)
    has clang || echo clang
    has_fuzzer || echo libclang-rt-dev
    has llvm-symbolizer || echo llvm
    has nccopy || echo netcdf-bin
    ;;
  clang)
    has clang || echo clang
    clang_has_openmp || echo libomp-dev
    ;;
  lint)
    has clang-format || echo clang-format
    has clang-tidy || echo clang-tidy
    clang_has_openmp || echo libomp-dev
    has shellcheck || echo shellcheck
    ;;
  esac
}

missing() {
  for group; do missing_from "$group"; done | paste -s -d ' ' -
}

unfit() {
  if [ -n "${MPI_PACKAGE:-}" ] && ! has_mpi; then
    echo "pkg-config does not know MPI_PACKAGE=$MPI_PACKAGE; add its folder to PKG_CONFIG_PATH"
  elif [ -n "${MPICC:-}" ] && ! has_mpi; then
    echo "MPICC=$MPICC does not answer to -show; name the mpicc of Open MPI or MPICH"
  elif macros=$(macros_of p4est_config.h); then
    # Such a p4est links, but takes each rank for the only one.
    case $macros in
    *"#define P4EST_ENABLE_MPI "*) ;;
    *) echo "p4est was built without MPI; configure it with --enable-mpi CC=mpicc, and name its" \
      "folders in CPPFLAGS and LDFLAGS" ;;
    esac
  fi
}

stop() {
  echo "make deps: $1" >&2
  exit 1
}

apt_get() {
  set -- env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120 "$@"
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install() {
  packages=$(missing "$@")
  [ -n "$packages" ] || return 0
  has apt-get || stop "there is no apt-get here; install the like of these packages: $packages"
  [ "$(id -u)" -eq 0 ] || has sudo || stop "there is no sudo here; as root, install: $packages"
  # One broken source fails the update, though the packages may well be in the others.
  apt_get update || echo "make deps: the package lists may be out of date" >&2
  # shellcheck disable=SC2086 # one word for each package
  apt_get install -y --no-install-recommends $packages
  packages=$(missing "$@")
  [ -z "$packages" ] || stop "still missing after the installation: $packages"
}

case ${1:-} in
missing | install | unfit) "$@" ;;
*) stop "usage: deps.sh missing|install GROUP..., or deps.sh unfit" ;;
esac
