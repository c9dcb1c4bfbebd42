# For the tests that run make as in the installed examples. Load helpers first.

# Makes the current folder such a tree, on the tools under test.
enter_examples() {
  mkdir -p build/bin
  ln -s "$DYMA_BUILD"/bin/* build/bin
  cp -r "$ROOT"/{data,pipelines} .
  cp pipelines/packaging/examples.mk Makefile
  rm -r pipelines/{building,packaging,testing}
  unset MAKEFLAGS MAKELEVEL AEROFOIL ANGLES MACH REYNOLDS
  export OMP_NUM_THREADS=1
}

# sabotage PATTERN COMMAND: runs that first, whenever the arguments of dyma-steady match the pattern.
sabotage() {
  rm build/bin/dyma-steady
  printf '#!/bin/bash\nif [[ $* =~ %s ]]; then %s; fi\nexec "%s" "$@"\n' "$1" "$2" "$DYMA_BUILD/bin/dyma-steady" \
    >build/bin/dyma-steady
  chmod +x build/bin/dyma-steady
}
