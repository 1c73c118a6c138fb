package org.ecotone.numerics.attractor;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.AttractorFailure;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The search on problems whose attractors and basins are known. */
class AttractorFinderTest {
  /** The stable states are 0 and 1, with the rates −0.3 and −0.7. */
  private static final String BISTABLE = "species u { growth u*(1 - u)*(u - 0.3); initial %s }";

  /** About (2, 2), r' = r(1/4 − r²) and θ' = 1. */
  private static final String HOPF =
      """
      species u { growth (u - 2)*(0.25 - (u - 2)^2 - (v - 2)^2) - (v - 2); initial %s }
      species v { growth (v - 2)*(0.25 - (u - 2)^2 - (v - 2)^2) + (u - 2); initial 2 }""";

  /** Whichever starts larger wins, and the saddle is at (1/3, 1/3). */
  private static final String RIVALS =
      "species u { growth u*(1 - u - 2*v); initial %s }; species v { growth v*(1 - v - 2*u); initial 0.5 }";

  private static RefinementSequence<Attractor> sequence(String model) {
    return Decomposition.attractor(Models.problem(model), OptionalDouble.empty());
  }

  private static Unknown unknown(String name) {
    return Unknown.primary(name, Site.ALONE);
  }

  private static double peak(Solution solution, String name) {
    return requireNonNull(solution.fields().get(unknown(name))).peak();
  }

  private static double peak(Attractor state, String name) {
    return peak(state.solution(), name);
  }

  private static Transient path(String model) {
    DiscreteSystem system = Models.system(model);
    Resolution resolution = new Resolution(0);
    return new Transient(
        new AdaptiveIntegrator(
            system, InitialCondition.state(system), 0, resolution.settlingTolerance()),
        SearchSetting.of(system.problem(), Solution.EMPTY, resolution, OptionalDouble.empty()),
        Set.of());
  }

  /** A start on the unstable state itself is pushed upwards. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.301, 5})
  void aStartAboveTheSeparatrixRises(double start) {
    Attractor state = sequence(BISTABLE.formatted(start)).at(1);
    assertEquals(1, peak(state, "u"), 1e-10);
    // The rate only has to have a sure sign, and comes from a Jacobian near the root.
    assertEquals(-0.7, state.stability().abscissa().orElseThrow(), 1e-3);
  }

  @Test
  void aStartBelowTheSeparatrixFallsToZeroAndStaysThere() {
    Attractor state = sequence(BISTABLE.formatted(0.299)).at(1);
    assertEquals(Set.of(unknown("u")), state.solution().zeros());
    assertEquals(-0.3, requireNonNull(state.transverseRates().get(unknown("u"))), 1e-12);
  }

  @ParameterizedTest
  @CsvSource({"0.501, u, v", "0.499, v, u"})
  void aPathThatPassesASaddleEndsOnItsOwnSide(double start, String winner, String loser) {
    RefinementSequence<Attractor> states = sequence(RIVALS.formatted(start));
    assertEquals(1, peak(states.at(2), winner), 1e-10);
    assertEquals(Set.of(unknown(loser)), states.at(2).solution().zeros());
    assertTrue(states.at(2).confirms(states.at(1)));
  }

  @Test
  void anUnknownComesBackFromATroughOfAnyDepth() {
    // Until u passes 1/2, v falls by some 190 e-folds.
    Problem problem =
        Models.problem(
            "species u { growth 0.001*(1 - u); initial 0.001 }; species v { growth v*(u - 0.5 - v) }");
    Attractor state =
        AttractorFinder.find(
            SearchSetting.of(problem, Solution.EMPTY, new Resolution(0), OptionalDouble.empty()),
            Optional.empty());
    assertEquals(0.5, peak(state, "v"), 1e-8);
  }

  /** The first start is the unstable focus. */
  @ParameterizedTest
  @ValueSource(doubles = {2, 2.1, 3})
  void findsALimitCycleFromEitherSide(double start) {
    Attractor state = sequence(HOPF.formatted(start)).at(1);
    assertEquals(Attractor.Kind.CYCLE, state.kind());
    assertEquals(2 * Math.PI, state.period(), 1e-5);
    assertEquals(0.5, Math.hypot(peak(state, "u") - 2, peak(state, "v") - 2), 1e-5);
  }

  @Test
  void findsTheResponseToPeriodicForcing() {
    Problem problem = Models.problem("season 2*pi; species u { growth 2 + sin(t) - u }");
    Attractor state = Decomposition.attractor(problem, OptionalDouble.of(2 * Math.PI)).at(1);
    assertEquals(2 * Math.PI, state.period(), 1e-12);
    assertEquals(2 + (Math.sin(state.time()) - Math.cos(state.time())) / 2, peak(state, "u"), 1e-5);
  }

  @Test
  void anEndOnAContinuumKeepsTheInvariantOfItsPath() {
    Attractor state =
        sequence("species u { growth -2*u*v }; species v { growth 2*u*v - v; initial 0.1 }").at(2);
    double end = peak(state, "u");
    // u + v − (ln u)/2 is constant.
    assertEquals(1.1, end - Math.log(end) / 2, 1e-5);
    assertTrue(end < 0.5 && state.isOnContinuum());
  }

  @Test
  void refinesUntilABoundaryLayerIsResolved() {
    // A layer of ε²u'' + u − u³ is tanh(x/(ε√2)), and lacks ε√2 ln 2 of the total.
    Attractor state =
        sequence(
                "patch p = interval(1); species u { diffusion 1e-4; growth u*(1 - u^2); boundary absorbing }")
            .at(2);
    double total = requireNonNull(state.solution().fields().get(unknown("u"))).sums().integral();
    assertEquals(1 - 2 * 0.01 * Math.sqrt(2) * Math.log(2), total, 1e-8);
    assertTrue(state.meshes().cellCount() <= 16, state.meshes().cellCount() + " cells");
  }

  @Test
  void timeHandsOverWithinAFewSteps() {
    Transient steady = path(BISTABLE.formatted(0.5));
    assertInstanceOf(TransientEvent.Arrived.class, steady.next(BasinCriterion.TRUST_RADIUS));
    assertTrue(steady.integrator().steps() <= 30, steady.integrator().steps() + " steps");
    Transient cyclic = path(HOPF.formatted(2.4));
    assertInstanceOf(TransientEvent.Repeating.class, cyclic.next(BasinCriterion.TRUST_RADIUS));
    assertTrue(cyclic.integrator().steps() <= 200, cyclic.integrator().steps() + " steps");
  }

  @Test
  void findsTheSaddleBetweenTwoAttractors() {
    Problem problem = Models.problem(RIVALS.formatted(1));
    List<Solution> ends =
        List.of(
            sequence(RIVALS.formatted(0.1)).at(0).solution(),
            sequence(RIVALS.formatted(1)).at(0).solution());
    Attractor saddle = UnstableSteadyState.among(problem, ends).at(1);
    assertEquals(1.0 / 3, peak(saddle, "u"), 1e-10);
    assertEquals(1.0 / 3, peak(saddle, "v"), 1e-10);
  }

  @Test
  void aMissingSteadyStateIsAFailureOfItsOwnKind() {
    Problem rootless = Models.problem("species u { growth 1 + u^2 }");
    List<Solution> near = List.of(sequence(BISTABLE.formatted(1)).at(0).solution());
    Failure failure =
        assertThrows(Failure.class, () -> UnstableSteadyState.among(rootless, near).at(0));
    assertInstanceOf(AttractorFailure.NoUnstableState.class, failure.reason().orElseThrow());
  }

  @Test
  void otherStartsReachEveryStateOfABistableEquation() {
    AlternativeStarts starts =
        new AlternativeStarts(Models.problem(BISTABLE.formatted(0.5)), Solution.EMPTY);
    double[] roots =
        starts.steadyStates(true).stream().mapToDouble(root -> peak(root, "u")).sorted().toArray();
    assertArrayEquals(new double[] {0.3, 1}, roots, 1e-10);
    List<Attractor> ends =
        starts.extremes().stream()
            .map(problem -> Decomposition.attractor(problem, OptionalDouble.empty()).at(0))
            .toList();
    assertEquals(2, ends.size());
    assertFalse(StateComparison.isSame(ends.get(0), ends.get(1)));
    assertTrue(StateComparison.isSame(ends.get(1), sequence(BISTABLE.formatted(0.5)).at(0)));
  }

  @Test
  void theMarginOfStabilityCountsUnknownsThatAreZero() {
    // At (1, 0) the eigenvalues are −1, and −1/4 for v.
    String model = "species u { growth u*(1 - u - v) }; species v { growth v*(0.75 - u - v) }";
    StabilityMargin margin =
        StabilityMargin.of(Models.problem(model), sequence(model).at(1), new Resolution(1));
    assertEquals(0.25, margin.decay(), 1e-10);
  }
}
