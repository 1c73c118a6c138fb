package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.atan;
import static java.lang.Math.cos;
import static java.lang.Math.cosh;
import static java.lang.Math.exp;
import static java.lang.Math.max;
import static java.lang.Math.min;
import static java.lang.Math.pow;
import static java.lang.Math.tanh;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** An even feature of about unit height and width, in one of the ways that people spell it. */
record Bump(String formula, DoubleUnaryOperator shape, boolean smooth, boolean heavyTailed) {
  private static final List<Bump> SPELLINGS =
      List.of(
          new Bump("exp(-z^2)", z -> exp(-z * z), true, false),
          new Bump("2^(-z^4)", z -> pow(2, -z * z * z * z), true, false),
          new Bump("1 - tanh(z)^2", z -> pow(cosh(z), -2), true, false),
          new Bump("1/cosh(z)", z -> 1 / cosh(z), true, false),
          new Bump(
              "(tanh(4*(z + 1)) - tanh(4*(z - 1)))/2",
              z -> (tanh(4 * (z + 1)) - tanh(4 * (z - 1))) / 2,
              true,
              false),
          new Bump("1/(1 + exp(3*(z^2 - 1)))", z -> 1 / (1 + exp(3 * (z * z - 1))), true, false),
          new Bump("1/(1 + z^2)", z -> 1 / (1 + z * z), true, true),
          new Bump("1/(1 + z^8)", z -> 1 / (1 + pow(z, 8)), true, true),
          new Bump("(1 + z^2)^(-1.5)", z -> pow(1 + z * z, -1.5), true, true),
          new Bump(
              "(atan(3*(z + 1)) - atan(3*(z - 1)))/pi",
              z -> (atan(3 * (z + 1)) - atan(3 * (z - 1))) / PI,
              true,
              true),
          new Bump("exp(-abs(z))", z -> exp(-abs(z)), false, false),
          new Bump("max(0, 1 - abs(z))", z -> max(0, 1 - abs(z)), false, false),
          new Bump("1 - min(1, z^2)", z -> 1 - min(1, z * z), false, false),
          new Bump("if abs(z) < 1 then 1 else 0", z -> abs(z) < 1 ? 1 : 0, false, false),
          new Bump("if -1 < z < 1 then 1 else 0", z -> abs(z) < 1 ? 1 : 0, false, false),
          new Bump("if z^2 > 1 then 0 else 1", z -> abs(z) < 1 ? 1 : 0, false, false));

  /** Declares {@code bump(z)}, with a single peak within {@code reach} widths of its centre. */
  static Bump declare(Draw draw, double reach) {
    Bump bump = SPELLINGS.get(draw.whole(0, SPELLINGS.size() - 1));
    if (reach < 400 && draw.chance(0.15)) {
      int stretch = 4 + (int) (reach / 2.5);
      int power = 2 * stretch * stretch;
      bump =
          new Bump(
              "sin(pi/2 + z/" + stretch + ")^" + power,
              z -> pow(cos(z / stretch), power),
              true,
              false);
    }
    draw.model("let bump(z) = %s", bump.formula);
    return bump;
  }

  double at(double z) {
    return shape.applyAsDouble(z);
  }

  /** Breaks from one end to the other that hold every kink, and widen away from the centre. */
  static double[] breaks(double from, double to, double centre, double width) {
    DoubleStream.Builder places = DoubleStream.builder().add(centre);
    for (double z = 0.25; z * width < to - from; z = z < 2 ? z + 0.25 : 1.5 * z) {
      places.add(centre - z * width).add(centre + z * width);
    }
    double gap = 1e-3 * width;
    DoubleStream inner = places.build().filter(p -> from + gap < p && p < to - gap);
    return DoubleStream.concat(inner, DoubleStream.of(from, to)).sorted().toArray();
  }
}
