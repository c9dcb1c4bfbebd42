#!/usr/bin/env bats
# Drag, lift, moment, cp and cf.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load surface

COUETTE=$ROOT/tests/cases/couette.ini
CYLINDER=$ROOT/tests/cases/cylinder.ini
CHANNEL=$ROOT/tests/cases/channel.ini
# Round the gas at rest: ρ = 2, U = 1 and so q = 1, with a pressure of 8.
STREAM=(boundary.type=farfield boundary.density=2 boundary.velocity_x=1 boundary.body.type=wall)

@test "Archimedes' force is resolved along and across the stream, and acts at the centre" {
  first "$CYLINDER" mesh.refine=1 "${STREAM[@]}" mesh.centre=0.5,0 | dyma-table | columns drag lift moment |
    holds 'abs($1) < 1e-12 && abs($2/0.785398 - 1) < 1e-4 && abs($3) < 1e-12'
  # With q = 25. An upward force behind the centre turns the nose down.
  first "$CYLINDER" mesh.refine=1 "${STREAM[@]}" boundary.velocity_{x=4,y=3} output.reference_size=2 \
    output.moment_centre=-3,7 | dyma-table | columns drag lift moment |
    holds 'abs(50*$1/0.785398 - 0.6) + abs(50*$2/0.785398 - 0.8) + abs(100*$3/0.785398 + 3) < 5e-4'
}

@test "an aerofoil's moment is about its quarter chord" {
  # NACA 0012 with a closed trailing edge has the area 0.0817, with its centroid at 0.418.
  first "$CYLINDER" "${STREAM[@]}" mesh.{shape=aerofoil,radius=,naca=0012,angle=20,cells=48} | dyma-table |
    columns lift moment | holds 'abs($1/0.0817 - 1) < 0.005 && abs($2/$1 + (0.418 - 0.25)*0.9397) < 1e-3'
}

@test "Poiseuille's flow has cf = 12/Re by its mean velocity, on both walls and in both directions" {
  local way wall
  for way in 1 -1; do
    first "$CHANNEL" constants.way=$way boundary.right.type=inflow >state.nc
    for wall in bottom top; do
      dyma-table state.nc --boundary $wall | columns x cp cf |
        holds "abs(\$2 - 2.4*$way*(1 - \$1)) < 1e-9 && abs(\$3 - 1.2) < 1e-9"
    done
  done
  # The flow runs against the stream.
  first "$CHANNEL" constants.way=-1 boundary.left.velocity_x=1 | dyma-table --boundary top |
    column cf | holds 'abs($1 + 1.2) < 1e-9'
}

@test "open boundaries leave out the stream's pressure, add up, and come after the older columns" {
  first "$CHANNEL" >state.nc
  dyma-table state.nc >summary
  [[ $(head -1 summary | xargs) == *' force_x force_y probe1_'*' probe1_vorticity drag lift moment '$(echo {drag,lift,moment}_bottom {drag,lift,moment}_top kinetic_energy enstrophy) ]]
  # cp = -2.4x over a length of 2. The friction on the top acts at y = 1.
  columns {drag,lift,moment}_bottom <summary | holds 'abs($1 - 2.4) + abs($2 - 4.8) + abs($3 + 6.4) < 1e-9'
  columns {drag,lift,moment}_top <summary | holds 'abs($1 - 2.4) + abs($2 + 4.8) + abs($3 - 8.8) < 1e-9'
  columns drag lift moment force_x force_y <summary |
    holds 'abs($1 - 4.8) + abs($2) + abs($3 - 2.4) + abs($4 - 2.4) + abs($5) < 1e-9'
  first "$CHANNEL" output.forces=top | dyma-table | columns force_y lift | holds 'abs($1 - 197.6) + abs($2 + 4.8) < 1e-9'
  [[ $(dyma-table state.nc state.nc --boundary top | sed -n 1p | xargs) == *' traction_y time cp cf' ]]
}

@test "a ramp has the cp and the wave drag of its oblique shock" {
  # At Mach 2 and 10 degrees the pressure rises by 1.7066, so cp = 0.25236.
  dyma-run "$ROOT/data/verify/ramp.ini" -d run --set={mesh.cells=20\,12,output.forces=body,output.reference_size=1.2} |
    columns drag lift | holds 'abs($1/(0.25236*0.17633) - 1) < 0.03 && abs($2/0.25236 + 1) < 0.03'
  dyma-table run/final.nc --boundary body | columns x cp cf | awk '$1 > 0.8' | holds 'abs($2/0.25236 - 1) < 0.02 && abs($3) < 1e-12'
}

@test "the stream is that of the far field, or else the inflow, or else the Dirichlet data, at the time" {
  # Water of depth 2 at rest, against a stream of depth 1: the pressures are 20 and 5.
  printf '%s\n' '[model]' 'equations = shallow_water' 'gravity = 10' '[mesh]' 'x = 0, 1' 'cells = 20' \
    '[initial]' 'height = 2' '[boundary.left]' 'height = 1' 'velocity_x = 1000*t' '[boundary.right]' \
    'type = wall' '[time]' 'end = 0.002' 'step = 0.001' '[output]' 'forces = right' >tank.ini
  dyma-run tank.ini -d run >/dev/null
  [[ $(dyma-table run/history.nc -c drag | sed -n 2p) == NaN ]]
  dyma-table run/history.nc | columns step drag lift moment | sed 1d | holds 'abs($2*$1^2 - 30) < 1e-9 && $3 == 0 && $4 == 0'

  local speeds=(output.forces=bottom boundary.left.velocity_x=1 boundary.right.velocity_x=2)
  first "$CHANNEL" "${speeds[@]}" boundary.right.type=dirichlet | dyma-table | column drag | holds 'abs($1 - 2.4) < 1e-9'
  first "$CHANNEL" "${speeds[@]}" boundary.right.type=farfield | dyma-table | column drag | holds 'abs($1 - 0.6) < 1e-9'
  # By length, (1*1 + 2*4)/3, on unequal faces.
  first "$CHANNEL" "${speeds[@]}" boundary.top.{type=inflow,velocity_x=4} mesh.grading=3,2 | dyma-table |
    column drag | holds 'abs(9*$1 - 2.4) < 1e-9'
}

@test "any name of a boundary makes a column, and one with a comma stays whole" {
  sed 's/"ends"/"a, b"/; s/"Way in"/"Flügel 1"/; s/"way out"/"Fl-gel.1"/' "$ROOT/tests/meshes/plate-22-text.msh" >plate.msh
  local plate=("$CYLINDER" --set=mesh.{shape=gmsh,x=,y=,radius=,cells=,file=plate.msh}
    --set={boundary.type=farfield,initial.velocity_x=1,time.end=1e-3})
  dyma-run "${plate[@]}" --set 'output.forces=a, b' -d whole | sed -n 1p | grep 'moment.kinetic_energy'
  dyma-run "${plate[@]}" --set 'output.forces="Flügel 1,Fl-gel.1 , hole #1"' -d parts >summary
  dyma-table parts/history.nc | columns lift{,_Fl_gel_1,_Fl_gel_1_2,_hole__1} | holds 'abs($1 - $2 - $3 - $4) < 1e-12'
}

@test "a history without coefficients is listed beside its states, and resumed" {
  dyma-run "$CHANNEL" -d run >/dev/null
  ncks -O --no_abc -x -v '^drag,^lift,^moment' run/history.nc run/history.nc
  dyma-table run/history.nc run/final.nc | column force_x | holds '$1 > 2'
  [[ $(dyma-table run/final.nc run/history.nc -c drag | tail -1) == NaN ]]
  dyma-run -d run --resume --set time.end=0.002 >/dev/null
  dyma-table run/history.nc -c time,force_x,drag_top | sed 1d >rows
  awk '$1 <= 0.001' rows | sed 's/NaN$/none/' | holds '$2 > 2 && $3 == "none"'
  awk '$1 > 0.001' rows | holds 'abs($3 - 2.4) < 0.05'
}

@test "dyma-converge finds the error of a coefficient, and takes one that vanishes as exact" {
  dyma-converge "$CYLINDER" "${STREAM[@]/#/--set=}" --set={time.end=1e-9,mesh.cells=8} -d ladder \
    --of lift --of drag --of moment 2>said | tail -3 | cut -f 4- >rows
  grep lift rows | holds 'abs($2 - 0.785398) < 1e-3'
  grep -v lift rows | cut -f 2,3 | holds 'abs($1) < 1e-10 && $2 < 1e-8'
  [[ $(<said) != *drag* && $(<said) != *moment* ]]
}

@test "a boundary is drawn over x or y, with cp falling upwards" {
  first "$CHANNEL" >state.nc
  dyma-plot state.nc --boundary top -o cp.svg
  grep -q '>cp<' cp.svg
  holds "$(height_of -4 cp.svg) > $(height_of -1 cp.svg)"
  dyma-plot state.nc --boundary top --field cp --field cf -o both.svg
  holds "$(height_of -4 both.svg) < $(height_of -1 both.svg)"
  dyma-plot state.nc --boundary left --field pressure --format svg | grep '>y<'
  first "$COUETTE" | dyma-plot --boundary top --format svg | grep '>pressure<'
  refused "did you mean 'top'" dyma-plot state.nc --boundary tip -o cp.png
  first "$ROOT/data/sod.ini" >line.nc
  refused "one point" dyma-plot line.nc --boundary left -o cp.png
}

@test "bad keys are refused, and a coefficient that is absent says why" {
  refused "'top' is given twice" dyma-mesh "$CHANNEL" --set output.forces=top,bottom,Top -o mesh.nc
  refused "no boundary 'tip'" dyma-mesh "$CHANNEL" --set output.forces=bottom,tip -o mesh.nc
  refused "missing beside a comma" dyma-mesh "$CHANNEL" --set output.forces=top, -o mesh.nc
  refused "give its x and y" dyma-mesh "$CHANNEL" --set output.moment_centre=1 -o mesh.nc
  refused "out of range" dyma-mesh "$CHANNEL" --set output.reference_size=0 -o mesh.nc

  local why='from a boundary of type farfield, inflow or dirichlet'
  dyma-run "$COUETTE" --set time.end=1e-3 -d run >/dev/null
  refused "$why" dyma-table run/final.nc -c drag
  refused "$why" dyma-table run/final.nc --boundary top -c cf
  refused "$why" dyma-plot run/history.nc --field lift -o lift.png
  refused "$why" dyma-converge "$COUETTE" -d ladder --of moment
  refused "need --boundary" dyma-plot run/final.nc --field cp -o cp.png
  refused "not a history" dyma-plot run/history.nc --boundary top -o cp.png
  refused "output.forces" dyma-converge "$CHANNEL" --set output.forces= -d ladder --of drag
  refused "names several" dyma-converge "$CHANNEL" --set output.forces=top -d ladder --of drag_top
  refused "did you mean 'drag_top'" dyma-converge "$CHANNEL" -d ladder --of drag_tip
  refused "did you mean 'probe1_density'" dyma-converge "$CHANNEL" -d ladder --of probe1_densty
}
