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
 * Pozrikidis (2006), inner ones first, which are Lobatto points on each edge; its modes are
 * Dubiner's. Face f lies opposite corner f.
 */
final class TriangleCell {
  private static final Map<Integer, TriangleCell> SHARED = new ConcurrentHashMap<>();

  final int degree;
  final int size;
  final int inner;

  /** Each node's whole-number barycentric coordinates, and its reference point. */
  final int[][] lattice;

  final double[][] nodes;
  final double[] weights;

  /** By face, its nodes from corner f + 1 to corner f + 2. */
  final int[][] faces = new int[3][];

  /**
   * The value, then the two derivatives, of each nodal polynomial: at the rule's points, and at the
   * nodes.
   */
  final double[][][] atPoints;

  final double[][][] atNodes;

  /** For each point, the list of all nodes. */
  final int[][] everyNode;

  /** Row m takes nodal values to the coefficient of mode m. */
  private final double[][] toModes;

  static TriangleCell of(int degree) {
    return SHARED.computeIfAbsent(degree, TriangleCell::new);
  }

  private TriangleCell(int p) {
    degree = p;
    size = (p + 1) * (p + 2) / 2;
    inner = size - 3 * p;
    lattice =
        IntStream.range(0, (p + 1) * (p + 1))
            .mapToObj(k -> new int[] {p - k % (p + 1) - k / (p + 1), k % (p + 1), k / (p + 1)})
            .filter(index -> index[0] >= 0)
            .sorted(Comparator.comparing(index -> index[0] * index[1] * index[2] == 0))
            .toArray(int[][]::new);
    double[] line = Arrays.stream(Lobatto.of(p).nodes).map(x -> (1 + x) / 2).toArray();
    nodes =
        Arrays.stream(lattice)
            .map(
                index ->
                    IntStream.of(1, 2)
                        .mapToDouble(
                            c ->
                                index[c] == 0
                                    ? 0
                                    : (1
                                            + 3 * line[index[c]]
                                            - line[index[0]]
                                            - line[index[1]]
                                            - line[index[2]])
                                        / 3)
                        .toArray())
            .toArray(double[][]::new);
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
                    Arrays.stream(nodes).map(node -> modes(node)[0]).toArray(double[][]::new)))
            .getData();
    GaussIntegrator gauss = new GaussIntegratorFactory().legendre(p + (p < 4 ? 2 : 1), 0, 1);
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

  private double[][][] tabulate(double[][] points) {
    double[][][] table = new double[3][points.length][size];
    for (int q = 0; q < points.length; q++) {
      double[][] modes = modes(points[q]);
      for (int slot = 0; slot < 3; slot++) {
        for (int m = 0; m < size; m++) {
          Vectors.add(table[slot][q], modes[slot][m], toModes[m]);
        }
      }
    }
    return table;
  }

  /**
   * The modes' values and two derivatives, by rising total degree, scaled to a root mean square of
   * one half.
   */
  private double[][] modes(double[] point) {
    double[][] result = new double[3][size];
    double w = 2 * point[0] + point[1] - 1;
    double s = 1 - point[1];
    double[] before = new double[3];
    double[] legendre = {1, 0, 0};
    for (int i = 0; i <= degree; i++) {
      double[] previous = new double[2];
      double[] jacobi = {1, 0};
      for (int j = 0; i + j <= degree; j++) {
        int m = (i + j) * (i + j + 1) / 2 + j;
        double norm = Math.sqrt((2 * i + 1) * (i + j + 1)) / 2;
        result[0][m] = norm * legendre[0] * jacobi[0];
        result[1][m] = norm * legendre[1] * jacobi[0];
        result[2][m] = norm * (legendre[2] * jacobi[0] + legendre[0] * jacobi[1]);
        double a = 2 * i + 1;
        double c = 2 * j + a;
        double divisor = 2 * (j + 1) * (j + a + 1) * c;
        double slope = (c + 1) * (c + 2) * c / divisor;
        double factor = slope * (2 * point[1] - 1) + (c + 1) * a * a / divisor;
        double back = 2 * j * (j + a) * (c + 2) / divisor;
        double[] next = {
          factor * jacobi[0] - back * previous[0],
          factor * jacobi[1] + 2 * slope * jacobi[0] - back * previous[1]
        };
        previous = jacobi;
        jacobi = next;
      }
      double[] next = {
        ((2 * i + 1) * w * legendre[0] - i * s * s * before[0]) / (i + 1),
        ((2 * i + 1) * (w * legendre[1] + 2 * legendre[0]) - i * s * s * before[1]) / (i + 1),
        ((2 * i + 1) * (w * legendre[2] + legendre[0])
                - i * (s * s * before[2] - 2 * s * before[0]))
            / (i + 1)
      };
      before = legendre;
      legendre = next;
    }
    return result;
  }

  double[] coefficients(double[] nodal) {
    double[] coefficients = new double[size];
    for (int m = 0; m < size; m++) {
      coefficients[m] = Vectors.dot(toModes[m], nodal);
    }
    return coefficients;
  }

  double evaluate(double[] coefficients, double[] reference) {
    return Vectors.dot(modes(reference)[0], coefficients);
  }

  Mesh.Tail tail(double[] nodal) {
    double[] byDegree = new double[degree + 1];
    double[] coefficients = coefficients(nodal);
    for (int total = 0; total <= degree; total++) {
      byDegree[total] =
          Vectors.norm(
              Arrays.copyOfRange(
                  coefficients, total * (total + 1) / 2, (total + 1) * (total + 2) / 2));
    }
    return Mesh.Tail.of(back -> byDegree[degree - back], degree);
  }
}
