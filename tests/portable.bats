#!/usr/bin/env bats
# The rules and the launcher of the portable build, on a project of one small tool.
load helpers

setup_file() {
  [[ -z ${DYMA_SANITIZED:-} && $(uname -m) == x86_64 ]] || return 0
  unset ARCH BUILD CC CFLAGS V
  cd "$BATS_FILE_TMPDIR" || return
  mkdir -p lib/base tools pipelines/packaging
  cp "$ROOT/Makefile" .
  cp -R "$ROOT"/pipelines/common pipelines
  mkdir pipelines/building
  cp "$ROOT"/pipelines/building/{dimensions,portable}.mk pipelines/building
  cp "$ROOT"/pipelines/packaging/launcher.c pipelines/packaging
  cp "$ROOT"/lib/base/{error.[ch],version.h} lib/base
  cat >tools/tool.c <<'END'
#include <stdio.h>
#include "base/version.h"
int main(int argc, char **argv) { return printf("%s%s\n", DYMA_VECTORS, argc > 1 ? argv[1] : "") < 0; }
END
  make PORTABLE=yes
}

setup() {
  [[ -z ${DYMA_SANITIZED:-} && $(uname -m) == x86_64 ]] || skip "only for the plain build on x86-64"
  enter_scratch
  unset DYMA_VECTORS
  cp -a "$BATS_FILE_TMPDIR"/{Makefile,lib,tools,pipelines,build} .
}

# without FEATURE COMMAND...: as on a processor that lacks the feature.
without() {
  GLIBC_TUNABLES=glibc.cpu.hwcaps=-$1 "${@:2}"
}

@test "the widest level that the processor has is chosen, wherever the tool lies" {
  local middle=sse2 widest
  if grep -qw avx2 /proc/cpuinfo; then middle=avx2; fi
  if grep -qw avx512vl /proc/cpuinfo; then widest=avx512; else widest=$middle; fi
  mv build 'else where'
  ln -s 'else where/bin/tool' link
  [[ $(./link ' and more') == "$widest and more" ]]
  [[ $(without AVX512VL ./link) == "$middle" ]]
  [[ $(without FMA ./link) == sse2 ]]
}

@test "DYMA_VECTORS forces a level, unless it is unknown or the processor lacks it" {
  [[ $(DYMA_VECTORS=SSE2 build/bin/tool) == sse2 ]]
  DYMA_VECTORS=avx2 refused 'avx2, which this processor lacks; use sse2' without AVX2 build/bin/tool
  DYMA_VECTORS=../sse2 refused 'use sse2, avx2 or avx512' build/bin/tool
}

@test "a launcher without its programs says so" {
  rm -r build/libexec
  run build/bin/tool
  [[ $status -eq 1 && $output == "tool: cannot start "*libexec* ]]
}

@test "a change rebuilds every level, and a plain build replaces the launchers" {
  [[ -z $(make PORTABLE=yes) ]]
  touch tools/tool.c
  [[ $(make -j2 PORTABLE=yes | grep -c LINK) -eq 4 ]]
  make PORTABLE=no ARCH=-march=x86-64
  [[ $(build/bin/tool) == sse2 ]]
  refused "PORTABLE is yes or no" make PORTABLE=1
}

@test "on another architecture it is one build for the compiler's default" {
  mkdir mock
  printf '#!/bin/sh\necho aarch64\n' >mock/uname
  chmod +x mock/uname
  PATH=$PWD/mock:$PATH make --dry-run V=1 PORTABLE=yes BUILD=other >commands
  grep -q -e '-o other/bin/tool' commands
  [[ $(<commands) != *-march* && $(<commands) != *launcher* ]]
}
