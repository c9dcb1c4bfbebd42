# The curve `name`.tsv, with `name`-reference.tsv from `source`. The axes are `across` and `up`.

reference = name.'-reference.tsv'
is_short = system('wc -l <'.reference) + 0 < 30

eval canvas(900, 600)
set title name noenhanced
set xlabel across noenhanced
set ylabel up noenhanced
set grid linestyle 100
set key above horizontal noenhanced
plot name.'.tsv' with lines linetype 1 title 'dyma', \
  reference using 1:(is_short ? $2 : NaN) with points linetype 2 pointtype 6 pointsize 1.5 \
    title is_short ? source : '', \
  reference using 1:(is_short ? NaN : $2) with lines linetype 2 dashtype 2 title is_short ? '' : source
