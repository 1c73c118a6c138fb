package org.ecotone.numerics.reduction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Makes the steady states of a problem that conserves a total isolated, so that they can be
 * followed. Each conserved sum gets a term that would restore it to its initial value. The term is
 * zero on every path from the initial densities, and moves the eigenvalue zero, and no other, to
 * the left.
 */
public final class ConservationLaws implements UnaryOperator<Problem> {
  /** A weighted sum of the changes that cancels to this share in every trial state is conserved. */
  private static final double CANCELS = 1e-10;

  /** Conserved sums are looked for among at most this many fields. */
  private static final int MAX_FIELDS = 60;

  /** The resolution that gives an initial total to rounding. */
  private static final Resolution EXACT = new Resolution(5);

  private static final String SHORTFALL = "conserved";

  private final double rate;
  private final int laws;
  private final Map<List<Object>, Double> totals = new HashMap<>();

  private ConservationLaws(double rate, int laws) {
    this.rate = rate;
    this.laws = laws;
  }

  /** The change for problems like this one; none if it conserves nothing. */
  public static UnaryOperator<Problem> of(Problem typical) {
    if (typical.fields().isEmpty() || typical.fields().size() > MAX_FIELDS) {
      return UnaryOperator.identity();
    }
    DiscreteSystem system = system(typical);
    int laws = weights(system).size();
    return laws == 0
        ? UnaryOperator.identity()
        : new ConservationLaws(
            TimeScales.of(system, InitialCondition.unconstrained(system), 0).rate(), laws);
  }

  /**
   * A problem in space with its totals held. Rounding would otherwise let them drift, without bound
   * where mixing is slow.
   */
  public static Problem holding(Problem problem) {
    List<Equation.Field> fields = storing(problem);
    if (fields.size() > MAX_FIELDS
        || problem.dependsOnTime()
        || !problem.givens().isEmpty()
        || fields.stream().noneMatch(Equation.Field::isContinuous)
        || !mayConserve(fields)
        || problem.unknowns().stream().anyMatch(unknown -> unknown.detail().equals(SHORTFALL))) {
      return problem;
    }
    return of(problem).apply(problem);
  }

  /**
   * A cheap test that most problems fail: whether the sources are linearly dependent at a few
   * points.
   */
  private static boolean mayConserve(List<Equation.Field> fields) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] sources = new double[fields.size()][fields.size() + 1];
    for (int trial = 0; trial <= fields.size(); trial++) {
      Map<Symbol, Double> values = new HashMap<>();
      for (int f = 0; f < fields.size(); f++) {
        sources[f][trial] =
            fields
                .get(f)
                .source()
                .evaluate(
                    symbol ->
                        symbol instanceof PiecewiseConstant
                            ? 1
                            : values.computeIfAbsent(symbol, unused -> random.nextDouble(0.1, 1)));
      }
    }
    for (int f = 0; f < sources.length; f++) {
      double size = Vectors.norm(sources[f]);
      for (int g = 0; g < f; g++) {
        Vectors.add(sources[f], -Vectors.dot(sources[f], sources[g]), sources[g]);
      }
      if (!(Vectors.norm(sources[f]) > CANCELS * size)) {
        return true;
      }
      sources[f] = Vectors.scaled(1 / Vectors.norm(sources[f]), sources[f]);
    }
    return false;
  }

  /**
   * Whether a problem is one density that only moves, within one piece of habitat, so that its held
   * total leaves it one steady state.
   */
  public static boolean hasOneState(Problem held) {
    if (held.fields().size() != 1
        || held.unknowns().stream().noneMatch(unknown -> unknown.detail().equals(SHORTFALL))) {
      return false;
    }
    Equation.Field field = held.fields().get(0);
    return field.support().is(1)
        && field.flux().stream().allMatch(flux -> Sampler.isLinearInFields(Cellwise.wrap(flux)))
        && (field.site().shape() instanceof Shape.Box || field.site().shape() instanceof Shape.Ball)
        && Uniqueness.range(field.traits().diffusivity(), field).low() > 0;
  }

  private static DiscreteSystem system(Problem problem) {
    return new DiscreteSystem(
        problem, Meshes.plan(problem, Solution.EMPTY, new Resolution(0), true), Solution.EMPTY);
  }

  private static List<Equation.Field> storing(Problem problem) {
    return problem.fields().stream().filter(field -> !field.storage().isZero()).toList();
  }

  /**
   * A basis of the weights under which the fields' total changes cancel, by elimination on
   * irregular states.
   */
  private static List<double[]> weights(DiscreteSystem system) {
    List<Equation.Field> fields = storing(system.problem());
    int trials = 2 * fields.size() + 8;
    double[][] changes = new double[fields.size()][trials];
    double[][] gross = new double[fields.size()][trials];
    double[] scale = system.scale(InitialCondition.unconstrained(system));
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < trials; trial++) {
      double[] state = scale.clone();
      double level = Math.pow(10, trial % 5 - 2);
      Arrays.setAll(state, i -> level * scale[i] * random.nextDouble(0.5, 1.5));
      double[] residual = system.residual(state, 0, false);
      for (int f = 0; f < fields.size(); f++) {
        DofRange unit = system.unit(fields.get(f).unknown());
        changes[f][trial] = unit.sum(residual);
        gross[f][trial] = unit.peak(residual);
      }
    }
    BitSet pinned = system.pinned();
    List<double[]> laws = new ArrayList<>();
    List<Integer> independent = new ArrayList<>();
    double[][] mixes = new double[fields.size()][fields.size()];
    int[] pivots = new int[fields.size()];
    for (int f = 0; f < fields.size(); f++) {
      DofRange unit = system.unit(fields.get(f).unknown());
      if (pinned.get(unit.from(), unit.to()).isEmpty()
          && Double.isFinite(Vectors.peak(changes[f]))) {
        mixes[f][f] = 1;
        for (int g : independent) {
          double factor = -changes[f][pivots[g]] / changes[g][pivots[g]];
          Vectors.add(changes[f], factor, changes[g]);
          Vectors.add(mixes[f], factor, mixes[g]);
          Vectors.add(gross[f], Math.abs(factor), gross[g]);
        }
        int row = f;
        IntToDoubleFunction left =
            trial ->
                changes[row][trial] == 0 ? 0 : Math.abs(changes[row][trial]) / gross[row][trial];
        pivots[f] =
            IntStream.range(0, trials)
                .boxed()
                .max(Comparator.comparingDouble(left::applyAsDouble))
                .orElseThrow();
        if (left.applyAsDouble(pivots[f]) < CANCELS) {
          laws.add(mixes[f]);
        } else {
          independent.add(f);
        }
      }
    }
    return laws;
  }

  @Override
  public Problem apply(Problem problem) {
    List<Equation.Field> fields = storing(problem);
    Map<Unknown, Equation> equations = new LinkedHashMap<>();
    problem.equations().forEach(equation -> equations.put(equation.unknown(), equation));
    List<double[]> found = weights(system(problem));
    for (int law = 0; law < Math.min(laws, found.size()); law++) {
      double[] weights = found.get(law);
      double[] starts =
          IntStream.range(0, weights.length)
              .mapToDouble(
                  f -> weights[f] == 0 ? 0 : weights[f] * initialTotal(fields.get(f), problem))
              .toArray();
      double size = Arrays.stream(starts).map(Math::abs).sum();
      // One is added, so that the unknown has a size of its own where nothing is missing.
      Unknown shortfall = new Unknown("", law, SHORTFALL);
      List<Equation.Share> shares =
          new ArrayList<>(
              List.of(
                  new Equation.Share(
                      Site.WHOLE,
                      Term.of(1 + Arrays.stream(starts).sum() / size).minus(shortfall.term()),
                      false)));
      int own = IntStream.range(0, weights.length).filter(f -> weights[f] != 0).max().orElseThrow();
      for (int f = 0; f <= own && size > 0; f++) {
        Equation.Field field =
            (Equation.Field) requireNonNull(equations.get(fields.get(f).unknown()));
        shares.add(
            new Equation.Share(
                field.site(),
                Term.choose(
                    field.support(), field.storage().times(Term.of(-weights[f] / size)), Term.ZERO),
                true));
        if (f == own || (laws == 1 && Math.abs(starts[f]) > CANCELS * size)) {
          Term restoring =
              shortfall.term().minus(Term.ONE).times(Term.of(Math.signum(weights[f]) * rate));
          equations.put(
              field.unknown(),
              field.with(field.support(), field.source().plus(restoring.times(field.storage()))));
        }
      }
      if (size > 0) {
        equations.put(
            shortfall,
            new Equation.Scalar(shortfall, shares, Term.ONE, List.of(), fields.get(own).span()));
      }
    }
    return new Problem(List.copyOf(equations.values()));
  }

  private double initialTotal(Equation.Field field, Problem problem) {
    Term held =
        field
            .storage()
            .substitute(
                symbol ->
                    symbol instanceof Unknown unknown
                            && problem.equation(unknown) instanceof Equation.Field stored
                        ? stored.initial()
                        : null);
    return totals.computeIfAbsent(
        List.of(field.site(), field.support(), held),
        unused ->
            Sampler.resolve(held, field.support(), field.site(), Solution.EMPTY, 0, EXACT)
                .sums()
                .integral());
  }
}
