"""Reads a .vtu file with VTK, and prints a table of what VTK's own cells make of it.

read_vtu.py FILE            the time, the cells, their degree, and their length, area or volume
read_vtu.py FILE ARRAY...   x, y, in 3D z, and those arrays, at one point inside each cell
"""
import itertools
import sys

from vtkmodules.vtkCommonCore import reference, vtkMath
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

PIECES = 50  # of a side, for the area
INSIDE = (0.3, 0.85, 0.6)


def evaluate(cell, r, s, t=0):
    """The position and the weights of the cell's points, at parametric coordinates."""
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), (r, s, t), position, weights)
    return position, weights


def volume(cell):
    """Gauss's rule and central differences are both exact for a quadratic map."""
    rule = [(0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18)]
    step, total = 0.1, 0
    for (r, a), (s, b), (t, c) in itertools.product(rule, repeat=3):
        tangents = []
        for d in range(3):
            ends = [evaluate(cell, *(x + h * (k == d) for k, x in enumerate((r, s, t))))[0] for h in (-step, step)]
            tangents.append([(high - low) / (2 * step) for low, high in zip(*ends)])
        total += a * b * c * vtkMath.Determinant3x3(*tangents)
    return total


def size(cell):
    if cell.GetCellDimension() == 3:
        return volume(cell)
    if cell.GetCellDimension() == 1:
        return evaluate(cell, 1, 0)[0][0] - evaluate(cell, 0, 0)[0][0]
    steps = [k / PIECES for k in range(PIECES)]
    path = [p for side in zip(*[((t, 0), (1, t), (1 - t, 1), (0, 1 - t)) for t in steps]) for p in side]
    ring = [evaluate(cell, r, s)[0] for r, s in path]
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:] + ring[:1])) / 2


def sample(grid, index, names):
    cell = grid.GetCell(index)
    position, weights = evaluate(cell, *INSIDE)
    row = position[: max(2, cell.GetCellDimension())]
    for name in names:
        array = grid.GetPointData().GetArray(name)
        if not array:
            row.append(grid.GetCellData().GetArray(name).GetValue(index))
            continue
        for c in range(array.GetNumberOfComponents()):
            row.append(sum(w * array.GetComponent(cell.GetPointId(k), c) for k, w in enumerate(weights)))
    return row


def main(path, *names):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    cells = range(grid.GetNumberOfCells())
    if names:
        for index in cells:
            print(*sample(grid, index, names), sep="\t")
        return
    time = grid.GetFieldData().GetArray("TimeValue").GetValue(0)
    print(time, len(cells), grid.GetCell(0).GetOrder(0), sum(size(grid.GetCell(k)) for k in cells), sep="\t")


main(*sys.argv[1:])
