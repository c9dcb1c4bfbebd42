# shellcheck shell=bash
# The velocity on the cavity's vertical centre line, against the table of Ghia, Ghia and Shin (1982).

ghia() {
  tr ' ' '\t' <<END
y re100 re1000
0.0547 -0.03717 -0.18109
0.0625 -0.04192 -0.20196
0.0703 -0.04775 -0.22220
0.1016 -0.06434 -0.29730
0.1719 -0.10150 -0.38289
0.2813 -0.15662 -0.27805
0.4531 -0.21090 -0.10648
0.5000 -0.20581 -0.06080
0.6172 -0.13641 0.05702
0.7344 0.00332 0.18719
0.8516 0.23151 0.33304
0.9531 0.68717 0.46604
0.9609 0.73722 0.51117
0.9688 0.78871 0.57492
0.9766 0.84123 0.65928
END
}

# cavity REYNOLDS CELLS END WHERE LEAST SHARE
cavity() {
  solve cavity.ini constants.reynolds="$1" mesh.cells="$2" time.end="$3"
  near "Re $1: least velocity at the table's points" \
    "$(dyma-table run/final.nc --at "0.5,$4" | over last velocity_x)" "$5" "$5" "$6"
  dyma-table run/final.nc --line 0.5,0:0.5,1:201 | curve y velocity_x >"cavity-$1.tsv"
  ghia | curve y "re$1" >"cavity-$1-reference.tsv"
  chart "cavity-$1" y velocity_x 'Ghia, Ghia and Shin'
}

cavity 100 "$(size 15 7)" "$(size 15 10)" 0.4531 -0.21090 "$(size 0.03 0.06)"
[[ -n ${QUICK:-} ]] || cavity 1000 25 50 0.1719 -0.38289 0.03
