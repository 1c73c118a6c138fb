package org.ecotone.numerics.mesh;

import java.util.Arrays;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** The points, weights and stencils of one triangle of a mesh. */
record TriangleRules(TriangleCell cell, TriangleMap map, PlanarDomain plane) {

  Quadrature atNodes() {
    Quadrature nodes = quadrature(cell.atNodes, new double[cell.size], true);
    nodes.bases()[0] = picking(cell.everyNode[0]);
    return nodes;
  }

  Quadrature face(int face) {
    int[] locals = cell.faces[face];
    double[][][] table =
        Arrays.stream(cell.atNodes)
            .map(
                slot ->
                    Arrays.stream(locals).mapToObj(local -> slot[local]).toArray(double[][]::new))
            .toArray(double[][][]::new);
    Quadrature rule = quadrature(table, new double[locals.length], true);
    rule.bases()[0] = picking(locals);
    Lobatto line = Lobatto.of(cell.degree);
    double[][] normals = new double[locals.length][];
    for (int q = 0; q < locals.length; q++) {
      double[] tangent = new double[2];
      for (int k = 0; k < locals.length; k++) {
        Vectors.add(tangent, line.slopes[q][k], map.offset(cell.nodes[locals[k]]));
      }
      double speed = Vectors.norm(tangent);
      rule.weights()[q] = line.weights[q] * speed * plane.size;
      rule.points()[q] =
          plane.snapped(
              Triangulation.between(
                  map.corners()[(face + 1) % 3],
                  map.corners()[(face + 2) % 3],
                  map.arcs()[face],
                  (1 + line.nodes[q]) / 2));
      normals[q] = new double[] {tangent[1] / speed, -tangent[0] / speed, 0};
    }
    return new Quadrature(rule.weights(), rule.points(), rule.bases(), normals);
  }

  private static BasisValues picking(int[] locals) {
    double[][] ones = new double[locals.length][];
    Arrays.fill(ones, new double[] {1});
    return new BasisValues(
        Arrays.stream(locals).mapToObj(local -> new int[] {local}).toArray(int[][]::new), ones, 1);
  }

  /** The cell is the polynomial image of the reference one through its nodes. */
  Quadrature quadrature(double[][][] table, double[] reference, boolean gradients) {
    double[][] offsets = new double[2][cell.size];
    for (int local = 0; local < cell.size; local++) {
      double[] offset = map.offset(cell.nodes[local]);
      offsets[0][local] = offset[0] * plane.size;
      offsets[1][local] = offset[1] * plane.size;
    }
    int n = reference.length;
    double[] weights = new double[n];
    double[][] points = new double[n][];
    double[][] byX = new double[n][];
    double[][] byY = new double[n][];
    double[] corner = {plane.unscaled(map.corners()[0], 0), plane.unscaled(map.corners()[0], 1)};
    double[] metric = new double[4];
    for (int q = 0; q < n; q++) {
      for (int k = 0; k < 4 && (q == 0 || map.isCurved()); k++) {
        metric[k] =
            map.isCurved()
                ? Vectors.dot(table[1 + k % 2][q], offsets[k / 2])
                : (map.corners()[1 + k % 2][k / 2] - map.corners()[0][k / 2]) * plane.size;
      }
      double determinant = metric[0] * metric[3] - metric[1] * metric[2];
      points[q] =
          new double[] {
            corner[0] + Vectors.dot(table[0][q], offsets[0]),
            corner[1] + Vectors.dot(table[0][q], offsets[1]),
            0
          };
      weights[q] = reference[q] * determinant;
      if (weights[q] < 0) {
        throw Failure.noAnswer(
            null,
            "The shape cannot be meshed near x = "
                + Digits.brief(points[q][0])
                + ", y = "
                + Digits.brief(points[q][1])
                + ", where two borders only just touch.",
            "Make them overlap a little, or move them apart.");
      } else if (gradients) {
        byX[q] = blend(metric[3] / determinant, table[1][q], -metric[2] / determinant, table[2][q]);
        byY[q] = blend(-metric[1] / determinant, table[1][q], metric[0] / determinant, table[2][q]);
      }
    }
    BasisValues values = new BasisValues(cell.everyNode, table[0], 1);
    return new Quadrature(
        weights,
        points,
        gradients
            ? new BasisValues[] {
              values,
              new BasisValues(cell.everyNode, byX, 1),
              new BasisValues(cell.everyNode, byY, 1)
            }
            : new BasisValues[] {values},
        new double[0][]);
  }

  private static double[] blend(double a, double[] x, double b, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = a * x[i] + b * y[i];
    }
    return result;
  }
}
