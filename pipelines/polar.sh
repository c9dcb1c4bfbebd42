#!/bin/bash
# The recipe of polar.mk: `polar.sh CASE FOLDER FORMAT`, with the tools in the folder BIN, and with
# AEROFOIL, ANGLES, MACH, REYNOLDS and SET. It does only what is missing or out of date. Each output
# is drafted under another name, so an interrupted run leaves no false result.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/common/strict.sh"
# shellcheck source=pipelines/common/lock.sh
source "$(dirname "$0")/common/lock.sh"
# shellcheck source=pipelines/common/variation.sh
source "$(dirname "$0")/common/variation.sh"
shopt -s nullglob
export LC_ALL=C.UTF-8
PATH=$BIN:$PATH
GNUPLOT_SCRIPTS=$(dirname "$0")/gnuplot
case_file=$1 folder=$2 format=$3

# Above this Reynolds number an aerofoil's wake sheds vortices even at no angle, and transition nears.
LAMINAR_REYNOLDS=10000

draft=
trap 'rm -f "$draft"' EXIT
# With a trap, the shell outlasts the tool that is running, and so leaves none behind.
trap 'exit 143' TERM

say() {
  echo "make polar: $1" >&2
}

refuse() {
  say "$1"
  exit 2
}

announce() {
  printf '  %-6s %s\n' "$1" "$2"
}

# is_number TEXT CONDITION: the condition is awk's, in x.
is_number() {
  [[ $1 =~ ^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?$ ]] &&
    awk -v x="$1" "BEGIN { x += 0; exit !($2) }"
}

# Sets the array `angles`, each with its sign and in one spelling, since they name files.
read_angles() {
  local words word angle
  read -r -a words <<<"${ANGLES:-}"
  ((${#words[@]})) || refuse "ANGLES is empty; give degrees between blanks, as in ANGLES='-2 0 2.5'"
  angles=()
  for word in "${words[@]}"; do
    is_number "$word" 'x > -90 && x < 90' ||
      refuse "ANGLES has '$word'; give degrees above -90 and below 90, between blanks, as in ANGLES='-2 0 2.5'"
    angle=$(awk -v x="$word" 'BEGIN { printf "%+.10g", x + 0 ? x : 0 }')
    [[ " ${angles[*]} " != *" $angle "* ]] || refuse "ANGLES has ${angle#+} twice"
    angles+=("$angle")
  done
}

# A relative path starts from where make was called, or else from the Makefile's folder.
choose_aerofoil() {
  local file=$AEROFOIL
  [[ $file != \~/* ]] || file=$HOME/${file#\~/}
  [[ $file == /* || ! -e ${CALLED_FROM:-.}/$file ]] || file=${CALLED_FROM:-.}/$file
  [[ -f $file && -r $file ]] || refuse "AEROFOIL must name a file of coordinates, and '$AEROFOIL' is none that can be read"
  file=$(realpath -s -- "$file")
  keys+=("mesh.file=\"${file//\"/\"\"}\"")
}

choose_mach() {
  is_number "$MACH" 'x > 0' || refuse "MACH is a number above 0, such as 0.3, and not '$MACH'"
  keys+=("constants.mach=$MACH")
}

# The boundary layer is about 5/sqrt(Re) thick at the trailing edge, and the first cell a twentieth of that.
choose_reynolds() {
  is_number "$REYNOLDS" 'x > 0' ||
    refuse "REYNOLDS is a number above 0, such as 1000, or none for an inviscid flow, and not '$REYNOLDS'"
  is_number "$REYNOLDS" "x <= $LAMINAR_REYNOLDS" ||
    say "there is no turbulence model, and at REYNOLDS=$REYNOLDS a real flow is unlikely to be laminar and steady"
  keys+=("model.viscosity=1/$REYNOLDS" boundary.body.type=wall "mesh.wall_size=min(0.01, 0.25/sqrt($REYNOLDS))")
}

# Sets the array `keys`: what differs from the case file. SET has the last word.
read_keys() {
  local assignment
  keys=()
  [[ -z ${AEROFOIL:-} ]] || choose_aerofoil
  [[ -z ${MACH:-} ]] || choose_mach
  [[ ${REYNOLDS:-none} == none ]] || choose_reynolds
  read_variation
  for assignment in "${assignments[@]}"; do
    [[ ! ${assignment,,} =~ ^(constants|mesh)\.angle= ]] || refuse "SET has ${assignment%%=*}; give the angles in ANGLES"
    keys+=("$assignment")
  done
}

# setting PATTERN: the last assignment to such a key, by the case file or by `keys`.
setting() {
  {
    awk '{ sub(/[ \t\r]*([#;].*)?$/, ""); sub(/^[ \t]+/, "") }
      /^\[/ { section = substr($0, 2, length - 2) }
      sub(/[ \t]*=[ \t]*/, "=") { print section "." $0 }' "$case_file"
    printf '%s\n' "${keys[@]}"
  } | sed -n -E "/^($1)=/Ip" | tail -n 1
}

# For the titles of the figures.
describe_flow() {
  local section mach viscosity
  section=$(setting 'mesh\.(file|naca)') mach=$(setting 'constants\.mach') viscosity=$(setting 'model\.viscosity')
  if [[ ${section,,} == mesh.naca=* ]]; then section="NACA ${section#*=}"; else section=${section#*=}; fi
  case ${viscosity#*=} in
  '' | 0) viscosity=inviscid ;;
  1/*) viscosity="Re ${viscosity#*=1/}" ;;
  *) viscosity="viscosity ${viscosity#*=}" ;;
  esac
  section=${section##*/} section=${section%\"}
  echo "${section//\"\"/\"}, Mach ${mach#*=}, $viscosity"
}

forget_polar() {
  rm -f "$folder"/polar.{tsv,png,svg,pdf}
}

# The mesh's file holds the case too, so the results stand as long as its bytes do.
make_mesh() {
  draft=$folder/mesh.nc.draft
  dyma-mesh "$case_file" "${keys[@]/#/--set=}" -o "$draft"
  if cmp -s "$draft" "$folder/mesh.nc" && [[ ! $BIN/dyma-steady -nt $folder/mesh.nc ]]; then
    rm "$draft"
    return
  fi
  announce MESH "$folder/mesh.nc"
  forget_polar
  rm -rf "$folder"/{angle,cp}[-+][0-9]*
  mv "$draft" "$folder/mesh.nc"
}

# The states of angles that are no longer asked for stay, in case they are again.
drop_other_angles() {
  local file angle
  for file in "$folder"/cp[-+][0-9]*; do
    angle=${file##*/cp}
    [[ " ${angles[*]} " == *" ${angle%.*} "* ]] || rm "$file"
  done
}

has_converged() {
  [[ -e $folder/angle$1/final.nc ]]
}

# The status 1 also stands for a full disk or too little memory, so only the message tells.
is_failure_of_flow() {
  [[ $1 == *'no steady state'* || $1 == *'the last good state is'* ]]
}

# attempt ANGLE LOG STATE [OPTION]...: to find no steady state is no failure of the script. What the
# solver says is kept in memory too, since a full disk has no room for the log.
attempt() {
  local run=$folder/angle$1 status=0 said
  mkdir -p "$run"
  said=$(dyma-steady "${@:3}" --set "constants.angle=$1" --force -d "$run" </dev/null 2>&1 >/dev/null |
    tee "$run/$2") || status=$?
  if ((status == 0)); then
    sed -n "s/^dyma-steady: warning: /make polar: warning: at ${1#+}°, /p" <<<"$said" >&2
    return
  fi
  said=${said##*$'\n'}
  echo "$said" >&2
  ((status == 1)) && is_failure_of_flow "$said" && return
  say "stopped at ${1#+}°; once the fault above is mended, the same command goes on from there"
  exit $status
}

# solve ANGLE [EARLIER]: from the steady state at that earlier angle, and failing that from the free stream.
solve() {
  forget_polar
  rm -rf "$folder/angle$1" "$folder/cp$1".{tsv,png,svg,pdf}
  if [[ -n ${2:-} ]]; then
    announce STEADY "$folder/angle$1, from ${2#+}°"
    attempt "$1" warm.log "$folder/angle$2/final.nc"
  fi
  has_converged "$1" && return
  announce STEADY "$folder/angle$1, from the free stream"
  attempt "$1" cold.log "$folder/mesh.nc" --set=initial.velocity_{"x=cos($1*pi/180)","y=sin($1*pi/180)"}
}

# is_current TARGET SOURCE...
is_current() {
  local source
  [[ -e $1 ]] || return 1
  for source in "${@:2}"; do [[ ! $source -nt $1 ]] || return 1; done
}

# draw TABLE SCRIPT TITLE: into a figure of the table's name. Unlike gnuplot, cat reports a full disk.
draw() {
  local figure=${1%.tsv}.$format scripts=("$GNUPLOT_SCRIPTS"/{style.gp,"$2"})
  is_current "$figure" "$1" "${scripts[@]}" && return
  announce PLOT "$figure"
  draft=$figure.draft
  gnuplot --default-settings -e "format = '$format'; table = '$1'; heading = '${3//\'/\'\'}'" "${scripts[@]}" |
    cat >"$draft"
  mv "$draft" "$figure"
}

report_pressure() {
  local table=$folder/cp$1.tsv state=$folder/angle$1/final.nc
  if ! is_current "$table" "$state" "$BIN/dyma-table"; then
    draft=$table.draft
    dyma-table "$state" --boundary body --columns x,y,cp,cf >"$draft"
    mv "$draft" "$table"
  fi
  draw "$table" cp.gp "$flow, ${1#+}°"
}

polar_row() {
  printf '%s\t' "${1#+}"
  if has_converged "$1"; then
    dyma-table "$folder/angle$1/final.nc" --columns lift,drag,moment,step | sed 1d
  else
    printf 'NaN\tNaN\tNaN\tNaN\n'
  fi
}

report_polar() {
  local table=$folder/polar.tsv angle
  draft=$table.draft
  {
    printf 'angle\tlift\tdrag\tmoment\titerations\n'
    for angle in "${angles[@]}"; do polar_row "$angle"; done | sort -g
  } >"$draft"
  if cmp -s "$draft" "$table"; then
    rm "$draft"
  else
    announce TABLE "$table"
    forget_polar
    mv "$draft" "$table"
  fi
  [[ -z $last_good ]] || draw "$table" polar.gp "$flow"
}

read_angles
read_keys
flow=$(describe_flow)
mkdir -p "$folder"
# A second make on this folder waits for the first.
hold_folder "$folder"
make_mesh
drop_other_angles

last_good='' failed=()
for angle in "${angles[@]}"; do
  has_converged "$angle" || solve "$angle" "$last_good"
  if has_converged "$angle"; then
    last_good=$angle
    report_pressure "$angle"
  else
    failed+=("${angle#+}°")
  fi
done
report_polar

if ((${#failed[@]})); then
  say "no steady state at ${failed[*]}, for which $folder/polar.tsv has NaN; see the logs in $folder/angle*/"
  exit 1
fi
