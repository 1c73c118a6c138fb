package org.ecotone.command.describe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ecotone.api.Ecotone;
import org.ecotone.problem.symbolic.Axis;
import org.junit.jupiter.api.Test;

/** How equations are set out for people. */
class EquationsTest {
  private static List<String> explained(String model) {
    return Ecotone.parse(model)
        .session(warning -> {})
        .explain()
        .lines()
        .map(String::strip)
        .toList();
  }

  @Test
  void eachKindOfEdgeRuleHasItsOwnForm() {
    List<String> lines =
        explained(
            "patch p = interval(3); species u { diffusion 2; boundary value(5) at left; boundary outflow(4*density) at right }");
    assertTrue(lines.stream().anyMatch(line -> line.startsWith("edge   u = 5")), lines.toString());
    assertTrue(
        lines.stream().anyMatch(line -> line.startsWith("edge   J·n = 4*u")), lines.toString());
  }

  @Test
  void aLargeFamilyShowsOnlyItsFirstMembers() {
    List<String> lines =
        explained(
            "patch p[n in 1..9] = interval(n); species u { diffusion 1; growth u*(1 - mean(u)); boundary absorbing }");
    assertEquals(2, lines.stream().filter(line -> line.startsWith("start")).count());
    assertTrue(lines.size() < 30, lines.toString());
  }

  @Test
  void aQuotientIsSetAsAFraction() {
    assertEquals(
        "<math displaystyle=\"true\"><mrow><mi>v</mi><mo>=</mo><mrow><mfrac><mrow><mi>x</mi></mrow><mrow><mi>t</mi></mrow></mfrac></mrow></mrow></math>",
        MathMl.equation("v", Axis.X.term().over(Axis.T.term())));
  }
}
