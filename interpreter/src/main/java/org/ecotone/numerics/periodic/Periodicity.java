package org.ecotone.numerics.periodic;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.failure.IntegrationFailure;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.TableRead;
import org.ecotone.problem.symbolic.Term;

/**
 * Checks that the formulas repeat after a declared period, before a method relies on it. The check
 * is our own. It samples, so a refusal comes with a time that shows it, while a pass is no proof.
 */
public final class Periodicity {
  /** A period given to seven digits, such as 6.283185, still counts. */
  private static final double TOLERANCE = 1e-6;

  /** A slow trend shows only after this many periods. */
  private static final int DISTANT = 1000;

  /** So many phases leave no gap wider than about a sixteenth of the period. */
  private static final int SAMPLES = 24;

  /** They are spread over this many periods, in case only the first two are alike. */
  private static final int SAMPLED_PERIODS = 3;

  /**
   * Times next to a jump keep this share of a period from it, so that rounding does not decide
   * their side.
   */
  private static final double JUMP_MARGIN = 1e-5;

  /** Its multiples spread evenly modulo 1, and keep in step with no harmonic. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** An argument that is beyond a table at this time, and far more so later, has left for good. */
  private static final double REMOTE = 1e12 * GOLDEN;

  /** So many times later, it must be at least twice as far beyond. */
  private static final double MORE_REMOTE = 1e6;

  /** A formula at one time, one period later, and many periods later. */
  private record Sample(double time, double value, double next, double distant) {
    boolean differs(double scale) {
      return Math.abs(next - value) > TOLERANCE * scale
          || Math.abs(distant - value) > DISTANT * TOLERANCE * scale;
    }
  }

  private Periodicity() {}

  /** Throws unless the problem repeats after the period, or with none, does not depend on time. */
  public static void require(Problem problem, OptionalDouble period) {
    for (Equation equation : problem.equations()) {
      for (Term term : equation.terms()) {
        if (mentionsTime(term)) {
          require(equation, term, period);
        }
      }
    }
  }

  private static void require(Equation equation, Term term, OptionalDouble declared) {
    String owner = equation.unknown().owner();
    Shape shape = (equation instanceof Equation.Field field ? field.site() : Site.WHOLE).shape();
    Shape.Box box = shape.bounds().orElseThrow();
    TableRead.in(Cellwise.unwrap(term)).forEach(read -> requireEndless(read, box));
    double period =
        declared.orElseThrow(() -> new IntegrationFailure.NoDeclaredPeriod(owner).failure());
    OptionalDouble differs = firstDifference(Cellwise.unwrap(term), box, period);
    if (differs.isPresent()) {
      throw new IntegrationFailure.NotPeriodic(owner, period, differs.getAsDouble()).failure();
    }
  }

  /** Samples cannot see the end of a table, after which the formula has no value. */
  private static void requireEndless(TableRead read, Shape.Box box) {
    Range domain = read.table().domain();
    DoubleUnaryOperator beyond =
        time -> Range.at(evaluate(read.argumentWhereRead(), box, 0, time)).beyond(domain);
    double first = beyond.applyAsDouble(REMOTE);
    if (first > domain.width() && beyond.applyAsDouble(MORE_REMOTE * REMOTE) >= 2 * first) {
      throw new IntegrationFailure.TableEnds(read.table().span(), domain).failure();
    }
  }

  private static boolean mentionsTime(Term term) {
    return term.mentions(symbol -> symbol == Axis.T);
  }

  /**
   * A time at which a term does not repeat. Each operand that holds all of some use of time is
   * compared alone, so that no other factor can hide it.
   */
  private static OptionalDouble firstDifference(Term term, Shape.Box box, double period) {
    if (!mentionsTime(term)) {
      return OptionalDouble.empty();
    }
    if (!(term instanceof Term.Node node && isSeparable(node))) {
      return sampledDifference(term, box, period);
    }
    OptionalDouble inOperand =
        node.args().stream()
            .map(arg -> firstDifference(arg, box, period))
            .filter(OptionalDouble::isPresent)
            .findFirst()
            .orElse(OptionalDouble.empty());
    if (inOperand.isEmpty()
        || term.mentions(PiecewiseConstant.class::isInstance)
        || node.op() == Op.IF) {
      return inOperand;
    }
    // Operands that do not repeat may combine into a whole that does, as in t*u - floor(t)*u.
    OptionalDouble whole = sampledDifference(term, box, period);
    return whole.isPresent() || node.args().stream().filter(Periodicity::mentionsTime).count() > 1
        ? whole
        : inOperand;
  }

  private static boolean isSeparable(Term.Node node) {
    return (node.op() == Op.IF
            || node.op() == Op.MULTIPLY
            || node.op() == Op.ADD
            || node.op() == Op.SUBTRACT)
        && node.mentions(symbol -> !(symbol instanceof Axis));
  }

  private static OptionalDouble sampledDifference(Term term, Shape.Box box, double period) {
    List<Double> times = sampleTimes(term, period);
    // Over many periods, the rounding of the period would move a jump past a sample.
    boolean smooth = Breakpoints.steps(term).isEmpty();
    List<Sample> samples = new ArrayList<>();
    double scale = 0;
    for (int k = 0; k < times.size(); k++) {
      double time = times.get(k);
      double value = evaluate(term, box, k, time);
      double next = evaluate(term, box, k, time + period);
      double distant =
          k < SAMPLES && smooth ? evaluate(term, box, k, time + DISTANT * period) : value;
      samples.add(new Sample(time, value, next, distant));
      scale = Double.isFinite(value) ? Math.max(scale, Math.abs(value)) : scale;
    }
    for (Sample sample : samples) {
      if (sample.differs(scale)) {
        return OptionalDouble.of(sample.time());
      }
    }
    return OptionalDouble.empty();
  }

  /** First the evenly spread times, and then those on either side of each event. */
  private static List<Double> sampleTimes(Term term, double period) {
    List<Double> times = new ArrayList<>();
    for (int k = 1; k <= SAMPLES; k++) {
      times.add(period * (k * GOLDEN % 1 + k % SAMPLED_PERIODS));
    }
    if (TableRead.occursIn(term)) {
      // A table that is held at its end may look alike for many periods before that.
      for (int k = 1; k <= DISTANT; k++) {
        times.add(period * (k * GOLDEN % 1 + k));
      }
    }
    // An event that happens once has its time where some linear subterm passes through zero.
    term.visit(
        subterm -> {
          Term gap =
              subterm instanceof Term.Node node && node.op().isStep() && node.args().size() == 2
                  ? node.arg(0).minus(node.arg(1))
                  : subterm;
          if (gap.symbols().equals(Set.of(Axis.T))
              && Calculus.derivative(gap, Axis.T) instanceof Term.Const slope
              && !slope.isZero()) {
            double zero = -gap.evaluate(symbol -> 0) / slope.value();
            DoubleStream.of(zero - JUMP_MARGIN * period, zero + JUMP_MARGIN * period)
                .filter(time -> time > 0)
                .forEach(times::add);
          }
        });
    return times;
  }

  /**
   * Each sample has its own place in the box. Any other symbol gets a value that is not special.
   */
  private static double evaluate(Term term, Shape.Box box, int sample, double time) {
    return term.evaluate(
        symbol -> {
          if (symbol == Axis.T) {
            return time;
          }
          return symbol instanceof Axis axis && axis.index() < box.dimension()
              ? box.low().get(axis.index())
                  + box.length(axis.index())
                      * ((sample + 1) * GOLDEN * (axis.index() + Math.PI) % 1)
              : GOLDEN;
        });
  }
}
