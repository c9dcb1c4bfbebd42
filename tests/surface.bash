# What the tests of boundaries and forces share.

# first CASE [KEY=VALUE...]: prints the first state.
first() {
  local assignments=("${@:2}")
  dyma-mesh "$1" "${assignments[@]/#/--set=}" | dyma-init
}

# columns NAME...: those columns of the table on standard input, side by side.
columns() {
  local table name
  table=$(cat)
  for name; do column "$name" <<<"$table" >"$name.column"; done
  paste "${@/%/.column}"
}

# height_of TEXT FIGURE.svg: where that text stands, which grows upwards.
height_of() {
  grep -B1 -m1 ">$1<" "$2" | sed -n 's/.*translate([^,]*,\([^)]*\)).*/-\1/p'
}
