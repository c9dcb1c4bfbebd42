# Checks that each file lib/FOLDER/NAME includes only from its own folder and from those before it
# in the list below, and that the equations know nothing of meshes. The other folders see only the
# interface of the equations, and name no system and none of its quantities.

BEGIN {
  count = split("base linear case mesh draft meshfile aerofoil meshgen " \
                "forest equations space state dg limit scheme " \
                "newton time steady estimate adapt exact analysis kernels check simulation columns io " \
                "report run converge", folders)
  for (k = 1; k <= count; k++) rank[folders[k]] = k
  interface = "^equations/(equations|physics|systems|quantities|numerical_flux|diffusive_flux)[.]h$"
}

function complain(message) {
  print FILENAME ":" FNR ": " message >"/dev/stderr"
  failed = 1
}

FNR == 1 {
  depth = split(FILENAME, path, "/")
  own = path[depth - 1]
  if (!(own in rank)) complain("the folder " own " has no place in pipelines/testing/layers.awk")
}

/^ *# *include *"/ && own in rank {
  split($0, quoted, "\"")
  split(quoted[2], path, "/")
  used = path[1]
  if (!(used in rank))
    complain("name the header by its folder, as in \"base/error.h\"")
  else if (rank[used] > rank[own] || (own == "equations" && used ~ /^(mesh.*|draft|aerofoil|forest)$/))
    complain(own " may not include " quoted[2])
  else if (used == "equations" && own != used && quoted[2] !~ interface)
    complain(quoted[2] " is not part of the interface of the equations")
}

own != "equations" && /equations->name *[=!]=|strcmp.*(equations->name|model[.]equations)|->constant\[[A-Z]/ ||
    own != "equations" && /"(advection|burgers|isothermal|nsf|euler|shallow_water|density|energy|pressure|temperature|height)"/ {
  complain("only lib/equations may know which system it has")
}

END { exit failed }
