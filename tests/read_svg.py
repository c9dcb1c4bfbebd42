"""Prints the lines that dyma-plot has drawn on a map, as pieces: x0 y0 x1 y1, and the number of
points in the piece's line. The image is taken to cover the unit square.

read_svg.py FILE
"""
import re
import sys
from xml.etree import ElementTree

figure = ElementTree.parse(sys.argv[1])
image = figure.find(".//{*}image")
left, top, width, height = (float(image.get(key)) for key in ("x", "y", "width", "height"))
paths = figure.iterfind(".//{*}g[@id='gnuplot_plot_2a']//{*}path")
lines = []
for command, x, y in re.findall(r"([ML])([\d.]+),([\d.]+)", " ".join(path.get("d") for path in paths)):
    point = (float(x) - left) / width, 1 - (float(y) - top) / height
    if command == "L":
        lines[-1].append(point)
    elif not lines or point != lines[-1][-1]:  # gnuplot breaks long paths
        lines.append([point])
for line in lines:
    for start, end in zip(line, line[1:]):
        print(*start, *end, len(line))
