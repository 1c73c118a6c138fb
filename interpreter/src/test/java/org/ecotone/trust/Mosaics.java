package org.ecotone.trust;

import static java.lang.Math.abs;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Maps of classes, with too many corners for elements, so that they are solved on their cells. */
final class Mosaics {
  private static final double ABSORBING = Double.POSITIVE_INFINITY;
  private static final int CLASSES = 3;

  private Mosaics() {}

  /** Declares {@code speck}, a rate that changes nothing but differs between all cells. */
  static void speckle(Draw d, int count, double cell) {
    d.coarsen();
    d.grid("noise", count, cell, (column, row) -> 1 + (7 * column + 3 * row) % 11);
    d.model("let speck = 1e-30*noise");
  }

  /** An edge rule, with the speed at which it loses individuals. */
  record Edge(String rule, double loss) {
    static final Edge CLOSED = new Edge("reflecting", 0);

    static Edge any(Draw d) {
      double k = d.logUniform(0.1, 10);
      return d.pick(
          CLOSED, new Edge("absorbing", ABSORBING), new Edge("leaky(" + k + "*km/yr)", k));
    }
  }

  /** The classes of {@code cover}. Ecological diffusion is a preference of 1/D. */
  private record Classes(String law, double[] diffusion, double[] preference, double[] rate) {
    static Classes declare(Draw d, boolean mayDrift) {
      String law = mayDrift ? "fickian" : d.pick("fickian", "fickian", "ecological");
      double contrast = d.pick(2, 10, 100);
      double least = d.logUniform(0.05, 1);
      double[] diffusion = draw(k -> d.logUniform(least, least * contrast));
      boolean prefers = d.chance(0.5);
      double[] preference =
          draw(k -> law.equals("ecological") ? 1 / diffusion[k] : prefers ? d.uniform(0.3, 3) : 1);
      double[] rate = draw(k -> d.uniform(k == 0 ? 1 : -2, 3));
      d.param("S", 1);
      d.model(
          """
          let D = lookup(cover, [1, 2, 3], %s)*km^2/yr
          let p = lookup(cover, [1, 2, 3], %s)
          let r = lookup(cover, [1, 2, 3], %s) + (if cover == 1 then S - 1 else 0) + speck
          """,
          Arrays.toString(diffusion), Arrays.toString(preference), Arrays.toString(rate));
      return new Classes(law, diffusion, preference, rate);
    }

    private static double[] draw(IntToDoubleFunction value) {
      return IntStream.range(0, CLASSES).mapToDouble(value).toArray();
    }

    String movement() {
      return law.equals("ecological") ? "diffusion D as ecological" : "diffusion D; preference p";
    }

    /** In terms of w = u/preference. */
    FiniteVolumes.Medium medium(int code) {
      double p = preference[code - 1];
      return new FiniteVolumes.Medium(p, p * diffusion[code - 1], p * rate[code - 1], p * p);
    }
  }

  /**
   * Blocks of classes and holes. Where the outer edge reflects, the map may be a mirrored tiling,
   * whose solution is that of one tile.
   */
  static void blocks(Draw d) {
    int blocks = d.whole(3, 4);
    int copies = d.pick(1, 1, 2, 4, 8);
    int fine = (24 + blocks * copies - 1) / (blocks * copies);
    int count = blocks * copies * fine;
    double cell = d.uniform(0.15, 0.4);
    double holes = d.pick(0.0, 0.15, 0.3);
    int[][] codes = new int[blocks][blocks];
    for (int[] column : codes) {
      Arrays.setAll(column, row -> d.chance(holes) ? 0 : d.whole(1, CLASSES));
    }
    codes[0][0] = 1;
    Edge outer = copies > 1 ? Edge.CLOSED : Edge.any(d);
    Edge inner = Edge.any(d);
    Redraw.unless(inner.loss() == ABSORBING || !touchesAtCorner(codes));
    speckle(d, count, cell);
    d.grid(
        "cover",
        count,
        cell,
        (i, j) -> codes[mirrored(i / fine, blocks)][mirrored(j / fine, blocks)]);
    Classes classes = Classes.declare(d, false);
    FiniteVolumes.Medium[][] media = new FiniteVolumes.Medium[blocks][blocks];
    for (int i = 0; i < blocks; i++) {
      int[] column = codes[i];
      Arrays.setAll(media[i], j -> column[j] == 0 ? null : classes.medium(column[j]));
    }
    d.param("L", count * cell);
    d.model("patch land = cells(cover)");
    d.model("let rim = x < 1e-11*km or y < 1e-11*km or x > (L - 1e-11)*km or y > (L - 1e-11)*km");
    askOfTile(
        d,
        new Tile.Plan(media, fine * cell, outer.loss(), inner.loss()),
        classes,
        "%s; boundary %s; boundary %s where rim"
            .formatted(classes.movement(), inner.rule(), outer.rule()),
        copies);
  }

  private static int mirrored(int block, int blocks) {
    int within = block % (2 * blocks);
    return Math.min(within, 2 * blocks - 1 - within);
  }

  /** There the reference's nodes would join what the map parts. */
  private static boolean touchesAtCorner(int[][] codes) {
    for (int i = 1; i < codes.length; i++) {
      for (int j = 1; j < codes.length; j++) {
        boolean hole = codes[i][j] == 0;
        if (hole == (codes[i - 1][j - 1] == 0)
            && hole != (codes[i - 1][j] == 0)
            && hole != (codes[i][j - 1] == 0)) {
          return true;
        }
      }
    }
    return false;
  }

  private static void askOfTile(Draw d, Tile.Plan plan, Classes classes, String moves, int copies) {
    FiniteVolumes.Medium first = classes.medium(1);
    double[] guess = {new Tile(plan, first, 4).roughRate()};
    Redraw.unless(guess[0] > 0.2);
    if (d.chance(0.6)) {
      Estimate[] mode =
          Tile.limits(
              parts -> {
                Tile.Mode found = new Tile(plan, first, parts).mode(guess[0]);
                guess[0] = found.rate();
                return new double[] {found.rate(), found.share()};
              });
      d.param("m", 0);
      d.model("species u { %s; growth u*(r - m - u/K)/yr; initial K }", moves);
      d.ask("invasion(u)", mode[0], 1 / d.yr);
      if (mode[1].value() > 0.05) {
        d.askIfAccurate("total(if cover == 1 then sensitivity(u) else 0)", mode[1], 1);
        d.askIfAccurate(
            "critical(u for S in 0.3..2) with m = " + Draw.literal(mode[0].value()),
            new Estimate(1, mode[0].bound() / mode[1].value()),
            1);
      }
      return;
    }
    Estimate total =
        Tile.limits(parts -> new double[] {new Tile(plan, first, parts).settledTotal(300)})[0]
            .times(copies * copies);
    double unit = d.density * d.km * d.km;
    // Two species that differ in nothing but their names share the total of one.
    double overlap = d.uniform("a", 0.2, 0.7);
    d.model("species u { %s; growth u*(r - (u + a*v)/K)/yr; initial K }", moves);
    d.model("species v { %s; growth v*(r - (v + a*u)/K)/yr; initial K/3 }", moves);
    d.ask("total(u) without v", total, unit);
    d.ask("total(v)", total.times(1 / (1 + overlap)), unit);
  }

  /** Each column is a class, so the truth is that of a line. Drift may run across them. */
  static void stripes(Draw d) {
    int count = d.whole(24, 32);
    double cell = d.uniform(0.15, 0.4);
    int[] codes = IntStream.range(0, count).map(i -> d.whole(1, CLASSES)).toArray();
    double drift = d.param("c", d.chance(0.5) ? d.uniform(-1, 1) : 0);
    speckle(d, count, cell);
    d.grid("cover", count, cell, (column, row) -> codes[column]);
    Classes classes = Classes.declare(d, drift != 0);
    Edge left = Edge.any(d);
    Edge right = Edge.any(d);
    d.model(
        """
        patch land = square(%s*km)
        species u { %s; drift (c*km/yr, 0); growth u*(r - u/K)/yr; initial K
          boundary reflecting; boundary %s at left; boundary %s at right }
        """,
        count * cell, classes.movement(), left.rule(), right.rule());
    double leftLoss = left.loss() * classes.preference()[codes[0] - 1];
    double rightLoss = right.loss() * classes.preference()[codes[count - 1] - 1];
    List<TransferMatrices.Layer> layers =
        Arrays.stream(codes)
            .mapToObj(
                code ->
                    new TransferMatrices.Layer(
                        cell,
                        classes.diffusion()[code - 1],
                        classes.preference()[code - 1],
                        classes.rate()[code - 1]))
            .toList();
    double rate = TransferMatrices.principalEigenvalue(layers, drift, leftLoss, rightLoss);
    Redraw.unless(abs(rate) > 0.2);
    d.ask("invasion(u)", Estimate.rounded(rate, 1e3), 1 / d.yr);
    if (drift != 0 || rate < 0) {
      return;
    }
    double time = d.uniform("t1", 0.3, 1.5);
    FiniteVolumes.Habitat line =
        new FiniteVolumes.Habitat(
            1, x -> classes.medium(codes[(int) (x / cell)]), leftLoss, rightLoss);
    DoubleUnaryOperator density = x -> line.medium().apply(x).capacity();
    double[] breaks = IntStream.rangeClosed(0, count).mapToDouble(i -> i * cell).toArray();
    int place = d.whole(1, count - 1);
    Estimate[] truth =
        Richardson.romberg(
            3,
            k -> {
              FiniteVolumes grid = new FiniteVolumes(line, 2 * k, breaks);
              double[] later = grid.evolve(grid.average(x -> 1 / density.applyAsDouble(x)), time);
              double[] settled = grid.steadyState(300);
              return new double[] {
                grid.total(later, density),
                grid.total(settled, density),
                grid.at(settled, breaks[place]) * density.applyAsDouble(breaks[place] + cell / 2)
              };
            });
    double unit = d.density * d.km * d.km;
    d.askIfAccurate("total(u) with t = t1*yr", truth[0].times(count * cell), unit);
    d.askIfAccurate("total(u)", truth[1].times(count * cell), unit);
    d.askIfAccurate(
        "u with x = %s*km, y = km".formatted(breaks[place] + 1e-7), truth[2], d.density);
  }

  /**
   * A rate r(x) + s(y) with uniform movement, whose eigenvalue is the sum of those of two lines.
   */
  static void separable(Draw d) {
    int count = d.whole(24, 36);
    double cell = d.uniform(0.15, 0.4);
    double diffusion = d.logUniform("D", 0.1, 5);
    int[][] rates = new int[2][count];
    StringBuilder edges = new StringBuilder();
    double rate = 0;
    for (int axis = 0; axis < 2; axis++) {
      Arrays.setAll(rates[axis], i -> d.whole(1, 20));
      double drift = d.param("c" + axis, d.chance(0.6) ? d.uniform(-1, 1) * diffusion : 0);
      Edge low = Edge.any(d);
      Edge high = Edge.any(d);
      edges.append("boundary %s at %s; ".formatted(low.rule(), axis == 0 ? "left" : "bottom"));
      edges.append("boundary %s at %s; ".formatted(high.rule(), axis == 0 ? "right" : "top"));
      List<TransferMatrices.Layer> layers =
          Arrays.stream(rates[axis])
              .mapToObj(code -> new TransferMatrices.Layer(cell, diffusion, 1, code / 10.0))
              .toList();
      rate += TransferMatrices.principalEigenvalue(layers, drift, low.loss(), high.loss());
    }
    Redraw.unless(abs(rate) > 0.2);
    d.coarsen();
    d.grid("quality", count, cell, (column, row) -> rates[0][column] + rates[1][row]);
    double gain = d.uniform("gain", 0.2, 1);
    d.model(
        """
        patch land = square(%s*km)
        let r = quality/10
        species u { diffusion D*km^2/yr; drift (c0*km/yr, c1*km/yr); %2$s growth u*(r - u/K)/yr; initial K }
        species v { diffusion D*km^2/yr; drift (c0*km/yr, c1*km/yr); %2$s growth v*(r + gain - (u + v)/K)/yr }
        """,
        count * cell, edges);
    d.ask("invasion(u) without v", Estimate.rounded(rate, 1e3), 1 / d.yr);
    // A settled resident is itself the invader's mode, if they differ only by a uniform rate.
    d.ask("invasion(v)", Estimate.rounded(gain + Math.min(0, rate), 1e3), 1 / d.yr);
  }
}
