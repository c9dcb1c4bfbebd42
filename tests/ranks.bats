#!/usr/bin/env bats
# Runs under mpirun.

# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load mpi
load states

CASES=$ROOT/tests/cases

same_files() {
  local file
  [[ $(ls "$1") == "$(ls "$2")" ]]
  for file in "$1"/*; do cmp "$file" "$2/${file##*/}"; done
}

# alike 'RANKS...' ARGUMENT...: dyma-run prints and writes the same as it does alone, into `alone`.
alike() {
  local counts=$1 ranks
  shift
  dyma-run "$@" -d alone --force >alone.txt
  for ranks in $counts; do
    on "$ranks" dyma-run "$@" -d "on-$ranks" --force --profile >"on-$ranks.txt" 2>"profile-$ranks.txt"
    cmp alone.txt "on-$ranks.txt"
    same_files alone "on-$ranks"
  done
}

# counted NAME FILE: a count of --profile.
counted() {
  awk -v name="$1" '$1 == name { print $2 }' "$2"
}

@test "1, 2 and 3 ranks write the same bytes while model and mesh adapt on curved cells" {
  alike '1 2 3' "$CASES/wake.ini"
  holds "$(counted refine profile-3.txt) >= 2 && $(counted messages profile-3.txt) > 100"
  holds "$(counted messages profile-1.txt) == 0"
  column viscous_share <alone.txt | holds '$1 > 0.02 && $1 < 0.9'
}

@test "1 and 3 ranks write the same coefficients, for a stream that varies in space and time" {
  alike 3 "$CASES/channel.ini" --set mesh.cells=5,7 --set 'boundary.left.velocity_y=(1 + t)*sin(2*pi*y)'
  column drag_top <alone.txt | holds '$1 > 2'
}

@test "1 and 3 ranks write the same bytes with the default marking, stepper and limiter" {
  alike 3 "$CASES/burst.ini"
  column mean_viscous_share <alone.txt | holds '$1 > 0.1 && $1 < 0.9'
}

@test "with a fixed model on a refined curved mesh, dyma-step goes on from 3 ranks on 2 and on 1" {
  dyma-run "$CASES/wake.ini" -d start >/dev/null
  dyma-step start/final.nc --steps 0 --set adapt.model=fixed --set time.end=1 -o start.nc
  dyma-table start.nc --cells >cells.txt
  [[ $(column level <cells.txt | sort -u | wc -l) -eq 3 ]]
  column model <cells.txt | grep -x 0
  column model <cells.txt | grep -x 1
  dyma-step start.nc --steps 6 -o alone.nc
  on 3 dyma-step start.nc --steps 2 -o a.nc
  on 2 dyma-step a.nc --steps 2 -o b.nc
  dyma-step b.nc --steps 2 -o c.nc
  dyma-compare alone.nc c.nc | column linf | holds '$1 < 1e-10'
  cmp alone.nc c.nc
}

@test "so do scalar laws: periodic, with a source, with each marking, and with local dG in 1D" {
  full_size
  alike 3 "$CASES/hump.ini" --set 'source.u=t*x' --set adapt.model=maximum --set adapt.tol=0.9 \
    --set adapt.halo=3
  alike 2 "$CASES/hump.ini" --set adapt.model=budget --set scheme.limiter=shock --set time.step= \
    --set time.steady=1e-9 --set scheme.stepper=ssp3 --set time.end=0.1
  alike 3 "$CASES/wave.ini" --set scheme.diffusion=ldg --set adapt.mesh=bulk --set adapt.levels=2 \
    --set adapt.mesh_every=1 --set adapt.mesh_tol_coarsen=0.05
}

@test "and a gas whose cold cells borrow heat from other ranks, and whose steps fail" {
  full_size
  local cold=("$CASES/blast.ini" --set 'initial.pressure=x + y < 1 ? 1000 : 1e-7' --set adapt.model=full)
  alike 3 "${cold[@]}" --set model.viscosity=0.1 --set time.step= --set time.end=0.002
  column retries <alone.txt | holds '$1 == 0'
  dyma-table alone/history.nc | column total_energy | holds "abs(\$1 / $(column total_energy <alone.txt) - 1) < 1e-13"
  alike 2 "${cold[@]}" --set scheme.stepper=ssp3 --set time.step=0.005 --set time.end=0.01
  column retries <alone.txt | holds '$1 > 0'
}

@test "a step that fails far from the viscous cells is taken again, by the stiff steppers too" {
  full_size
  local stepper
  for stepper in imex3 split2; do
    alike 2 "$CASES/duct.ini" --set 'initial.pressure=x < 0.2 ? 1000 : 0.01' --set model.viscosity=0.1 \
      --set 'initial.model=x > 0.9' --set adapt.model=fixed --set time.step=0.002 --set time.end=0.004 \
      --set scheme.stepper=$stepper
    column retries <alone.txt | holds '$1 > 0'
  done
}

@test "the cells are shared out afresh when the viscous ones gather on one rank" {
  full_size
  alike 2 "$CASES/wave.ini" --set 'initial.model=x > 2' --set adapt.model=fixed --set time.end=0.5
  holds "$(counted balance profile-2.txt) == 1"
}

@test "diffusion sends nothing across a cut that is simple" {
  local wave=("$CASES/wave.ini" --set adapt.model=fixed --set scheme.stepper=imex3) messages=() set
  for set in 'x > 2' 'x > 3' 'abs(x) < 1'; do
    alike 2 "${wave[@]}" --set "initial.model=$set"
    messages+=("$(counted messages profile-2.txt)")
  done
  holds "${messages[0]} == ${messages[1]} && ${messages[2]} == ${messages[0]} + $(counted diffusions profile-2.txt) + 2"
}

@test "a rank may have no cells" {
  alike 3 "$CASES/duct.ini" --set mesh.cells=2 --set 'initial.density=1 + x' --set time.end=0.02 \
    --set model.viscosity=0.1 --set adapt.tol=0
}

@test "a run that is stopped on 3 ranks resumes on 2 to the bytes of an unbroken one" {
  full_size
  local slow=("$CASES/hump.ini" --set time.end=1 --set adapt.mesh=bulk --set adapt.levels=1)
  { on 3 dyma-run "${slow[@]}" -d "$PWD/run" --checkpoint 0 2>said || exit; } &
  until [[ -e run/checkpoint.nc && ! -e run/.dyma-starting ]]; do sleep 0.02; done
  pkill -TERM --newest --full "^dyma-run .* -d $PWD/run"
  wait $! && false
  [[ $(grep -c 'stopped at t = .*--resume' said) -eq 1 ]]
  on 2 dyma-run -d run --resume >/dev/null
  dyma-run "${slow[@]}" -d whole >/dev/null
  same_files whole run
}

@test "in 3D, 1, 3 and 8 ranks write the same bytes round a cylinder, and resume on another number" {
  full_size
  alike '3 8' "$CASES/span.ini"
  dyma-table alone/final.nc --cells >cells.txt
  [[ $(column level <cells.txt | sort -u | wc -l) -eq 3 ]]
  switched model alone/snapshot-0000.nc
  holds "$(counted refine profile-8.txt) >= 2"
  rm on-8/final.nc
  on 2 dyma-run -d on-8 --resume >/dev/null
  same_files alone on-8
}

@test "ranks write to a pipe and to any folder, and read 64-bit indices" {
  start hump --set mesh.refine=1 --set mesh.cells=3 | dyma-step | dyma-reconstruct -o state.nc
  dyma-step state.nc -o alone.nc
  with_64_bit_indices state.nc wide.nc
  local folder
  folder=nfs:$(printf '%0250d' 0)
  mkdir "$folder" spare
  on 2 dyma-step wide.nc -o "$folder/next.nc"
  cmp alone.nc "$folder/next.nc"
  mkfifo pipe
  cat pipe >piped.nc &
  on 2 env TMPDIR=spare dyma-step state.nc -o pipe
  wait $!
  cmp alone.nc piped.nc
  [[ $(ls -A "$folder") == next.nc && -z $(ls -A spare) ]]
}

@test "a rank that does not see the folder of the output says so" {
  start wave >state.nc
  mkdir elsewhere
  local step=(dyma-step "$PWD/state.nc" -o next.nc)
  run on 1 "${step[@]}" : -n 1 --wdir elsewhere "${step[@]}"
  [[ $status -eq 1 && $output == *'cannot write next.nc: rank 1 cannot reach'* && ! -e next.nc ]]
}

@test "only the tools whose ranks work together load PnetCDF" {
  local tool
  for tool in "$ROOT"/tools/*.c; do
    run env LD_DEBUG=files "$(basename "$tool" .c)" --version
    [[ $(count -m 1 libpnetcdf <<<"$output") == $(count '\.parallel = true' "$tool") ]]
  done
}

# says_once STATUS TEXT COMMAND...
says_once() {
  local wanted=$1 text=$2 code=0
  shift 2
  "$@" >printed 2>said || code=$?
  cat said
  [[ $code -eq $wanted && ! -s printed && $(wc -l <said) -eq 1 ]]
  grep -q "$text" said
}

@test "an error on one rank ends all of them, with one message and the last good state" {
  says_once 1 'boundary.right.*at x = 3.14.*last-good.nc' \
    on 3 dyma-run "$CASES/wave.ini" -d run --set 'boundary.right.u=sqrt(0.012 - t)'
  dyma-table run/last-good.nc | column step | holds '$1 == 2'
  says_once 2 'initial.*at x = 3' on 3 dyma-run "$CASES/wave.ini" -d bad --set 'initial.u=sqrt(3 - x)'
  [[ ! -e bad ]]
}

@test "so does one that all ranks have, one of the leading rank, and a blow-up" {
  full_size
  says_once 2 'unknown option' on 2 dyma-run --wrong
  says_once 2 'name a file' on 2 dyma-run -d run
  dyma-mesh "$CASES/wave.ini" | dyma-init -o start.nc
  says_once 1 /dev/full on 2 dyma-step start.nc -o /dev/full
  local wild=("$CASES/wave.ini" --set time.step=1 --set time.end=50 -d run --force)
  says_once 1 'blew up' dyma-run "${wild[@]}"
  says_once 1 'blew up' on 3 dyma-run "${wild[@]}"
}

@test "ranks do not resume a run whose history has bounds" {
  full_size
  dyma-run "$CASES/wave.ini" --set adapt.bounds=yes -d run | column bound_l2
  run on 2 dyma-run -d run --resume --set time.end=1
  [[ $status -eq 2 && $output == *'would lose'* ]]
  dyma-table run/history.nc | column bound_l2
}

@test "ranks follow random changes of the mesh, across periods and roots that are turned" {
  full_size
  for mesh in "$CASES/hump.ini --set=mesh.cells=2,1" "$CASES/wave.ini --set=mesh.cells=3" \
    "$CASES/cylinder.ini --set=mesh.shape=gmsh --set=mesh.file=$ROOT/tests/released/arch.msh $(
      printf -- '--set=%s= ' mesh.{x,y,radius,cells} output.forces)"; do
    # shellcheck disable=SC2086 # several words
    dyma-mesh $mesh --set={mesh.refine=2,adapt.mesh=none,time.step=1e-5} | dyma-init | dyma-step -o state.nc
    for round in 1 2 3; do
      dyma-reconstruct state.nc | dyma-estimate | dyma-mark -o marked.nc
      ncap2 -O -s "*k=array(0.,1.,\$cell); refine=int(sin(k*k*$round)>0.7) - int(cos(k/9)>0.3)" marked.nc marked.nc
      dyma-refine marked.nc | dyma-step | dyma-reconstruct -o state.nc
    done
    (($(dyma-table state.nc --cells | column level | sort -u | wc -l) >= 3))
    alike 8 state.nc --set={time.end=1.2e-4,adapt.mesh=maximum,adapt.levels=6,adapt.mesh_every=2} \
      --set={adapt.mesh_tol=0.2,adapt.mesh_tol_coarsen=0.05}
    holds "$(counted refine profile-8.txt) >= 3"
  done
}

@test "ranks read the faces of a released file, which has them in another order" {
  dyma-step "$ROOT/tests/released/state-1.nc" --steps 2 -o alone.nc
  on 3 dyma-step "$ROOT/tests/released/state-1.nc" --steps 2 -o shared.nc
  dyma-compare alone.nc shared.nc | column linf | holds '$1 < 1e-13'
  on 3 dyma-step "$ROOT/tests/released/state-1.nc" --steps 0 -o copy.nc
  by_face() {
    paste <(values face_cells "$1" | paste - -) <(values face_sides "$1" | paste - -) \
      <(ncks -H -C -s '%.17g\n' -v density_face_flux -d point,0 "$1" | grep .) | sort
  }
  values() { ncks -H -C -s '%d\n' -v "$1" "$2" | grep .; }
  diff <(by_face "$ROOT/tests/released/state-1.nc") <(by_face copy.nc)
}

@test "leaves that are no forest are refused before the ranks share them out" {
  full_size
  dyma-mesh "$CASES/hump.ini" --set={mesh.cells=2\,1,mesh.refine=2} | dyma-init -o start.nc
  for damage in 'cell_position(15,0)=2000000000' 'level(20)=1' 'cell_root(31)=2'; do
    ncap2 -O -s "$damage" start.nc bad.nc
    says_once 2 'bad.nc: impossible mesh: ' on 2 dyma-step bad.nc -o next.nc
  done
}

@test "a damaged value is refused by name, whichever rank reads it" {
  full_size
  dyma-mesh "$CASES/wave.ini" | dyma-init -o start.nc
  ncap2 -s 'model(42)=7' start.nc bad.nc
  says_once 2 'bad.nc: variable model: it is 7 at cell 42' on 3 dyma-step bad.nc -o next.nc
}
