package org.ecotone.numerics.mesh;

import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.geometry.Border;
import org.jspecify.annotations.Nullable;

/**
 * The map from the reference triangle to a cell, in scaled coordinates. An arc's bulge is blended
 * in, fading to the other edges (Szabó and Babuška 1991), so the arc itself is mapped exactly.
 */
record TriangleMap(double[][] corners, Border.@Nullable Circle[] arcs) {
  /** This near to an end of an arc there is no bulge, and the blend would be 0/0. */
  private static final double AT_END = 1e-12;

  /** The inverse is found by a chord iteration, which gains at least a bit in each round. */
  private static final int MAX_ROUNDS = 60;

  /** A step this small is the rounding error of a reference point. */
  private static final double CONVERGED = 1e-14;

  /** A reference point this large is far outside the cell, where the iteration may diverge. */
  private static final double FAR_OUTSIDE = 3;

  static TriangleMap of(Triangulation triangulation, int cell) {
    int[] triangle = triangulation.triangles().get(cell);
    Border.@Nullable Circle[] arcs = new Border.Circle[3];
    double[][] corners = new double[3][];
    for (int face = 0; face < 3; face++) {
      corners[face] = triangulation.vertices().get(triangle[face]);
      arcs[face] =
          triangulation.arcs().isEmpty()
              ? null
              : triangulation.arcs().get(Triangulation.key(triangle, face));
    }
    return new TriangleMap(corners, arcs);
  }

  boolean isCurved() {
    return arcs[0] != null || arcs[1] != null || arcs[2] != null;
  }

  /** The image of a reference point, less the first corner. */
  double[] offset(double[] reference) {
    double[] weights = {1 - reference[0] - reference[1], reference[0], reference[1]};
    double[] offset = new double[2];
    for (int d = 0; d < 2; d++) {
      offset[d] =
          weights[1] * (corners[1][d] - corners[0][d])
              + weights[2] * (corners[2][d] - corners[0][d]);
    }
    for (int face = 0; face < 3; face++) {
      int a = (face + 1) % 3;
      int b = (face + 2) % 3;
      double share = (1 + weights[b] - weights[a]) / 2;
      if (arcs[face] != null && Math.abs(share * (1 - share)) > AT_END) {
        double[] bulge =
            Vectors.sum(
                Triangulation.between(corners[a], corners[b], arcs[face], share),
                -1,
                Triangulation.between(corners[a], corners[b], null, share));
        Vectors.add(offset, weights[a] * weights[b] / (share * (1 - share)), bulge);
      }
    }
    return offset;
  }

  double[] at(double[] reference) {
    return Vectors.sum(offset(reference), 1, corners[0]);
  }

  /** The reference point of a point in or near the cell. */
  double[] inverse(double[] point) {
    double[] u = Vectors.sum(corners[1], -1, corners[0]);
    double[] v = Vectors.sum(corners[2], -1, corners[0]);
    double determinant = u[0] * v[1] - u[1] * v[0];
    double[] wanted = Vectors.sum(point, -1, corners[0]);
    double[] reference = new double[2];
    for (int round = 0; round < (isCurved() ? MAX_ROUNDS : 1); round++) {
      double[] miss = round == 0 ? wanted : Vectors.sum(wanted, -1, offset(reference));
      double[] step = {
        (miss[0] * v[1] - miss[1] * v[0]) / determinant,
        (miss[1] * u[0] - miss[0] * u[1]) / determinant
      };
      Vectors.add(reference, 1, step);
      if (Vectors.peak(step) < CONVERGED || Vectors.peak(reference) > FAR_OUTSIDE) {
        break;
      }
    }
    return reference;
  }
}
