# shellcheck shell=bash
# A flux that is not convex has many weak solutions. The scheme must find that with the right entropy.

for degree in $(size '1 2 3 4' '1 2'); do
  convergence front l1 riemann "$degree:$(size 200,800,3200 200,800)" buckley-leverett.ini
  figure "degree $degree: least order in L¹" "$(over least order "degree == $degree && cells > 200" <front.tsv)" 0.9 1.2
  dyma-table run/final.nc --line 1.2:1.5:3001 >line.tsv
  figure "degree $degree: speed of the front" "$(over most x 'u + 0 > 0.29' <line.tsv)" 1.356 1.376
  figure "degree $degree: u close behind it, near 1/√3" "$(over last u 'x < 1.345' <line.tsv)" 0.572 0.583
done
picture front --solution riemann
