package org.ecotone.numerics.mesh;

/**
 * The orthogonal polynomials of the reference triangle (Dubiner 1991): products of a scaled
 * Legendre polynomial and a Jacobi polynomial, each by its three-term recurrence, so that nothing
 * is singular at the top corner. They are listed by rising total degree, and each has a root mean
 * square of one half.
 */
record Dubiner(double[] values, double[] byX, double[] byY) {

  /** A value with its two derivatives. */
  private record Jet(double value, double byX, double byY) {}

  /** How many polynomials have a total degree below this one. */
  static int countBelow(int degree) {
    return degree * (degree + 1) / 2;
  }

  /** All up to a total degree, at one point. */
  static Dubiner at(double[] point, int degree) {
    int size = countBelow(degree + 1);
    Dubiner modes = new Dubiner(new double[size], new double[size], new double[size]);
    double w = 2 * point[0] + point[1] - 1;
    double s = 1 - point[1];
    Jet before = new Jet(0, 0, 0);
    Jet legendre = new Jet(1, 0, 0);
    for (int i = 0; i <= degree; i++) {
      modes.fill(i, legendre, point[1], degree);
      Jet next =
          new Jet(
              ((2 * i + 1) * w * legendre.value - i * s * s * before.value) / (i + 1),
              ((2 * i + 1) * (w * legendre.byX + 2 * legendre.value) - i * s * s * before.byX)
                  / (i + 1),
              ((2 * i + 1) * (w * legendre.byY + legendre.value)
                      - i * (s * s * before.byY - 2 * s * before.value))
                  / (i + 1));
      before = legendre;
      legendre = next;
    }
    return modes;
  }

  /** The products of Legendre polynomial i with the Jacobi polynomials of weight (2i + 1, 0). */
  private void fill(int i, Jet legendre, double y, int degree) {
    double previous = 0;
    double previousByY = 0;
    double jacobi = 1;
    double jacobiByY = 0;
    for (int j = 0; i + j <= degree; j++) {
      int m = countBelow(i + j) + j;
      double norm = Math.sqrt((2 * i + 1) * (i + j + 1)) / 2;
      values[m] = norm * legendre.value * jacobi;
      byX[m] = norm * legendre.byX * jacobi;
      byY[m] = norm * (legendre.byY * jacobi + legendre.value * jacobiByY);
      double a = 2 * i + 1;
      double c = 2 * j + a;
      double divisor = 2 * (j + 1) * (j + a + 1) * c;
      double slope = (c + 1) * (c + 2) * c / divisor;
      double factor = slope * (2 * y - 1) + (c + 1) * a * a / divisor;
      double back = 2 * j * (j + a) * (c + 2) / divisor;
      double next = factor * jacobi - back * previous;
      double nextByY = factor * jacobiByY + 2 * slope * jacobi - back * previousByY;
      previous = jacobi;
      previousByY = jacobiByY;
      jacobi = next;
      jacobiByY = nextByY;
    }
  }
}
