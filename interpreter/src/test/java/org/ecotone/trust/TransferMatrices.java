package org.ecotone.trust;

import java.util.List;
import java.util.function.DoublePredicate;

/**
 * The growth rate of a rare species on a line of uniform layers. It carries w = u/preference and
 * the leftward flux, which are both continuous, through the exact solution in each layer.
 */
final class TransferMatrices {
  /** A stretch of uniform habitat. */
  record Layer(double width, double diffusion, double preference, double rate) {}

  private TransferMatrices() {}

  /** The whole outward flux at each end is its loss times w; infinite for an absorbing end. */
  static double principalEigenvalue(
      List<Layer> layers, double drift, double leftLoss, double rightLoss) {
    DoublePredicate above = rate -> staysPositive(layers, drift, leftLoss, rightLoss, rate);
    double reach = 1;
    while (above.test(-reach) || !above.test(reach)) {
      reach *= 2;
    }
    return Bisection.boundary(above, -reach, reach);
  }

  /** By Sturm's theorem, this holds exactly for rates above the principal eigenvalue. */
  private static boolean staysPositive(
      List<Layer> layers, double drift, double leftLoss, double rightLoss, double rate) {
    double w = Double.isInfinite(leftLoss) ? 0 : 1;
    double flux = Double.isInfinite(leftLoss) ? 1 : leftLoss;
    for (Layer layer : layers) {
      double tilt = drift / (2 * layer.diffusion());
      double square = tilt * tilt + (rate - layer.rate()) / layer.diffusion();
      double k = Math.sqrt(Math.abs(square));
      // Pieces are too short to hold two zeros, or to overflow.
      int pieces = 1 + (int) (k * layer.width());
      double h = layer.width() / pieces;
      double even = square > 0 ? Math.cosh(k * h) : Math.cos(k * h);
      double odd = k == 0 ? h : (square > 0 ? Math.sinh(k * h) : Math.sin(k * h)) / k;
      for (int i = 0; i < pieces; i++) {
        double next =
            (even + tilt * odd) * w + odd * flux / (layer.diffusion() * layer.preference());
        if (next <= 0) {
          return false;
        }
        flux =
            ((rate - layer.rate()) * layer.preference() * odd * w + (even - tilt * odd) * flux)
                / next;
        w = 1;
      }
    }
    return flux + rightLoss > 0;
  }
}
