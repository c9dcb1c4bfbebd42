# Writes a Gmsh mesh of the square from -5 to 5, with `cells` curved cells to a side.

function node(i, j) { return 1 + i + points * j }

BEGIN {
  HALF_WIDTH = 5; BEND = 0.2; WAVE_NUMBER = atan2(0, -1) / HALF_WIDTH
  NINE_NODE_QUADRANGLE = 10
  OFMT = "%.17g"
  points = 2 * cells + 1
  print "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" points * points
  for (j = 0; j < points; j++)
    for (i = 0; i < points; i++) {
      x = HALF_WIDTH * (i / cells - 1); y = HALF_WIDTH * (j / cells - 1)
      shift = BEND * sin(WAVE_NUMBER * x) * sin(WAVE_NUMBER * y)
      print node(i, j), x + shift, y + shift, 0
    }
  print "$EndNodes\n$Elements\n" cells * cells
  for (j = 0; j < 2 * cells; j += 2)
    for (i = 0; i < 2 * cells; i += 2)
      print ++element, NINE_NODE_QUADRANGLE, 2, 1, 1,
        node(i, j), node(i + 2, j), node(i + 2, j + 2), node(i, j + 2),
        node(i + 1, j), node(i + 2, j + 1), node(i + 1, j + 2), node(i, j + 1), node(i + 1, j + 1)
  print "$EndElements"
}
