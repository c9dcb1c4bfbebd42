# The Makefile, on a project of one small library and one tool.
# shellcheck disable=SC2016 # $(...) in a rule is make's
load helpers

setup() {
  [[ -z ${DYMA_SANITIZED:-} ]] || skip "no tool runs here"
  enter_scratch
  unset ARCH BUILD CC CFLAGS MPICC MPI_PACKAGE PORTABLE V
  mkdir -p lib/base tools pipelines/building
  cp "$ROOT/Makefile" .
  cp -R "$ROOT"/pipelines/{common,testing} pipelines
  rm pipelines/testing/fuzz.mk
  cp "$ROOT"/pipelines/building/{deps,dimensions,mpi}.* pipelines/building
  echo 'int answer(void);' >lib/base/answer.h
  printf '#include "base/answer.h"\nint answer(void) { return 0; }\n' >lib/base/answer.c
  printf '#include "base/answer.h"\nint main(void) { return answer(); }\n' >tools/tool.c
}

# Fills bare/ with a PATH that lacks pkg-config and gnuplot. Its apt-get is a mock, which notes its
# arguments and links those two in; its sudo is one too.
bare_machine() {
  mkdir bare
  for name in make sh env cc as ld ar awk find getconf id ln mkdir paste rm; do
    # The standard one comes first, because a wrapper such as ccache needs the rest of the PATH.
    ln -s "$(command -pv "$name" || command -v "$name")" bare
  done
  cat >bare/apt-get <<END
#!/bin/sh
echo "\$*" >>apt.log
case "\$*" in *install*) ln -s "$(command -v pkg-config)" "$(command -v gnuplot)" bare ;; esac
END
  printf '#!/bin/sh\nexec "$@"\n' >bare/sudo
  chmod +x bare/apt-get bare/sudo
}

@test "a build is redone for a changed header or flag, and for nothing else" {
  make
  make --question
  make --question BUILD="$PWD/build"
  touch -d '1 minute ago' build/*.flags build/lib/base/answer.o lib/base/answer.c
  [[ $(make BUILD="$PWD/build") == *"CC     lib/base/answer.c"* ]]
  [[ $(make V=1 "CFLAGS=-O0 -DNAME='a b'") == *"-O0 -DNAME='a b'"*"lib/base/answer.c"* ]]
  make --question "CFLAGS=-O0 -DNAME='a b'"
  make clean
  [ ! -e build ]
}

@test "without -j, files are compiled side by side" {
  (($(getconf _NPROCESSORS_ONLN) > 1)) || skip "there is one core"
  # Each of the two compilations waits until both have begun.
  cat >patient-cc <<'END'
#!/bin/sh
case "$*" in *" -c "*)
  touch "began.$$"
  for _ in $(seq 600); do [ "$(ls began.* | wc -l)" -ge 2 ] && exec cc "$@"; sleep 0.1; done
  exit 1
esac
exec cc "$@"
END
  chmod +x patient-cc
  printf 'trial: $(TOOLS)\n\t@build/bin/tool\n' >pipelines/trial.mk
  make CC="$PWD/patient-cc" trial
}

@test "help lists the targets of every included file" {
  printf 'trial: all ## try: something\n' >pipelines/trial.mk
  run make help
  [[ $output == *"  test  "* && $output == *"  trial "*" try: something"* ]]
}

@test "a missing package gives one message with the command to type" {
  bare_machine
  refused 'libinih-dev libopenmpi-dev' env PATH="$PWD/bare" make trial
  refused 'make deps trial' env PATH="$PWD/bare" make trial
  PATH=$PWD/bare make help
}

@test "deps installs what is missing before a parallel build starts, and only once" {
  bare_machine
  PATH=$PWD/bare make -j2 all deps
  build/bin/tool
  PATH=$PWD/bare make deps all
  mapfile -t calls <apt.log
  [ "${#calls[@]}" -eq 2 ]
  [[ ${calls[0]} == *" update" ]]
  [[ ${calls[1]} == *"--no-install-recommends pkg-config "*" gnuplot-nox"* ]]
  [[ ${calls[1]} != *gcc* && ${calls[1]} != *shellcheck* ]]
}

# Fills mock/ with a pkg-config that knows, of all MPIs, only those in KNOWN, and with an mpicc.
other_system() {
  mkdir mock
  cat >mock/pkg-config <<END
#!/bin/sh
case \$2 in mpi-c | ompi-c | mpich)
  case " \$KNOWN " in *" \$2 "*) ;; *) exit 1 ;; esac
  case \$1 in --cflags) echo "-I/\$2/include" ;; --libs) echo "-L/\$2/lib" ;; esac
  exit
esac
exec "$(command -v pkg-config)" "\$@"
END
  printf '#!/bin/sh\n[ "$1" = -E ] && exit "${NO_HEADER:-0}"\n[ "$1" = -show ] && echo gcc -O9 -I/wrapped/include -L/wrapped/lib -Wl,-rpath -Wl,/wrapped/lib\n' \
    >mock/mpicc
  chmod +x mock/*
  PATH=$PWD/mock:$PATH
}

# builds_with NAME [ARGUMENT]...: the tool is compiled and linked anew, with that MPI's folders.
builds_with() {
  [[ $(make V=1 build/bin/tool "${@:2}") == *" -I/$1/include "*" -c tools/tool.c "*" -L/$1/lib "* ]]
}

@test "MPI is found by the names of other systems, or by its wrapper, and can be chosen" {
  other_system
  KNOWN='ompi-c mpich' builds_with ompi-c
  KNOWN=mpich builds_with mpich
  KNOWN='' builds_with wrapped
  KNOWN='' NO_HEADER=1 refused 'missing: libopenmpi-dev' make
  [[ $(sh pipelines/building/mpi.sh libs) == '-L/wrapped/lib -Wl,-rpath -Wl,/wrapped/lib' ]]
  export KNOWN='mpi-c mpich'
  builds_with mpich MPI_PACKAGE=mpich
  builds_with wrapped MPICC=mpicc
  refused 'does not know MPI_PACKAGE=ompi-c' make MPI_PACKAGE=ompi-c
  refused 'MPICC=absent does not answer' make MPICC=absent
}

@test "a p4est without MPI is refused" {
  mkdir 'my p4est'
  echo '#define P4EST_ENABLE_MPIIO 1' >'my p4est/p4est_config.h'
  refused 'p4est was built without MPI' make "CPPFLAGS=-I'my p4est'"
  make clean "CPPFLAGS=-I'my p4est'"
  echo '#define P4EST_ENABLE_MPI 1' >>'my p4est/p4est_config.h'
  make --dry-run build/bin/tool "CPPFLAGS=-I'my p4est'"
}

@test "an include against the order of the layers is found" {
  awk -f "$ROOT/pipelines/testing/layers.awk" lib/base/*
  mkdir lib/equations lib/other
  echo '#include "state/state.h"' >lib/base/up.c
  echo '#include "mesh/mesh.h"' >lib/equations/across.c
  echo >lib/other/new.c
  run awk -f "$ROOT/pipelines/testing/layers.awk" lib/*/*
  [ "$status" -eq 1 ]
  [[ $output == *"up.c:1: base may not"*"across.c:1: equations may not"*"other has no place"* ]]
}

@test "a circle of includes or of calls is found" {
  local circles=$ROOT/pipelines/testing/circles.sh
  echo '#include "base/answer.h"' >lib/base/question.c
  echo 'int answer(void); int question(void) { return answer(); }' >>lib/base/question.c
  "$circles" includes lib/base/*
  echo '#include "base/question.h"' >lib/base/answer_kernels.h
  run "$circles" includes lib/base/*
  [[ $status -eq 1 && $output == *base/answer* && $output == *base/question* ]]

  cc -Ilib -c lib/base/question.c -o lib/base/question.o
  echo 'int answer(void) { return 1; }' | cc -c -x c - -o lib/base/answer.o
  "$circles" calls lib/base/*.o
  echo 'int question(void); int answer(void) { return question(); }' | cc -c -x c - -o lib/base/answer.o
  run "$circles" calls lib/base/*.o
  [[ $status -eq 1 && $output == *base/answer* && $output == *base/question* ]]
}

@test "code outside lib/equations that knows a system is found" {
  mkdir lib/dg lib/equations
  local line
  for line in '#include "equations/gas.h"' 'strcmp(physics->equations->name, own)' 'find(physics, "energy")' \
    'physics->constant[GAMMA]'; do
    echo "$line" | tee lib/equations/knows.c >lib/dg/knows.c
    awk -f "$ROOT/pipelines/testing/layers.awk" lib/equations/knows.c
    run awk -f "$ROOT/pipelines/testing/layers.awk" lib/dg/knows.c
    [[ $status -eq 1 && $output == "lib/dg/knows.c:1: "* ]]
  done
}

@test "a static p4est gets zlib, and the libraries in LDLIBS" {
  echo 'long adler32(long, void *, int), other(void); int check(void) { return adler32(0, 0, 0) != other(); }' >p4est.c
  echo 'long other(void) { return 1; }' >other.c
  cc -c p4est.c other.c
  ar rcs libp4est.a p4est.o
  ar rcs libother.a other.o
  echo 'int check(void); int main(void) { return check(); }' >tools/tool.c
  make LDFLAGS=-L. LDLIBS=-lother
  build/bin/tool
}

@test "check-release runs every long check in turn, and stops at one that fails" {
  printf '#!/bin/sh\nfor goal; do case $goal in -* | *=*) ;; *) echo "$goal" ;; esac; done\n[ "$goal" != "$FAILING" ]\n' >mock-make
  chmod +x mock-make
  local command=(make check-release MAKE=./mock-make DEPS=true)
  [[ $("${command[@]}" | xargs) == 'lint test-install test-stability verify validate fuzz' ]]
  FAILING=verify run "${command[@]}"
  [[ $status -eq 2 && $output == *verify* && $output != *validate* ]]
}
