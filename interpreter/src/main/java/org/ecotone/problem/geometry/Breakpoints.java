package org.ecotone.problem.geometry;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Elements;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Ramps;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Tabulation;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Finds where formulas jump or bend along one axis, by interval bisection (Moore 1966). A piece is
 * dropped only if the step's range shows it constant there, so no step is missed that is wider than
 * about 2e-8 of the largest coordinate. The rules for stopping are our own.
 */
public final class Breakpoints {
  /**
   * Each breakpoint becomes an edge of the mesh or ends a time step, so their number is limited.
   */
  private static final int MAX_BREAKPOINTS = 20_000;

  /** A search may take this many halvings before it has found anything. */
  private static final int MAX_BISECTIONS = 400_000;

  /** A breakpoint takes about 50 halvings; each one found allows twice that many more. */
  private static final int BISECTIONS_EACH = 100;

  /** About the spacing of doubles, as a share of their size. */
  private static final double EPSILON = 2e-16;

  /**
   * Where two sides only touch, they agree to rounding over about the square root of {@link
   * #EPSILON}: this many times the spacing.
   */
  private static final double TANGENCY_WIDTH = 1e8;

  /** Points this many units in the last place apart differ only by rounding. */
  private static final int ROUNDING_ULPS = 4;

  /** Breakpoints closer than this share of the axis are one. */
  public static final double RESOLUTION = 1e-12;

  private final Axis axis;
  private final double spacing;
  private final TreeSet<Double> found = new TreeSet<>();
  private int bisections;
  private int bisected;

  /** Where only the first breakpoint is wanted, the stretch in which it may still lie. */
  private @Nullable Range wanted;

  private Breakpoints(Axis axis, double low, double high) {
    this.axis = axis;
    this.spacing = EPSILON * Math.max(Math.abs(low), Math.abs(high));
  }

  /** The comparisons and roundings in a term whose changes are its jumps and kinks. */
  public static Set<Term.Node> steps(Term term) {
    Set<Term.Node> steps = new LinkedHashSet<>();
    Cellwise.unwrap(term)
        .visit(
            part -> {
              if (part instanceof Term.Node node && node.isTabulated()) {
                addKnots(node.table(), node.arg(0), steps);
              } else if (part instanceof Term.Node node) {
                Term step =
                    switch (node.op()) {
                      case LESS, AT_MOST, FLOOR, CEIL, ROUND -> node;
                      case ABS -> Term.apply(Op.LESS, node.arg(0), Term.ZERO);
                      case MIN, MAX -> Term.apply(Op.LESS, node.arg(0), node.arg(1));
                      case ADD,
                          SUBTRACT,
                          MULTIPLY,
                          DIVIDE,
                          POWER,
                          EQUAL,
                          AND,
                          OR,
                          NOT,
                          NEGATE,
                          SQRT,
                          EXP,
                          LOG,
                          LOG10,
                          SIN,
                          COS,
                          TAN,
                          ASIN,
                          ACOS,
                          ATAN,
                          SINH,
                          COSH,
                          TANH,
                          INTERPOLATE,
                          LOOKUP,
                          IF ->
                          Term.ZERO;
                    };
                if (step instanceof Term.Node varying) {
                  steps.add(varying);
                }
              }
            });
    return steps;
  }

  /**
   * Along one axis a single step stands for all the knots of a table. Elsewhere each is a
   * comparison, whose border or threshold is found as any other is.
   */
  private static void addKnots(Tabulation table, Term argument, Set<Term.Node> steps) {
    if (table instanceof Elements) {
      return;
    }
    Ramps.Segments segments =
        table instanceof Ramps.Segments own
            ? own
            : (table instanceof Ramps.Slopes slopes ? slopes.ramps() : (Ramps) table).segments();
    Set<Symbol> symbols = argument.symbols();
    boolean single =
        (symbols.size() == 1 && symbols.iterator().next() instanceof Axis)
            || symbols.stream().allMatch(PiecewiseConstant.class::isInstance);
    for (int i = 0; i < (single ? 1 : segments.knotCount()); i++) {
      Term step =
          single ? segments.of(argument) : Term.apply(Op.LESS, argument, Term.of(segments.knot(i)));
      if (step instanceof Term.Node varying) {
        steps.add(varying);
      }
    }
  }

  /**
   * The ends and, ascending between them, the changes of those steps that depend on this axis
   * alone.
   */
  public static double[] along(Axis axis, Collection<Term.Node> steps, double low, double high) {
    return new Breakpoints(axis, low, high).search(steps, low, high);
  }

  /** The first of those points after {@code low}, found at a cost that ignores the later ones. */
  public static double first(Axis axis, Collection<Term.Node> steps, double low, double high) {
    Breakpoints search = new Breakpoints(axis, low, high);
    search.wanted = new Range(low + leastGap(low, high), high);
    return search.search(steps, low, high)[1];
  }

  private double[] search(Collection<Term.Node> steps, double low, double high) {
    for (Term.Node step : steps) {
      if (!step.mentions(symbol -> symbol != axis)) {
        locate(step, low, high);
      }
    }
    return merged(found, low, high);
  }

  private void add(double point) {
    found.add(point);
    if (wanted != null && point > wanted.low() && point < wanted.high()) {
      wanted = new Range(wanted.low(), point);
    }
  }

  private boolean isUnwanted(double point) {
    return wanted != null && point > wanted.high();
  }

  private static double leastGap(double low, double high) {
    return Math.max(
        RESOLUTION * (high - low),
        ROUNDING_ULPS * Math.ulp(Math.max(Math.abs(low), Math.abs(high))));
  }

  /** The ends and the ascending points between them, without those that differ by rounding only. */
  public static double[] merged(SortedSet<Double> points, double low, double high) {
    double gap = leastGap(low, high);
    DoubleStream.Builder result = DoubleStream.builder().add(low);
    double last = low;
    for (double point : points) {
      if (point > last + gap && point < high - gap) {
        result.add(point);
        last = point;
      }
    }
    return result.add(high).build().toArray();
  }

  private void locate(Term.Node step, double low, double high) {
    if (step.args().size() == 2) {
      Term gap = step.arg(0).minus(step.arg(1));
      if (steps(gap).isEmpty() && Calculus.derivative(gap, axis) instanceof Term.Const slope) {
        add(-gap.evaluate(symbol -> 0) / slope.value());
        return;
      }
    } else if (step.isTabulated()
        && step.table() instanceof Ramps.Segments segments
        && steps(step.arg(0)).isEmpty()
        && Calculus.derivative(step.arg(0), axis) instanceof Term.Const slope) {
      locateKnots(segments, step.arg(0).evaluate(symbol -> 0), slope.value(), new Range(low, high));
      return;
    }
    bisect(step, low, high);
  }

  /** Where a linear argument meets the knots, in the order of the axis. */
  private void locateKnots(Ramps.Segments segments, double offset, double slope, Range stretch) {
    int from = (int) segments.at(offset + slope * stretch.low());
    int to = (int) segments.at(offset + slope * stretch.high());
    for (int k = 0; k < Math.abs(to - from); k++) {
      double point = (segments.knot(from < to ? from + k : from - 1 - k) - offset) / slope;
      if (isUnwanted(point)) {
        return;
      }
      add(point);
    }
  }

  private void bisect(Term step, double low, double high) {
    if (isUnwanted(low) || Range.of(step, symbol -> new Range(low, high)).isPoint()) {
      return;
    }
    if (++bisections > MAX_BISECTIONS + BISECTIONS_EACH * bisected || bisected > MAX_BREAKPOINTS) {
      throw Failure.limit(
          null, "A formula jumps more than " + MAX_BREAKPOINTS + " times along " + axis + ".", "");
    }
    double middle = (low + high) / 2;
    // The ends are judged by ranges too: plain arithmetic rounds otherwise, and could put the
    // change in a piece that was skipped.
    boolean changes =
        !Range.of(step, symbol -> Range.at(low)).equals(Range.of(step, symbol -> Range.at(high)));
    // Ranges overestimate near a point where two sides only touch; stop looking there early.
    if (high - low > (changes ? 2 * spacing : TANGENCY_WIDTH * spacing)) {
      bisect(step, low, middle);
      bisect(step, middle, high);
    } else if (changes) {
      bisected++;
      add(middle);
    }
  }
}
