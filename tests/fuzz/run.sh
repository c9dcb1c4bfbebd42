#!/bin/bash
# Usage: tests/fuzz/run.sh BUILD FUZZER LIMIT
# Runs a fuzzer of BUILD/fuzz for LIMIT seconds, and keeps its corpus for the next time. If LIMIT is
# "short", it tries a fixed number of inputs from the seeds alone, and always the same ones.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd) fuzzer=$2 limit=$3
PATH=$build/bin:$PATH
declare -A SHORT_RUNS=([case]=3000 [aerofoil]=1500 [gmsh]=2000 [su2]=1000 [state]=3000)

seed_case() {
  cp --backup=numbered "$root"/{data,data/verify,tests/cases}/*.ini .
  iconv -f UTF-8 -t UTF-16 wave.ini >wide.ini
  cat duct.ini - >formulas.ini <<'END'
[source]
density = min(1, max(x, t, 0.5)) - mod(x**2, 1.0D-1)*(x >= 0.5 && t != 1 || x < 0 ? erf(x) : -sign(x))
energy = "atan2(x, 1)/hypot(1, pow(x, 2)) + Sqrt(abs(round(ln(2 + t))))" ; quoted
[output]
probes = 1/3, cos(pi/3)
END
}

seed_aerofoil() {
  cp "$root/data/naca0012.dat" .
  awk 'NR == 1 || NR % 10 == 2' naca0012.dat >coarse.dat
  sed 's/$/\r/; s/  */,/2' coarse.dat | iconv -f UTF-8 -t UTF-16 >wide.dat
  printf '%s\n' Lednicer '4. 4.' '0 0' '.1 .05' '.5 .06' '1 2D-3' '' '0 0' '.1 -.03' '.5 -.02' '1 0' \
    >surfaces.dat
  printf '%s\n' 'a loop' '-2 3 -2 2' '0 5 0' '.1 5 .05' '.5 5 .06' '.9 5 .002' '1 5 .003' lower \
    '1 5 -.003' '.9 5 -.002' '.5 5 -.02' '.1 5 -.03' '0 5 0' '12% thick' >loop.dat
}

seed_gmsh() {
  cp "$root"/tests/meshes/*.msh .
  # Small enough to run: a quadratic quadrilateral, and two triangles.
  cat >small.msh <<'END'
$MeshFormat 2.2 0 8 $EndMeshFormat
$PhysicalNames 3
1 3 "seam"
1 1 "Way in"
1 2 "way out"
$EndPhysicalNames
$Nodes 11  1 0 0 0  2 1 0 0  3 2 0 0  4 0 1 0  5 1 1 0  6 2 1 0
  7 .5 0 0  8 1 .5 0  9 .5 1.2 0  10 0 .5 0  11 .5 .6 0 $EndNodes
$Elements 6  1 10 0 1 2 5 4 7 8 9 10 11  2 2 0 2 3 6  3 2 0 2 6 5  4 1 1 1 1 4  5 1 1 2 3 6
  6 1 1 3 2 5 $EndElements
$Periodic 1  1 2 1 Affine 1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1  2  3 1  6 4 $EndPeriodic
END
  cat >cubic.msh <<'END'
$MeshFormat 4.1 0 8 $EndMeshFormat
$Nodes 1 12 1 12  2 1 0 12  1 2 3 4 5 6 7 8 9 10 11 12
  0 0 0  3 0 0  3 3 0  0 3 0  1 .2 0  2 .1 0  3 1 0  3 2 0  2 3 0  1 3 0  0 2 0  0 1 0 $EndNodes
$Elements 1 1 1 1  2 1 39 1  1 1 2 3 4 5 6 7 8 9 10 11 12 $EndElements
$Periodic 1  1 2 4 0 2  2 1  3 4 $EndPeriodic
END
  # A hexahedron, a prism beside it, and a tetrahedron on that.
  cat >solids.msh <<'END'
$MeshFormat 2.2 0 8 $EndMeshFormat
$PhysicalNames 3
2 3 "seam"
2 1 "Way in"
2 2 "way out"
$EndPhysicalNames
$Nodes 11  1 0 0 0  2 1 0 0  3 1 1 0  4 0 1 0  5 0 0 1  6 1 0 1  7 1 1 1  8 0 1 1
  9 2 0 0  10 2 0 1  11 1 0 2 $EndNodes
$Elements 6  1 5 0 1 2 3 4 5 6 7 8  2 6 0 2 9 3 6 10 7  3 4 0 6 10 7 11
  4 3 1 1 1 2 3 4  5 3 1 2 5 6 7 8  6 2 1 3 6 10 7 $EndElements
$Periodic 1  2 2 1 4  5 1  6 2  7 3  8 4 $EndPeriodic
END
  cat >curved.msh <<'END'
$MeshFormat 4.1 0 8 $EndMeshFormat
$Entities 0 1 1 1  1 0 0 0 2 0 0 0 0  1 0 0 0 2 2 0 1 7 1 1  1 0 0 0 2 2 2 0 1 1 $EndEntities
$Nodes 1 10 1 10  3 1 0 10  1 2 3 4 5 6 7 8 9 10
  0 0 0  2 0 0  0 2 0  0 0 2  1 0 0  1.2 1.2 0  0 1 0  0 0 1  0 1 1  1 0 1 $EndNodes
$Elements 2 2 1 2  2 1 9 1  1 1 2 3 5 6 7  3 1 11 1  2 1 2 3 4 5 6 7 8 9 10 $EndElements
END
}

seed_su2() {
  printf '%s\n' '% a fin' 'NZONE= 1' 'NDIME= 2' 'NELEM= 3' '9 0 1 4 3 0' '5 1 2 5' '5 1 5 4' 'NPOIN= 6' \
    '0 0 0' '1 0 1' '2 0' '0 1' '1 1' '2 1' 'NMARK= 2' 'MARKER_TAG= a fin' 'MARKER_ELEMS= 1' '3 1 4' \
    'MARKER_TAG= floor' 'MARKER_ELEMS= 2' '3 0 1' '3 1 2' >small.su2
  sed 's/$/\r/' small.su2 | iconv -f UTF-8 -t UTF-16 >wide.su2
  printf '%s\n' 'NDIME= 3' 'NELEM= 2' '13 0 1 2 3 4 5' '10 3 4 5 6 1' 'NPOIN= 7' '0 0 0' '1 0 0 1' '0 1 0' \
    '0 0 1' '1 0 1' '0 1 1' '0 0 2' 'NMARK= 1' 'MARKER_TAG= floor' 'MARKER_ELEMS= 2' '5 0 1 2' \
    '9 0 1 4 3' >solid.su2
}

seed_state() {
  local cases=$root/tests/cases
  dyma-mesh "$cases/hump.ini" --set mesh.cells=2 -o mesh.nc
  dyma-mesh "$cases/wave.ini" --set mesh.cells=2 --set mesh.refine=1 --set adapt.bounds=yes |
    dyma-init | dyma-step | dyma-reconstruct -o line.nc
  dyma-mesh "$cases/blast.ini" --set mesh.cells=2 --set adapt.mesh=bulk --set adapt.levels=1 \
    --set adapt.mesh_fraction=0.3 | dyma-init | dyma-step | dyma-reconstruct | dyma-estimate -o gas.nc
  dyma-mark gas.nc -o marked.nc
  dyma-compare line.nc --exact u=0 -o difference.nc >/dev/null
  nccopy -k cdf5 line.nc cdf5.nc
  nccopy -k classic mesh.nc classic.nc
  dyma-run "$cases/wave.ini" -d run >/dev/null
  mv run/history.nc . && rm -r run
}

mkdir -p "$build/fuzz/work/$fuzzer"
cd "$build/fuzz/work/$fuzzer"
rm -rf seeds && mkdir seeds
(cd seeds && "seed_$fuzzer")

options=(-timeout=20 -print_final_stats=1 -artifact_prefix="$PWD/")
if [[ $limit == short ]]; then
  # The operands of comparisons include addresses, which differ from run to run.
  seeds=(seeds/*)
  options+=(-seed=1 -runs="${SHORT_RUNS[$fuzzer]}" -use_cmp=0 -use_memmem=0
    -seed_inputs="$(IFS=, && echo "${seeds[*]}")")
else
  mkdir -p corpus
  options+=(-max_total_time="$limit" corpus seeds)
fi

export OMP_NUM_THREADS=1 ASAN_OPTIONS=allocator_may_return_null=1:malloc_context_size=12
export UBSAN_OPTIONS=print_stacktrace=1
if ! "$build/fuzz/$fuzzer" "${options[@]}" 2>log; then
  grep -v '^#[0-9]' log | tail -n 100 >&2
  exit 1
fi
awk -v name="$fuzzer" '
  $2 == "DONE" { printf "%-8s %9d inputs, no fault; %d edges reached\n", name, substr($1, 2), $4 }
' log
