#!/usr/bin/env bats
# The toolkit as users get it: from the Debian package, which is made of the tarball, and from a
# clone. Each source is deleted before its tools run. `make test-install` runs these.
# `make test-package` gives a package of its own in DYMA_PACKAGE, and leaves out the tests that compile.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load ../helpers

build_package() {
  make -C "$ROOT" dist BUILD="$PWD"
  mkdir source
  tar -xf dyma-*.tar.gz -C source --strip-components 1
  DPKG_DEB_COMPRESSOR_LEVEL=1 make -C source deb
  mv source/build/dyma_*.deb "$PACKAGE"
  rm -r source
}

setup_file() {
  unset MAKEFLAGS MFLAGS MAKELEVEL BUILD PORTABLE DESTDIR DYMA_VECTORS
  export PACKAGE=${DYMA_PACKAGE:-$BATS_FILE_TMPDIR/dyma.deb} UNPACKED=$BATS_FILE_TMPDIR/unpacked
  cd "$BATS_FILE_TMPDIR" || return
  [[ -n ${DYMA_PACKAGE:-} ]] || build_package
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
# where the solution is smooth, and so is off by about as much. A steady flow and one in 3D follow.
reproduces_burgers1d() {
  mkdir empty && cd empty || return
  PATH=$1:$PATH dyma-examples burgers1d
  [[ $(realpath build/bin/dyma-run) == "$1/dyma-run" ]]
  cd out/burgers1d || return
  [[ $(column time <snapshots.tsv | xargs) == *"0.5375 1.1625 1.3 1.55 2.5" ]]
  column l2 <adaptive-vs-exact.tsv | holds '$1 < 0.02'
  column mean_viscous_share <snapshots.tsv | tail -n 1 | holds '$1 > 0 && $1 < 0.25'
  [[ -s solution-0004.png && -s error-0004.png && -s history.png ]]
  cd ../.. || return
  PATH=$1:$PATH dyma-steady data/bench/steady-cylinder.ini -q -d steady | column drag | holds 'abs($1/1.52 - 1) < 0.03'
  # Nothing has reached the boundary, so the ball keeps its mass of (π/10)^1.5.
  PATH=$1:$PATH dyma-examples burgers3d SET='mesh.cells=12 time.end=0.1 time.snapshots=0.1'
  column total_u <out/burgers3d/snapshots.tsv | holds 'abs($1/0.176086 - 1) < 1e-3'
  [[ -s out/burgers3d/solution-0000.png ]]
}

use_unpacked() {
  PATH=$UNPACKED/usr/bin:$PATH
}

@test "the package names what it needs, and the GPL" {
  local depends
  depends=$(dpkg-deb --field "$PACKAGE" Depends)
  for name in libc6 libgsl libinih libnetcdf libopenmpi libp4est libpnetcdf openmpi-bin gnuplot make; do
    [[ $depends == *"$name"* ]]
  done
  [[ $(xargs <"$UNPACKED/usr/share/doc/dyma/copyright") == *GSL*p4est*"General Public License"* ]]
  [[ -s $UNPACKED/usr/share/man/man1/dyma-run.1.gz ]]
}

# run_cases FOLDER: every set of equations, stepper, flux and limiter, in each dimension, on
# curved and hanging faces, with totals and forces that cancel to rounding level.
run_cases() {
  local cases=$ROOT/tests/cases data=$ROOT/data count=0 words
  while read -r -a words; do
    count=$((count + 1))
    local assignments=("${words[@]:1}") input=$cases/${words[0]}
    [[ -e $input ]] || input=$data/${words[0]}
    dyma-run "$input" "${assignments[@]/#/--set=}" -d "$1/$count" | column step | holds '$1 > 2'
  done <<'END'
cylinder.ini
wake.ini
burst.ini
ball.ini
burgers3d.ini time.end=0.05 time.step=0.01 mesh.cells=5,6,7 scheme.degree=3
step.ini time.end=0.02
aerofoil.ini time.end=0.01 mesh.cells=16 mesh.far_size=1 adapt.levels=1
karman.ini time.end=0.004 adapt.every=2
burgers1d.ini time.end=0.7 time.step=1e-3 mesh.cells=301 adapt.bounds=yes
burgers2d.ini time.end=0.6 time.step=0.01 mesh.cells=31 scheme.degree=2 scheme.stepper=imex3
sod.ini time.end=0.02 scheme.degree=4 scheme.diffusion=ldg mesh.cells=75
verify/advection-2d.ini mesh.cells=7 scheme.degree=3
verify/blast.ini mesh.cells=21 scheme.degree=2
END
  dyma-steady "$data/bench/steady-cylinder.ini" -q -d "$1/steady" | column step | holds '$1 > 2'
}

# bats test_tags=compiles
@test "every level that the processor has, and Clang's build, write the same bytes" {
  make -C "$ROOT" BUILD="$PWD/clang" CC=clang CFLAGS=-O1
  PATH=$PWD/clang/bin:$PATH run_cases by-clang
  use_unpacked
  local level widest
  widest=$(dyma-run --version)
  run_cases widest
  diff -r by-clang widest
  [[ $(uname -m) == x86_64 ]] || return 0
  for level in sse2 avx2; do
    [[ $widest != *"($level)" ]] || break
    export DYMA_VECTORS=$level
    [[ $(dyma-run --version) == *"($level)" ]]
    run_cases $level
    diff -r widest $level
  done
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
  [[ ${DYMA_TEST_DPKG:-} != yes || -e /usr/bin/dyma-run ]] || skip "the next test runs it, installed"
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

# Prints the files that the manual lists for every experiment, and for Test 1. "Onwards" is to its
# sixth snapshot.
listed_results() {
  awk -F '|' '/^\| in `out\/NAME\/`/ { tables++; next }
    tables == 1 && NF == 4 && ($3 !~ /^ for / || $3 ~ /^ for Tests 1 /) {
      for (k = split($2, part, "`") - 1; k > 1; k -= 2)
        for (n = 0; n < ($2 ~ /onwards/ ? 6 : 1); n++) { name = part[k]; sub(/0000/, "000" n, name); print name }
    }' docs/experiments.md
}

# bats test_tags=compiles
@test "in a fresh clone the README's commands do all that it says, and the installed tools outlive it" {
  [[ -e $ROOT/.git ]] || skip "this is no git checkout"
  load ../pages
  git clone --quiet "file://$ROOT" clone
  cd clone
  # The whole suite is what `make test` runs; one file shows that the command works. The package has
  # tried the default optimisation, which takes twice as long to compile.
  export CFLAGS=-O1
  block README.md sh 1 | TESTS=tests/readme.bats bash -e >printed.txt 2>said.txt
  cat said.txt
  [[ ! -s said.txt && $(tail -n 1 printed.txt) == *" passed, 0 failed" ]]
  local name count=0
  while read -r name; do
    [[ -s out/burgers1d/$name ]] || { echo "there is no $name" && false; }
    count=$((count + 1))
  done < <(listed_results)
  ((count >= 26))
  [[ $(<out/burgers1d/solution.txt) == cole-hopf ]]
  column l2 <out/burgers1d/full-vs-exact.tsv | holds '$1 < 3e-3'

  block README.md ini >wave.ini
  { block README.md sh 2 && block README.md sh 3; } | bash -eo pipefail | tail -n 2 | column step | holds '$1 == 3'
  [[ -s wave.png && $(make help) == *" paper "* ]]

  make install PREFIX="$PWD/../prefix"
  cd "$BATS_TEST_TMPDIR/work"
  rm -rf clone
  reproduces_burgers1d "$PWD/prefix/bin"
}
