# Checks that each file lib/FOLDER/NAME includes only from its own folder and from those before it
# in the list below, and that the equations know nothing of meshes.

BEGIN {
  count = split("base case mesh meshgen forest equations space limit dg solve estimate adapt " \
                "exact analysis io report run", folders)
  for (k = 1; k <= count; k++) rank[folders[k]] = k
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
  else if (rank[used] > rank[own] || (own == "equations" && used ~ /^(mesh|meshgen|forest)$/))
    complain(own " may not include " quoted[2])
}

END { exit failed }
