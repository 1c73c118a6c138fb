package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.cos;
import static java.lang.Math.cosh;
import static java.lang.Math.exp;
import static java.lang.Math.hypot;
import static java.lang.Math.log;
import static java.lang.Math.max;
import static java.lang.Math.sin;
import static java.lang.Math.sinh;
import static java.lang.Math.sqrt;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Models whose flux has a closed form. */
final class Fluxes {
  private Fluxes() {}

  /**
   * An even supply between lethal ends. Whatever the law of movement, the flux is x − x0, where the
   * watershed x0 is the mean of x weighted by the resistance.
   */
  static void watershed(Draw d) {
    double a = d.uniform("a", 0.2, 4);
    double place = d.uniform("x1", 0, 1);
    double drifting = 1 / a - 1 / (exp(a) - 1);
    double graded = 1 / log(1 + a) - 1 / a;
    record Law(String lines, double watershed) {}
    Law law =
        d.pick(
            new Law("diffusion km^2/yr; drift a*km/yr", drifting),
            new Law("diffusion km^2/yr; taxis a*km/yr toward x", drifting),
            new Law("diffusion km^2/yr; preference exp(a*x/km)", drifting),
            new Law("diffusion (1 + a*x/km)*km^2/yr", graded),
            new Law("diffusion (1 + a*x/km)*km^2/yr as ecological", 0.5),
            new Law("diffusion (1 + a*u/K)*km^2/yr", 0.5),
            new Law("diffusion (1 + a*u/K)*km^2/yr as ecological", 0.5),
            new Law("diffusion (if x < km/2 then 1 else a)*km^2/yr", (1 + 3 / a) / (4 + 4 / a)));
    d.model(
        """
        patch strip = interval(km)
        species u { %s; growth K/yr; boundary absorbing; initial K }
        """,
        law.lines());
    double x0 = law.watershed();
    double unit = d.density * d.km / d.yr;
    Redraw.unless(abs(place - x0) > 0.01);
    d.ask("flux(u) with x = x1*km", abs(place - x0), unit);
    d.ask("mean(flux(u))", (x0 * x0 + (1 - x0) * (1 - x0)) / 2, unit);
    d.ask("peak(flux(u))", max(x0, 1 - x0), unit);
    d.ask("lowest(flux(u))", 0, unit);
    d.ask("mean(if flux(u) < 0.1*K*km/yr then 1 else 0)", 0.2, 1);
  }

  /** A decaying ripple, whose flux changes sign between the nodes, with or without a mirror. */
  static void ripple(Draw d) {
    int waves = d.whole("m", 1, 5);
    double end = d.uniform("x2", 0.55, 0.95);
    double time = d.uniform("t1", 0.1, 2);
    double place = d.uniform("x1", 0.02, 0.98);
    double k = waves * PI;
    d.noTighterThanDefault();
    d.model(
        """
        patch strip = interval(km)
        species u { diffusion km^2/yr/(m*pi)^2; boundary reflecting; initial K*(1 + cos(m*pi*x/km)) }
        """);
    double height = exp(-time) / k;
    double unit = d.density * d.km / d.yr;
    double whole = Math.floor(waves * end);
    Redraw.unless(abs(sin(k * place)) > 0.05);
    d.ask("flux(u) with x = x1*km, t = t1*yr", height * abs(sin(k * place)), unit);
    d.ask("peak(flux(u)) with t = t1*yr", height, unit);
    d.ask(
        "total(flux(u) in x < x2*km) with t = t1*yr",
        height * (2 * whole + 1 - cos(k * end - whole * PI)) / k,
        unit * d.km);
  }

  /** Supply and loss in a ball with a lethal edge, or an even supply in one with radial taxis. */
  static void ball(Draw d) {
    double k = d.uniform("k", 0.5, 6);
    double x = d.uniform("x1", -0.55, 0.55);
    double y = d.uniform("y1", 0.1, 0.55);
    double r = hypot(x, y);
    boolean drawn = d.chance(0.5);
    d.model(
        """
        patch cell = ball(km)
        species u { diffusion km^2/yr; growth K/yr; %s; boundary absorbing; initial K }
        """,
        drawn ? "taxis k/yr toward -(x^2 + y^2 + z^2)/2" : "mortality k^2/yr");
    DoubleUnaryOperator flux =
        s -> drawn ? s / 3 : (k * s * cosh(k * s) - sinh(k * s)) / (k * k * s * s * sinh(k));
    double unit = d.density * d.km / d.yr;
    d.ask("flux(u) with x = x1*km, y = 0, z = y1*km", flux.applyAsDouble(r), unit);
    d.ask("peak(flux(u))", flux.applyAsDouble(1), unit);
    d.ask("mean(flux(u))", Quadrature.integral(s -> 3 * s * s * flux.applyAsDouble(s), 0, 1), unit);
  }

  /**
   * An even supply in an equilateral triangle of height 3 with a lethal edge, which is
   * Saint-Venant's problem of torsion; or one that grows eastwards in a disk, whose flux is zero
   * off the centre.
   */
  static void plane(Draw d) {
    double x = d.uniform("x1", -0.5, 0.5);
    double y = d.uniform("y1", 0.1, 0.5);
    double unit = d.density * d.km / d.yr;
    d.noTighterThanDefault();
    if (d.chance(0.5)) {
      d.model(
          """
          patch wood = polygon((-km, -sqrt(3)*km), (2*km, 0), (-km, sqrt(3)*km))
          species u { diffusion km^2/yr; growth K/yr; boundary absorbing; initial K }
          """);
      // u = (x³ − 3xy² − 3x² − 3y² + 4)/12
      d.ask(
          "flux(u) with x = x1*km, y = y1*km",
          hypot(x * x - y * y - 2 * x, 2 * y * (x + 1)) / 4,
          unit);
      d.ask("peak(flux(u))", 0.75, unit);
      d.ask("total(flux(u)^2)", 27 * sqrt(3) / 60, unit * unit * d.km * d.km);
      return;
    }
    double a = d.uniform("a", 0.2, 1);
    d.model(
        """
        patch pond = disk(km)
        species u { diffusion km^2/yr; growth K*(1 + a*x/km)/yr; boundary absorbing; initial K }
        """);
    // u = (1 − x² − y²)(2 + ax)/8
    DoubleBinaryOperator flux =
        (p, q) -> hypot(a * (1 - 3 * p * p - q * q) - 4 * p, 2 * q * (2 + a * p)) / 8;
    double still = (sqrt(4 + 3 * a * a) - 2) / (3 * a);
    d.ask("flux(u) with x = x1*km, y = y1*km", flux.applyAsDouble(x, y), unit);
    d.ask("peak(flux(u))", (2 + a) / 4, unit);
    d.ask("mean(flux(u))", overDisk(flux, still).times(1 / PI), unit);
  }

  /** In polar coordinates about a point of the x axis, in which a cone there is smooth. */
  private static Estimate overDisk(DoubleBinaryOperator f, double centre) {
    int rays = 64;
    Estimate sum = Estimate.exact(0);
    for (int ray = 0; ray < rays; ray++) {
      double dx = cos(2 * PI * ray / rays);
      double dy = sin(2 * PI * ray / rays);
      double reach = sqrt(1 - centre * centre * dy * dy) - centre * dx;
      sum =
          sum.plus(
              Quadrature.integral(s -> s * f.applyAsDouble(centre + s * dx, s * dy), 0, reach));
    }
    return sum.times(2 * PI / rays);
  }
}
