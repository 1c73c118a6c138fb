package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.log;
import static java.lang.Math.pow;
import static java.lang.Math.sqrt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;

/** Everyday questions on intervals, disks and balls: layers, edges, movement laws and families. */
final class Habitats {
  private static final double ABSORBING = Double.POSITIVE_INFINITY;

  private Habitats() {}

  /**
   * A line of layers, in terms of the w that is continuous across them. Ecological diffusion is a
   * preference of 1/D, with u = w/D; the nondivergent law has the same operator, but u = w.
   */
  private record Strip(
      List<TransferMatrices.Layer> layers,
      boolean nondivergent,
      double drift,
      double leftLoss,
      double rightLoss) {

    /** Also declares it, with parameters x1, D1, p1, r1 and so on, and its length times S. */
    static Strip declare(Draw d, boolean mayDrift) {
      String law = d.pick("fickian", "fickian", "ecological", "nondivergent");
      boolean fickian = law.equals("fickian");
      boolean prefers = fickian && d.chance(0.5);
      double drift = mayDrift && fickian && d.chance(0.5) ? d.uniform("c", -1.5, 1.5) : 0;
      List<TransferMatrices.Layer> layers = new ArrayList<>();
      int count = d.whole(2, 4);
      double edge = 0;
      for (int i = 1; i <= count; i++) {
        double width = d.logUniform(mayDrift ? 0.05 : 0.8, 4);
        edge = d.param("x" + i, edge + width);
        double diffusion = d.logUniform("D" + i, mayDrift ? 0.05 : 0.3, mayDrift ? 10 : 2);
        double preference = prefers ? d.logUniform("p" + i, 0.3, 3) : fickian ? 1 : 1 / diffusion;
        double rate = d.uniform("r" + i, i == 1 ? 1 : -2, 3);
        layers.add(new TransferMatrices.Layer(width, diffusion, preference, rate));
      }
      d.param("S", 1);
      d.model("patch strip = interval(S*x%s*km)", count);
      d.model("zone first in strip = interval(0, S*x1*km)");
      d.model("species u {\n  diffusion (%s)*km^2/yr as %s", byLayer("D", count), law);
      d.model("growth u*((%s) - u/K)/yr; initial K", byLayer("r", count));
      if (prefers) {
        d.model("preference %s", byLayer("p", count));
      }
      if (drift != 0) {
        d.model("drift c*km/yr");
      }
      boolean fluxRules = !law.equals("nondivergent");
      double left = edge(d, "left", layers.get(0), -drift, fluxRules);
      double right = edge(d, "right", layers.get(count - 1), drift, fluxRules);
      d.model("}");
      return new Strip(layers, !fluxRules, drift, left, right);
    }

    private static String byLayer(String name, int count) {
      StringBuilder text = new StringBuilder();
      for (int i = 1; i < count; i++) {
        text.append(i == 1 ? "if first" : "if x < S*x" + i + "*km");
        text.append(" then " + name + i + " else ");
      }
      return text + name + count;
    }

    private static double edge(
        Draw d, String side, TransferMatrices.Layer layer, double outwardDrift, boolean fluxRules) {
      double k = d.logUniform(0.1, 10);
      int rule = d.whole(0, fluxRules ? 4 : 2);
      String text =
          List.of(
                  "absorbing",
                  "reflecting",
                  "robin(%s/km)",
                  "leaky(%s*km/yr)",
                  "hostile_matrix(0.8, %s*km/yr)")
              .get(rule);
      d.model("boundary %s at %s", text.formatted(Draw.literal(k)), side);
      double[] speeds = {ABSORBING, 0, k * layer.diffusion() + outwardDrift, k, k / 4};
      return layer.preference() * speeds[rule];
    }

    /** With the strip stretched, and the first layer's rate raised. */
    double rate(double stretch, double bonus) {
      List<TransferMatrices.Layer> changed = new ArrayList<>();
      for (TransferMatrices.Layer layer : layers) {
        double rate = layer.rate() + (changed.isEmpty() ? bonus : 0);
        changed.add(
            new TransferMatrices.Layer(
                stretch * layer.width(), layer.diffusion(), layer.preference(), rate));
      }
      return TransferMatrices.principalEigenvalue(changed, drift, leftLoss, rightLoss);
    }

    double[] breaks() {
      double[] breaks = new double[layers.size() + 1];
      for (int i = 0; i < layers.size(); i++) {
        breaks[i + 1] = breaks[i] + layers.get(i).width();
      }
      return breaks;
    }

    TransferMatrices.Layer at(double x) {
      return layers.get(-Arrays.binarySearch(breaks(), x) - 2);
    }

    /** The density for each unit of w. */
    double density(double x) {
      return nondivergent ? 1 : at(x).preference();
    }

    FiniteVolumes grid(int cells) {
      DoubleFunction<FiniteVolumes.Medium> medium =
          x -> {
            double p = at(x).preference();
            return new FiniteVolumes.Medium(
                p, p * at(x).diffusion(), p * at(x).rate(), p * density(x));
          };
      return new FiniteVolumes(
          new FiniteVolumes.Habitat(1, medium, leftLoss, rightLoss), cells, breaks());
    }
  }

  static void layeredInvasion(Draw d) {
    Strip strip = Strip.declare(d, true);
    double rate = strip.rate(1, 0);
    d.ask("invasion(u)", Estimate.rounded(rate, 100 * (1 + abs(rate))), 1 / d.yr);
    Estimate share =
        Richardson.romberg(
            4,
            k -> {
              double h = 0.02 / k;
              return new double[] {(strip.rate(1, h) - strip.rate(1, -h)) / (2 * h)};
            })[0]
            .plus(new Estimate(0, 3e-10));
    if (d.chance(0.5)) {
      d.askIfAccurate("total(sensitivity(u) in first)", share, 1);
    } else if (share.value() > 0.01) {
      d.askIfAccurate("derivative(invasion(u), r1)", share, 1 / d.yr);
    }
    double[] logSizes = Bisection.roots(s -> strip.rate(exp(s), 0), log(0.05), log(5), 60);
    if (logSizes.length == 1) {
      d.ask("critical(u for S in 0.05..5)", new Estimate(exp(logSizes[0]), 2e-11), 1);
    }
  }

  static void layeredDensity(Draw d) {
    Strip strip = Strip.declare(d, false);
    Redraw.unless(strip.rate(1, 0) > 0.02);
    double edge = strip.breaks()[1];
    Estimate[] truth =
        Richardson.romberg(
            5,
            k -> {
              FiniteVolumes grid = strip.grid(16 * k);
              double[] w = grid.steadyState(20);
              return new double[] {
                grid.total(w, strip::density),
                grid.total(w, x -> x < edge ? strip.density(x) / edge : 0)
              };
            });
    d.ask("total(u)", truth[0], d.density * d.km);
    d.ask("mean(u in first)", truth[1], d.density);
  }

  /** From a uniform start, which agrees with neither the edge rules nor the preferences. */
  static void layeredInTime(Draw d) {
    Strip strip = Strip.declare(d, false);
    double time = d.uniform("t1", 0.5, 3);
    d.loosen();
    IntFunction<double[]> solve =
        k -> {
          FiniteVolumes grid = strip.grid(12 * k);
          double[] w = grid.evolve(grid.average(x -> 1 / strip.density(x)), time);
          return new double[] {grid.total(w, strip::density)};
        };
    d.ask("total(u) with t = t1*yr", afterRoughStart(solve), d.density * d.km);
  }

  /** A rough start leaves a small error of odd order, which can hide from the extrapolation. */
  private static Estimate afterRoughStart(IntFunction<double[]> solve) {
    Estimate limit = Richardson.romberg(4, solve)[0];
    return limit.plus(new Estimate(0, 1e-7 * limit.value()));
  }

  /** A good core in a poor ring, on a disk or in a ball. */
  static void radial(Draw d) {
    int dimension = d.whole(2, 3);
    double core = d.uniform("a", 1.5, 4);
    double radius = d.param("R", core + d.uniform(0.5, 3));
    double good = d.uniform("r1", 2, 5);
    double poor = d.uniform("r2", -2, 1);
    double outer = d.logUniform("D2", 0.3, 3);
    double leak = d.logUniform("k", 0.1, 10);
    boolean lethal = d.chance(0.4);
    double time = d.uniform("t1", 0.3, 2);
    d.model(
        """
        patch land = %1$s(R*km)
        zone core in land = %1$s(a*km)
        species u { diffusion (if core then 1 else D2)*km^2/yr; growth u*((if core then r1 else r2) - u/K)/yr
          boundary %2$s; initial K }
        """,
        dimension == 2 ? "disk" : "ball", lethal ? "absorbing" : "leaky(k*km/yr)");
    FiniteVolumes.Habitat habitat =
        new FiniteVolumes.Habitat(
            dimension,
            r -> new FiniteVolumes.Medium(1, r < core ? 1 : outer, r < core ? good : poor, 1),
            0,
            lethal ? ABSORBING : leak);
    double unit = d.density * pow(d.km, dimension);
    if (d.chance(0.3)) {
      d.loosen();
      IntFunction<double[]> solve =
          k -> {
            FiniteVolumes grid = new FiniteVolumes(habitat, 12 * k, 0, core, radius);
            return new double[] {grid.total(grid.evolve(grid.average(r -> 1), time), r -> 1)};
          };
      d.ask("total(u) with t = t1*yr", afterRoughStart(solve), unit);
      return;
    }
    Estimate[] truth =
        Richardson.romberg(
            5,
            k -> {
              FiniteVolumes grid = new FiniteVolumes(habitat, 24 * k, 0, core, radius);
              double rate = grid.principalEigenvalue();
              Redraw.unless(rate > 0.05);
              return new double[] {rate, grid.total(grid.steadyState(good), r -> 1)};
            });
    d.ask("invasion(u)", truth[0], 1 / d.yr);
    d.ask("total(u)", truth[1], unit);
  }

  /** The steady total of u'' + u(rate − u) = 0 between lethal edges. */
  static Estimate logisticTotal(double length, double rate) {
    if (rate * length * length <= PI * PI) {
      return Estimate.exact(0);
    }
    FiniteVolumes.Habitat half =
        new FiniteVolumes.Habitat(1, x -> FiniteVolumes.Medium.logistic(rate), 0, ABSORBING);
    IntFunction<double[]> solve =
        k -> {
          FiniteVolumes grid = new FiniteVolumes(half, 24 * k, 0, length / 2);
          return new double[] {2 * grid.total(grid.steadyState(rate), x -> 1)};
        };
    return Richardson.romberg(5, solve)[0];
  }

  /** Patches of many sizes, of which the small ones stay empty. */
  static void family(Draw d) {
    int count = d.whole("N", 3, 12);
    double step = d.uniform("l", 1.2, 3);
    double rate = d.uniform("r", 1, 2);
    int member = d.whole("j", 1, count);
    d.model(
        """
        patch isle[n in 1..N] = interval(n*l*km)
        species u { diffusion km^2/yr; growth logistic(u, r/yr, r*K); boundary absorbing; initial K }
        """);
    Estimate total = Estimate.exact(0);
    for (int n = 1; n <= count; n++) {
      total = total.plus(logisticTotal(n * step, rate));
    }
    d.ask("total(u)", total, d.density * d.km);
    d.ask("mean(u[j])", logisticTotal(member * step, rate).times(1 / (member * step)), d.density);
    d.ask("invasion(u[j])", Estimate.rounded(rate - pow(PI / (member * step), 2), rate), 1 / d.yr);
  }

  /** Crowding by the mean keeps a sine a sine, whose mean is logistic. It feeds another patch. */
  static void nonlocal(Draw d) {
    double length = d.uniform("L", 4, 10);
    double rate = d.uniform("r", 1, 3) - pow(PI / length, 2);
    double start = d.logUniform("u0", 1e-3, 2);
    double time = d.uniform("t1", 0.5, 8);
    double death = d.uniform("m", 0.2, 2);
    d.model(
        """
        patch reef = interval(L*km)
        patch lagoon = mixed(1)
        species u in reef { diffusion km^2/yr; growth u*(r - mean(u)/K)/yr; boundary absorbing; initial u0*K*sin(pi*x/(L*km)) }
        species v in lagoon { growth total(u)/(km*yr); mortality m/yr; initial 0 }
        """);
    d.ask("peak(u)", rate * PI / 2, d.density);
    d.ask("mean(v)", rate * length / death, d.density);
    d.ask("mean(u) with t = t1*yr", Singularities.logistic(2 * start / PI, rate, time), d.density);
  }

  /** Predator and prey from smooth starts, at a given time. */
  static void smoothInTime(Draw d) {
    int length = d.whole("L", 4, 12);
    double spread = d.logUniform("D2", 0.2, 2);
    double attack = d.uniform("a", 0.5, 2);
    double death = d.uniform("m", 0.1, 0.5);
    double patchy = d.uniform("b", 0, 0.8);
    double time = d.logUniform("t1", 0.2, 10);
    double place = d.uniform("x1", 0, length);
    d.model(
        """
        patch strip = interval(L*km)
        let angle = pi*x/(L*km)
        species u { diffusion km^2/yr; growth u*(1 + b*cos(2*angle) - u/K)/yr; boundary reflecting; initial K*(1 + 0.8*cos(angle)) }
        species v { diffusion D2*km^2/yr; mortality m/yr; boundary reflecting; initial 0.2*K*exp(cos(3*angle)) }
        v eats u by holling2(a/(K*yr), yr/a) yield 0.6
        """);
    double k = PI / length;
    MethodOfLines lines =
        new MethodOfLines(
            new double[] {1, spread},
            false,
            x -> 1 + patchy * cos(2 * k * x),
            t -> 0,
            (species, rate, forcing, u, v) ->
                species == 0
                    ? u * (rate - u - attack * v / (1 + u))
                    : v * (0.6 * attack * u / (1 + u) - death));
    IntFunction<double[]> solve =
        cells -> {
          Profile[] end =
              lines.evolve(
                  new double[] {0, time},
                  cells * cells,
                  Profile.sample(x -> 1 + 0.8 * cos(k * x), 0, length, length * cells),
                  Profile.sample(x -> 0.2 * exp(cos(3 * k * x)), 0, length, length * cells));
          return new double[] {end[0].total() / length, end[1].total(), end[0].at(place)};
        };
    Estimate[] truth = Richardson.eighthOrder(solve.apply(12), solve.apply(18));
    d.ask("mean(u) with t = t1*yr", truth[0], d.density);
    d.ask("total(v) with t = t1*yr", truth[1], d.density * d.km);
    d.ask("u with t = t1*yr, x = x1*km", truth[2], d.density);
  }

  /** A rare predator with its own edge rule, against the settled profile of its prey. */
  static void predatorInvasion(Draw d) {
    double length = d.logUniform("L", 3.5, 25);
    double spread = d.logUniform("D2", 0.05, 10);
    double gain = d.uniform("a", 0.5, 3);
    double death = d.uniform("m", 0.1, 1);
    double leak = d.logUniform("k", 0.01, 10);
    d.model(
        """
        patch strip = interval(L*km)
        response hunt(rate) = rate*prey
        species u { diffusion km^2/yr; growth logistic(u, 1/yr, K); boundary absorbing; initial K }
        species v { diffusion D2*km^2/yr; mortality m/yr; boundary leaky(k*km/yr); initial K }
        v eats u by hunt(2*a/(K*yr)) yield 0.5
        """);
    FiniteVolumes.Habitat prey =
        new FiniteVolumes.Habitat(1, x -> FiniteVolumes.Medium.logistic(1), 0, ABSORBING);
    FiniteVolumes.Habitat predator =
        new FiniteVolumes.Habitat(1, x -> new FiniteVolumes.Medium(1, spread, -death, 0), 0, leak);
    IntFunction<double[]> solve =
        k -> {
          double[] u = new FiniteVolumes(prey, 32 * k, 0, length / 2).steadyState(1);
          FiniteVolumes grid = new FiniteVolumes(predator, 32 * k, 0, length / 2);
          return new double[] {grid.feeding(gain, u).principalEigenvalue(), u[0]};
        };
    Estimate[] truth = Richardson.romberg(5, solve);
    d.ask("invasion(v)", truth[0].plus(new Estimate(0, 1e-12)), 1 / d.yr);
    d.ask("peak(u) without v", truth[1], d.density);
  }

  /** A steady supply, and an edge rule that is not linear: a parabola. */
  static void crowdedEdge(Draw d) {
    double length = d.uniform("L", 1, 6);
    double supply = d.logUniform("q", 0.1, 10);
    double leak = d.logUniform("k", 0.1, 10);
    d.model(
        """
        patch strip = interval(L*km)
        boundary crowded(speed) = outflow(speed*density^2/K)
        species u { diffusion km^2/yr; growth q*K/yr; boundary crowded(k*km/yr); initial K }
        """);
    double edge = sqrt(supply * length / (2 * leak));
    d.ask("lowest(u)", edge, d.density);
    switch (d.whole(0, 2)) {
      case 0 -> d.ask("peak(u)", edge + supply * length * length / 8, d.density);
      case 1 -> d.ask("derivative(mean(u), k)", -edge / (2 * leak), d.density);
      default -> {
        d.noTighterThanDefault();
        // The cost of a better exit against the crowd at it.
        double best = pow(supply * length / 8, 1.0 / 3);
        d.ask("argmin(k + lowest(u)/K for k in 0.05..20)", best, 1);
      }
    }
  }
}
