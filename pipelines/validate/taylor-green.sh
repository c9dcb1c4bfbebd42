# shellcheck shell=bash
# The decay of a vortex, which a slow flow must have as well as a fast one.

end=$(size 10 2)
for mach in 0.3 0.03; do
  solve taylor-green.ini constants.mach="$mach" time.end="$end"
  near "Mach $mach: amplitude over the exact one" "$(past | over last 'probe1_velocity_x/exp(-0.02*time)')" 1 1 0.02
  past | curve time probe1_velocity_x >"mach-$mach.tsv"
  past | curve time 'exp(-0.02*time)' >"mach-$mach-reference.tsv"
  chart "mach-$mach" time amplitude 'exact, without compressibility'
done
