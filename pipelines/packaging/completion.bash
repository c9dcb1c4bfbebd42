# Completion for the tools of dyma. The options come from a tool's --help. `make install` appends
# the lists of words, from the tools' own tables, and the names of the tools.
# shellcheck disable=SC2154 # the appended lists

# Prints a line "SPELLING [VALUE]" for each spelling of each option of a tool.
_dyma_options() {
  local line pattern='^  ((-.),|   ) (--[a-z-]+)( ([^ ]+))?'
  while IFS= read -r line; do
    [[ $line =~ $pattern ]] || continue
    echo "${BASH_REMATCH[3]} ${BASH_REMATCH[5]}"
    [[ -z ${BASH_REMATCH[2]} ]] || echo "${BASH_REMATCH[2]} ${BASH_REMATCH[5]}"
  done < <("$1" --help 2>/dev/null)
}

# _dyma_candidates TOOL OPTION TYPED: fails where the name of a file fits.
_dyma_candidates() {
  local spelling value spellings=() takes=
  while read -r spelling value; do
    [[ $spelling != --* ]] || spellings+=("$spelling")
    [[ $spelling != "$2" ]] || takes=$value
  done < <(_dyma_options "$1")
  case $2:$takes:$3 in
  --set:?*:*=*) printf '%s\n' "${_dyma_choices[@]}" ;;
  --set:?*:*) printf '%s\n' "${_dyma_keys[@]}" ;;
  --field:?*:*) printf '%s\n' "${_dyma_quantities[@]}" model level mesh drag lift moment cp cf ;;
  --of:?*:*) printf '%s\n' "${_dyma_quantities[@]}" force_x force_y force_z drag lift moment ;;
  --norm:?*:*) printf '%s\n' l1 l2 ;;
  --exact:?*:*) printf '%s=\n' "${_dyma_quantities[@]}" ;;
  *:FILE:* | *:DIR:* | *:STATE:*) return 1 ;;
  *::-*) printf '%s\n' "${spellings[@]}" ;;
  *::*) [[ $1 == *dyma-examples ]] && printf '%s\n' "${_dyma_targets[@]}" ;;
  esac
}

_dyma() {
  # Bash splits its own words at "=", so these are taken from the line. $2 is what gets replaced.
  local line=${COMP_LINE:0:COMP_POINT} words candidates candidate
  read -r -a words <<<"$line"
  [[ $line != *[[:blank:]] ]] || words+=("")
  local option=${words[-2]} typed=${words[-1]#[\"\']}
  if [[ $typed == --*=* ]]; then option=${typed%%=*} typed=${typed#*=}; fi

  COMPREPLY=()
  if ! candidates=$(_dyma_candidates "${1/#\~\//$HOME/}" "$option" "$typed"); then
    compopt -o default
    return 0
  fi
  local kept=${typed%"$2"}
  while read -r candidate; do
    [[ -z $candidate || $candidate != "$typed"* ]] || COMPREPLY+=("${candidate#"$kept"}")
  done <<<"$candidates"
  [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace
}
