package org.ecotone.numerics.mesh;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Shape;

/** A function on finite elements, as the polynomials between the lines of its mesh. */
public record ElementPieces(ElementFunction function) implements PiecewiseSmooth {
  @Override
  public List<Lattice> lattices() {
    return List.of();
  }

  @Override
  public int degree() {
    return function.mesh().degree();
  }

  @Override
  public double widthAt(double[] point) {
    Mesh mesh = function.mesh();
    int element = mesh.cellAt(point);
    return Math.min(mesh.width(element, 0), mesh.width(element, mesh.directions() - 1));
  }

  /** It keeps the polynomial of the last cell, which a run of nearby points is likely to share. */
  @Override
  public ToDoubleFunction<double[]> reader() {
    Mesh mesh = function.mesh();
    return new ToDoubleFunction<>() {
      private int cell = Mesh.NO_CELL;
      private ToDoubleFunction<double[]> polynomial = reference -> 0;

      @Override
      public double applyAsDouble(double[] point) {
        int found = mesh.cellAt(point, cell);
        if (found != cell) {
          cell = found;
          polynomial =
              function.covers(cell) ? mesh.interpolant(function.values()[cell]) : reference -> 0;
        }
        return polynomial.applyAsDouble(mesh.referenceOf(cell, point));
      }
    };
  }

  /** Those of the whole shape, even where the mesh stands for it by symmetry. */
  @Override
  public void forEachBorder(Consumer<Border> visitor) {
    Mesh mesh = function.mesh();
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
