package org.ecotone.trust;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.IntBinaryOperator;

/**
 * One attempt at a random model. References are worked out without dimensions. The model is written
 * in the units {@code km}, {@code yr} and {@code K}, which are parameters of random size, and each
 * question names the unit of its answer.
 */
final class Draw {
  /** How many times smaller than the tolerance a reference's error must be. */
  private static final double MARGIN = 30;

  /** Grids stay there, so that a printed model can be run. */
  private static final Path GRIDS = Path.of("target", "trust-grids").toAbsolutePath();

  /** The units of length, time and density. */
  final double km;

  final double yr;
  final double density;

  private final SplittableRandom random;
  private final List<String> parameters = new ArrayList<>();
  private final StringBuilder declarations = new StringBuilder();
  private final List<Question> questions = new ArrayList<>();
  private double tolerance;

  Draw(SplittableRandom random) {
    this.random = random;
    tolerance = chance(0.75) ? 1e-6 : pick(1e-3, 1e-4, 1e-5, 1e-7, 1e-8);
    boolean plain = chance(0.3);
    double decades = chance(0.15) ? 1e35 : 1e9;
    km = param("km", plain ? 1 : logUniform(1e-4, 1e5));
    yr = param("yr", plain ? 1 : logUniform(1e-4, 1e5));
    density = param("K", plain ? 1 : logUniform(1 / decades, decades));
  }

  static String literal(double value) {
    return Double.toString(value).replace('E', 'e').replaceAll("\\.0(e|$)", "$1");
  }

  private static double fourDigits(double value) {
    return new BigDecimal(value).round(new MathContext(4)).doubleValue();
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  @SafeVarargs
  final <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Both ends are included. */
  int whole(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  int whole(String name, int low, int high) {
    return (int) param(name, whole(low, high));
  }

  double uniform(double low, double high) {
    return fourDigits(low + (high - low) * random.nextDouble());
  }

  double uniform(String name, double low, double high) {
    return param(name, uniform(low, high));
  }

  double logUniform(double low, double high) {
    return fourDigits(low * Math.pow(high / low, random.nextDouble()));
  }

  double logUniform(String name, double low, double high) {
    return param(name, logUniform(low, high));
  }

  /** A relative distance to either side of a threshold: close, but well posed. */
  double nearMiss() {
    return pick(-1, 1) * logUniform(1e-6, 1e-2);
  }

  /** Declares a parameter of the model. */
  double param(String name, double value) {
    parameters.add(name + " = " + literal(value));
    return value;
  }

  /** Adds declarations, with a {@code %s} for each insert. */
  void model(String text, Object... inserts) {
    declarations.append(text.formatted(inserts).strip()).append('\n');
  }

  /** For what is not smooth in space and changes in time, and for the plane in time. */
  void loosen() {
    tolerance = Math.max(tolerance, 1e-4);
  }

  /** For what is costly or ill conditioned beyond the default tolerance. */
  void noTighterThanDefault() {
    tolerance = Math.max(tolerance, 1e-6);
  }

  /** For the cells of a grid, which are of second order at best. */
  void coarsen() {
    tolerance = pick(1e-2, 1e-2, 3e-3, 1e-3);
  }

  /** For a jump in movement that cuts those cells, where they are of first order. */
  void coarsest() {
    tolerance = 1e-2;
  }

  /**
   * Declares a square grid with its corner at the origin and cells so many {@code km} wide. The
   * code of a column and a row is 0 for NODATA. Its file is named by its contents.
   */
  void grid(String name, int count, double cell, IntBinaryOperator code) {
    StringBuilder text =
        new StringBuilder(
            "ncols %1$d\nnrows %1$d\nxllcorner 0\nyllcorner 0\ncellsize %2$s\nNODATA_value 0\n"
                .formatted(count, literal(cell * km)));
    for (int row = count - 1; row >= 0; row--) {
      for (int column = 0; column < count; column++) {
        text.append(code.applyAsInt(column, row)).append(column + 1 < count ? ' ' : '\n');
      }
    }
    byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
    Path file = GRIDS.resolve(UUID.nameUUIDFromBytes(bytes) + ".asc");
    try {
      if (!Files.exists(file)) {
        Files.createDirectories(GRIDS);
        Files.write(file, bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    model("let %s = raster(\"%s\")", name, file.toString().replace('\\', '/'));
  }

  private boolean isAccurate(Estimate truth) {
    return Double.isFinite(truth.value())
        && MARGIN * truth.bound() <= tolerance * Math.abs(truth.value());
  }

  /** Asks for a number, whose natural scale is its unit. */
  void ask(String text, Estimate truth, double unit) {
    Redraw.unless(isAccurate(truth));
    questions.add(new Question.Quantity(text, truth.times(unit), unit));
  }

  /** The same for a closed form. */
  void ask(String text, double truth, double unit) {
    ask(text, Estimate.exact(truth), unit);
  }

  void ask(String text, boolean truth) {
    questions.add(new Question.Condition(text, truth));
  }

  /** Leaves out a sensitive question, where a redraw would favour the easier models. */
  void askIfAccurate(String text, Estimate truth, double unit) {
    if (isAccurate(truth)) {
      ask(text, truth, unit);
    }
  }

  void askList(String text, List<Estimate> truths, double unit) {
    Redraw.unless(truths.stream().allMatch(this::isAccurate));
    questions.add(
        new Question.Quantities(text, truths.stream().map(e -> e.times(unit)).toList(), unit));
  }

  Trial finish(long seed, String kind) {
    Redraw.unless(!questions.isEmpty());
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < parameters.size(); i += 6) {
      List<String> line = parameters.subList(i, Math.min(i + 6, parameters.size()));
      text.append("param ").append(String.join(", ", line)).append('\n');
    }
    return new Trial(
        seed, kind, text.append(declarations).toString(), tolerance, List.copyOf(questions));
  }
}
