# shellcheck shell=bash
# How far dyma-steady lowers the residual from a cold start, and whether steps in time then leave
# its solution alone.

# comes_to_rest NAME ORDERS END CASE [SECTION.KEY=VALUE]...
comes_to_rest() {
  local degree first
  for degree in $(size '1 2 3' 1); do
    settle "${@:4}" scheme.degree="$degree"
    first=$(past | over last residual 'step == 0')
    figure "$1, degree $degree: orders" "$(past | over last "log($first/residual)/log(10)")" "$2" inf
    dyma-run run/final.nc --set time.end="$3" --force -d later >/dev/null
    figure "$1, degree $degree: relative drift in time" \
      "$(dyma-compare --relative later/final.nc run/final.nc 2>/dev/null |
        over most relative_linf 'field ~ /^(density|momentum_x|energy)$/')" 0 1e-6
  done
}

comes_to_rest cylinder 10 1 cylinder.ini
comes_to_rest cavity 10 1 cavity.ini constants.reynolds=1000 mesh.cells=25
comes_to_rest channel 10 0.05 channel.ini
comes_to_rest ramp 6 0.5 ../verify/ramp.ini
[[ -z ${QUICK:-} ]] || return 0
comes_to_rest laminar 10 0.1 laminar.ini
comes_to_rest transonic 6 0.1 transonic.ini
