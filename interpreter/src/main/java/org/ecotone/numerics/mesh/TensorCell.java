package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The reference interval, square or cube of one degree: its nodes, and the values of its basis,
 * which all cells share.
 */
final class TensorCell {
  /** A {@link Mesh.Tail} reads two pairs of modes. */
  private static final int TAIL_MODES = 4;

  /**
   * The nodes of the whole cell or of a face, as the points of a rule.
   *
   * @param bases the values, then the derivative along each axis, with a scale of 1
   * @param spans by axis, whether the nodes extend along it
   * @param normals by node, on a face
   */
  record NodeSet(int[] nodes, BasisValues[] bases, boolean[] spans, double[][] normals) {}

  /** Static, since these are constants of mathematics: a few degrees, computed on first use. */
  private static final Map<List<Integer>, TensorCell> SHARED = new ConcurrentHashMap<>();

  final Lobatto line;
  final int size;

  /** Each local node's index along each axis. */
  final int[][] digits;

  final NodeSet interior;

  /** The low face and then the high face of each axis. */
  final NodeSet[] faces;

  static TensorCell of(int dimension, int degree) {
    return SHARED.computeIfAbsent(
        List.of(dimension, degree), key -> new TensorCell(dimension, degree));
  }

  private TensorCell(int dimension, int degree) {
    line = Lobatto.of(degree);
    size = stride(dimension);
    digits = new int[size][dimension];
    for (int local = 0; local < size; local++) {
      for (int d = 0; d < dimension; d++) {
        digits[local][d] = local / stride(d) % (degree + 1);
      }
    }
    int[] all = IntStream.range(0, size).toArray();
    boolean[] spans = new boolean[dimension];
    Arrays.fill(spans, true);
    interior = new NodeSet(all, bases(all, dimension), spans, new double[0][]);
    faces = new NodeSet[2 * dimension];
    Arrays.setAll(faces, face -> face(face, dimension));
  }

  private NodeSet face(int face, int dimension) {
    int axis = face / 2;
    int[] nodes =
        IntStream.range(0, size)
            .filter(local -> digits[local][axis] == (face % 2) * line.degree)
            .toArray();
    boolean[] spans = interior.spans().clone();
    spans[axis] = false;
    double[] normal = new double[3];
    normal[axis] = face % 2 == 0 ? -1 : 1;
    double[][] normals = new double[nodes.length][];
    Arrays.fill(normals, normal);
    return new NodeSet(nodes, bases(nodes, dimension), spans, normals);
  }

  private BasisValues[] bases(int[] points, int dimension) {
    BasisValues[] bases = new BasisValues[1 + dimension];
    bases[0] = BasisValues.atNodes(points);
    for (int axis = 0; axis < dimension; axis++) {
      bases[1 + axis] = derivative(points, axis);
    }
    return bases;
  }

  int stride(int axis) {
    return (int) Math.round(Math.pow(line.degree + 1, axis));
  }

  private BasisValues derivative(int[] points, int axis) {
    int[][] nodes = new int[points.length][line.degree + 1];
    double[][] weights = new double[points.length][];
    int stride = stride(axis);
    for (int q = 0; q < points.length; q++) {
      int local = points[q];
      Arrays.setAll(nodes[q], k -> local + (k - digits[local][axis]) * stride);
      weights[q] = line.slopes[digits[local][axis]];
    }
    return new BasisValues(nodes, weights, 1);
  }

  double interpolate(double[] nodal, double[] reference) {
    double[] values = nodal;
    int n = line.degree + 1;
    for (double coordinate : reference) {
      double[] basis = line.basis(coordinate);
      double[] reduced = new double[values.length / n];
      for (int i = 0; i < reduced.length; i++) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
          sum += basis[k] * values[i * n + k];
        }
        reduced[i] = sum;
      }
      values = reduced;
    }
    return values[0];
  }

  Mesh.Tail tail(double[] nodal, int axis) {
    int p = line.degree;
    int stride = stride(axis);
    double[] sizes = new double[TAIL_MODES];
    for (int start : faces[2 * axis].nodes()) {
      for (int back = 0; back < Math.min(TAIL_MODES, p + 1); back++) {
        double coefficient = 0;
        for (int k = 0; k <= p; k++) {
          coefficient += line.modes[p - back][k] * nodal[start + k * stride];
        }
        sizes[back] = Math.max(sizes[back], Math.abs(coefficient));
      }
    }
    return Mesh.Tail.of(back -> sizes[back], p);
  }
}
