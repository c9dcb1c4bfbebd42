#!/bin/bash
# `bench.sh run FOLDER SCRIPT...` measures each row in a folder of its own within FOLDER, and leaves
# bench.tsv and bench.txt there. It fails if a row breaks, but not if a target is missed. If
# BENCH_MANUAL names the project's root, the figures also go into the manual there.
# A row is a script that calls the functions below and in measure.sh. With QUICK set, it runs small.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../../common/strict.sh"
export LC_ALL=C.UTF-8 OMP_NUM_THREADS=1
PIPELINES=$(cd "$(dirname "$0")/../.." && pwd)
export DATA=$PIPELINES/../data
# shellcheck source=pipelines/common/measure.sh
source "$PIPELINES/common/measure.sh"

REPEATS=${REPEATS:-3}
LONG_REPEATS=${LONG_REPEATS:-1}
BENCH_CACHE=$(realpath -m "${BENCH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dyma}")
export BENCH_CACHE

# rounds COMMAND...: runs it REPEATS times. It takes each of the row's samples once, so that a drift
# of the machine's speed reaches both sides of a ratio.
rounds() {
  for ((ROUND = 1; ROUND <= REPEATS; ROUND++)); do "$@"; done
}

# Whether this round takes the samples that cost minutes.
long_round() {
  ((ROUND <= LONG_REPEATS))
}

# sample NAME COMMAND...: records the number that the command prints.
sample() {
  local value
  value=$("${@:2}")
  printf '%s\t%s\n' "$1" "$value" >>samples.tsv
}

# line FIGURE UNIT MEDIAN LEAST MOST RUNS TARGET MET NOTE
line() {
  local IFS=$'\t'
  echo "$ROW$IFS$*"
}

# figure NAME UNIT EXPRESSION [TARGET [NOTE]]: records the median and the range over the rounds of an
# awk expression in the samples' names. A target is `<= N` or `>= N`.
figure() {
  local summary
  summary=$(awk -v expression="$3" -f "$PIPELINES/bench/harness/rounds.awk" samples.tsv | each "$3" | sort -g |
    awk -v target="${4:-}" -f "$PIPELINES/bench/harness/median.awk")
  line "$1" "$2" "$summary" "${5:-}" >>figures.tsv
}

# remark NAME TEXT: a line without a number.
remark() {
  line "$1" '' '' '' '' '' '' '' "$2" >>figures.tsv
}

peer() {
  "$PIPELINES/bench/harness/peers.sh" "$@"
}

# has_peer NAME: whether it is installed.
has_peer() {
  local status=0
  peer has "$1" || status=$?
  ((status <= 1)) || exit $status
  return $status
}

# seconds COMMAND...: its wall time. Its own output is dropped.
seconds() {
  local began=$EPOCHREALTIME
  "$@" >/dev/null || return
  calculate "$EPOCHREALTIME - $began"
}

# solve FOLDER INPUT [SECTION.KEY=VALUE]...: dyma-run, after the words of the array `launcher` if
# there is one. Leaves the summary in FOLDER.tsv and the profile in FOLDER.log.
solve() {
  local assignments=("${@:3}") status=0
  # shellcheck disable=SC2154 # a caller's local
  "${launcher[@]}" dyma-run "$2" "${assignments[@]/#/--set=}" --force --profile -d "$1" \
    </dev/null >"$1.tsv" 2>"$1.log" || status=$?
  ((status == 0)) || cat "$1.log" >&2
  return $status
}

# profiled FOLDER EXPRESSION: of that run's profile, whose rows stand for their seconds or counts.
profiled() {
  awk -F '\t' -v OFS='\t' 'NF == 4 && $1 != "name" {
      names = names $1 OFS; values = values ($3 == "NaN" ? $2 : $3) OFS
    }
    END { print names; print values }' "$1.log" | each "$2"
}

# distance NORM FIELD A B: in one of the columns of dyma-compare. The field is a pattern, and the
# worst one counts.
distance() {
  dyma-compare --relative "$3" "$4" | over most "$1" "field ~ /^($2)\$/"
}

# tiles ACROSS UP: the assignments for that many copies of the flow in blasts.ini.
tiles() {
  local side
  side=$(size 50 8)
  echo "mesh.x=0,$1 mesh.y=0,$2 mesh.cells=$(($1 * side)),$(($2 * side))"
}

# euler_stage DEGREE: nanoseconds per unknown and stage, for the vortex on 262,144 unknowns.
euler_stage() {
  solve run "$DATA/bench/vortex.ini" scheme.degree="$1" mesh.cells=$(($(size 256 16) / ($1 + 1)))
  profiled run '1e9*step/unknown_stages'
}

# The vector instructions of the tools.
vectors() {
  dyma-run --version | sed 's/.*(//; s/)//'
}

describe_machine() {
  local ROW=machine compile=${BENCH_COMPILE:-}
  remark processor "$(lscpu | sed -n 's/^Model name: *//p'), $(getconf _NPROCESSORS_ONLN) cores"
  remark 'level 3 cache' "$(getconf -a |
    awk '$1 == "LEVEL3_CACHE_SIZE" { size = $2 + 0 } END { print (size ? size / 2^20 " MiB" : "unknown") }')"
  remark memory "$(awk '/^MemTotal/ { printf "%.0f GiB", $2 / 2^20 }' /proc/meminfo)"
  remark 'load at the start' "$(cut -d ' ' -f 1 /proc/loadavg)"
  remark 'version and vector instructions' "$(dyma-run --version)"
  [[ -n $compile ]] || return 0
  remark compiler "$(sh -c "$compile --version" | sed -n 1p)"
  remark flags "$(tr ' ' '\n' <<<"$compile" | grep -E '^-[Omf]' | paste -s -d ' ')"
}

# row SCRIPT: in the current folder. The states are large, so only the tables and logs stay.
row() {
  ROW=$(basename "$1" .sh)
  trap 'find . -name "*.nc" -delete' EXIT
  # shellcheck source=/dev/null
  source "$1"
}

# The target that one of the rows of model adaptation must meet.
best_gain() {
  awk -F '\t' -v OFS='\t' '$2 == "gain over the full model" && $4 ~ /^[0-9]/ && $4 > gain { gain = $4; best = $0 }
    END {
      if (!gain) exit
      $0 = best; $10 = $1; $1 = "models"; $2 = "best " $2; $8 = ">= 2"; $9 = gain >= 2 ? "yes" : "no"
      print
    }' "$@"
}

refuse() {
  echo "make bench: $1" >&2
  exit 2
}

run() {
  local script scripts=() ROW tables=(figures.tsv) status=0
  [[ $REPEATS =~ ^[1-9][0-9]*$ && $LONG_REPEATS =~ ^[1-9][0-9]*$ ]] ||
    refuse 'REPEATS and LONG_REPEATS must be whole numbers from 1 up'
  for script in "${@:2}"; do
    [[ -f $script ]] || refuse "there is no row $script; ROWS takes the names in pipelines/bench/"
    scripts+=("$(realpath "$script")")
  done
  mkdir -p "$1" && cd "$1"
  rm -f bench.tsv bench.txt
  printf 'row\tfigure\tunit\tmedian\tleast\tmost\truns\ttarget\tmet\tnote\n' >figures.tsv
  describe_machine
  for script in "${scripts[@]}"; do
    ROW=$(basename "$script" .sh)
    printf '  %-6s %s\n' BENCH "$ROW" >&2
    rm -rf "$ROW" && mkdir "$ROW"
    env -C "$ROW" "$PIPELINES/bench/harness/bench.sh" row "$script" || {
      status=1
      (cd "$ROW" && remark broken 'this row failed; its messages are above')
    }
    tables+=("$ROW/figures.tsv")
  done
  { cat "${tables[@]}" && best_gain "${tables[@]}"; } >bench.tsv
  rm figures.tsv
  awk -f "$PIPELINES/bench/harness/layout.awk" bench.tsv | tee bench.txt
  [[ -z ${BENCH_MANUAL:-} ]] || env -C "$BENCH_MANUAL" "$PIPELINES/packaging/figures.sh" record bench "$PWD/bench.tsv"
  return $status
}

"$@"
