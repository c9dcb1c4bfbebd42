#!/usr/bin/env bats
# The toolkit as users get it: from the Debian package, which is made of the tarball, and from a
# clone. Each source is deleted before its tools run. `make test-install` runs these.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load ../helpers

setup_file() {
  unset MAKEFLAGS MFLAGS MAKELEVEL BUILD PORTABLE DESTDIR DYMA_VECTORS
  export PACKAGE=$BATS_FILE_TMPDIR/dyma.deb UNPACKED=$BATS_FILE_TMPDIR/unpacked
  cd "$BATS_FILE_TMPDIR" || return
  make -C "$ROOT" dist BUILD="$PWD"
  mkdir source
  tar -xf dyma-*.tar.gz -C source --strip-components 1
  make -C source deb
  mv source/build/dyma_*.deb "$PACKAGE"
  rm -r source
  dpkg -x "$PACKAGE" "$UNPACKED"
}

setup() {
  enter_scratch
  PATH=${PATH//"$DYMA_BUILD/bin:"/}
}

teardown() {
  [[ -z ${purge:-} ]] || dpkg --purge dyma
}

# reproduces_burgers1d FOLDER: with the tools there. The adaptive run drops the viscosity, 0.005,
# where the solution is smooth, and so is off by about as much.
reproduces_burgers1d() {
  mkdir empty && cd empty || return
  PATH=$1:$PATH dyma-examples burgers1d
  [[ $(realpath build/bin/dyma-run) == "$1/dyma-run" ]]
  cd out/burgers1d || return
  [[ $(column time <snapshots.tsv | xargs) == *"0.5375 1.1625 1.3 1.55 2.5" ]]
  column l2 <adaptive-vs-exact.tsv | holds '$1 < 0.02'
  column mean_viscous_share <snapshots.tsv | tail -n 1 | holds '$1 > 0 && $1 < 0.25'
  [[ -s solution-0004.png && -s error-0004.png && -s history.png ]]
}

use_unpacked() {
  PATH=$UNPACKED/usr/bin:$PATH
}

@test "the package names what it needs, and the GPL" {
  local depends
  depends=$(dpkg-deb --field "$PACKAGE" Depends)
  for name in libc6 libgsl libinih libmuparser libnetcdf libopenmpi libp4est openmpi-bin gnuplot make; do
    [[ $depends == *"$name"* ]]
  done
  [[ $(xargs <"$UNPACKED/usr/share/doc/dyma/copyright") == *GSL*p4est*"General Public License"* ]]
  [[ -s $UNPACKED/usr/share/man/man1/dyma-run.1.gz ]]
}

@test "every level that the processor has gives the same bytes for a gas" {
  [[ $(uname -m) == x86_64 ]] || skip "there is one level"
  use_unpacked
  local level widest
  widest=$(dyma-run --version)
  for level in sse2 avx2 avx512; do
    export DYMA_VECTORS=$level
    [[ $(dyma-run --version) == *"($level)" ]]
    dyma-run "$ROOT/tests/cases/cylinder.ini" -d $level
    dyma-run "$ROOT/data/step.ini" --set time.end=0.02 --set time.snapshots= -d $level/step
    diff -r sse2 $level
    [[ $widest != *"($level)" ]] || break
  done
  for run in sse2 sse2/step; do dyma-table $run/final.nc | column step | holds '$1 > 5'; done
}

@test "the unpacked tools run under mpirun" {
  use_unpacked
  dyma-run "$ROOT/tests/cases/wave.ini" -d alone
  load ../mpi
  on 1 dyma-run "$ROOT/tests/cases/wave.ini" -d launched
  cmp alone/final.nc launched/final.nc
  [[ $(on 2 dyma-run --version | uniq) == "$(dyma-run --version)" ]]
}

@test "unpacked from the package, it reproduces burgers1d" {
  reproduces_burgers1d "$UNPACKED/usr/bin"
}

@test "installed by dpkg, it reproduces burgers1d, and a purge leaves nothing" {
  [[ ${DYMA_TEST_DPKG:-} == yes ]] || skip "it changes the system; as root, set DYMA_TEST_DPKG=yes"
  [[ ! -e /usr/bin/dyma-run ]] || skip "dyma is installed already"
  purge=yes
  dpkg --install "$PACKAGE"
  reproduces_burgers1d /usr/bin
  dpkg --purge dyma
  [[ -z $(find /usr/{bin,libexec,share} -name 'dyma*') ]]
}

@test "installed from a clone, it reproduces burgers1d" {
  [[ -e $ROOT/.git ]] || skip "this is no git checkout"
  git clone --quiet "file://$ROOT" clone
  make -C clone -j "$(nproc)" install PREFIX="$PWD/prefix"
  rm -rf clone
  reproduces_burgers1d "$PWD/prefix/bin"
}
