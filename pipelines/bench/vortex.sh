# shellcheck shell=bash
# The cost of the Euler equations on 262,144 unknowns, against deal.II's step-67.

time_degree() {
  sample "dyma$1" euler_stage "$1"
  if has_peer step67; then sample "peer$1" peer step67 "$1" "$BENCH_CACHE"; fi
}

for degree in 1 3; do
  rounds time_degree $degree
  figure "degree $degree, per unknown and stage" ns dyma$degree
  if has_peer step67; then
    note=$(peer step67_simd)
    figure "step-67 at degree $degree" ns peer$degree '' "$note"
    figure "gain over step-67 at degree $degree" '' peer$degree/dyma$degree '>= 10' "$note"
  else
    remark "step-67 at degree $degree" 'not installed'
  fi
done
