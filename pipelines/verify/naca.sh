# shellcheck shell=bash
# NACA 0012 at Mach 0.8 and 1.25°, against the published lift of 0.352 and drag of 0.0226. The
# circulation takes long to build up, so degree 1 does most of that.

solve naca.ini
mv run/final.nc first.nc
solve naca.ini scheme.degree=2 time.end=170 --from=first.nc
figure 'lift coefficient' "$(past | over last '2*force_y')" 0.3344 0.3696
figure 'drag coefficient' "$(past | over last '2*force_x')" 0.02034 0.02486
picture mach --field mach --window=-0.5,-0.6:1.5,0.9
