package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * A part of a formula that could rise and fall between the points at which it is sampled. It is
 * searched by interval branch and bound (Moore, Kearfott and Cloud 2009, chapters 6 and 11). Bounds
 * only say where to look: a surprise is reported once a value has been found that shows it, so
 * their overestimates cost time but refine nothing.
 */
public final class Feature {
  /**
   * A smooth crest stands out from five samples by a twentieth of their range, and a kink by a
   * quarter.
   */
  private static final double SURPRISE = 0.3;

  /**
   * An excursion below this share of the part's whole range cannot matter at any usual tolerance.
   */
  public static final double NEGLIGIBLE = 1e-7;

  /** The share of its uncancelled size by which rounding can move a part. */
  private static final double ROUNDING = 1e-13;

  /** For each axis, enough boxes to close in on a spike a billionth of their width. */
  private static final int MAX_BOXES = 70;

  /**
   * A spike keeps about one box open for each halving. Many more are open only where the bounds are
   * loose all over.
   */
  private static final int LOOSE = 8;

  /** A spike on the cut between two halves keeps both open. */
  private static final int OPEN_PER_HALVING = 2;

  /** Samples keep this far inside a box, whose edges may lie on jumps. */
  private static final double INSET = 1e-9;

  private static final double[] EVEN = {INSET, 0.25, 0.5, 0.75, 1 - INSET};

  /** Irregular shares that fall between the even ones, as a second opinion. */
  private static final double[] BETWEEN = {0.1, 0.37, 0.63, 0.9};

  /** The empty interval: its hull with any other is that other. */
  public static final Range NOTHING = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  private record Candidate(Range[] box, double excess, int depth) {}

  private final Term.Node term;
  private final Term magnitude;
  private final List<Symbol> symbols;
  private final boolean smooth;
  private final boolean movingSteps;

  /** The gradients of the sums in which a symbol occurs twice, for the mean value form. */
  private final IdentityHashMap<Term.Node, List<Term>> gradients = new IdentityHashMap<>();

  private Feature(Term.Node term) {
    this.term = term;
    magnitude = Calculus.magnitude(term);
    symbols = List.copyOf(term.symbols());
    Set<Term.Node> steps = Breakpoints.steps(term);
    smooth = steps.isEmpty();
    movingSteps =
        term.op().isStep() || steps.stream().anyMatch(FeatureSelection::mixesPlaceAndTime);
    term.visit(
        part -> {
          if (part instanceof Term.Node node && !isSum(node)) {
            node.args().forEach(this::prepare);
          }
        });
    prepare(term);
  }

  private void prepare(Term part) {
    if (part instanceof Term.Node sum && isSum(sum) && Breakpoints.steps(sum).isEmpty()) {
      List<Term> occurrences = new ArrayList<>();
      sum.visit(
          leaf -> {
            if (leaf instanceof Term.Var) {
              occurrences.add(leaf);
            }
          });
      if (occurrences.size() > sum.symbols().size()) {
        gradients.put(sum, symbols.stream().map(by -> Calculus.derivative(sum, by)).toList());
      }
    }
  }

  private static boolean isSum(Term.Node node) {
    return node.op() == Op.ADD || node.op() == Op.SUBTRACT;
  }

  /**
   * The parts of some formulas that could hide something as the {@code variables} change. Other
   * symbols count as 1, unless they are mere factors or terms.
   */
  public static List<Feature> of(Collection<Term> formulas, Predicate<Symbol> variables) {
    return FeatureSelection.of(formulas, variables).stream().map(Feature::new).toList();
  }

  /**
   * The parts of some formulas that could be narrow in the {@code densities}. Those are never
   * negative, so a part can be narrow only about a difference or a threshold, or as a wave.
   */
  public static List<Feature> ofResponses(Collection<Term> formulas, Predicate<Symbol> densities) {
    return FeatureSelection.ofResponses(formulas, densities).stream().map(Feature::new).toList();
  }

  /** A condition on place, whose changes no mesh lies on. */
  public static Feature ofCondition(Term.Node condition) {
    return new Feature(condition);
  }

  public Term.Node term() {
    return term;
  }

  /** The variables that it depends on, in the order in which boxes list them. */
  public List<Symbol> symbols() {
    return symbols;
  }

  public boolean mixesPlaceAndTime() {
    return FeatureSelection.mixesPlaceAndTime(term);
  }

  /** Whether it jumps or bends at places that no mesh lies on. */
  public boolean hasMovingSteps() {
    return movingSteps;
  }

  public Range[] box(Function<Symbol, Range> ranges) {
    return symbols.stream().map(ranges).toArray(Range[]::new);
  }

  public double at(double[] point) {
    return term.evaluate(symbol -> point[symbols.indexOf(symbol)]);
  }

  /** An interval that holds every value in a box. */
  public Range bound(Range[] box) {
    Function<Symbol, Range> ranges = symbol -> box[symbols.indexOf(symbol)];
    return Range.of(
        term,
        ranges,
        (node, natural) -> {
          List<Term> gradient = gradients.get(node);
          if (gradient == null) {
            return natural;
          }
          double centre = node.evaluate(symbol -> ranges.apply(symbol).middle());
          double radius = 0;
          for (int d = 0; d < box.length; d++) {
            radius +=
                box[d].isPoint()
                    ? 0
                    : Range.of(gradient.get(d), ranges).magnitude() * box[d].width() / 2;
          }
          return Double.isFinite(centre + radius)
              ? new Range(
                  Math.max(natural.low(), centre - radius),
                  Math.min(natural.high(), centre + radius))
              : natural;
        });
  }

  /**
   * The values on an even grid of five points each way; an empty range if there are none, or one
   * overflows.
   */
  public Range sampled(Range[] box) {
    return sampled(box, EVEN);
  }

  /** The same on a grid of these shares of each side. */
  public Range sampled(Range[] box, double[] shares) {
    int count = 1;
    for (Range side : box) {
      count *= side.isPoint() ? 1 : shares.length;
    }
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double[] point = new double[box.length];
    for (int k = 0; k < count; k++) {
      for (int d = 0, rest = k; d < box.length; d++) {
        point[d] = box[d].along(shares[rest % shares.length]);
        rest /= box[d].isPoint() ? 1 : shares.length;
      }
      double value = at(point);
      if (Double.isInfinite(value)) {
        return NOTHING;
      } else if (Double.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new Range(low, high);
  }

  /**
   * Whether the even grid owes much of the part's whole range, {@code extent}, to a lucky hit that
   * other points would miss.
   */
  public boolean isSeenByLuck(Range[] box, Range seen, double extent) {
    return seen.width() > SURPRISE * extent + rounding(box)
        && seen.beyond(sampled(box, BETWEEN)) > SURPRISE * extent;
  }

  /**
   * Whether a part of one variable makes most of its change over a stretch between two neighbouring
   * samples, and that change is a large share of all that it can make.
   */
  public boolean isStepLike(Range[] box) {
    double extent = bound(new Range[] {Range.ALL}).width();
    double seen = sampled(box).width();
    for (int i = 0; i + 1 < EVEN.length && seen > SURPRISE * extent; i++) {
      double change =
          at(new double[] {box[0].along(EVEN[i + 1])}) - at(new double[] {box[0].along(EVEN[i])});
      if (Math.abs(change) > (1 - SURPRISE) * seen && smooth) {
        return true;
      }
    }
    return false;
  }

  /**
   * How far a smooth part of one variable is seen to leave its chord over a stretch; 0 if it has
   * steps.
   */
  public double bend(Range stretch) {
    double first = at(new double[] {stretch.along(INSET)});
    double last = at(new double[] {stretch.along(1 - INSET)});
    double furthest = 0;
    for (double share :
        smooth
            ? DoubleStream.concat(Arrays.stream(EVEN), Arrays.stream(BETWEEN)).toArray()
            : new double[0]) {
      double gap =
          Math.abs(at(new double[] {stretch.along(share)}) - first - share * (last - first));
      furthest = Double.isFinite(gap) ? Math.max(furthest, gap) : furthest;
    }
    return furthest - rounding(new Range[] {stretch}) - ROUNDING * Math.abs(first);
  }

  private double rounding(Range[] box) {
    double size = magnitude.evaluate(symbol -> box[symbols.indexOf(symbol)].middle());
    return Double.isFinite(size) ? ROUNDING * size : 0;
  }

  /**
   * Whether the part leaves the range that was {@code seen} in a box by much, and by more than
   * {@code floor}.
   */
  public boolean hides(Range[] box, Range seen, double floor) {
    if (!(seen.width() >= 0)) {
      return false;
    }
    double allowed =
        SURPRISE * seen.width() + floor + ROUNDING * seen.magnitude() + Double.MIN_NORMAL;
    Range[] inner =
        Arrays.stream(box)
            .map(side -> new Range(side.along(INSET), side.along(1 - INSET)))
            .toArray(Range[]::new);
    double excess = bound(inner).beyond(seen);
    if (!(excess > allowed)) {
      return false;
    }
    return findsValueBeyond(seen, allowed + rounding(box), box, new Candidate(inner, excess, 0));
  }

  /** Branch and bound, with the box whose bound exceeds {@code seen} the most taken first. */
  private boolean findsValueBeyond(Range seen, double allowed, Range[] box, Candidate start) {
    PriorityQueue<Candidate> open =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::excess)
                .thenComparingInt(Candidate::depth)
                .reversed());
    open.add(start);
    int[] sides = IntStream.range(0, box.length).filter(d -> !box[d].isPoint()).toArray();
    int deepest = 0;
    for (int visited = 0;
        visited < MAX_BOXES * sides.length
            && !open.isEmpty()
            && open.size() <= sides.length * (LOOSE + OPEN_PER_HALVING * deepest);
        visited++) {
      Candidate next = open.remove();
      deepest = Math.max(deepest, next.depth());
      double value = at(Arrays.stream(next.box()).mapToDouble(Range::middle).toArray());
      if (Double.isFinite(value) && Range.at(value).beyond(seen) > allowed) {
        return true;
      }
      int d = sides[next.depth() % sides.length];
      Range side = next.box()[d];
      if (side.width() > INSET * box[d].width()) {
        for (Range half :
            List.of(new Range(side.low(), side.middle()), new Range(side.middle(), side.high()))) {
          Range[] smaller = next.box().clone();
          smaller[d] = half;
          double left = bound(smaller).beyond(seen);
          if (left > allowed) {
            open.add(new Candidate(smaller, left, next.depth() + 1));
          }
        }
      }
    }
    return false;
  }
}
