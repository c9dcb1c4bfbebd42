#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load shipped

@test "the file's ending chooses the format, in 1D and 2D" {
  first_state sod line.nc mesh.cells=8
  rotating_gas box.nc
  dyma-plot line.nc --field density --solution riemann -o line.png
  dyma-plot box.nc --field vorticity -o box.PDF
  [[ $(head -c 4 line.png) == $'\x89PNG' ]]
  [[ $(head -c 4 box.PDF) == %PDF ]]
  dyma-plot --field mach --format svg <box.nc >box.svg
  grep -q '>mach,  t = 0<' box.svg
}

@test "a map has a panel for each model that varies, and for no other" {
  panels() {
    rotating_gas box.nc model.viscosity=0.1 adapt.model=fixed "$@"
    [[ -z ${EDIT:-} ]] || ncap2 -O -s "$EDIT" box.nc box.nc
    dyma-plot box.nc --window 0,0:1,0.01 --format svg | grep -Eo '<image|>(model|viscosity|heat)<' | tr -d '<>' | sort | xargs
  }
  [[ $(panels initial.model=1) == image && $(panels 'initial.model=x > 0.5') == 'image image model' ]]
  [[ $(EDIT='model_heat = x > 0.5' panels adapt.heat=separate) == 'heat image image' ]]
}

@test "any title gives valid SVG, which reads as the title did" {
  first_state burgers1d state.nc mesh.cells=8
  local markup='a<b & c ]]> &#x1; &#x41; &amp; <!-- μ' long
  long=$(printf 'é%.0s' {1..2000})
  dyma-plot state.nc --title "$markup"$'\n20\xb0\x01C\xef\xbf\xbf\xe2\x82\n'"$long" -o state.svg
  /usr/bin/python3 - "$markup" '20° C â'$'\xc2\x82' "$long" <<'END'
import os, sys
from xml.etree import ElementTree

texts = ["".join(e.itertext()).encode() for e in ElementTree.parse("state.svg").iterfind(".//{*}text")]
assert all(os.fsencode(line) in texts for line in sys.argv[1:]), texts
END
}

@test "the strip is blue where the model is simple and red where it is full" {
  first_state burgers1d simple.nc mesh.cells=8
  first_state burgers1d mixed.nc mesh.cells=8 adapt.model=fixed 'initial.model=abs(x) < 1'
  strip() { dyma-plot "$1" --format svg | grep -o "<polygon fill = '[^']*'" | cut -d "'" -f 2 | tr -d ' ' | xargs; }
  [[ $(strip simple.nc) == "rgb(33,102,172)" ]]
  [[ $(strip mixed.nc) == "rgb(33,102,172) rgb(214,48,43) rgb(33,102,172)" ]]
}

@test "titles and paths stay text" {
  local text='`touch ran` $(touch ran) "a_b" '\''@data \ ;#'
  first_state burgers1d state.nc mesh.cells=8
  dyma-plot state.nc --title "$text" -o "|$text.svg"
  grep -qF "$text" "|$text.svg"
  [[ ! -e ran ]]
}

@test "the magnitude of a difference is the norm over the conserved fields" {
  rotating_gas a.nc initial.velocity_x=0 initial.velocity_y=0 initial.density=10 initial.pressure=4
  rotating_gas b.nc initial.velocity_x=0 initial.velocity_y=0 initial.density=310 initial.pressure=164
  # The densities differ by 300 and the energies by 400, so the colour bar lies round 500.
  dyma-compare a.nc b.nc -o - | dyma-plot --field magnitude -o whole.svg
  grep -q '>460<' whole.svg
  grep -q '>540<' whole.svg
  dyma-compare a.nc --exact density=1 -o part.nc
  refused "no field 'magnitude'" dyma-plot part.nc --field magnitude -o part.svg
}

@test "histories and differences are drawn" {
  dyma-run "$ROOT/data/burgers1d.ini" -d run --set mesh.cells=20 --set time.end=1e-3 >/dev/null
  dyma-plot run/history.nc --field e_model --field e_hyperbolic --log -o history.svg
  grep -q '>e_hyperbolic<' history.svg
  dyma-compare run/final.nc --solution cole-hopf -o - | dyma-plot --range -70:70 -o error.svg
  grep -q '>difference in u<' error.svg
  grep -q '>-60<' error.svg
}

@test "a steady solve is drawn over its iterations, with the residual on a logarithmic scale" {
  dyma-run "$ROOT/tests/cases/channel.ini" -d run --set={scheme.degree=1,time.step=2e-5} >/dev/null
  ncap2 -s 'time = 0*step; residual = 10^(-0.3*step); cfl = 10^(step/10); linear_iterations = step' \
    run/history.nc steady.nc
  texts() { dyma-plot "$@" --format svg | grep '<text>' | sed 's/<[^>]*>//g' | xargs; }
  # The powers of ten lose their layout.
  [[ $(texts steady.nc) == *10-14*residual*' 50 '*drag*lift* && $(texts steady.nc) == *iteration* ]]
  [[ $(texts steady.nc --field drag --field cfl) == *104*cfl*drag* ]]
  ncks -x -v drag,lift steady.nc bare.nc
  [[ $(texts bare.nc) == *10-14*residual* ]]
  refused "must be positive" dyma-plot steady.nc --range 0:1 -o steady.png
}

@test "a window sets the axes and the scale" {
  first_state burgers1d state.nc mesh.cells=40 initial.u=1000*x
  dyma-plot state.nc --window 2:3 -o part.svg
  grep -q '>2.4<' part.svg
  grep -q '>2400<' part.svg
  refused "outside the mesh" dyma-plot state.nc --window 4:5 -o u.png
  refused "write X0:X1" dyma-plot state.nc --window 4 -o u.png
}

@test "a mesh is drawn with each edge once, periodic or not, and in a window" {
  edges() { dyma-plot "$@" --field mesh --format svg | sed -n '/id="gnuplot_plot_1"/,/^\t<\/g>/p' | grep -o 'L[0-9]' | wc -l; }
  rotating_gas box.nc
  dyma-mesh "$ROOT/tests/cases/couette.ini" -o periodic.nc
  [[ $(edges box.nc) -eq $((4 * 2 + 3 * 3)) && $(edges periodic.nc) -eq $((3 * 4 + 2 * 5)) ]]
  [[ $(edges box.nc --window 0.2,0.2:0.5,0.6) -eq 4 ]]
  refused "run dyma-init first" dyma-plot periodic.nc --field density -o u.png
}

pieces() {
  dyma-plot "$@" -o map.svg
  /usr/bin/python3 "$ROOT/tests/read_svg.py" map.svg >pieces
}

@test "the contours of x² + y² are whole arcs at the levels of the colour bar, linear or not" {
  length() { awk '{ sum += sqrt(($3 - $1)^2 + ($4 - $2)^2) } END { print sum }' pieces; }
  rotating_gas box.nc 'initial.density=x^2 + y^2 + 1e-3' initial.velocity_{x,y}=0 scheme.limiter=none
  pieces box.nc --range 0.001:1.001 --contours 3
  holds 'abs(($1^2 + $2^2 - 0.25)*($1^2 + $2^2 - 0.5)*($1^2 + $2^2 - 0.75)) < 2e-4' <pieces
  length | holds 'abs($1 - 1.5708*(0.5 + 0.7071 + 0.8660)) < 0.02'
  pieces box.nc --range 0.01:1 --log --contours 1
  holds 'abs($1^2 + $2^2 - 0.099) < 1e-3' <pieces
}

@test "the streamlines of a rotation are circles, which point anticlockwise and fill the map" {
  rotating_gas box.nc
  # The vorticity is 2 but for rounding, and so has no contours.
  pieces box.nc --field vorticity --streamlines --contours 1
  awk '$5 > 3' pieces >lines
  holds 'abs($3^2 + $4^2 - $1^2 - $2^2) < 1e-4 && $1*$4 > $2*$3' <lines
  [[ $(awk '{ print int(5*$1), int(5*$2) }' lines | sort -u | wc -l) -eq 25 ]]
  # An arrowhead's first stroke ends at its tip.
  awk '$5 == 3 && ++strokes % 2' pieces | holds '$1*$4 > $2*$3'
}

@test "bad requests are refused" {
  first_state burgers1d state.nc mesh.cells=8
  rotating_gas box.nc
  refused "it has x, y, u, model, level" dyma-plot state.nc --field density -o u.png
  refused ".png, .svg or .pdf" dyma-plot state.nc -o u.jpg
  refused "lower end first" dyma-plot state.nc --range 1:0 -o u.png
  refused "no value is positive" dyma-plot state.nc --field model --log -o u.png
  refused "one field" dyma-plot box.nc --field density --field mach -o u.png
  refused "from 1 to 100" dyma-plot box.nc --contours 0 -o u.png
  refused "--contours needs a map" dyma-plot state.nc --contours 5 -o u.png
  refused "--streamlines needs a map" dyma-plot box.nc --field mesh --streamlines -o u.png
  first_state burgers2d scalar.nc mesh.cells=2
  refused "has no velocity_x" dyma-plot scalar.nc --streamlines -o u.png
  refused "absent/u.png" dyma-plot state.nc -o absent/u.png
}

@test "without gnuplot there is a message and no file" {
  first_state burgers1d state.nc mesh.cells=8
  run env PATH="$PWD" "$DYMA_BUILD/bin/dyma-plot" state.nc -o u.png
  [[ $status -eq 1 && $output == *"cannot start gnuplot"* ]]
  [[ $(ls -A) == state.nc ]]
}
