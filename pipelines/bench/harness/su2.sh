#!/bin/bash
# `su2.sh cylinder|aerofoil FINENESS` solves that steady flow with SU2 on one core, and prints a table
# of `cells seconds drag lift iterations`. The seconds and iterations are those until the forces have
# settled. FINENESS multiplies the cells in each direction. The run's files stay in su2/.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../../common/strict.sh"
export LC_ALL=C OMP_NUM_THREADS=1
HARNESS=$(cd "$(dirname "$0")" && pwd)
TIMEFORMAT=%3U

# Roe's flux at second order, with no limiter. The viscosity is Sutherland's for air at 288.15 K.
cylinder_settings() {
  cat <<'END'
SOLVER= NAVIER_STOKES
MACH_NUMBER= 0.2
REYNOLDS_NUMBER= 40
MARKER_HEATFLUX= ( body, 0 )
CONV_NUM_METHOD_FLOW= ROE
MUSCL_FLOW= YES
SLOPE_LIMITER_FLOW= NONE
END
}

aerofoil_settings() {
  cat <<'END'
SOLVER= EULER
MACH_NUMBER= 0.8
AOA= 1.25
MARKER_EULER= ( body )
CONV_NUM_METHOD_FLOW= JST
END
}

shared_settings() {
  cat <<'END'
% The mesh, and the coefficients
MESH_FILENAME= mesh.su2
MARKER_FAR= ( farfield )
MARKER_MONITORING= ( body )
REF_AREA= 1
NUM_METHOD_GRAD= WEIGHTED_LEAST_SQUARES
% Implicit steps in pseudo-time, whose CFL number grows from 20 to 1000
TIME_DISCRE_FLOW= EULER_IMPLICIT
CFL_NUMBER= 20
CFL_ADAPT= YES
CFL_ADAPT_PARAM= ( 0.5, 1.3, 10, 1000 )
LINEAR_SOLVER= FGMRES
LINEAR_SOLVER_PREC= ILU
LINEAR_SOLVER_ITER= 10
LINEAR_SOLVER_ERROR= 0.05
% Until the residual of the density has fallen by seven orders
CONV_FIELD= REL_RMS_DENSITY
CONV_RESIDUAL_MINVAL= -7
ITER= 1500
% The forces of each iteration, and one state at the end
HISTORY_OUTPUT= ( ITER, RMS_RES, AERO_COEFF )
OUTPUT_FILES= ( RESTART )
OUTPUT_WRT_FREQ= 10000
END
}

# logged LOG COMMAND...
logged() {
  "${@:2}" </dev/null >"$1" 2>&1 || {
    echo "su2.sh: $2 failed; see $PWD/$1" >&2
    return 1
  }
}

case $1 in
cylinder) is_aerofoil=0 ;;
aerofoil) is_aerofoil=1 ;;
*) echo "su2.sh: the flow is cylinder or aerofoil, and not '$1'" >&2 && exit 2 ;;
esac

rm -rf su2 && mkdir su2 && cd su2
logged gmsh.log gmsh "$HARNESS/su2.geo" -setnumber aerofoil "$is_aerofoil" -setnumber fineness "$2" -2 -o mesh.su2
{ "$1_settings" && shared_settings; } >settings.cfg
{ time logged su2.log "${SU2_CFD:-SU2_CFD}" settings.cfg 2>&3; } 3>&2 2>seconds.txt
awk -v cells="$(awk '$1 == "NELEM=" { print $2 }' mesh.su2)" -v seconds="$(<seconds.txt)" \
  -f "$HARNESS/settled.awk" history.csv
