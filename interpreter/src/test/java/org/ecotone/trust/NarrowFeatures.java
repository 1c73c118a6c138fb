package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.exp;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** Releases, refuges and events that are small enough to fall between samples. */
final class NarrowFeatures {
  private NarrowFeatures() {}

  /** A Gaussian stays one: the heat kernel, with drift and mortality. */
  static void release(Draw d) {
    double width = d.logUniform("w", 0.01, 1);
    double time = d.logUniform("t1", 0.1, 30);
    double drift = d.param("c", d.chance(0.3) ? d.uniform(-1, 1) : 0);
    double death = d.param("m", d.chance(0.5) ? d.uniform(0, 0.2) : 0);
    double length = d.logUniform("L", 200, 1e4);
    d.uniform("x0", -0.3 * length, 0.3 * length);
    double variance = width * width + 2 * time;
    double offset = d.uniform("dx", 0, 3 * sqrt(variance));
    d.model(
        """
        patch coast = interval(-L*km, L*km)
        species u { diffusion km^2/yr; %s mortality m/yr; boundary reflecting
          initial K*exp(-((x - x0*km)/(w*km))^2/2)/(w*sqrt(2*pi)) }
        """,
        drift == 0 ? "" : "drift c*km/yr;");
    double alive = exp(-death * time);
    double density = alive * exp(-offset * offset / (2 * variance)) / sqrt(2 * PI * variance);
    // Rounding moves the release by an ulp of its place.
    double blur = length / sqrt(variance);
    d.ask(
        "u with t = t1*yr, x = (x0 + c*t1 + dx)*km",
        Estimate.rounded(density, density * blur),
        d.density);
    d.ask("total(u) with t = t1*yr", alive, d.density * d.km);
    d.ask(
        "total(u*(x/km - x0 - c*t1)^2) with t = t1*yr",
        Estimate.rounded(alive * variance, variance * blur),
        d.density * d.km);
  }

  /** A release in any spelling, convolved with the heat kernel. */
  static void shapedRelease(Draw d) {
    double width = d.logUniform("w", 0.02, 1);
    double length = d.logUniform("L", 100, 3000);
    double centre = d.uniform("x0", 0.4 * length, 0.6 * length);
    double time = d.uniform("t1", 0.5, 8);
    Bump bump = Bump.declare(d, length / width);
    if (!bump.smooth()) {
      d.loosen();
    }
    d.model(
        """
        patch coast = interval(L*km)
        species u { diffusion km^2/yr; boundary reflecting; initial K*bump((x - x0*km)/(w*km)) }
        """);
    double[] breaks = Bump.breaks(-centre, length - centre, 0, width);
    DoubleUnaryOperator start = x -> bump.at(x / width);
    d.ask("total(u) with t = t1*yr", Quadrature.integral(start, breaks), d.density * d.km);
    d.ask(
        "u with t = t1*yr, x = (x0 + 1)*km",
        Quadrature.integral(
            x ->
                start.applyAsDouble(x) * exp(-(x - 1) * (x - 1) / (4 * time)) / sqrt(4 * PI * time),
            breaks),
        d.density);
  }

  static void refuge(Draw d) {
    double width = d.logUniform("w", 0.03, 3);
    double length = d.logUniform("L", 30, 3000);
    double centre = d.uniform("x0", 0.1 * length, 0.9 * length);
    double height = d.uniform("a", 2.5 * (1 + 1 / width), 4 * (1 + 1 / width));
    Bump bump = Bump.declare(d, length / width);
    d.model(
        """
        patch land = interval(L*km)
        species u { diffusion km^2/yr; growth u*(a*bump((x - x0*km)/(w*km)) - 1 - u/K)/yr; boundary reflecting; initial K }
        """);
    FiniteVolumes.Habitat habitat =
        new FiniteVolumes.Habitat(
            1, x -> FiniteVolumes.Medium.logistic(height * bump.at(x / width) - 1), 0, 0);
    double[] breaks = Bump.breaks(-centre, length - centre, 0, width);
    Estimate[] truth =
        Richardson.romberg(
            5,
            refinement -> {
              FiniteVolumes grid = new FiniteVolumes(habitat, 4 * refinement, breaks);
              double rate = grid.principalEigenvalue();
              Redraw.unless(rate > 0.05);
              double[] u = grid.steadyState(height);
              return new double[] {rate, grid.total(u, x -> 1), grid.at(u, 0)};
            });
    d.ask("invasion(u)", truth[0], 1 / d.yr);
    d.ask("total(u)", truth[1], d.density * d.km);
    d.ask("u with x = x0*km", truth[2], d.density);
  }

  /** A cull or a stocking, late in a quiet run. */
  static void event(Draw d) {
    double width = d.logUniform("w", 1e-3, 0.3);
    double moment = d.logUniform("t0", 5, 300);
    double end = d.param("t1", moment + d.uniform(0.5, 3));
    double strength = d.uniform("a", 0.2 / width, 1.5 / width);
    double start = d.param("u0", d.chance(0.5) ? 1 : d.uniform(0.1, 2));
    boolean cull = d.chance(0.7);
    Bump bump = Bump.declare(d, end / width);
    d.model(
        "species u { growth (u*(1 - u/K) %s*a*bump((t - t0*yr)/(w*yr)))/yr; initial u0*K }",
        cull ? "- u" : "+ K");
    // Time runs from the event, where it must be resolved best.
    RungeKutta.Rates rates =
        (t, y, out) ->
            out[0] = y[0] * (1 - y[0]) + (cull ? -y[0] : 1) * strength * bump.at(t / width);
    double[] breaks = Bump.breaks(-moment, end - moment, 0, width);
    Estimate truth =
        Richardson.rungeKutta(
            k -> new RungeKutta(rates, -moment, start).through(breaks, 0.02, k).state())[0];
    d.ask("u with t = t1*yr", truth.plus(Estimate.rounded(0, moment)), d.density);
  }

  /** A short cull on part of a strip. */
  static void localEvent(Draw d) {
    double width = d.logUniform("w", 0.01, 0.2);
    double moment = d.uniform("t0", 4, 30);
    double end = d.param("t1", moment + d.uniform(0.5, 2));
    double strength = d.uniform("a", 0.2 / width, 1 / width);
    double radius = d.uniform("b", 0.8, 1.5);
    double centre = d.uniform("x0", 8, 12);
    Bump bump;
    String event = "exp(-((x - x0*km)/(b*km))^2 - ((t - t0*yr)/(w*yr))^2)";
    if (d.chance(0.35)) {
      bump = new Bump(event, z -> exp(-z * z), true, false);
    } else {
      bump = Bump.declare(d, end / width);
      event = "exp(-((x - x0*km)/(b*km))^2)*bump((t - t0*yr)/(w*yr))";
    }
    if (!bump.smooth()) {
      d.loosen();
    }
    d.model(
        """
        patch field = interval(20*km)
        species u { diffusion km^2/yr; growth u*(1 - u/K)/yr; mortality a/yr*%s; boundary reflecting; initial K }
        """,
        event);
    MethodOfLines lines =
        new MethodOfLines(
            new double[] {1},
            false,
            x -> strength * exp(-pow((x - centre) / radius, 2)),
            t -> bump.at(t / width),
            (species, exposure, cull, u, v) -> u * (1 - u - exposure * cull));
    double[] times = Bump.breaks(-moment, end - moment, 0, width);
    IntFunction<double[]> solve =
        cells -> {
          Profile u =
              lines.evolve(times, cells * cells / 4, Profile.sample(x -> 1, 0, 20, 20 * cells))[0];
          return new double[] {u.total() / 20, u.at(centre)};
        };
    Estimate[] truth = Richardson.eighthOrder(solve.apply(8), solve.apply(12));
    d.ask("mean(u) with t = t1*yr", truth[0], d.density);
    d.ask("u with t = t1*yr, x = x0*km", truth[1], d.density);
  }

  /** What a towed source has left so far has known moments, and is a sum of heat kernels. */
  static void movingSource(Draw d) {
    double width = d.logUniform("w", 0.1, 1);
    double speed = d.uniform("c", 0.3, 2);
    double time = d.uniform("t1", 3, 12);
    double diffusion = d.logUniform("D", 0.05, 1);
    double length = d.uniform("L", 70, 200);
    Bump bump = Bump.declare(d, (length + speed * time) / width);
    Redraw.unless(!bump.heavyTailed());
    if (!bump.smooth()) {
      d.loosen();
    }
    d.noTighterThanDefault();
    d.model(
        """
        patch coast = interval(-L*km, L*km)
        species u { diffusion D*km^2/yr; growth K/yr*bump((x - c*km/yr*t)/(w*km)); initial 0; boundary reflecting }
        """);
    double[] breaks = Bump.breaks(-40 * width, 40 * width, 0, width);
    Estimate supply = Quadrature.integral(x -> bump.at(x / width), breaks);
    Estimate spread = Quadrature.integral(x -> x * x * bump.at(x / width), breaks);
    double travel = speed * time;
    d.ask("total(u) with t = t1*yr", supply.times(time), d.density * d.km);
    d.ask("total(u*x)/total(u) with t = t1*yr", new Estimate(travel / 2, 1e-12 * travel), d.km);
    d.ask(
        "total(u*(x/km)^2) with t = t1*yr",
        spread.plus(supply.times(travel * travel / 3 + diffusion * time)).times(time),
        d.density * d.km);
  }

  /** A condition that holds at one point changes nothing, wherever that point is. */
  static void singlePoint(Draw d) {
    double length = d.param("L", d.pick(1.0, 2.0, 10.0, d.uniform(1, 20)));
    double place = d.param("x0", length * d.pick(0.5, 0.5, 0.25, 0.75, 0.125, d.uniform(0.1, 0.9)));
    double rate = d.uniform("r", 0.5, 2);
    String loss =
        d.pick(
            "if x == x0*km then 5 else 0",
            "if x != x0*km then 0 else 5",
            "if x0*km <= x <= x0*km then 5 else 0",
            "if abs(x - x0*km) > 0 then 0 else 5",
            "if (x - x0*km)^2 <= 0 then 5 else 0");
    d.model(
        """
        patch strip = interval(L*km)
        let quality = if x == x0*km then 1 else km*sin((x - x0*km)/km)/(x - x0*km)
        species u { diffusion km^2/yr; growth u*(r - u/K)/yr; mortality (%s)/yr; boundary reflecting; initial K }
        """,
        loss);
    d.ask("invasion(u)", rate, 1 / d.yr);
    d.ask(
        "total(quality*u)",
        Quadrature.integral(x -> rate * sin(x) / x, -place, 0, length - place),
        d.density * d.km);
  }

  /** The heat kernel in the plane, far from every edge. */
  static void releaseInPlane(Draw d) {
    double width = d.logUniform("w", 0.2, 1);
    double time = d.uniform("t1", 0.3, 2);
    double side = d.logUniform("L", 50, 200);
    d.uniform("x0", 0.35 * side, 0.65 * side);
    d.uniform("y0", 0.35 * side, 0.65 * side);
    d.loosen();
    d.model(
        """
        patch land = square(L*km)
        species u { diffusion km^2/yr; boundary reflecting; initial K*exp(-((x - x0*km)^2 + (y - y0*km)^2)/(w*km)^2) }
        """);
    double spread = width * width + 4 * time;
    d.ask(
        "u with t = t1*yr, x = (x0 + 1)*km, y = y0*km",
        new Estimate(width * width / spread * exp(-1 / spread), 1e-12),
        d.density);
  }

  /** A round refuge in wide hostile land, whose edges are too far off to matter. */
  static void refugeInPlane(Draw d) {
    double width = d.logUniform("w", 0.5, 2);
    double side = d.logUniform("L", 60, 400);
    double height = d.uniform("a", 3 + 4 / (width * width), 5 + 8 / (width * width));
    d.uniform("x0", 0.35 * side, 0.65 * side);
    d.uniform("y0", 0.35 * side, 0.65 * side);
    boolean zone = d.chance(0.4);
    d.noTighterThanDefault();
    d.model(
        """
        patch land = square(L*km)
        %s
        species u { diffusion km^2/yr; growth u*(a*%s - 1 - u/K)/yr; boundary reflecting; initial K }
        """,
        zone ? "zone haven in land = shift(disk(w*km), x0*km, y0*km)" : "",
        zone ? "(if haven then 1 else 0)" : "exp(-((x - x0*km)^2 + (y - y0*km)^2)/(w*km)^2)");
    DoubleUnaryOperator quality = z -> zone ? (z < 1 ? 1 : 0) : exp(-z * z);
    FiniteVolumes.Habitat habitat =
        new FiniteVolumes.Habitat(
            2,
            r -> FiniteVolumes.Medium.logistic(height * quality.applyAsDouble(r / width) - 1),
            0,
            0);
    double[] breaks = Bump.breaks(0, 21, 0, width);
    IntFunction<double[]> solve =
        k -> new double[] {new FiniteVolumes(habitat, 4 * k, breaks).principalEigenvalue()};
    d.ask("invasion(u)", Richardson.romberg(5, solve)[0], 1 / d.yr);
  }
}
