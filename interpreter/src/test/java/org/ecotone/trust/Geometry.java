package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.acos;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** Sizes and principal eigenvalues of shapes in the plane and in space. */
final class Geometry {
  private Geometry() {}

  /** Thin rings, and pieces of one outline. */
  static void shapes(Draw d) {
    double area = d.km * d.km;
    double gap = d.logUniform("gap", 0.003, 0.2);
    double islet = d.uniform("islet", 0.1, 0.5);
    double small = d.uniform("b", 0.3, 0.9);
    double apart = d.uniform("c", 1.05 - small, 0.95 + small);
    d.model(
        """
        let big = disk(km)
        let small = shift(disk(b*km), c*km, 0)
        let both = big or small
        patch west = both and not small
        patch east = both and not big
        patch atoll = (big and not disk((1 - gap)*km)) or disk(islet*km)
        patch frame = square(km) and not shift(square((1 - 2*gap)*km), gap*km, gap*km)
        """);
    // The half-angles of the two arcs that bound the lens.
    double wide = acos((apart * apart + 1 - small * small) / (2 * apart));
    double narrow = acos((apart * apart + small * small - 1) / (2 * apart * small));
    double lens = wide + small * small * narrow - apart * sin(wide);
    d.ask("area(west)", Estimate.rounded(PI - lens, 10), area);
    d.ask("area(east)", Estimate.rounded(PI * small * small - lens, 10), area);
    d.ask("area(atoll)", Estimate.rounded(PI * (gap * (2 - gap) + islet * islet), PI), area);
    switch (d.whole(0, 2)) {
      case 0 -> d.ask("perimeter(atoll)", 2 * PI * (2 - gap + islet), d.km);
      case 1 ->
          d.ask("perimeter(west)", Estimate.rounded(2 * (PI - wide + small * narrow), 20), d.km);
      default -> d.ask("area(frame)", Estimate.rounded(4 * gap * (1 - gap), 1), area);
    }
  }

  /** A ring with a lethal outer edge, perhaps away from the origin. */
  static void ring(Draw d) {
    double gap = d.logUniform("gap", 0.02, 0.5);
    double rate = d.uniform("r", 1.2 * pow(PI / gap, 2), 2 * pow(PI / gap, 2));
    boolean fenced = d.chance(0.3);
    d.param("x0", d.pick(0, 0, 3));
    d.noTighterThanDefault();
    d.model(
        """
        patch ring = shift(disk(km) and not disk((1 - gap)*km), x0*km, 0)
        species u { diffusion km^2/yr; growth u*(r - u/K)/yr; initial K; boundary absorbing%s }
        """,
        fenced ? "; boundary reflecting where (x/km - x0)^2 + (y/km)^2 < (1 - gap/2)^2" : "");
    double lethal = Double.POSITIVE_INFINITY;
    FiniteVolumes.Habitat habitat =
        new FiniteVolumes.Habitat(
            2, r -> FiniteVolumes.Medium.logistic(rate), fenced ? 0 : lethal, lethal);
    IntFunction<double[]> solve =
        k -> new double[] {new FiniteVolumes(habitat, 16 * k, 1 - gap, 1).principalEigenvalue()};
    d.ask("invasion(u)", Richardson.romberg(5, solve)[0], 1 / d.yr);
  }

  /** A shape and its edge rule, with the least eigenvalue of minus the Laplacian. */
  private record Drum(String shape, String edge, double eigenvalue) {}

  static void eigenvalue(Draw d) {
    double b = d.uniform("b", 0.4, 3);
    double leak = d.logUniform("k", 0.2, 20);
    DoubleUnaryOperator leaky =
        width ->
            -TransferMatrices.principalEigenvalue(
                List.of(new TransferMatrices.Layer(width, 1, 1, 0)), 0, leak, leak);
    double sides = leaky.applyAsDouble(1) + leaky.applyAsDouble(b);
    double rim =
        Bisection.root(
            z -> z * Bessel.value(1, z) - leak * Bessel.value(0, z), 0, Bessel.firstZero(0));
    Drum drum =
        d.pick(
            new Drum("rectangle(1, b)", "robin(k/km)", sides),
            new Drum("box(1, b, 1)", "leaky(k*km/yr)", sides + leaky.applyAsDouble(1)),
            new Drum(
                "polygon((0, 0), (0.6, 0.8), (0.6 - 0.8*b, 0.8 + 0.6*b), (-0.8*b, 0.6*b))",
                "robin(k/km)",
                sides),
            new Drum("polygon((0, 0), (1, 0), (0.5, sqrt(3)/2))", "absorbing", 16 * PI * PI / 3),
            new Drum("polygon((0, 0), (1, 0), (0, 1))", "absorbing", 5 * PI * PI),
            new Drum("disk(1) and square(1)", "absorbing", pow(Bessel.firstZero(2), 2)),
            new Drum(
                "disk(1) and shift(square(2), -1, 0)", "absorbing", pow(Bessel.firstZero(1), 2)),
            new Drum("shift(disk(1), b, 2)", "robin(k/km)", rim * rim),
            new Drum("ball(1)", "absorbing", PI * PI));
    double rate = d.uniform("r", 0.5 * drum.eigenvalue(), 3 * drum.eigenvalue());
    d.param("S", 1);
    d.model(
        """
        patch land = scale(%s, S*km)
        species u { diffusion km^2/yr; growth u*(r - u/K)/yr; boundary %s; initial K }
        """,
        drum.shape(), drum.edge());
    d.ask("invasion(u)", Estimate.rounded(rate - drum.eigenvalue(), 20 * rate), 1 / d.yr);
    if (drum.edge().equals("absorbing")) {
      d.ask("critical(u for S in 0.2..5)", sqrt(drum.eigenvalue() / rate), 1);
    }
  }
}
