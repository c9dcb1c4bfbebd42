# shellcheck shell=bash
# NACA 0012 at Mach 0.8 and 1.25°, against the published lift of 0.352 and drag of 0.0226.

solve naca.ini
figure 'lift coefficient' "$(past | over last '2*force_y')" 0.3344 0.3696
figure 'drag coefficient' "$(past | over last '2*force_x')" 0.02034 0.02486
picture mach --field mach --window=-0.5,-0.6:1.5,0.9
