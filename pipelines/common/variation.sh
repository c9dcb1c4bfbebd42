# shellcheck shell=bash
# How the scripts of the experiments read SET.

# Splits SET into the array `assignments`. A word that starts no assignment belongs to the value
# before it, as in SET='mesh.cells=40, 20 adapt.tol=1e-3', or to a boundary's name.
read_variation() {
  local rest=${SET:-} gap word starts='^([[:alpha:]]+\.[[:alnum:]_.-]+=|boundary\.)'
  assignments=()
  while [[ $rest =~ ^([[:space:]]*)([^[:space:]]+)(.*) ]]; do
    gap=${BASH_REMATCH[1]} word=${BASH_REMATCH[2]} rest=${BASH_REMATCH[3]}
    if [[ ${#assignments[@]} -eq 0 || (${assignments[-1]} == *=* && ${word,,} =~ $starts) ]]; then
      assignments+=("$word")
    else
      assignments[-1]+=$gap$word
    fi
  done
}
