package org.ecotone.problem;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ecotone.Models;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependence, invariant zeros and linearisation. */
class ProblemTest {
  private static final Unknown U = Unknown.primary("u", Site.ALONE);
  private static final Unknown V = Unknown.primary("v", Site.ALONE);
  private static final Unknown W = Unknown.primary("w", Site.ALONE);

  private final Problem chain =
      Models.problem(
          "species u { growth u*(2 - u); initial 0 }; species v { growth u - v; initial 0 }; species w { growth 1 - w; initial 0 }");

  @Test
  void dependenceHasADirection() {
    assertEquals(Set.of(U), chain.neededFor(List.of(U)).unknowns());
    assertEquals(Set.of(U, V), chain.neededFor(List.of(V)).unknowns());
    assertEquals(Set.of(U, V), chain.dependents(U));
    assertEquals(Set.of(U), chain.only(V::equals).givens());
    assertEquals(
        List.of(Set.of(U, V), Set.of(W)),
        chain.components().stream().map(Problem::unknowns).toList());
  }

  @Test
  void anUnknownStaysZeroOnlyIfItsSourcesDo() {
    assertEquals(Set.of(U, V), chain.empty());
    assertEquals(Set.of(), chain.vanishing(Set.of(V)));
    assertEquals(Set.of(V), chain.heldAtZero(Set.of(V)));
    assertEquals(V.term().negate(), chain.without(Set.of(U)).fields().get(0).source());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "u*(2 - u - v) | -1",
        "u*(2 - sqrt(u)) | 2",
        "sin(v*u) | 3",
        "u*(if u > 0 then 5 else 0) | 5"
      })
  void theLinearPartIsTheLimitFromAbove(String growth, double rate) {
    Problem linear =
        Models.problem("species u { growth " + growth + " }; species v { growth 3 - v }")
            .linearised(Set.of(U));
    assertEquals(Set.of(U), linear.unknowns());
    assertEquals(
        7 * rate,
        linear.fields().get(0).source().evaluate(symbol -> symbol.equals(U) ? 7 : 3),
        1e-14);
  }

  @Test
  void problemsAreValues() {
    Problem rebuilt = chain.only(unknown -> !unknown.equals(W)).plus(chain.only(W::equals));
    assertEquals(chain, rebuilt);
    assertEquals(chain.hashCode(), rebuilt.hashCode());
    assertNotEquals(chain, chain.map(Term::negate));
  }

  @Test
  void aGradientPassesThroughFieldsAndCoordinates() {
    Term gradient = Gradient.of(Axis.X.term().times(U.term()).times(V.term()), 0, U::equals);
    Map<Symbol, Integer> values = Map.of(Axis.X, 2, U, 3, V, 5, new Gradient(U, 0), 7);
    assertEquals((3 + 2 * 7) * 5, gradient.evaluate(symbol -> requireNonNull(values.get(symbol))));
  }
}
