# shellcheck shell=bash
# Order q + 1 for advection-diffusion and Burgers' equation.

meshes='1:16,32,64,128 2:16,32,64,128 3:8,16,32,64 4:8,16,32,64'
full_order advection-1d 'u=exp(-0.05*t)*sin(x - t)' "$meshes" advection-1d.ini
full_order burgers-1d cole-hopf "$meshes" burgers-1d.ini

meshes='1:16,24,32 2:16,24,32 3:12,16,24 4:12,16,24'
full_order advection-2d 'u=exp(-0.1*t)*sin(x - t)*cos(y + t/2)' "$meshes" advection-2d.ini
full_order burgers-2d 'u=0.5 + 0.5*sin(x + y - t)/(3*exp(t/2) + cos(x + y - t))' "$meshes" \
  burgers-2d.ini
