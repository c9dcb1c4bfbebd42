# shellcheck shell=bash
# The steady flow round NACA 0012 at Re 5000, against Swanson and Langer's values.

settle laminar.ini scheme.degree="$(size 2 1)"
near drag "$(past | over last drag)" 0.0556 0.0556 0.01
figure 'magnitude of the lift' "$(past | over last 'abs(lift)')" 0 1e-6
dyma-table run/final.nc --boundary body >surface.tsv
near 'point of separation' "$(over least x 'cf < 0 && x > 0.1' <surface.tsv)" 0.808 0.808 0.03
picture mach --field mach --window=-0.5,-0.6:2,0.6
