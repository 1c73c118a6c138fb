package org.ecotone.numerics.mesh;

import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.failure.DiscretisationFailure;

/**
 * The points, weights and basis of one triangle of a mesh. It is isoparametric: the polynomial
 * image of the reference triangle through its nodes.
 */
record TriangleRules(TriangleCell cell, TriangleMap map, PlanarDomain plane) {

  /** The derivatives of x and y along the reference coordinates r and s. */
  private record Jacobian(double xr, double xs, double yr, double ys) {
    double determinant() {
      return xr * ys - xs * yr;
    }
  }

  Quadrature interior() {
    return quadrature(cell.atPoints, cell.weights, true);
  }

  /** The interior rule without derivatives, which are most of its cost. */
  Quadrature measure() {
    return quadrature(cell.atPoints, cell.weights, false);
  }

  Quadrature atNodes() {
    Quadrature nodes = quadrature(cell.atNodes, new double[cell.size], true);
    nodes.bases()[0] = BasisValues.atNodes(cell.everyNode[0]);
    return nodes;
  }

  Quadrature face(int face) {
    int[] locals = cell.faces[face];
    Quadrature rule = quadrature(cell.atNodes.at(locals), new double[locals.length], true);
    rule.bases()[0] = BasisValues.atNodes(locals);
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

  /** By axis and node, the distance from the first corner. */
  private double[][] offsets() {
    double[][] offsets = new double[2][cell.size];
    for (int local = 0; local < cell.size; local++) {
      double[] offset = map.offset(cell.nodes[local]);
      offsets[0][local] = offset[0] * plane.size;
      offsets[1][local] = offset[1] * plane.size;
    }
    return offsets;
  }

  private Jacobian affineJacobian() {
    double[][] corners = map.corners();
    return new Jacobian(
        (corners[1][0] - corners[0][0]) * plane.size,
        (corners[2][0] - corners[0][0]) * plane.size,
        (corners[1][1] - corners[0][1]) * plane.size,
        (corners[2][1] - corners[0][1]) * plane.size);
  }

  private static Jacobian curvedJacobian(double[] byR, double[] byS, double[][] offsets) {
    return new Jacobian(
        Vectors.dot(byR, offsets[0]),
        Vectors.dot(byS, offsets[0]),
        Vectors.dot(byR, offsets[1]),
        Vectors.dot(byS, offsets[1]));
  }

  private Quadrature quadrature(TriangleCell.Table table, double[] reference, boolean gradients) {
    double[][] offsets = offsets();
    int n = reference.length;
    double[] weights = new double[n];
    double[][] points = new double[n][];
    double[][] byX = new double[n][];
    double[][] byY = new double[n][];
    double[] corner = {plane.unscaled(map.corners()[0], 0), plane.unscaled(map.corners()[0], 1)};
    Jacobian affine = affineJacobian();
    for (int q = 0; q < n; q++) {
      double[] byR = table.byX()[q];
      double[] byS = table.byY()[q];
      Jacobian jacobian = map.isCurved() ? curvedJacobian(byR, byS, offsets) : affine;
      double determinant = jacobian.determinant();
      points[q] =
          new double[] {
            corner[0] + Vectors.dot(table.values()[q], offsets[0]),
            corner[1] + Vectors.dot(table.values()[q], offsets[1]),
            0
          };
      weights[q] = reference[q] * determinant;
      if (weights[q] < 0) {
        throw new DiscretisationFailure.InvertedCell(points[q][0], points[q][1]).failure();
      } else if (gradients) {
        byX[q] = blend(jacobian.ys / determinant, byR, -jacobian.yr / determinant, byS);
        byY[q] = blend(-jacobian.xs / determinant, byR, jacobian.xr / determinant, byS);
      }
    }
    BasisValues values = new BasisValues(cell.everyNode, table.values(), 1);
    BasisValues[] bases =
        gradients
            ? new BasisValues[] {
              values,
              new BasisValues(cell.everyNode, byX, 1),
              new BasisValues(cell.everyNode, byY, 1)
            }
            : new BasisValues[] {values};
    return new Quadrature(weights, points, bases, new double[0][]);
  }

  private static double[] blend(double a, double[] x, double b, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = a * x[i] + b * y[i];
    }
    return result;
  }
}
