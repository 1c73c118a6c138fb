package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.exp;
import static java.lang.Math.expm1;
import static java.lang.Math.hypot;
import static java.lang.Math.log;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** Long-run states that depend on the start, or that are reached very slowly or not at all. */
final class Outcomes {
  private Outcomes() {}

  /** Prey with an Allee effect die out if there are too many predators at first. */
  static void separatrix(Draw d) {
    double allee = d.uniform("A", 0.1, 0.3);
    double need = d.uniform("m", 0.7, 0.85);
    double prey = d.uniform("u0", 0.7, 1);
    double predators = (1 - need) * (need - allee);
    RungeKutta.Rates rates =
        (t, y, out) -> {
          out[0] = y[0] * ((1 - y[0]) * (y[0] - allee) - y[1]);
          out[1] = y[1] * (y[0] - need);
        };
    Estimate edge =
        basinEdge(rates, prey, y -> y[0] < allee, y -> hypot(y[0] - need, y[1] - predators) < 0.01);
    double miss = d.nearMiss();
    d.param("v0", edge.value() * (1 + miss));
    d.model(
        """
        species u { growth u*((1 - u/K)*(u/K - A) - v/K)/yr; initial u0*K }
        species v { growth v*(u/K - m)/yr; initial v0*K }
        """);
    d.ask("persists(u)", miss < 0);
    d.ask("mean(v)", miss < 0 ? predators : 0, d.density);
    if (d.chance(0.15)) {
      d.noTighterThanDefault();
      d.ask("root(mean(u) - 0.3*K for v0 in 0.01..3)", edge, 1);
    }
  }

  /** Either of two strong competitors wins, by its head start. */
  static void founderControl(Draw d) {
    double a12 = d.uniform("a12", 1.2, 2.5);
    double a21 = d.uniform("a21", 1.2, 2.5);
    double rate = d.logUniform("r", 0.5, 2);
    double first = d.logUniform("u0", 0.02, 0.5);
    RungeKutta.Rates rates =
        (t, y, out) -> {
          out[0] = y[0] * (1 - y[0] - a12 * y[1]);
          out[1] = rate * y[1] * (1 - y[1] - a21 * y[0]);
        };
    Estimate edge =
        basinEdge(rates, first, y -> y[0] < 1e-3 && y[1] > 0.9, y -> y[1] < 1e-3 && y[0] > 0.9);
    double miss = d.nearMiss();
    d.param("v0", edge.value() * (1 + miss));
    // A uniform start between fences stays uniform, so space must change nothing.
    boolean spatial = d.chance(0.25);
    d.model(
        """
        %s
        species u { growth u*(1 - (u + a12*v)/K)/yr; initial u0*K%2$s }
        species v { growth r*v*(1 - (v + a21*u)/K)/yr; initial v0*K%2$s }
        """,
        spatial ? "patch strip = interval(2*km)" : "",
        spatial ? "; diffusion km^2/yr; boundary reflecting" : "");
    d.ask("mean(u)", miss < 0 ? 1 : 0, d.density);
    d.ask("persists(v)", miss > 0);
  }

  /** The start of the second species, from 0.01 to 3, above which the first is lost. */
  private static Estimate basinEdge(
      RungeKutta.Rates rates, double first, Predicate<double[]> lost, Predicate<double[]> safe) {
    IntFunction<double[]> edge =
        refinement -> {
          DoublePredicate dies =
              second -> {
                RungeKutta run = new RungeKutta(rates, 0, first, second);
                // Within rounding of the edge, a run can stay on the saddle for ever.
                while (run.time() < 1500 && !lost.test(run.state()) && !safe.test(run.state())) {
                  run.advance(run.time() + 1, 25 * refinement);
                }
                return lost.test(run.state());
              };
          return new double[] {Bisection.boundary(dies, 0.01, 3)};
        };
    Estimate found = Richardson.rungeKutta(edge)[0];
    Redraw.unless(found.bound() < 1e-8 * found.value());
    return found;
  }

  /** Bautin's normal form, sheared: an unstable cycle parts a steady state from a stable cycle. */
  static void cycleBasin(Draw d) {
    d.uniform("a", 0.2, 0.6);
    double outer = d.uniform("b", 0.8, 1.2);
    d.logUniform("mu", 0.3, 3);
    double turning = d.uniform("omega", 1, 4);
    double twist = d.uniform("twist", 0, 1);
    double shear = d.uniform("s", -0.8, 0.8);
    double miss = d.param("miss", d.nearMiss());
    d.uniform("phase", 0, 6);
    d.model(
        """
        let p = u/K - 3
        let q = v/K - 3 - s*p
        let swell = -mu*(p^2 + q^2 - a^2)*(p^2 + q^2 - b^2)
        let turn = omega + twist*(p^2 + q^2)
        species u { growth K*(swell*p - turn*q)/yr; initial K*(3 + a*(1 + miss)*cos(phase)) }
        species v { growth K*(swell*q + turn*p + s*(swell*p - turn*q))/yr
          initial K*(3 + a*(1 + miss)*(sin(phase) + s*cos(phase))) }
        """);
    double variance = miss > 0 ? outer * outer / 2 : 0;
    d.ask("average((v/K)^2 - 8)", 1 + variance * (1 + shear * shear), 1);
    if (miss > 0) {
      d.ask("period()", 2 * PI / (turning + twist * outer * outer), d.yr);
    }
  }

  /** An Allee threshold that moves with the seasons. */
  static void seasonBasin(Draw d) {
    double allee = d.uniform("A", 0.2, 0.4);
    double swing = d.uniform("e", 0.05, 0.3);
    double year = d.uniform("P", 1, 5);
    RungeKutta.Rates rates =
        (t, y, out) -> {
          out[0] = y[0] * ((1 - y[0]) * (y[0] - allee) + swing * sin(2 * PI * t / year));
          out[1] = y[0] / year;
        };
    Estimate[] orbits =
        Richardson.rungeKutta(
            k -> {
              DoubleFunction<RungeKutta> lap =
                  u -> new RungeKutta(rates, 0, u, 0).advance(year, 100 * k);
              double[] fixed = Bisection.roots(u -> lap.apply(u).get(0) - u, 0.01, 1.5, 30);
              Redraw.unless(fixed.length == 2);
              return new double[] {fixed[0], lap.apply(fixed[1]).get(1)};
            });
    Redraw.unless(orbits[0].bound() < 1e-9);
    double miss = d.nearMiss();
    d.param("u0", orbits[0].value() * (1 + miss));
    d.model(
        """
        season P*yr
        species u { growth u*((1 - u/K)*(u/K - A) + e*sin(2*pi*t/(P*yr)))/yr; initial u0*K }
        """);
    d.ask("average(u)", miss > 0 ? orbits[1] : Estimate.exact(0), d.density);
    d.ask("persists(u)", miss > 0);
  }

  /** A plant fills exactly the ground on which it starts above its Allee threshold. */
  static void immobileBistable(Draw d) {
    double allee = d.uniform("A", 0.15, 0.6);
    double length = d.uniform("L", 5, 30);
    double height = d.uniform("h", 1.1 * allee, 1.2);
    double width = d.logUniform("w", 0.1, 1);
    d.uniform("x0", 0.4 * length, 0.6 * length);
    boolean ramp = d.chance(0.5);
    d.loosen();
    d.model(
        """
        patch meadow = interval(L*km)
        species u { growth strong_allee(u, 1/yr, K, A*K); initial h*K*%s }
        """,
        ramp ? "x/(L*km)" : "exp(-((x - x0*km)/(w*km))^2)");
    double filled = ramp ? length * (1 - allee / height) : 2 * width * sqrt(log(height / allee));
    d.ask("total(u)", filled, d.density * d.km);
  }

  /** The final size of an epidemic, from its first integral. */
  static void epidemic(Draw d) {
    double ratio = d.logUniform("R0", 0.5, 15);
    double infected = d.logUniform("I0", 1e-9, 0.1);
    d.model(
        """
        species S { growth -R0*S*I/(K*yr); initial K }
        species I { growth (R0*S/K - 1)*I/yr; initial I0*K }
        species R { growth I/yr; initial 0 }
        """);
    Redraw.unless(abs(ratio - 1) > 0.1);
    double removed = Bisection.root(r -> infected - expm1(-ratio * r) - r, 0, 2);
    Estimate size = Estimate.rounded(removed, 10 * removed);
    d.ask("mean(S)", size.map(r -> exp(-ratio * r)), d.density);
    d.ask("mean(R)", size, d.density);
  }

  /** Equal competitors stop on a line of equilibria, where v/v0 = (u/u0)^r. */
  static void neutral(Draw d) {
    double rate = d.logUniform("r", 0.3, 3);
    double first = d.logUniform("u0", 1e-4, 0.4);
    double second = d.logUniform("v0", 1e-4, 0.4);
    d.model(
        """
        species u { growth u*(1 - (u + v)/K)/yr; initial u0*K }
        species v { growth r*v*(1 - (u + v)/K)/yr; initial v0*K }
        """);
    double end = Bisection.root(u -> u + second * pow(u / first, rate) - 1, first, 1);
    d.ask("mean(u)", end, d.density);
    d.ask("mean(v)", Estimate.exact(end).map(u -> second * pow(u / first, rate)), d.density);
  }

  /** Without births or deaths the total stays, and is shared out as u ∝ exp(vx/D), or as 1/D. */
  static void conserved(Draw d) {
    double length = d.uniform("L", 1, 8);
    double slope = d.logUniform("c", 0.1, 3);
    double place = d.uniform("x1", 0.5 * length, 0.99 * length);
    int law = d.whole(0, 2);
    d.model(
        """
        patch pen = interval(L*km)
        species u { %s; boundary reflecting; initial K*(1 + (x/(L*km))^2) }
        """,
        List.of(
                "diffusion km^2/yr; drift c*km/yr",
                "diffusion (1 + c*x/km)*km^2/yr as ecological",
                "diffusion km^2/yr; preference 1 + c*x/km")
            .get(law));
    DoubleUnaryOperator shape =
        x -> law == 0 ? exp(slope * x) : pow(1 + slope * x, law == 1 ? -1 : 1);
    Estimate weight = Quadrature.integral(shape, 0, length / 8, length / 2, length);
    d.ask("mean(u)", 4.0 / 3, d.density);
    d.ask(
        "u with x = x1*km",
        weight.map(w -> 4 * length / 3 * shape.applyAsDouble(place) / w),
        d.density);
  }

  /** A competitor that fades as 1/t, or a pair that spirals in over thousands of turns. */
  static void slowEnd(Draw d) {
    d.uniform("u0", 0.1, 0.5);
    if (d.chance(0.5)) {
      d.logUniform("r", 0.3, 3);
      d.model(
          """
          species u { growth r*u*(1 - (u + v)/K)/yr; initial u0*K }
          species v { growth v*(1 - v/K)/yr; initial 0.1*K }
          """);
      d.ask("persists(u)", false);
      d.ask("mean(u + v)", 1, d.density);
    } else {
      double capacity = d.logUniform("C", 100, 2e4);
      double need = d.uniform("m", 0.6, 1.5);
      d.model(
          """
          species u { growth u*(1 - u/(C*K) - v/K)/yr; initial 6*u0*K }
          species v { growth v*(u/K - m)/yr; initial K }
          """);
      d.ask("mean(v)", 1 - need / capacity, d.density);
      d.ask("resilience()", Estimate.rounded(need / (2 * capacity), 1), 1 / d.yr);
    }
  }

  /** An island, or land beyond a barrier, that starts empty stays so. */
  static void unreachable(Draw d) {
    double near = d.uniform("near", 2, 6);
    double far = d.param("far", near + d.logUniform(0.05, 3));
    double length = d.param("L", far + d.uniform(2, 6));
    boolean island = d.chance(0.5);
    d.uniform("t1", 45, 90);
    d.model(
        """
        patch land = %s
        species u { diffusion %s; growth u*(1 - u/K)/yr; boundary reflecting; initial if x < near*km/2 then K/2 else 0 }
        """,
        island ? "interval(0, near*km) or interval(far*km, L*km)" : "interval(L*km)",
        island ? "km^2/yr" : "if near*km < x < far*km then 0 else km^2/yr");
    if (d.chance(0.5)) {
      d.ask("mean(u)", near / (island ? length - far + near : length), d.density);
      d.ask("u with x = (far + 1)*km", 0, d.density);
    } else {
      d.loosen();
      d.ask("total(u) with t = t1*yr", near, d.density * d.km);
    }
  }

  /** The budworm has two stable states, and a predator must be able to invade them both. */
  static void permanence(Draw d) {
    double rate = d.uniform("r", 0.42, 0.54);
    double[] states = Bisection.roots(u -> rate * (1 - u / 10) - u / (1 + u * u), 0.01, 10, 200);
    double need = d.logUniform("m", 0.2, 10);
    d.param("u0", d.pick(0.3, 5.0, 9.0));
    Redraw.unless(Arrays.stream(states).allMatch(u -> abs(u / need - 1) > 0.03));
    d.model(
        """
        species u { growth (r*u*(1 - u/(10*K)) - K*u^2/(K^2 + u^2))/yr; initial u0*K }
        species v { growth v*(0.1*(u/K - m) - v/K)/yr; initial 0.1*K }
        """);
    d.ask("permanent()", need < states[0]);
  }

  /** May and Leonard's cycle of three competitors repels when a + b is below 2. */
  static void intransitive(Draw d) {
    double weak = d.uniform("a", 0.2, 0.9);
    double strong = d.uniform("b", 1.1, 2);
    Redraw.unless(abs(weak + strong - 2) > 0.05);
    d.model(
        """
        species u { growth u*(1 - (u + a*v + b*w)/K)/yr; initial 0.3*K }
        species v { growth v*(1 - (v + a*w + b*u)/K)/yr; initial 0.2*K }
        species w { growth w*(1 - (w + a*u + b*v)/K)/yr; initial 0.1*K }
        """);
    d.ask("permanent()", weak + strong < 2);
    d.ask("invasion(u) without w", 1 - weak, 1 / d.yr);
    if (weak + strong < 2) {
      d.ask("mean(u)", 1 / (1 + weak + strong), d.density);
      d.ask("richness()", 3, 1);
    }
  }

  /** Group defence near a subcritical Hopf point: a small unstable cycle inside a large one. */
  static void groupDefence(Draw d) {
    double death = d.uniform("m", 0.2985, 0.2998);
    double prey = (1 - sqrt(1 - 4 * death * death)) / (2 * death);
    double predators = (1 - prey / 2) * (1 + prey * prey);
    RungeKutta.Rates rates =
        (t, y, out) -> {
          out[0] = y[0] * (1 - y[0] / 2 - y[1] / (1 + y[0] * y[0]));
          out[1] = y[1] * (y[0] / (1 + y[0] * y[0]) - death);
          out[2] = y[0];
        };
    Estimate[] cycles =
        Richardson.rungeKutta(
            k -> {
              DoubleFunction<RungeKutta> lap =
                  v -> {
                    RungeKutta run = new RungeKutta(rates, 0, prey, v, 0);
                    Redraw.unless(run.cross(0, prey, true, 0.02 / k, 500));
                    return run;
                  };
              double[] fixed =
                  Bisection.roots(v -> lap.apply(v).get(1) - v, 0.1, predators - 0.005, 40);
              Redraw.unless(fixed.length == 2);
              RungeKutta large = lap.apply(fixed[0]);
              return new double[] {fixed[1], large.get(2) / large.time()};
            });
    double miss = d.pick(-1, 1) * d.logUniform(0.01, 0.1);
    d.param("u0", prey);
    d.param("v0", predators - (predators - cycles[0].value()) * (1 + miss));
    d.noTighterThanDefault();
    d.model(
        """
        species u { growth logistic(u, 1/yr, 2*K); initial u0*K }
        species v { mortality m/yr; initial v0*K }
        v eats u by holling4(1/(K*yr), 0, 1/K^2)
        """);
    d.ask("average(u)", miss > 0 ? cycles[1] : Estimate.exact(prey), d.density);
  }
}
