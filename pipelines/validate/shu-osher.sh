# shellcheck shell=bash
# With 400 unknowns a field, against a run with many more: there is no exact solution.

solve shu-osher.ini scheme.degree=2 mesh.cells="$(size 3000 800)"
mv run/final.nc fine.nc
dyma-table fine.nc --line -5:5:2001 | curve x density >fine.tsv
for degree in 1 2 3 4; do
  solve shu-osher.ini scheme.degree="$degree" mesh.cells=$((400 / (degree + 1)))
  figure "degree $degree: L1 error of the density" \
    "$(dyma-compare run/final.nc fine.nc | over last l1 'field == "density"')" 0 \
    "0.$((degree == 1 ? 55 : 40))"
  dyma-table run/final.nc --line -5:5:2001 | curve x density >"degree-$degree.tsv"
  cp fine.tsv "degree-$degree-reference.tsv"
  chart "degree-$degree" x density 'a fine run'
done
