# shellcheck shell=bash
# Strong shocks in two dimensions with default settings: positivity and symmetry.

# asymmetry X Y: the largest relative difference of density between a cell and its image at (X, Y).
asymmetry() {
  dyma-table run/final.nc --cells | awk -F '\t' "
    function place(a, b) { return sprintf(\"%.6f %.6f\", a + 2, b + 2) }
    NR == 1 { for (k = 1; k <= NF; k++) if (\$k == \"density\") column = k; print \"own\timage\" }
    NR > 1 { x = \$1; y = \$2; density[place(x, y)] = \$column; image[place(x, y)] = place($1, $2) }
    END { for (cell in image) print density[cell] \"\t\" density[image[cell]] }" |
    over most 'abs(image/own - 1)'
}

for degree in $(size '1 2 3' 2); do
  cells=$(($(size 120 48) / (degree + 1)))
  name="quadrants, degree $degree"
  solve quadrants.ini scheme.degree="$degree" mesh.cells="$cells"
  positive "$name"
  figure "$name: asymmetry about x = y" "$(asymmetry y x)" 0 1e-9
  picture "quadrants-degree-$degree"

  name="blast, degree $degree"
  solve blast.ini scheme.degree="$degree" mesh.cells="$cells"
  positive "$name"
  figure "$name: asymmetry about x = y" "$(asymmetry y x)" 0 1e-9
  figure "$name: asymmetry about x = 0" "$(asymmetry -x y)" 0 1e-9
  picture "blast-degree-$degree"
done
