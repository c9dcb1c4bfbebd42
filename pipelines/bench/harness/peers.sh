#!/bin/bash
# Runs the solvers that the benchmark compares with, each on one core.
#   peers.sh has step67|foam|su2   succeeds if that one is installed
#   peers.sh step67 DEGREE CACHE   prints nanoseconds per unknown and stage
#   peers.sh step67_simd           says how that run was vectorised
#   peers.sh foam END TABLE        prints seconds, and writes the cells' `x y density` to TABLE
# A run leaves its files in the current folder. su2.sh runs SU2.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../../common/strict.sh"
export LC_ALL=C OMP_NUM_THREADS=1

# Debian's places: libdeal.ii-doc, which goes with libdeal.ii-dev and cmake; openfoam-examples.
STEP67_SOURCE=${STEP67_SOURCE:-/usr/share/doc/libdeal.ii-doc/examples/step-67}
FOAM_CASE=${FOAM_CASE:-/usr/share/doc/openfoam-examples/examples/compressible/rhoCentralFoam/forwardStep}
export WM_PROJECT_DIR=${WM_PROJECT_DIR:-/usr/share/openfoam}

has() {
  case $1 in
  step67) [[ -r $STEP67_SOURCE/step-67.cc ]] && command -v cmake ;;
  foam) [[ -d $FOAM_CASE ]] && command -v rhoCentralFoam ;;
  su2) command -v "${SU2_CFD:-SU2_CFD}" && command -v gmsh ;;
  esac >/dev/null
}

# build_step67 DEGREE FOLDER: its parameters are constants in the source. The mesh has 4 cells a
# side before it is refined, so both degrees get 262,144 unknowns.
build_step67() {
  local -A constant=([fe_degree]=$1 [n_global_refinements]=$(($1 == 1 ? 5 : 4)) [final_time]=0.25)
  local name
  rm -rf "$2" && mkdir -p "$2" && cp "$STEP67_SOURCE"/{step-67.cc,CMakeLists.txt} "$2"
  for name in "${!constant[@]}"; do
    sed -i -E "s/^( *constexpr [a-z ]+ $name) *=.*;/\1 = ${constant[$name]};/" "$2/step-67.cc"
  done
  {
    cmake -S "$2" -B "$2/build" -D CMAKE_BUILD_TYPE=Release -D 'CMAKE_CXX_FLAGS=-O3 -march=native' &&
      MAKEFLAGS='' cmake --build "$2/build"
  } >"$2/build.log" 2>&1 || {
    echo "peers.sh: cannot build step-67; see $2/build.log" >&2
    return 1
  }
}

# By its own timer of the Runge-Kutta steps, which have five stages.
step67() {
  local folder=$2/step67-degree-$1
  [[ -x $folder/build/step-67 ]] || build_step67 "$1" "$folder"
  DEAL_II_NUM_THREADS=1 "$folder/build/step-67" >step67.log
  tr -d ',|' <step67.log | awk '
    /^Number of degrees of freedom:/ { unknowns = $6 }
    /^ rk time stepping total/ { stages = 5 * $5; seconds = $6 + 0 }
    END { if (unknowns != 262144 || !stages) exit 1; print 1e9 * seconds / stages / unknowns }'
}

step67_simd() {
  awk '/^Vectorization over/ {
    print $3 == 1 ? "this deal.II was built without SIMD" : "this deal.II has " $3 " doubles to a vector"
  }' step67.log
}

# foam_list FILE: the entries of the first list in it, one to a line and without parentheses.
foam_list() {
  sed -n '/^($/,/^)/{ /^)/q; /^($/d; s/[()]/ /g; p }' "$1"
}

# The centre of a box is the mean of the corners of its faces.
foam_centres() {
  awk -v OFS='\t' -v OFMT=%.12g '
    function add(cell, corners,    corner, k) {
      for (k = split(corners, corner, " "); k > 1; k--) {
        sum_x[cell] += x[corner[k]]; sum_y[cell] += y[corner[k]]; count[cell]++
      }
    }
    FNR == 1 { list++ }
    list == 1 { x[FNR - 1] = $1; y[FNR - 1] = $2 }
    list == 2 { face[FNR] = $0 }
    list > 2 { add($1, face[FNR]) }
    END { for (c = 0; c in count; c++) print sum_x[c] / count[c], sum_y[c] / count[c] }
  ' <(foam_list "$1/points") <(foam_list "$1/faces") <(foam_list "$1/owner") <(foam_list "$1/neighbour")
}

# The tutorial has 80 cells per unit. It writes only the last time here, and its first step is
# within the Courant number that it keeps from then on.
foam() {
  local setting
  rm -rf foam && cp -r "$FOAM_CASE" foam
  for setting in "endTime $1" "writeInterval $1" 'deltaT 1e-4'; do
    sed -i "s/^${setting% *} .*/$setting;/" foam/system/controlDict
  done
  blockMesh -case foam >foam/mesh.log
  command time -f %e -o foam/seconds rhoCentralFoam -case foam >foam/run.log
  {
    printf 'x\ty\tdensity\n'
    paste <(foam_centres foam/constant/polyMesh) <(foam_list "foam/$1/rho")
  } >"$2"
  cat foam/seconds
}

"$@"
