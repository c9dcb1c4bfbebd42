# shellcheck shell=bash
# The steady flow round NACA 0012 at Mach 0.8, against the range of published forces.

settle transonic.ini scheme.degree="$(size 2 1)"
near lift "$(past | over last lift)" 0.348 0.356 0.02
near drag "$(past | over last drag)" 0.0225 0.0227 0.04
picture mach --field mach --window=-0.5,-0.6:1.5,0.9
