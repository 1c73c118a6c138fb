package org.ecotone.trust;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rates that are read from a table, as ramps or as steps, with one row that stands far out. */
final class TableForcing {
  private TableForcing() {}

  private static String list(double[] numbers) {
    return Arrays.stream(numbers)
        .mapToObj(Draw::literal)
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static double[] rates(Draw d, int count, double spike) {
    double[] rates = IntStream.range(0, count).mapToDouble(i -> d.uniform(-1, 2)).toArray();
    rates[d.whole(0, count - 1)] = d.pick(-1, 1) * d.logUniform(1, spike);
    return rates;
  }

  /** Ascending from 0 to 1, with gaps of very different widths. */
  private static double[] knots(Draw d, int count) {
    double[] knots = new double[count];
    for (int i = 1; i < count; i++) {
      knots[i] = knots[i - 1] + d.logUniform(1e-3, 1);
    }
    return Arrays.stream(knots).map(knot -> knot / knots[count - 1]).toArray();
  }

  /** The integral of the broken line from 0, by trapezia. */
  private static double area(double[] knots, double[] values, double end) {
    double sum = 0;
    for (int i = 0; i + 1 < knots.length && knots[i] < end; i++) {
      double width = Math.min(end, knots[i + 1]) - knots[i];
      double slope = (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]);
      sum += width * (values[i] + slope * width / 2);
    }
    return sum;
  }

  /** Growth per head in time, whose logarithm is an exact integral, up to the table's very end. */
  static void inTime(Draw d) {
    int count = d.pick(3, 12, 100, 1000);
    double[] knots = knots(d, count);
    double[] rates = rates(d, count, 3.0 * count);
    double[] steps = IntStream.rangeClosed(0, count).mapToDouble(i -> (double) i / count).toArray();
    double end = d.param("last", d.chance(0.5) ? 1 : d.uniform(0.1, 1));
    d.param("origin", d.pick(0, 1900));
    d.model(
        """
        let when = origin + %s
        let rate = %s/yr
        species ramp { growth ramp*interpolate(origin + t/yr, when, rate); initial K }
        species stair { growth stair*rate[floor(%d*t/yr) + 1]; initial K }
        """,
        list(knots), list(rates), count);
    double stairs =
        IntStream.range(0, count)
            .mapToDouble(i -> rates[i] * Math.max(0, Math.min(end, steps[i + 1]) - steps[i]))
            .sum();
    // Adding the origin rounds each knot.
    Estimate ramps = new Estimate(area(knots, rates, end), 1e-12 * count);
    d.noTighterThanDefault();
    d.ask("ramp with t = last*yr", ramps.map(Math::exp), d.density);
    d.ask("stair with t = last*yr", Math.exp(stairs), d.density);
  }

  /** A year's table that repeats. The mean of a logistic species is the mean of its rate. */
  static void seasonal(Draw d) {
    int count = d.pick(4, 12, 52);
    double[] knots = knots(d, count);
    double[] rates = rates(d, count, count);
    double ramps = area(knots, rates, 1);
    double stairs = Arrays.stream(rates).average().orElseThrow();
    Redraw.unless(Math.min(ramps, stairs) > 0.1);
    d.model(
        """
        season yr
        let phase = t/yr - floor(t/yr)
        let rate = %s
        species ramp { growth ramp*(interpolate(phase, %s, rate) - ramp/K)/yr; initial K }
        species stair { growth stair*(rate[floor(%d*phase) + 1] - stair/K)/yr; initial K }
        """,
        list(rates), list(knots), count);
    d.noTighterThanDefault();
    d.ask("invasion(ramp)", ramps, 1 / d.yr);
    d.ask("average(stair)", stairs, d.density);
  }

  /** Along a line: transfer matrices for the steps, and for the ramps ever thinner layers. */
  static void inPlace(Draw d) {
    int count = d.pick(3, 10, 60);
    double[] knots = knots(d, count);
    double[] rates = rates(d, count, count);
    double diffusion = d.logUniform("D", 0.005, 0.5);
    d.model(
        """
        patch P = interval(km)
        let rate = %s/yr
        species ramp { diffusion D*km^2/yr; growth ramp*interpolate(x, km*%s, rate); boundary absorbing }
        species stair { diffusion D*km^2/yr; growth stair*rate[floor(%d*x/km) + 1]; boundary absorbing }
        """,
        list(rates), list(knots), count);
    double stairs =
        eigenvalue(
            Arrays.stream(rates)
                .mapToObj(rate -> new TransferMatrices.Layer(1.0 / count, diffusion, 1, rate))
                .toList());
    double[] sliced =
        IntStream.of(32, 64, 128)
            .mapToDouble(slices -> eigenvalue(layers(knots, rates, diffusion, slices)))
            .toArray();
    double coarse = (4 * sliced[1] - sliced[0]) / 3;
    double fine = (4 * sliced[2] - sliced[1]) / 3;
    d.ask("invasion(stair)", new Estimate(stairs, 1e-12), 1 / d.yr);
    d.ask("invasion(ramp)", new Estimate(fine, Math.abs(fine - coarse) + 1e-11), 1 / d.yr);
  }

  private static List<TransferMatrices.Layer> layers(
      double[] knots, double[] rates, double diffusion, int slices) {
    return IntStream.range(0, slices * (knots.length - 1))
        .mapToObj(
            k -> {
              int i = k / slices;
              double rate = rates[i] + (rates[i + 1] - rates[i]) * (k % slices + 0.5) / slices;
              return new TransferMatrices.Layer(
                  (knots[i + 1] - knots[i]) / slices, diffusion, 1, rate);
            })
        .toList();
  }

  private static double eigenvalue(List<TransferMatrices.Layer> layers) {
    return TransferMatrices.principalEigenvalue(
        layers, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
