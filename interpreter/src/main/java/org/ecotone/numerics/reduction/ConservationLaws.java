package org.ecotone.numerics.reduction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Role;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Term;

/**
 * Makes the steady states of a problem that conserves a total isolated, so that they can be
 * followed. Each conserved sum gets a term that would restore it to its initial value, as in the
 * stabilisation of constraints (Baumgarte 1972). The term is zero on every path from the initial
 * values, and moves the eigenvalue zero, and no other, to the left.
 */
public final class ConservationLaws implements UnaryOperator<Problem> {
  /** A bound on the work, which is cubic: sums are looked for among at most this many fields. */
  private static final int MAX_FIELDS = 60;

  /** The resolution that gives an initial total to rounding. */
  private static final Resolution EXACT = new Resolution(5);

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
    DiscreteSystem system = coarsest(typical);
    int laws = ConservedSums.weights(system).size();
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
    List<Equation.Field> fields = ConservedSums.storing(problem);
    if (fields.size() > MAX_FIELDS
        || problem.dependsOnTime()
        || !problem.givens().isEmpty()
        || fields.stream().noneMatch(Equation.Field::isContinuous)
        || !ConservedSums.mayExist(fields)
        || isHeld(problem)) {
      return problem;
    }
    return of(problem).apply(problem);
  }

  /**
   * Whether a problem is one field that only moves, linearly and within one connected domain, so
   * that its held total leaves it one steady state.
   */
  public static boolean hasOneState(Problem held) {
    if (held.fields().size() != 1 || !isHeld(held)) {
      return false;
    }
    Equation.Field field = held.fields().get(0);
    return field.support().is(1)
        && field.flux().stream().allMatch(flux -> Sampler.isLinearInFields(Cellwise.wrap(flux)))
        && field.site().dimension() > 0
        && field.site().shape().isConnected()
        && Uniqueness.range(field.traits().diffusivity(), field).low() > 0;
  }

  /**
   * The scalar that measures how far a sum falls short, as a share of its size. One is added, so
   * that it has a size of its own where nothing is missing.
   */
  private static Unknown shortfall(int law) {
    return Unknown.unowned(law, Role.Plain.CONSERVED);
  }

  private static boolean isHeld(Problem problem) {
    return problem.unknowns().stream().anyMatch(unknown -> unknown.role() == Role.Plain.CONSERVED);
  }

  private static DiscreteSystem coarsest(Problem problem) {
    return new DiscreteSystem(
        problem, Meshes.plan(problem, Solution.EMPTY, new Resolution(0), true), Solution.EMPTY);
  }

  @Override
  public Problem apply(Problem problem) {
    Map<Unknown, Equation> equations = new LinkedHashMap<>();
    problem.equations().forEach(equation -> equations.put(equation.unknown(), equation));
    List<double[]> found = ConservedSums.weights(coarsest(problem));
    for (int law = 0; law < Math.min(laws, found.size()); law++) {
      hold(problem, found.get(law), shortfall(law), equations);
    }
    return new Problem(List.copyOf(equations.values()));
  }

  /**
   * Adds to {@code equations} the scalar and the restoring terms of one sum, unless it is empty.
   */
  private void hold(
      Problem problem, double[] weights, Unknown shortfall, Map<Unknown, Equation> equations) {
    List<Equation.Field> fields = ConservedSums.storing(problem);
    double[] starts = new double[weights.length];
    Arrays.setAll(
        starts, f -> weights[f] == 0 ? 0 : weights[f] * initialTotal(fields.get(f), problem));
    double size = Arrays.stream(starts).map(Math::abs).sum();
    if (!(size > 0)) {
      return;
    }
    List<Equation.Share> shares = new ArrayList<>();
    Term whole = Term.of(1 + Arrays.stream(starts).sum() / size);
    shares.add(new Equation.Share(Site.WHOLE, whole.minus(shortfall.term()), false));
    // The last field of a sum is in no other, so restoring through it leaves the others alone.
    int last = IntStream.range(0, weights.length).filter(f -> weights[f] != 0).max().orElseThrow();
    for (int f = 0; f <= last; f++) {
      Equation.Field field =
          (Equation.Field) requireNonNull(equations.get(fields.get(f).unknown()));
      Term counted = field.storage().times(Term.of(-weights[f] / size));
      shares.add(
          new Equation.Share(field.site(), Term.choose(field.support(), counted, Term.ZERO), true));
      if (f == last || (laws == 1 && Math.abs(starts[f]) > ConservedSums.CANCELS * size)) {
        Term restoring =
            shortfall.term().minus(Term.ONE).times(Term.of(Math.signum(weights[f]) * rate));
        equations.put(
            field.unknown(),
            field.with(field.support(), field.source().plus(restoring.times(field.storage()))));
      }
    }
    equations.put(
        shortfall,
        new Equation.Scalar(shortfall, shares, Term.ONE, List.of(), fields.get(last).span()));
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
