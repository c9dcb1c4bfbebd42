# shellcheck shell=bash
# The flow has no exact solution, but the incident shock has, and the whole is self-similar. The
# Mach stem is normal to the wall, so its speed fixes the pressure behind it.

# front STATE Y
front() {
  dyma-table "$1" --line "0.2,$2:3.2,$2:3001" | over most x 'density > 4'
}

solve double-mach.ini mesh.cells="$(size 192,60 48,15)"
positive reflection
incident=$(calculate '1/6 + 4.8/sqrt(3)')
near 'x of the incident shock at y = 0.8' "$(front run/final.nc 0.8)" "$incident" "$incident" 0.01
stem=$(front run/final.nc 0.001)
near 'its stem: distance at t = 0.2 over that at 0.1' \
  "$(calculate "($stem - 1/6)/($(front run/snapshot-0000.nc 0.001) - 1/6)")" 2 2 0.03
pressure=$(calculate "(7*(($stem - 1/6)/0.2)^2 - 1)/6")
dyma-table run/final.nc --line 0.2,0.001:3.2,0.001:1501 >wall.tsv
# The pressure goes on rising towards the jet, so it is extrapolated to the stem.
behind() {
  over last pressure "x < $stem - $1*$(size 0.025 0.08)" <wall.tsv
}
near 'pressure behind the stem, over that of its speed' \
  "$(calculate "(2*$(behind 1) - $(behind 2))/$pressure")" 1 1 "$(size 0.03 0.2)"
curve x pressure <wall.tsv >wall-pressure.tsv
printf '%s\t%s\n' "$stem" "$pressure" >wall-pressure-reference.tsv
chart wall-pressure x pressure 'Rankine-Hugoniot, at the speed of the stem'
picture density
