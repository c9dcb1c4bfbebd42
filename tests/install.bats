#!/usr/bin/env bats
# `make install`, `uninstall` and `dist`, and what is installed. tests/packages has the long tests.
# shellcheck disable=SC2016 # $1 in a condition is awk's, and the odd names are meant literally
load helpers

project() {
  make -C "$ROOT" BUILD="$DYMA_BUILD" "$@"
}

# The tree is moved after its installation, and both of its places have awkward names.
setup_file() {
  [[ -z ${DYMA_SANITIZED:-} ]] || return 0
  export INSTALLED="$BATS_FILE_TMPDIR/it's \$moved"
  local stage=$BATS_FILE_TMPDIR/'a "stage"' prefix='/opt/$(shell false) `false` #1'
  (umask 077 && project install DESTDIR="$stage" PREFIX="$prefix")
  mv "$stage$prefix" "$INSTALLED"
}

setup() {
  [[ -z ${DYMA_SANITIZED:-} ]] || skip "the plain build is what is installed"
  enter_scratch
  PATH=$INSTALLED/bin:${PATH#"$DYMA_BUILD/bin:"}
}

# offered LINE: what completion offers at its end.
offered() {
  local COMP_LINE=$1 COMP_POINT=${#1} COMPREPLY
  # shellcheck disable=SC2317 # the completion calls it
  compopt() { [[ $2 != default ]] || echo FILES; }
  _dyma "${1%% *}" "${1##*[ =]}"
  ((${#COMPREPLY[@]} == 0)) || echo "${COMPREPLY[*]}"
}

@test "the tools and the examples are installed for all to read, and the library is not" {
  for source in "$ROOT"/tools/*.c; do
    tool=$(basename "$source" .c)
    cmp "$INSTALLED/bin/$tool" "$DYMA_BUILD/bin/$tool"
  done
  diff -r "$ROOT/data" "$INSTALLED/share/dyma/examples/data"
  [[ -z $(find "$INSTALLED" -name '*.[acho]' -o -name lib -o ! -perm -444) ]]
}

@test "uninstall removes what was installed, also by an earlier version, and nothing else" {
  mkdir -p prefix/{bin,share/man}
  touch prefix/bin/dyma-mine
  project install PREFIX="$PWD/prefix"
  touch prefix/bin/dyma-old prefix/share/doc/notes
  echo bin/dyma-old >>prefix/share/dyma/installed.txt
  HOME=$PWD project install 'PREFIX=~/prefix'
  [[ -x prefix/bin/dyma-run && ! -e prefix/bin/dyma-old ]]
  project uninstall PREFIX="$PWD/prefix"
  [[ $(find prefix -mindepth 1 -printf '%P\n' | LC_ALL=C sort | xargs) == \
    "bin bin/dyma-mine share share/doc share/doc/notes share/man" ]]
  run project uninstall PREFIX="$PWD/prefix"
  [[ $status -eq 2 && $output == *"has put nothing in $PWD/prefix"* ]]
}

@test "each man page is valid, and has every word of the help" {
  for tool in "$INSTALLED"/bin/*; do
    groff -k -man -Tutf8 -P-cbou -ww -rLL=2000n "$INSTALLED/share/man/man1/${tool##*/}.1" >page 2>warnings
    diff /dev/null warnings
    "$tool" --help | sed -E 's/^(Usage|Options|Example|Exit status)://' | tr -s ' \n' '  ' >help
    sed -n '/^SYNOPSIS/,/^SEE ALSO/ s/^ //p' page | tr -s ' \n' '  ' | diff help -
    grep -q "^ *${tool##*/} - [a-z]" page
  done
}

@test "completion offers options, keys, choices, fields, targets and files" {
  # shellcheck source=/dev/null
  source "$INSTALLED/share/bash-completion/completions/dyma-run"
  for tool in "$INSTALLED"/bin/*; do
    [[ $(complete -p "${tool##*/}") == *"-F _dyma "* ]]
    [[ -f $INSTALLED/share/bash-completion/completions/${tool##*/} ]]
  done
  [[ $(offered 'dyma-step -') == "--steps --until --output --set "*"--version" ]]
  [[ $(offered 'dyma-run case.ini --res') == --resume ]]
  [[ $(offered 'dyma-run --set model.pra') == model.prandtl= ]]
  [[ $(offered 'dyma-mesh --set=scheme.deg') == scheme.degree= ]]
  [[ $(offered 'dyma-run --set scheme.flux=h') == "hll hllc" ]]
  [[ $(offered 'dyma-plot --field vel') == "velocity_x velocity_y velocity_z" ]]
  [[ $(offered 'dyma-compare --exact pre') == pressure= ]]
  [[ $(offered 'dyma-examples bur') == "burgers1d burgers2d burgers3d" ]]
  [[ $(offered 'dyma-run --force ') == FILES && $(offered 'dyma-step -o ') == FILES ]]
  [[ -z $(offered 'dyma-step --steps ') ]]
}

@test "dyma-examples runs an experiment in an empty folder, and keeps what is edited there" {
  mkdir 'my "work"' && cd 'my "work"'
  dyma-examples burgers1d SET='mesh.cells=40 time.step=0.01 time.end=0.1 time.snapshots=0.1 output.frame_interval='
  column l2 <out/burgers1d/full-vs-exact.tsv | holds '$1 > 0 && $1 < 1e-2'
  [[ -s out/burgers1d/solution-0000.png && $(realpath build/bin/dyma-run) == "$INSTALLED/bin/dyma-run" ]]
  echo '# mine' | tee -a Makefile >>data/sod.ini
  dyma-examples >targets
  [[ $(tail -q -n 1 Makefile data/sod.ini | xargs) == "# mine # mine" ]]
  [[ $(<targets) == *" sod "*" verify "* && ! $(<targets) =~ \ (lint|fuzz|test)\  ]]
  make --dry-run verify CHECKS=toro | grep pipelines/verify/toro.sh
}

@test "dyma-examples leaves a folder with other work alone" {
  echo 'all:' >Makefile
  refused "'Makefile' is in the way" dyma-examples burgers1d
  mv Makefile data
  refused "'data' is in the way" dyma-examples burgers1d
}

@test "the tarball holds all that a build needs, and makes itself again without git" {
  local name
  name=dyma-$(dyma-run --version | cut -d ' ' -f 2)
  make -C "$ROOT" dist BUILD="$PWD"
  tar -xf "$name.tar.gz"
  [[ ! -e $name/.git && ! -e $name/build && -x $name/tests/run.sh ]]
  make -C "$name" --dry-run install >commands
  grep -q 'tools/dyma-run.c' commands
  make -C "$name" dist
  diff <(tar -tf "$name.tar.gz") <(tar -tf "$name/build/$name.tar.gz")
}
