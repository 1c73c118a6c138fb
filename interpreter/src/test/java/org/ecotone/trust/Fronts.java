package org.ecotone.trust;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static java.lang.Math.sqrt;
import static java.lang.Math.tanh;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Invasions of empty land, where any error ahead of the front grows as fast as the species. */
final class Fronts {
  private static final String FISHER =
      """
      patch coast = interval(%s)
      species u { diffusion km^2/yr; growth u*(%s - u/K)/yr; boundary reflecting; initial %s }
      """;

  private Fronts() {}

  static void gaussian(Draw d) {
    double height = d.logUniform("height", 0.01, 1);
    fromGaussian(d, height, d.uniform("t1", 20, 65));
  }

  /** Founders so few that they take a long time to be seen at all. */
  static void tiny(Draw d) {
    double height = d.logUniform("height", 1e-25, 1e-6);
    fromGaussian(d, height, d.param("t1", Math.rint(d.uniform(8, 20) - log(height))));
  }

  private static void fromGaussian(Draw d, double height, double time) {
    double width = d.uniform("w", 1, 3);
    int reach = reach(time, height);
    double sides = declare(d, reach, "height*K*exp(-(x/(w*km))^2)");
    DoubleUnaryOperator start = x -> height * exp(-x * x / (width * width));
    askAboutFront(
        d,
        sides,
        cells ->
            MethodOfLines.logistic(false, x -> 1)
                .evolve(new double[] {0, time}, 1, Profile.sample(start, 0, reach, reach * cells))[
                0]);
  }

  /** A colony with an edge, and nothing at all beyond it. */
  static void compact(Draw d) {
    double height = d.logUniform("height", 0.01, 1);
    double time = d.uniform("t1", 15, 55);
    int edge = d.whole("edge", 1, 4);
    boolean flat = d.chance(0.5);
    if (d.chance(0.7)) {
      d.loosen();
    }
    int reach = reach(time, 1);
    double sides =
        declare(
            d,
            reach,
            flat
                ? "if abs(x) < edge*km then height*K else 0"
                : "height*K*max(0, 1 - (x/(edge*km))^2)");
    DoubleUnaryOperator colony =
        x -> x > edge ? 0 : height * (flat ? 1 : 1 - x * x / (edge * edge));
    MethodOfLines fisher = MethodOfLines.logistic(false, x -> 1);
    askAboutFront(
        d,
        sides,
        cells -> {
          Profile early = fisher.smoothEdge(colony, edge, cells);
          Profile start =
              Profile.sample(x -> x < early.right() ? early.at(x) : 0, 0, reach, reach * cells);
          return fisher.evolve(new double[] {1, time}, 1, start)[0];
        },
        // The first cells leave an error of second order, which eighth-order extrapolation misses.
        2e-9);
  }

  /** Where the linearised solution, which bounds the true one, is too small to matter. */
  private static int reach(double time, double height) {
    return 5 + (int) sqrt(4 * (time + 3) * (time + log(height) + 32));
  }

  /** The colony is at an end or inside, with much empty land. Returns the number of fronts. */
  private static double declare(Draw d, int reach, String initial) {
    d.param("L", Math.rint(reach * d.logUniform(1, 4)));
    boolean twoFronts = d.chance(0.4);
    d.model(FISHER, twoFronts ? "-" + reach + "*km, L*km" : "L*km", "1", initial);
    return twoFronts ? 2 : 1;
  }

  private static void askAboutFront(Draw d, double sides, IntFunction<Profile> solve) {
    askAboutFront(d, sides, solve, 0);
  }

  /** The slack is a further uncertainty in the place of the front. */
  private static void askAboutFront(
      Draw d, double sides, IntFunction<Profile> solve, double slack) {
    Profile coarse = solve.apply(6);
    Profile fine = solve.apply(9);
    double place = d.param("x1", Math.rint(fine.crossing(0.5, 0) + d.uniform(-6, 8)));
    Function<Profile, double[]> read =
        u -> new double[] {u.total(), u.crossing(0.5, 0), u.at(place)};
    Estimate[] truth = Richardson.eighthOrder(read.apply(coarse), read.apply(fine));
    Estimate shift = new Estimate(0, slack);
    d.ask("total(u) with t = t1*yr", truth[0].plus(shift).times(sides), d.density * d.km);
    if (d.chance(0.5)) {
      d.ask("root(u - K/2 for x in 0..L*km) with t = t1*yr", truth[1].plus(shift), d.km);
    }
    d.askIfAccurate(
        "u with t = t1*yr, x = x1*km", truth[2].plus(shift.times(truth[2].value())), d.density);
  }

  /** A competitor or a predator spreads behind, or ahead of, the first species. */
  static void twoSpecies(Draw d) {
    double time = d.uniform("t1", 15, 40);
    double diffusion = d.uniform("D2", 0.5, 1);
    double rate = d.uniform("r2", 0.5, 1.2);
    double harm = d.uniform("a12", 0.1, 0.8);
    double effect = d.uniform("a21", -0.5, 0.8);
    double founders = d.logUniform("v0", 1e-6, 0.5);
    int length = d.whole("L", 110, 160);
    d.model(
        """
        patch coast = interval(L*km)
        species u { diffusion km^2/yr; growth u*(1 - (u + a12*v)/K)/yr; boundary reflecting; initial K*exp(-(x/km)^2/2) }
        species v { diffusion D2*km^2/yr; growth r2*v*(1 - (v + a21*u)/K)/yr; boundary reflecting; initial v0*K*exp(-(x/km)^2/4) }
        """);
    MethodOfLines lines =
        new MethodOfLines(
            new double[] {1, diffusion},
            false,
            x -> 0,
            t -> 0,
            (species, habitat, forcing, u, v) ->
                species == 0 ? u * (1 - u - harm * v) : rate * v * (1 - v - effect * u));
    IntFunction<double[]> totals =
        cells -> {
          Profile[] end =
              lines.evolve(
                  new double[] {0, time},
                  1,
                  Profile.sample(x -> exp(-x * x / 2), 0, length, length * cells),
                  Profile.sample(x -> founders * exp(-x * x / 4), 0, length, length * cells));
          return new double[] {end[0].total(), end[1].total()};
        };
    Estimate[] truth = Richardson.eighthOrder(totals.apply(4), totals.apply(6));
    d.ask("total(u) with t = t1*yr", truth[0], d.density * d.km);
    d.ask("total(v) with t = t1*yr", truth[1], d.density * d.km);
  }

  /** The very few that cross hostile land found a new front beyond it. */
  static void gap(Draw d) {
    int near = 2 * d.whole(4, 8);
    int far = near + 2 * d.whole(3, 8);
    int length = far + 2 * d.whole(20, 30);
    double death = d.uniform("m", 1, 3);
    double time =
        d.param("t1", Math.rint(near / 2.0 + (far - near) * sqrt(death) + d.uniform(2, 14)));
    d.param("near", near);
    d.param("far", far);
    d.param("L", length);
    boolean sharp = d.chance(0.4);
    d.model(
        FISHER,
        "L*km",
        sharp
            ? "(if near*km < x < far*km then -m else 1)"
            : "1 - (1 + m)*(tanh(x/km - near) - tanh(x/km - far))/2",
        "K*exp(-(x/km)^2/4)");
    DoubleUnaryOperator start = x -> exp(-x * x / 4);
    Estimate total;
    if (sharp) {
      d.loosen();
      FiniteVolumes.Habitat habitat =
          new FiniteVolumes.Habitat(
              1, x -> FiniteVolumes.Medium.logistic(near < x && x < far ? -death : 1), 0, 0);
      double[] breaks = IntStream.rangeClosed(0, length / 2).mapToDouble(i -> 2 * i).toArray();
      IntFunction<double[]> solve =
          refinement -> {
            FiniteVolumes grid = new FiniteVolumes(habitat, 3 * refinement, breaks);
            return new double[] {grid.total(grid.evolve(grid.average(start), time), x -> 1)};
          };
      total = Richardson.romberg(4, solve)[0];
    } else {
      MethodOfLines lines =
          MethodOfLines.logistic(
              false, x -> 1 - (1 + death) * (tanh(x - near) - tanh(x - far)) / 2);
      IntFunction<double[]> solve =
          cells -> {
            Profile first = Profile.sample(start, 0, length, length * cells);
            return new double[] {lines.evolve(new double[] {0, time}, 1, first)[0].total()};
          };
      total = Richardson.eighthOrder(solve.apply(6), solve.apply(9))[0];
    }
    d.ask("total(u) with t = t1*yr", total, d.density * d.km);
  }

  /** A round colony in a disk or in the corner of a square, or a straight front along a strip. */
  static void plane(Draw d) {
    d.loosen();
    int shape = d.whole(0, 2);
    boolean round = shape < 2;
    double time = d.uniform("t1", 5, shape == 1 ? 10 : 25);
    int reach = (int) d.param("L", 2 + (int) sqrt(4 * (time + 1) * (time + 20)));
    d.model(
        """
        patch land = %s
        species u { diffusion km^2/yr; growth u*(1 - u/K)/yr; boundary reflecting; initial K*exp(-(%s)/(2*km)^2) }
        """,
        List.of("disk(L*km)", "square(L*km)", "rectangle(L*km, 5*km)").get(shape),
        round ? "x^2 + y^2" : "x^2");
    double place = d.param("r1", Math.rint(time * d.uniform(1.4, 1.9)));
    IntFunction<double[]> solve =
        cells -> {
          Profile start = Profile.sample(x -> exp(-x * x / 4), 0, reach, reach * cells);
          Profile u =
              MethodOfLines.logistic(round, x -> 1).evolve(new double[] {0, time}, 1, start)[0];
          return new double[] {round ? u.radialTotal() : 5 * u.total(), u.at(place)};
        };
    Estimate[] truth = Richardson.eighthOrder(solve.apply(4), solve.apply(6));
    // The reference has a round wall, or none, where the model may have a straight one.
    Estimate total = truth[0].plus(new Estimate(0, 1e-8 * truth[0].value()));
    d.ask("total(u) with t = t1*yr", total.times(shape == 1 ? 0.25 : 1), d.density * d.km * d.km);
    d.ask(
        "u with t = t1*yr, " + (round ? "x = 0.6*r1*km, y = 0.8*r1*km" : "x = r1*km, y = 2*km"),
        truth[1].plus(new Estimate(0, 1e-10)),
        d.density);
  }
}
