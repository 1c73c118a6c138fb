package org.ecotone.language.compile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.ecotone.Models;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Normal;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The equations of small models, against terms written by hand. */
class CompilerTest {
  private static final Unknown U = Unknown.primary("u", Site.ALONE);
  private static final Unknown V = Unknown.primary("v", Site.ALONE);
  private static final Term X = Axis.X.term();
  private static final Term D = Term.ONE.plus(X);

  private static Problem onInterval(String lines) {
    return Models.problem("patch p = interval(1); species u { " + lines + " }");
  }

  private static Equation.Field field(Problem problem, Unknown unknown) {
    return (Equation.Field) problem.equation(unknown);
  }

  private static Term slope(Unknown unknown) {
    return new Gradient(unknown, 0).term();
  }

  private static Unknown companion(Problem problem) {
    assertEquals(2, problem.unknowns().size());
    return problem.unknowns().stream()
        .filter(unknown -> !unknown.isPrimary())
        .findFirst()
        .orElseThrow();
  }

  /** The two agree at random values of their symbols. */
  private static void assertAgree(Term expected, Term actual) {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 5; i++) {
      Map<Symbol, Double> values = new HashMap<>();
      ToDoubleFunction<Symbol> at =
          symbol -> values.computeIfAbsent(symbol, unused -> random.nextDouble(0.1, 1));
      assertEquals(expected.evaluate(at), actual.evaluate(at), 1e-13, Notation.write(actual));
    }
  }

  @Test
  void growthMortalityAndFeedingAddUp() {
    Problem problem =
        Models.problem(
            "species u { growth 2*u; growth 1; mortality u }; species v { mortality 3 }; v eats u by 5*prey yield 0.5");
    Term u = U.term();
    Term eaten = Term.of(5).times(u).times(V.term());
    assertAgree(
        Term.of(2).times(u).plus(Term.ONE).minus(u.times(u)).minus(eaten),
        field(problem, U).source());
    assertAgree(
        eaten.over(Term.of(2)).minus(Term.of(3).times(V.term())), field(problem, V).source());
    assertEquals(List.of(), field(problem, U).flux());
  }

  @Test
  void fickianDiffusionDriftAndTaxisShareOneFlux() {
    Equation.Field u =
        field(onInterval("diffusion 1 + x; drift 2; taxis 3 toward x^2; boundary reflecting"), U);
    assertAgree(U.term(), u.storage());
    assertAgree(
        Term.of(2).plus(Term.of(6).times(X)).times(U.term()).minus(D.times(slope(U))),
        u.flux().get(0));
  }

  @Test
  void ecologicalDiffusionSolvesForDiffusivityTimesDensity() {
    Equation.Field u =
        field(onInterval("diffusion 1 + x as ecological; initial 3; boundary reflecting"), U);
    assertAgree(U.term().over(D), u.storage());
    assertAgree(slope(U).negate(), u.flux().get(0));
    assertAgree(Term.of(3).times(D), u.initial());
  }

  @Test
  void aPreferenceWeighsTheDensityAndTheFlux() {
    Equation.Field u = field(onInterval("diffusion 2; preference 1 + x; boundary reflecting"), U);
    assertAgree(D.times(U.term()), u.storage());
    assertAgree(Term.of(-2).times(D).times(slope(U)), u.flux().get(0));
  }

  @Test
  void nondivergentDiffusionDividesTheEquation() {
    Equation.Field u =
        field(onInterval("diffusion 1 + x as nondivergent; growth 3; boundary outflow(2)"), U);
    assertAgree(U.term().over(D), u.storage());
    assertAgree(Term.of(3).over(D), u.source());
    assertAgree(slope(U).negate(), u.flux().get(0));
    assertAgree(Term.of(2).over(D), u.edge().get(0).term());
  }

  @Test
  void aPotentialThatDependsOnDensityIsAnUnknownOfItsOwn() {
    Problem problem = onInterval("diffusion 1 + u as ecological; boundary reflecting");
    Unknown potential = companion(problem);
    assertAgree(
        potential.term().minus(Term.ONE.plus(U.term()).times(U.term())),
        field(problem, U).source());
    assertAgree(U.term(), field(problem, potential).storage());
    assertAgree(slope(potential).negate(), field(problem, potential).flux().get(0));
  }

  @Test
  void soIsALaplacianWithSuchACoefficient() {
    Problem problem = onInterval("diffusion 1 + u as nondivergent; boundary reflecting");
    Unknown laplacian = companion(problem);
    assertAgree(laplacian.term().negate(), field(problem, U).source());
    assertAgree(slope(U).negate(), field(problem, U).flux().get(0));
    assertAgree(
        Term.ONE.plus(U.term()).times(laplacian.term()), field(problem, laplacian).source());
  }

  @Test
  void edgeRulesBecomeConstraintsAndOutwardFluxes() {
    List<Equation.EdgeRule> edge =
        field(
                onInterval(
                    "diffusion 2; drift 5; boundary value(3) at left; boundary robin(4) at right"),
                U)
            .edge();
    assertEquals(
        List.of(Equation.EdgeRule.Kind.DIRICHLET, Equation.EdgeRule.Kind.FLUX),
        edge.stream().map(Equation.EdgeRule::kind).toList());
    assertEquals(Side.LEFT.term(), edge.get(0).where());
    assertAgree(Term.of(3).minus(U.term()), edge.get(0).term());
    assertAgree(
        Term.of(5).times(new Normal(0).term()).plus(Term.of(8)).times(U.term()),
        edge.get(1).term());
  }

  @Test
  void anIntegralIsAScalarUnknown() {
    Problem problem = onInterval("growth -total(u)");
    Unknown total = companion(problem);
    assertAgree(total.term().negate(), field(problem, U).source());
    List<Equation.Share> shares = ((Equation.Scalar) problem.equation(total)).shares();
    assertEquals(List.of(false, true), shares.stream().map(Equation.Share::integrated).toList());
    assertAgree(U.term().minus(total.term()), Term.sum(problem.equation(total).terms()));
  }

  @Test
  void foragersMoveBetweenThePatchAndTheAir() {
    Problem problem =
        Models.problem(
            "patch p = mixed(1); foragers u over p { total 7; immigration 2; emigration 3 }");
    Term air = companion(problem).term();
    assertAgree(
        Term.of(2).times(air).minus(Term.of(3).times(U.term())),
        Term.sum(problem.equation(U).terms()));
    assertAgree(
        Term.ONE.minus(air).minus(U.term()),
        Term.sum(problem.equation(companion(problem)).terms()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "diffusion -1; boundary reflecting | must be zero or more",
        "diffusion 1; boundary value(-1) | density at the edge",
        "diffusion 1 + x as nondivergent; drift 1; boundary reflecting | has no flux",
        "diffusion 1; boundary reflecting; boundary absorbing where t > 1 | two flux rules",
        "diffusion 1; taxis 1 toward floor(2*x); boundary reflecting | signal jumps",
        "initial u | cannot depend on the density"
      })
  void whatHasNoEquationIsRefused(String lines, String words) {
    String sentence = assertThrows(Failure.class, () -> onInterval(lines)).sentence();
    assertTrue(sentence.contains(words), sentence);
  }
}
