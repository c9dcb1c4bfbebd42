# Files that a release has stored open, whole, in every later one. tests/released/arch.ini is their
# case: the density is 2 + (x - t)/2, on an area of 2.2 over which x sums to 2.1.

load helpers

STATE=$ROOT/tests/released/state-1.nc

# follows_the_ramp STATE TIME
follows_the_ramp() {
  dyma-table "$1" --at 0.3,0.2 --at 0.5,1.25 --at 1.7,0.9 >points.tsv
  paste <(column x <points.tsv) <(column density <points.tsv) |
    holds "abs(\$2 - (2 + (\$1 - $2)/2)) < 1e-12"
  column velocity_y <points.tsv | holds "abs(\$1 - 0.5) < 1e-12"
  column pressure <points.tsv | holds "abs(\$1 - 3) < 1e-12"
  [[ $(column model <points.tsv | xargs) == '1 1 0' ]]
  dyma-table "$1" | column total_density | holds "abs(\$1 - (2.2*(2 - $2/2) + 2.1/2)) < 1e-12"
}

@test "a state of format 1 holds its exact solution, and is continued" {
  follows_the_ramp "$STATE" 0.01
  dyma-run "$STATE" -d run >summary.tsv
  follows_the_ramp run/final.nc 0.02
  # Its one flag halves the last of its five cells.
  [[ $(column cells <summary.tsv) == 8 && $(column step <summary.tsv) == 4 ]]
}

@test "no variable of format 1 is lost or changed on its way through a tool" {
  dyma-step --steps 0 "$STATE" -o copy.nc
  /usr/bin/python3 - "$STATE" <<'END'
import sys
from configparser import ConfigParser
import numpy as np
from scipy.io import netcdf_file

old, new = (netcdf_file(path, mmap=False) for path in (sys.argv[1], "copy.nc"))
assert old.stage == new.stage == b"marked"
keys = [ConfigParser(interpolation=None) for _ in range(2)]
for parser, dataset in zip(keys, (old, new)):
    parser.read_string(dataset.case.decode())
assert keys[0] == keys[1] and keys[0].sections()
for name, variable in old.variables.items():
    np.testing.assert_allclose(new.variables[name].data, variable.data, rtol=1e-14, err_msg=name)
END
}

# bounds-1.nc is sin(x - t) exp(-t/20) on 11 cells, at t = 0.1.
@test "a state of format 1 keeps its bounds, and they go on" {
  dyma-run "$ROOT/tests/released/bounds-1.nc" --set time.end=0.2 -d run >summary.tsv
  dyma-compare run/final.nc --exact 'u=sin(x - t)*exp(-t/20)' >error.tsv
  paste <(column bound_l2 <summary.tsv) <(column l2 <error.tsv) | holds "\$1 >= \$2 && \$1 < 1"
}

@test "a state of format 2 is continued with its defaults" {
  dyma-run "$ROOT/tests/released/state-2.nc" -d run >summary.tsv
  dyma-compare run/final.nc --exact 'density=2 + (x - t)/2' | column linf | holds "\$1 < 1e-12"
  [[ $(column step <summary.tsv) == 4 && $(column viscous_share <summary.tsv) == 1 ]]
  ncdump -h run/final.nc | grep 'default_stepper = "auto"'
}

@test "a state of format 2 on curved hexahedra is continued" {
  dyma-run "$ROOT/tests/released/state-2-3d.nc" -d run >summary.tsv
  dyma-compare run/final.nc --exact 'density=2 + (x - t)/2' | column linf | holds "\$1 < 1e-12"
  column total_density <summary.tsv | holds "abs(\$1 - (2.2*(2 - 0.02/2) + 2.1/2)) < 1e-12"
}

@test "a history of each format has the exact mass in each of its rows" {
  for format in 1 2; do
    dyma-table "$ROOT/tests/released/history-$format.nc" >rows.tsv
    [[ $(column step <rows.tsv | xargs) == '0 1 2 3 4' ]]
    paste <(column time <rows.tsv) <(column total_density <rows.tsv) |
      holds "abs(\$2 - (2.2*(2 - \$1/2) + 2.1/2)) < 1e-12"
  done
}
