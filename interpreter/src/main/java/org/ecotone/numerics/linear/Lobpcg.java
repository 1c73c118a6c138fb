package org.ecotone.numerics.linear;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The least eigenvalue of A·x = μ·M·x, for a symmetric A on a grid and a positive diagonal M, by
 * the locally optimal preconditioned conjugate gradient method (Knyazev 2001). The Rayleigh
 * quotient never rises, and is never below the eigenvalue.
 */
public final class Lobpcg {
  /** A direction of which less than this share of its square is new would add only rounding. */
  private static final double DEPENDENT = 1e-11;

  /** The iterate, the preconditioned residual and the last step. */
  private static final int BASIS = 3;

  private final FivePointMatrix matrix;
  private final double[] mass;
  private final PaddedGrid grid;
  private final double[] iterate;
  private final double[] correction;
  private final double[] step;
  private final double[] residual;
  private double value;
  private double residualNorm;

  /** The start is overwritten with each iterate. */
  public Lobpcg(FivePointMatrix matrix, double[] mass, double[] start) {
    this.matrix = matrix;
    this.mass = mass;
    grid = matrix.grid();
    iterate = start;
    correction = new double[grid.size()];
    step = new double[grid.size()];
    residual = new double[grid.size()];
    double[] sums =
        grid.sums(
            (from, to) -> {
              matrix.multiply(iterate, residual, from, to);
              double square = 0;
              for (int i = grid.index(0, from), end = grid.index(0, to); i < end; i++) {
                square += mass[i] * iterate[i] * iterate[i];
              }
              return new double[] {
                Vectors.dot(iterate, residual, grid.index(0, from), grid.index(0, to)), square
              };
            });
    value = sums[0] / sums[1];
    move(new double[] {1 / Math.sqrt(sums[1]), 0, 0});
  }

  /** The Rayleigh quotient. */
  public double value() {
    return value;
  }

  /** Some eigenvalue is within this of the quotient. */
  public double residual() {
    return residualNorm;
  }

  /** Takes one step, and gives how far the quotient fell. */
  public double advance(Multigrid preconditioner) {
    preconditioner.apply(residual, correction);
    double[] sums = grid.sums(this::products);
    // A − μM and M on the basis. The iterate has unit size, and the quotient μ.
    double[][] stiffness = {
      {0, sums[0], sums[1]}, {sums[0], sums[2], sums[3]}, {sums[1], sums[3], sums[4]}
    };
    double[][] gram = {
      {1, sums[5], sums[6]}, {sums[5], sums[7], sums[8]}, {sums[6], sums[8], sums[9]}
    };
    double[][] basis = orthonormal(gram);
    double[][] projected = new double[basis.length][basis.length];
    for (int i = 0; i < basis.length; i++) {
      for (int j = 0; j <= i; j++) {
        projected[i][j] = form(stiffness, basis[i], basis[j]);
        projected[j][i] = projected[i][j];
      }
    }
    if (basis.length == 1 || !Double.isFinite(Vectors.peak(sums))) {
      return 0;
    }
    // Eigenvalues come in descending order.
    double[] least =
        new EigenDecomposition(new Array2DRowRealMatrix(projected, false))
            .getEigenvector(basis.length - 1)
            .toArray();
    double[] shares = new double[BASIS];
    for (int i = 0; i < basis.length; i++) {
      Vectors.add(shares, least[0] < 0 ? -least[i] : least[i], basis[i]);
    }
    double fall = -form(stiffness, shares, shares);
    value -= fall;
    move(shares);
    return fall;
  }

  private static double form(double[][] matrix, double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < BASIS; i++) {
      sum += left[i] * Vectors.dot(matrix[i], right);
    }
    return sum;
  }

  /** By Gram-Schmidt, leaving out what is dependent. */
  private static double[][] orthonormal(double[][] gram) {
    List<double[]> basis = new ArrayList<>();
    for (int i = 0; i < BASIS; i++) {
      double[] vector = new double[BASIS];
      vector[i] = 1;
      for (double[] earlier : basis) {
        Vectors.add(vector, -form(gram, earlier, vector), earlier);
      }
      double square = form(gram, vector, vector);
      if (square > DEPENDENT * gram[i][i]) {
        basis.add(Vectors.scaled(1 / Math.sqrt(square), vector));
      }
    }
    return basis.toArray(new double[0][]);
  }

  /** Products with the matrix are made afresh, which costs less than keeping them in memory. */
  private double[] products(int from, int to) {
    double[] x = iterate;
    double[] w = correction;
    double[] p = step;
    double[] r = residual;
    double[] m = mass;
    int first = grid.index(0, from);
    int end = grid.index(0, to);
    double xw = 0;
    double xp = 0;
    double ww = 0;
    double wp = 0;
    double pp = 0;
    for (int i = first; i < end; i++) {
      double weighted = m[i] * w[i];
      xw += weighted * x[i];
      ww += weighted * w[i];
      wp += weighted * p[i];
      weighted = m[i] * p[i];
      xp += weighted * x[i];
      pp += weighted * p[i];
    }
    double withCorrection = Vectors.dot(r, w, first, end);
    double withStep = Vectors.dot(r, p, first, end);
    matrix.multiply(w, r, from, to);
    double waw = Vectors.dot(r, w, first, end) - value * ww;
    double wap = Vectors.dot(r, p, first, end) - value * wp;
    matrix.multiply(p, r, from, to);
    double pap = Vectors.dot(r, p, first, end) - value * pp;
    return new double[] {withCorrection, withStep, waw, wap, pap, xw, xp, ww, wp, pp};
  }

  private void move(double[] shares) {
    double[] x = iterate;
    double[] w = correction;
    double[] p = step;
    double[] r = residual;
    double[] m = mass;
    grid.forBands(
        (from, to) -> {
          double ofIterate = shares[0];
          double ofCorrection = shares[1];
          double ofStep = shares[2];
          for (int i = grid.index(0, from), end = grid.index(0, to); i < end; i++) {
            p[i] = ofCorrection * w[i] + ofStep * p[i];
            x[i] = ofIterate * x[i] + p[i];
          }
        });
    double[] sums =
        grid.sums(
            (from, to) -> {
              matrix.multiply(x, r, from, to);
              double quotient = value;
              double square = 0;
              for (int i = grid.index(0, from), end = grid.index(0, to); i < end; i++) {
                r[i] -= quotient * m[i] * x[i];
                square += m[i] > 0 ? r[i] * r[i] / m[i] : 0;
              }
              return new double[] {square};
            });
    residualNorm = Math.sqrt(sums[0]);
  }
}
