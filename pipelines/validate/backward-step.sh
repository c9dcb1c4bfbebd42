# shellcheck shell=bash
# The two bubbles behind a backward-facing step at Re 800, against Gartling (1990).

GAP=$(formulas backward-step.ini constants | sed -n 's/^gap=\([^#]*\).*/\1/p')

# zeros WALL: where its friction changes sign, in heights of the channel. The eddy in the step's
# corner is left out.
zeros() {
  dyma-table run/final.nc --boundary "$1" | curve "x/$GAP" cf "x > $GAP" |
    awk 'NR > 1 && (cf < 0) != ($2 < 0) { print x + ($1 - x)*cf/(cf - $2) } { x = $1; cf = $2 }'
}

settle backward-step.ini
near 'reattachment on the floor' "$(zeros bottom | pick most)" 6.10 6.10 0.02
near 'separation from the roof' "$(zeros top | pick least)" 4.85 4.85 0.02
near 'reattachment on the roof' "$(zeros top | pick most)" 10.48 10.48 0.02
picture velocity --field velocity_x --window="0,-$GAP:$(calculate "14*$GAP"),$GAP"
