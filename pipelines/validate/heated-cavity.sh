# shellcheck shell=bash
# The mean Nusselt number of a cavity that is heated from one side, against de Vahl Davis (1983).

# nusselt WALL: the heat that enters the wall, over that of conduction across 10 K. The rows are the
# three Gauss points of each of its equal faces, so the first and the last add up to its length.
nusselt() {
  dyma-table run/final.nc --boundary "$1" | curve distance heat_flux | awk -v OFMT=%.17g '
    NR == 1 { first = $1 }
    { sum += $2*(NR % 3 == 2 ? 8 : 5)/6; side = first + $1 }
    END { conductivity = 1.81e-5*3.5*287.05/0.71; print sum/NR*side/(conductivity*10) }'
}

# heated RAYLEIGH NUSSELT
heated() {
  settle heated-cavity.ini constants.rayleigh="$1"
  near "Ra $1: Nusselt number of the cold wall" "$(nusselt right)" "$2" "$2" 0.01
  near "Ra $1: Nusselt number of the hot wall" "$(calculate "-($(nusselt left))")" "$2" "$2" 0.01
  picture "temperature-$1" --field temperature
}

heated 1e3 1.118
heated 1e4 2.243
heated 1e5 4.519
