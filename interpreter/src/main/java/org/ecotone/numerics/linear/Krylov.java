package org.ecotone.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Arnoldi's process, and the two methods built on it: Ritz values and GMRES (Saad 2003, chapter 6).
 * Modified Gram-Schmidt, repeated after cancellation, keeps the basis orthonormal to rounding. Each
 * result comes with its residual, and the caller judges whether that is small enough.
 */
public final class Krylov {
  /** A vector that orthogonalisation shrinks to this share is rounding: the space is invariant. */
  private static final double BREAKDOWN = 1e-13;

  /**
   * A vector that shrinks below this share has lost a digit to cancellation, and is orthogonalised
   * again (Daniel, Gragg, Kaufman and Stewart 1976).
   */
  private static final double CANCELLATION = 0.1;

  /**
   * An approximate eigenvalue, the norm of its residual, and the real and imaginary parts of its
   * vector in Arnoldi's basis.
   */
  public record Ritz(Complex value, double residual, double[] real, double[] imaginary) {}

  private final UnaryOperator<double[]> operator;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> hessenberg = new ArrayList<>();
  private boolean exhausted;

  /** The operator must not change its argument. */
  public Krylov(UnaryOperator<double[]> operator, double[] start) {
    this.operator = operator;
    double norm = Vectors.norm(start);
    basis.add(Vectors.scaled(1 / norm, start));
    exhausted = !(norm > 0 && Double.isFinite(norm));
  }

  /** Whether the space is invariant, so that all its Ritz values are exact. */
  public boolean isExhausted() {
    return exhausted;
  }

  public int steps() {
    return hessenberg.size();
  }

  public void growTo(int steps) {
    while (!exhausted && steps() < steps) {
      int k = steps();
      double[] next = operator.apply(basis.get(k));
      double before = Vectors.norm(next);
      double[] column = new double[k + 2];
      orthogonalise(next, column);
      if (Vectors.norm(next) < CANCELLATION * before) {
        orthogonalise(next, column);
      }
      column[k + 1] = Vectors.norm(next);
      hessenberg.add(column);
      exhausted = !(column[k + 1] > BREAKDOWN * before) || k + 1 == next.length;
      basis.add(Vectors.scaled(1 / column[k + 1], next));
    }
  }

  private void orthogonalise(double[] vector, double[] column) {
    for (int i = 0; i < basis.size(); i++) {
      double share = Vectors.dot(basis.get(i), vector);
      column[i] += share;
      Vectors.add(vector, -share, basis.get(i));
    }
  }

  /** The Ritz pairs, one of each conjugate pair. */
  public List<Ritz> ritz() {
    for (int m = steps(); m > 0; m--) {
      try {
        return ritz(m);
      } catch (MaxCountExceededException | MathArithmeticException e) {
        // The QR iteration can stall on one matrix; its leading submatrix is nearly as good.
      }
    }
    return List.of();
  }

  private List<Ritz> ritz(int m) {
    double size = hessenberg.stream().mapToDouble(Vectors::peak).max().orElse(0);
    if (!(size > 0 && Double.isFinite(size))) {
      return List.of();
    }
    double[][] h = new double[m][m];
    for (int j = 0; j < m; j++) {
      for (int i = 0; i < Math.min(m, j + 2); i++) {
        h[i][j] = hessenberg.get(j)[i] / size;
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(h, false));
    List<Ritz> pairs = new ArrayList<>();
    for (int i = 0; i < m; i++) {
      double imaginary = eigen.getImagEigenvalue(i);
      if (imaginary >= 0) {
        double[] re = eigen.getEigenvector(i).toArray();
        double[] im =
            imaginary > 0 && i + 1 < m ? eigen.getEigenvector(i + 1).toArray() : new double[m];
        double norm = Math.hypot(Vectors.norm(re), Vectors.norm(im));
        double residual =
            exhausted && m == steps()
                ? 0
                : hessenberg.get(m - 1)[m] * Math.hypot(re[m - 1], im[m - 1]) / norm;
        pairs.add(
            new Ritz(
                new Complex(size * eigen.getRealEigenvalue(i), size * imaginary),
                residual,
                Vectors.scaled(1 / norm, re),
                Vectors.scaled(1 / norm, im)));
      }
    }
    return pairs;
  }

  /** The vector with these coordinates in Arnoldi's basis. */
  public double[] combine(double[] coordinates) {
    double[] result = new double[basis.get(0).length];
    for (int i = 0; i < coordinates.length; i++) {
      Vectors.add(result, coordinates[i], basis.get(i));
    }
    return result;
  }

  /** An approximate solution, and its residual relative to the right-hand side. */
  public record Solved(double[] x, double residual) {}

  /** Solves to a relative residual, or as well as {@code maxSteps} allow. */
  public static Solved gmres(
      UnaryOperator<double[]> operator, double[] b, double tolerance, int maxSteps) {
    Krylov krylov = new Krylov(operator, b);
    double[] cosines = new double[maxSteps];
    double[] sines = new double[maxSteps];
    double[] g = new double[maxSteps + 1];
    g[0] = Vectors.norm(b);
    double first = g[0];
    double goal = tolerance * first;
    int m = 0;
    while (m < maxSteps && !krylov.exhausted && Math.abs(g[m]) > goal) {
      krylov.growTo(m + 1);
      double[] column = krylov.hessenberg.get(m);
      for (int i = 0; i < m; i++) {
        double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
        column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
        column[i] = upper;
      }
      double length = Math.hypot(column[m], column[m + 1]);
      cosines[m] = column[m] / length;
      sines[m] = column[m + 1] / length;
      column[m] = length;
      g[m + 1] = -sines[m] * g[m];
      g[m] *= cosines[m];
      m++;
    }
    double[] y = Arrays.copyOf(g, m);
    for (int j = m - 1; j >= 0; j--) {
      y[j] /= krylov.hessenberg.get(j)[j];
      Vectors.add(y, -y[j], krylov.hessenberg.get(j), 0, j);
    }
    return new Solved(
        m == 0 ? b.clone() : krylov.combine(y), first == 0 ? 0 : Math.abs(g[m]) / first);
  }
}
