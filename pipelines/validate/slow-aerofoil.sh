# shellcheck shell=bash
# A Karman-Trefftz section at 5 m/s, against potential flow. The map at the top of karman-trefftz.dat
# takes a circle of radius a to a chord c = 2n/(1 - (1 - 1/a)^n), and the lift is 8π a sin(α)/c.

PI='atan2(0, -1)'
CHORD=$(calculate '2*35/18/(1 - (1 - 1/1.08)^(35/18))')
LIFT=$(calculate "8*$PI*1.08*sin(4*$PI/180)/$CHORD")

echo karman-trefftz.dat >>cases.txt
settle slow-aerofoil.ini
near lift "$(past | over last lift)" "$LIFT" "$LIFT" 0.01
figure drag "$(past | over last drag)" -0.001 0.001
picture pressure --field pressure --window=-0.5,-0.6:1.5,0.6
