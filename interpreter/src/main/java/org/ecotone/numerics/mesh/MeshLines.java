package org.ecotone.numerics.mesh;

import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Shape;

/**
 * The lines in the plane between which a function on a mesh is smooth, edges of its shape included.
 */
final class MeshLines {
  private MeshLines() {}

  /** Those of the whole shape, even where the mesh stands for it by symmetry. */
  static void forEach(Mesh mesh, Consumer<Border> visitor) {
    if (mesh instanceof TriangleMesh) {
      triangles(mesh, visitor);
    } else if (mesh.shape() instanceof Shape.Ball disk) {
      double x = disk.centre().get(0);
      for (int cell = 0; cell < mesh.cellCount(); cell++) {
        double radius = mesh.position(cell, new double[] {1})[0] - x;
        visitor.accept(new Border.Circle(x, disk.centre().get(1), radius));
      }
    } else {
      rectangles(mesh, visitor);
    }
  }

  private static void triangles(Mesh mesh, Consumer<Border> visitor) {
    double[][] corners = {{0, 0}, {1, 0}, {0, 1}};
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int face = 0; face < corners.length; face++) {
        if (mesh.neighbour(cell, face) < cell) {
          double[] from = mesh.position(cell, corners[(face + 1) % 3]);
          double[] to = mesh.position(cell, corners[(face + 2) % 3]);
          visitor.accept(new Border.Segment(from[0], from[1], to[0], to[1]));
        }
      }
    }
    // The chord of a curved face is a needless line, but its ends are where arcs meet the others.
    Stream.concat(
            mesh.shape().pieces().stream()
                .filter(Shape.Ball.class::isInstance)
                .flatMap(disk -> Border.of(disk).stream()),
            mesh.borders().stream())
        .filter(Border.Circle.class::isInstance)
        .distinct()
        .forEach(visitor);
  }

  private static void rectangles(Mesh mesh, Consumer<Border> visitor) {
    Shape.Box box = mesh.shape().bounds().orElseThrow();
    for (int axis = 0; axis < 2; axis++) {
      int across = axis;
      boolean mirrored = mesh.hiddenModes().stream().anyMatch(mode -> mode.isOddAcross(across));
      Set<Double> lines = new TreeSet<>(Set.of(box.low().get(axis)));
      for (int cell = 0; cell < mesh.cellCount(); cell++) {
        lines.add(mesh.position(cell, new double[] {1, 1})[axis]);
      }
      for (double line : lines) {
        visitor.accept(Border.across(box, axis, line));
        if (mirrored) {
          visitor.accept(
              Border.across(box, axis, box.low().get(axis) + box.high().get(axis) - line));
        }
      }
    }
  }
}
