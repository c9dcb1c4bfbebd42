#!/bin/bash
# `stage.sh TREE` fills an empty folder with all that is installed, as it lies under the prefix.
# pipelines/packaging/install.mk sets BUILD, VERSION, LEVELS and TOOLS.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../common/strict.sh"
shopt -s extglob
umask 022
unset DYMA_VECTORS
tree=$1
examples=$tree/share/dyma/examples
read -r -a tools <<<"${TOOLS:?}"
commands=("${tools[@]}" dyma-examples)

stage_programs() {
  local level
  install -D -t "$tree/bin" "${tools[@]/#/$BUILD/bin/}"
  install pipelines/packaging/dyma-examples.sh "$tree/bin/dyma-examples"
  for level in $LEVELS; do
    install -D -t "$tree/libexec/dyma/$level" "${tools[@]/#/$BUILD/libexec/dyma/$level/}"
  done
}

# The pipelines that work on the source stay behind.
stage_examples() {
  mkdir -p "$examples/pipelines"
  cp -R data "$examples"
  cp -R pipelines/!(building|packaging|testing) "$examples/pipelines"
  grep -rlZ '^#!/' "$examples/pipelines" | xargs -0 chmod +x
  cp pipelines/packaging/examples.mk "$examples/Makefile"
}

stage_manual() {
  local command
  mkdir -p "$tree/share/doc/dyma" "$tree/share/man/man1"
  cp -R README.md docs "$tree/share/doc/dyma"
  for command in "${commands[@]}"; do
    "$tree/bin/$command" --help |
      awk -v version="$VERSION" -v tools="${commands[*]}" -f pipelines/packaging/man.awk \
        >"$tree/share/man/man1/$command.1"
  done
}

# The package bash-completion loads a file when the command of that name is first completed.
stage_completion() {
  local command folder=$tree/share/bash-completion/completions
  {
    cat pipelines/packaging/completion.bash
    echo
    "$BUILD/pipelines/packaging/words"
    echo "_dyma_targets=($(sed -n 's/^\([a-z0-9-]*\):.*## .*/\1/p' "$examples"/pipelines/{,*/}*.mk | xargs))"
    echo "complete -F _dyma ${commands[*]}"
  } >"$tree/share/dyma/completion.bash"
  mkdir -p "$folder"
  for command in "${commands[@]}"; do ln -s ../../dyma/completion.bash "$folder/$command"; done
}

stage_programs
stage_examples
stage_manual
stage_completion
chmod -R u=rwX,go=rX "$tree"
