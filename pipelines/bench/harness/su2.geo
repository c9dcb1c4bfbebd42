// SU2's triangles round a cylinder or NACA 0012 between x = 0 and 1, for Gmsh. su2.sh sets:
//   aerofoil   1 for the aerofoil, and 0 for the cylinder
//   fineness   what multiplies the cells in each direction

far = 100;
sides = 2*Floor((aerofoil ? 80 : 32)*fineness);
size_at_wall = aerofoil ? 0.008 : 0.04;
size_per_distance = 0.15;

// Anticlockwise from the rear. Equal steps of the angle crowd the aerofoil's points at its edges.
For k In {1:sides}
  turn = 2*Pi*(k - 1)/sides;
  x = 0.5 + 0.5*Cos(turn);
  thickness = 5*0.12*(0.2969*Sqrt(x) - 0.126*x - 0.3516*x^2 + 0.2843*x^3 - 0.1036*x^4);
  y = aerofoil ? (turn < Pi ? thickness : -thickness) : 0.5*Sin(turn);
  // Rounded, or the last bit of a sine would choose between triangles of equal merit.
  Point(k) = {Round(1e12*x)/1e12, Round(1e12*y)/1e12, 0};
EndFor
For k In {1:sides}
  Line(k) = {k, k < sides ? k + 1 : 1};
EndFor
wall[] = {1:sides};
Transfinite Curve{wall[]} = 2;

centre = newp; Point(centre) = {0.5, 0, 0};
behind = newp; Point(behind) = {0.5 + far, 0, 0};
ahead = newp; Point(ahead) = {0.5 - far, 0, 0};
above = newc; Circle(above) = {behind, centre, ahead};
below = newc; Circle(below) = {ahead, centre, behind};

hole = newll; Curve Loop(hole) = {wall[]};
rim = newll; Curve Loop(rim) = {above, below};
Plane Surface(1) = {rim, hole};
Physical Surface("gas") = {1};
Physical Curve("body") = {wall[]};
Physical Curve("farfield") = {above, below};

Field[1] = Distance;
Field[1].CurvesList = {wall[]};
Field[2] = MathEval;
Field[2].F = Sprintf("(%g + %g*F1)/%g", size_at_wall, size_per_distance, fineness);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
