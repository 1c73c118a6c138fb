package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.linear.MatrixUtils;
import org.ecotone.numerics.linear.Vectors;

/**
 * The reference triangle (0, 0), (1, 0), (0, 1) of one degree. Its nodes are those of Blyth and
 * Pozrikidis (2006), inner ones first, which are Lobatto points on each edge; its modes are {@link
 * Dubiner}'s. Face f lies opposite corner f. Its rule is Gauss's on a square collapsed to the
 * triangle, which is exact for the product of two polynomials of its degree.
 */
final class TriangleCell {
  /**
   * Below this degree the rule has one more point each way. That is cheap there, and so few points
   * would integrate nonlinear terms poorly.
   */
  private static final int LOW_DEGREE = 4;

  /** By point and node, each nodal polynomial's value and its two derivatives. */
  record Table(double[][] values, double[][] byX, double[][] byY) {
    /** The rows of some of the points. */
    Table at(int[] points) {
      return new Table(rows(values, points), rows(byX, points), rows(byY, points));
    }

    private static double[][] rows(double[][] all, int[] points) {
      return Arrays.stream(points).mapToObj(q -> all[q]).toArray(double[][]::new);
    }
  }

  /** Static, since these are constants of mathematics: a few degrees, computed on first use. */
  private static final Map<Integer, TriangleCell> SHARED = new ConcurrentHashMap<>();

  final int degree;
  final int size;
  final int inner;

  /** Each node's reference point. */
  final double[][] nodes;

  final double[] weights;

  /** By face, its nodes from corner f + 1 to corner f + 2. */
  final int[][] faces = new int[3][];

  /** The basis at the rule's points, and at the nodes. */
  final Table atPoints;

  final Table atNodes;

  /** For each point, the list of all nodes. */
  final int[][] everyNode;

  /** Row m takes nodal values to the coefficient of mode m. */
  private final double[][] toModes;

  static TriangleCell of(int degree) {
    return SHARED.computeIfAbsent(degree, TriangleCell::new);
  }

  private TriangleCell(int p) {
    degree = p;
    size = Dubiner.countBelow(p + 1);
    inner = size - 3 * p;
    // Each node's whole-number barycentric coordinates.
    int[][] lattice =
        IntStream.range(0, (p + 1) * (p + 1))
            .mapToObj(k -> new int[] {p - k % (p + 1) - k / (p + 1), k % (p + 1), k / (p + 1)})
            .filter(index -> index[0] >= 0)
            .sorted(Comparator.comparing(index -> index[0] * index[1] * index[2] == 0))
            .toArray(int[][]::new);
    double[] line = Arrays.stream(Lobatto.of(p).nodes).map(x -> (1 + x) / 2).toArray();
    nodes = Arrays.stream(lattice).map(index -> node(index, line)).toArray(double[][]::new);
    Arrays.setAll(
        faces,
        f ->
            IntStream.range(0, size)
                .filter(n -> lattice[n][f] == 0)
                .boxed()
                .sorted(Comparator.comparingInt(n -> lattice[n][(f + 2) % 3]))
                .mapToInt(n -> n)
                .toArray());
    toModes =
        MatrixUtils.inverse(
                MatrixUtils.createRealMatrix(
                    Arrays.stream(nodes)
                        .map(node -> Dubiner.at(node, p).values())
                        .toArray(double[][]::new)))
            .getData();
    GaussIntegrator gauss =
        new GaussIntegratorFactory().legendre(p + (p < LOW_DEGREE ? 2 : 1), 0, 1);
    int n = gauss.getNumberOfPoints();
    weights =
        IntStream.range(0, n * n)
            .mapToDouble(
                q -> gauss.getWeight(q % n) * gauss.getWeight(q / n) * (1 - gauss.getPoint(q / n)))
            .toArray();
    atPoints =
        tabulate(
            IntStream.range(0, n * n)
                .mapToObj(
                    q ->
                        new double[] {
                          gauss.getPoint(q % n) * (1 - gauss.getPoint(q / n)), gauss.getPoint(q / n)
                        })
                .toArray(double[][]::new));
    atNodes = tabulate(nodes);
    everyNode = new int[Math.max(size, weights.length)][];
    Arrays.fill(everyNode, IntStream.range(0, size).toArray());
  }

  /** Blyth and Pozrikidis's formula, from the Lobatto points of [0, 1]. */
  private static double[] node(int[] index, double[] line) {
    double[] point = new double[2];
    for (int c = 1; c <= 2; c++) {
      point[c - 1] =
          index[c] == 0
              ? 0
              : (1 + 3 * line[index[c]] - line[index[0]] - line[index[1]] - line[index[2]]) / 3;
    }
    return point;
  }

  private Table tabulate(double[][] points) {
    int count = points.length;
    Table table =
        new Table(new double[count][size], new double[count][size], new double[count][size]);
    for (int q = 0; q < count; q++) {
      Dubiner modes = Dubiner.at(points[q], degree);
      for (int m = 0; m < size; m++) {
        Vectors.add(table.values[q], modes.values()[m], toModes[m]);
        Vectors.add(table.byX[q], modes.byX()[m], toModes[m]);
        Vectors.add(table.byY[q], modes.byY()[m], toModes[m]);
      }
    }
    return table;
  }

  double[] coefficients(double[] nodal) {
    double[] coefficients = new double[size];
    for (int m = 0; m < size; m++) {
      coefficients[m] = Vectors.dot(toModes[m], nodal);
    }
    return coefficients;
  }

  double evaluate(double[] coefficients, double[] reference) {
    return Vectors.dot(Dubiner.at(reference, degree).values(), coefficients);
  }

  Mesh.Tail tail(double[] nodal) {
    double[] byDegree = new double[degree + 1];
    double[] coefficients = coefficients(nodal);
    for (int total = 0; total <= degree; total++) {
      byDegree[total] =
          Vectors.norm(
              Arrays.copyOfRange(
                  coefficients, Dubiner.countBelow(total), Dubiner.countBelow(total + 1)));
    }
    return Mesh.Tail.of(back -> byDegree[degree - back], degree);
  }
}
