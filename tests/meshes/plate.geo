// A 2 by 1 plate with a hole of radius 1/4: triangles round the hole, and clockwise
// quadrilaterals beside them. Its meshes were made by Gmsh 4.8:
//   gmsh -2 -order 2 -format msh22 -save_parametric -bin plate.geo -o plate-22-binary.msh
// and likewise with msh41, and without -bin.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
Point(7) = {0.5, 0.5, 0};
Point(8) = {0.75, 0.5, 0}; Point(9) = {0.5, 0.75, 0};
Point(10) = {0.25, 0.5, 0}; Point(11) = {0.5, 0.25, 0};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 5};
For k In {8:11}
  Circle(k) = {k, 7, 8 + (k - 7) % 4};
EndFor
Transfinite Curve{1:11} = 3;
Curve Loop(1) = {1, 7, 5, 6}; Curve Loop(2) = {8:11}; Plane Surface(1) = {1, 2};
Curve Loop(3) = {7, -4, -3, -2}; Plane Surface(2) = {3};
Transfinite Surface{2}; Recombine Surface{2};
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMin = 1;

Physical Curve("Way in", 10) = {6};
Physical Curve("way out", 20) = {-3};
Physical Curve(30) = {1, 2};
Physical Curve("hole #1", 40) = {8:11};
Physical Curve("ends", 50) = {3, 6};
Physical Curve("seam", 60) = {7};
Physical Surface("fluid", 10) = {1, 2};
Physical Surface("right half", 70) = {2};
