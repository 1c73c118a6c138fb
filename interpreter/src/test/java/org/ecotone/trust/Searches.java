package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.cosh;
import static java.lang.Math.exp;
import static java.lang.Math.max;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static java.lang.Math.tanh;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Roots, extrema, derivatives and bifurcations that are easy to step over. */
final class Searches {
  private Searches() {}

  /** A thermal niche that is narrow beside the range, and beside its place on the kelvin scale. */
  static void niche(Draw d) {
    double best = d.uniform("T0", 278, 308);
    double width = d.logUniform("w", 0.05, 2);
    double length = d.uniform("L", 8, 15);
    double death = d.uniform("m", 0.05, 0.3);
    double offset = d.uniform(0.3, 1.5);
    d.param("T", best + offset * width);
    int form = d.whole(0, 2);
    d.model(
        """
        patch pond = interval(L*km)
        let stress = (T - T0)/w
        species u { diffusion km^2/yr; growth u*(%s - m - u/K)/yr; boundary absorbing; initial K }
        """,
        List.of("exp(-stress^2)", "1/(1 + stress^2)", "1/cosh(stress)").get(form));
    DoubleUnaryOperator fitness =
        z -> form == 0 ? exp(-z * z) : form == 1 ? 1 / (1 + z * z) : 1 / cosh(z);
    double peak = fitness.applyAsDouble(offset);
    double slope = -peak * (form == 0 ? 2 * offset : form == 1 ? 2 * offset * peak : tanh(offset));
    double loss = death + PI * PI / (length * length);
    double half = width * Bisection.root(z -> fitness.applyAsDouble(z) - loss, 0, 10);
    Redraw.unless(best - half > 273 && best + half < 312);
    String range = " for T in 272.8..312.8)";
    d.askList(
        "roots(invasion(u)" + range,
        List.of(Estimate.exact(best - half), Estimate.exact(best + half)),
        1);
    d.ask("derivative(invasion(u), T)", new Estimate(slope / width, 1e-11 / width), 1 / d.yr);
    if (d.chance(0.5)) {
      d.noTighterThanDefault();
      d.ask("argmax(" + d.pick("mean(u)", "invasion(u)") + range, best, 1);
    } else {
      d.ask("maximum(invasion(u)" + range, 1 - loss, 1 / d.yr);
    }
  }

  /** Searches over a whole number of seasons, with which equally spaced samples alias. */
  static void manySeasons(Draw d) {
    double swing = d.uniform("a", 1, 4);
    double start = d.uniform("u0", 0.3, 0.9);
    int seasons = (int) d.param("n", d.pick(16, 20, 32, 40, 64, 80, d.whole(10, 80)));
    double late = d.uniform("t1", 30, 250);
    d.noTighterThanDefault();
    d.model(
        """
        season yr
        species u { growth u*(1 + a*sin(2*pi*t/yr) - u/K)/yr; initial u0*K }
        """);
    RungeKutta.Rates rates = (t, y, out) -> out[0] = y[0] * (1 + swing * sin(2 * PI * t) - y[0]);
    Estimate[] crossings =
        Richardson.rungeKutta(
            k -> {
              RungeKutta run = new RungeKutta(rates, 0, start);
              DoubleStream.Builder times = DoubleStream.builder();
              for (boolean up = true; run.cross(0, 1, up, 0.005 / k, seasons); up = !up) {
                // At u = 1 the slope is the forcing; a grazing crossing would be ill posed.
                Redraw.unless(abs(sin(2 * PI * run.time())) > 0.2);
                times.add(run.time());
              }
              return times.build().toArray();
            });
    Estimate[] later =
        Richardson.rungeKutta(
            k -> {
              RungeKutta run =
                  new RungeKutta(rates, 0, start).advance(late, k * (int) (200 * late));
              double u = run.get(0);
              // The peak of the settled cycle is where growth per head falls through zero.
              RungeKutta spring = run.advance(Math.ceil(late) + 0.25, 400 * k);
              DoubleUnaryOperator after =
                  s -> new RungeKutta(rates, 0.25, spring.get(0)).advance(s, 100 * k).get(0);
              double top =
                  Bisection.root(
                      s -> 1 + swing * sin(2 * PI * s) - after.applyAsDouble(s), 0.2501, 0.75);
              return new double[] {
                u * (1 + swing * sin(2 * PI * late) - u), after.applyAsDouble(top)
              };
            });
    d.askList("roots(u - K for t in 0..n*yr)", List.of(crossings), d.yr);
    Redraw.unless(abs(later[0].value()) > 0.1);
    d.ask("derivative(u, t) with t = t1*yr", later[0], d.density / d.yr);
    if (d.chance(0.3)) {
      d.ask("maximum(u for t in 30*yr..(30 + n)*yr)", later[1], d.density);
    }
  }

  /** Rosenzweig and MacArthur's Hopf point is at capacity 1 + 2u*, however fast the predator is. */
  static void hopf(Draw d) {
    double need = d.uniform("m", 0.3, 0.6);
    double prey = need / (1 - need);
    double centre = d.uniform("p0", 1.7, 2.3);
    double half = d.logUniform("half", 2e-3, 0.3);
    d.param("speed", d.chance(0.3) ? d.logUniform(1e2, 1e8) : 1);
    d.param("p", 1.2);
    boolean follower = d.chance(0.3);
    d.noTighterThanDefault();
    d.model(
        """
        let capacity = 1 + 2*m/(1 - m) + 0.5*(half^2 - (p - p0)^2)
        species u { growth (u*(1 - u/(capacity*K)) - u*v/(K + u))/yr; initial 2*K }
        species v { growth %s*v*(u/(K + u) - m)/yr; initial K }
        %s
        """,
        follower ? "1" : "speed",
        follower ? "species w { growth speed*(v - w)/yr; initial K }" : "");
    d.askList(
        "hopfs(v for p in 1..3.2)",
        List.of(
            Estimate.rounded(centre - half, prey / half),
            Estimate.rounded(centre + half, prey / half)),
        1);
  }

  /** The budworm's folds, in a range that may end between them. */
  static void folds(Draw d) {
    double capacity = d.uniform("q", 6, 20);
    d.param("r", 0.5);
    d.model(
        "species u { growth (r*u*(1 - u/(q*K)) - K*(u/K)^2/(1 + (u/K)^2))/yr; initial %s*K }",
        d.pick("0.1", "1", "q"));
    double[] folds =
        Arrays.stream(
                Bisection.roots(a -> 2 * a * a * a - capacity * (a * a - 1), 1, capacity, 400))
            .map(a -> 2 * a * a * a / pow(1 + a * a, 2))
            .sorted()
            .toArray();
    d.param("r1", folds[0] + d.uniform(0.1, 0.9) * (folds[1] - folds[0]));
    Estimate low = Estimate.exact(folds[0]);
    Estimate high = Estimate.exact(folds[1]);
    d.askList("folds(u for r in 0.1..r1)", List.of(low), 1);
    d.askList("folds(u for r in r1..0.9)", List.of(high), 1);
    if (d.chance(0.5)) {
      d.askList("folds(u for r in 0.1..0.9)", List.of(low, high), 1);
    }
  }

  /**
   * The invasion threshold of a competitor, or the first mode of Keller and Segel's aggregation.
   */
  static void branchPoints(Draw d) {
    if (d.chance(0.75)) {
      double capacity = d.uniform("C", 0.7, 1.5);
      d.uniform("a12", 0.1, 0.4);
      d.param("a21", 0.5);
      d.model(
          """
          species u { growth u*(C - (u + a12*v)/K)/yr; initial K }
          species v { growth v*(1 - (v + a21*u)/K)/yr; initial K }
          """);
      d.askList("branch_points(v for a21 in 0..2)", List.of(Estimate.exact(1 / capacity)), 1);
      return;
    }
    double length = d.uniform("L", 2, 4);
    double spread = d.uniform("Da", 0.5, 3);
    double onset = spread * pow(PI / length, 2) + 1;
    d.param("chi", 1);
    d.param("top", onset * d.uniform(1.05, 1.3));
    d.noTighterThanDefault();
    d.model(
        """
        patch strip = interval(L*km)
        species n { diffusion km^2/yr; taxis chi*km^2/(yr*K) toward a; boundary reflecting; initial K*(1 + cos(pi*x/(L*km))/2) }
        species a { diffusion Da*km^2/yr; growth (n - a)/yr; boundary reflecting; initial K }
        """);
    d.askList("branch_points(n for chi in 0.5..top)", List.of(Estimate.exact(onset)), 1);
  }

  /** Schnakenberg's uniform state, short of Turing's threshold: the slowest mode has many lobes. */
  static void modes(Draw d) {
    double ratio = d.uniform("D", 6.5, 8.4);
    double size = d.uniform("R", 3, 20);
    boolean disk = d.chance(0.7);
    d.noTighterThanDefault();
    d.model(
        """
        patch pond = %s(R*km)
        species u { diffusion km^2/yr; growth (0.1*K - u + (u/K)^2*v)/yr; boundary reflecting; initial K }
        species v { diffusion D*km^2/yr; growth (0.9*K - (u/K)^2*v)/yr; boundary reflecting; initial 0.9*K }
        """,
        disk ? "disk" : "interval");
    // Beyond a wavenumber of 1.5 every mode decays faster than the uniform one.
    DoubleStream zeros =
        disk
            ? IntStream.rangeClosed(0, (int) (1.5 * size) - 1)
                .boxed()
                .flatMapToDouble(m -> Arrays.stream(Bessel.turningPoints(m, 1.5 * size)))
            : IntStream.rangeClosed(1, (int) size).mapToDouble(m -> m * PI);
    double slowest =
        DoubleStream.concat(DoubleStream.of(0), zeros)
            .map(zero -> pow(zero / size, 2))
            .map(k2 -> abscissa(0.8 - k2, 1, -1.8, -1 - ratio * k2))
            .max()
            .orElseThrow();
    d.ask("resilience()", Estimate.rounded(-slowest, 10), 1 / d.yr);
  }

  /** The largest real part of an eigenvalue of the matrix with rows (a, b) and (c, d). */
  static double abscissa(double a, double b, double c, double d) {
    return (a + d) / 2 + sqrt(max(0, (a - d) * (a - d) / 4 + b * c));
  }
}
