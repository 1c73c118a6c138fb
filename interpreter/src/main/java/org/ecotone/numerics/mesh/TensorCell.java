package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The reference interval, square or cube of one degree: its nodes, and the stencils that all cells
 * share.
 */
final class TensorCell {
  private static final Map<List<Integer>, TensorCell> SHARED = new ConcurrentHashMap<>();

  final Lobatto line;
  final int size;

  /** Each local node's index along each axis. */
  final int[][] digits;

  /** The local nodes of the whole cell, then of each face. */
  final int[][] selections;

  /** By selection, then value or axis; with a scale of 1. */
  final BasisValues[][] bases;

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
    selections = new int[1 + 2 * dimension][];
    bases = new BasisValues[selections.length][1 + dimension];
    for (int s = 0; s < selections.length; s++) {
      int face = s - 1;
      selections[s] =
          IntStream.range(0, size)
              .filter(local -> face < 0 || digits[local][face / 2] == (face % 2) * degree)
              .toArray();
      for (int slot = 0; slot <= dimension; slot++) {
        bases[s][slot] = basis(selections[s], slot - 1);
      }
    }
  }

  int stride(int axis) {
    return (int) Math.round(Math.pow(line.degree + 1, axis));
  }

  private BasisValues basis(int[] points, int axis) {
    int[][] nodes = new int[points.length][];
    double[][] weights = new double[points.length][];
    for (int q = 0; q < points.length; q++) {
      int local = points[q];
      if (axis < 0) {
        nodes[q] = new int[] {local};
        weights[q] = new double[] {1};
      } else {
        int stride = stride(axis);
        nodes[q] = new int[line.degree + 1];
        Arrays.setAll(nodes[q], k -> local + (k - digits[local][axis]) * stride);
        weights[q] = line.slopes[digits[local][axis]];
      }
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
    double[] sizes = new double[4];
    for (int start : selections[1 + 2 * axis]) {
      for (int back = 0; back < Math.min(4, p + 1); back++) {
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
