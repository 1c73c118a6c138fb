package org.ecotone.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** The criteria, on invasion graphs whose verdicts are known. */
class PermanenceTest {
  private static final double ERROR = 1e-9;

  /** The rates are those of the missing species, in order. */
  private static BoundaryState state(Survey.Kind kind, SpeciesSet members, double... rates) {
    Map<Integer, Num> missing = new TreeMap<>();
    for (int i = 0; missing.size() < rates.length; i++) {
      if (!members.contains(i)) {
        missing.put(i, new Num(rates[missing.size()], ERROR, 1));
      }
    }
    return new BoundaryState(members, kind, missing);
  }

  private static BoundaryState stable(SpeciesSet members, double... rates) {
    return state(Survey.Kind.STABLE_STEADY, members, rates);
  }

  /** Two species that grow alone at rate 1, and at these rates against each other. */
  private static InvasionGraph pair(double first, double second) {
    return new InvasionGraph(
        List.of(
            stable(SpeciesSet.EMPTY, 1, 1),
            stable(SpeciesSet.of(0), second),
            stable(SpeciesSet.of(1), first)),
        2);
  }

  /** May and Leonard's (1975) cycle of three, which repels just when the gain exceeds the loss. */
  private static PermanenceReason cycle(double gain, double loss) {
    return new InvasionGraph(
            List.of(
                stable(SpeciesSet.EMPTY, 1, 1, 1),
                stable(SpeciesSet.of(0), gain, -loss),
                stable(SpeciesSet.of(1), -loss, gain),
                stable(SpeciesSet.of(2), gain, -loss)),
            3)
        .decide(List.of());
  }

  private static String words(PermanenceReason reason) {
    return PermanenceWording.sentence(new Permanence(List.of("a", "b", "c"), reason));
  }

  @Test
  void mutualInvasionIsPermanent() {
    PermanenceReason reason = pair(0.2, 0.3).decide(List.of());
    assertEquals(new PermanenceReason.Acyclic(), reason);
    assertEquals(Optional.of(true), reason.verdict());
  }

  @Test
  void anUninvadableStateDecidesEvenIfOthersAreMissing() {
    PermanenceReason reason =
        pair(-0.2, 0.3).decide(List.of(new PermanenceReason.StatesMissed(SpeciesSet.of(0))));
    assertEquals(new PermanenceReason.Uninvadable(SpeciesSet.of(1), true), reason);
    assertEquals("Not permanent: nothing can invade {b}.", words(reason));
  }

  @Test
  void anUninvadableSaddleCountsToo() {
    List<BoundaryState> states =
        List.of(
            stable(SpeciesSet.EMPTY, 1, -1),
            state(Survey.Kind.CYCLE, SpeciesSet.of(0), 0.5),
            state(Survey.Kind.UNSTABLE_STEADY, SpeciesSet.of(0), -0.1));
    assertEquals(
        "Not permanent: nothing can invade {a} at its unstable steady state.",
        words(new InvasionGraph(states, 2).decide(List.of())));
  }

  @Test
  void aGapInTheSearchPreventsAVerdictOfPermanence() {
    PermanenceReason gap =
        new PermanenceReason.Unsolved(
            SpeciesSet.of(0, 2), Failure.noAnswer(null, "It failed.", ""));
    assertEquals(gap, pair(0.2, 0.3).decide(List.of(gap)));
    assertEquals(
        "The criteria cannot decide permanence: for {a, c}: It failed.",
        assertThrows(Failure.class, new Permanence(List.of("a", "b", "c"), gap)::answer)
            .sentence());
  }

  @Test
  void aRateWithinItsErrorOfZeroDecidesNothing() {
    for (double rate : new double[] {-ERROR / 2, ERROR / 2}) {
      assertEquals(
          new PermanenceReason.NeutralRate(SpeciesSet.of(0)), pair(0.2, rate).decide(List.of()));
    }
  }

  @Test
  void aCycleThatGainsMoreThanItLosesRepels() {
    PermanenceReason reason = cycle(0.5, 0.3);
    assertEquals(Optional.of(true), reason.verdict());
    List<Double> weights =
        assertInstanceOf(PermanenceReason.RepellingCycle.class, reason).weights();
    assertEquals(3, weights.size());
    weights.forEach(weight -> assertEquals(1.0 / 3, weight, 1e-9));
  }

  @Test
  void aCycleThatLosesMoreThanItGainsAttracts() {
    assertEquals(
        "Not permanent: the cycle of invasions among {b}, {c}, {a} attracts.",
        words(cycle(0.3, 0.5)));
  }

  @Test
  void aCycleThatIsBalancedWithinTheErrorsIsUndecided() {
    assertEquals(new PermanenceReason.UndecidedCycle(), cycle(0.4 + ERROR, 0.4));
    assertEquals(new PermanenceReason.UndecidedCycle(), cycle(0.4, 0.4 + ERROR));
  }

  @Test
  void mutualistsEachInvadeFasterWithTheOther() {
    assertTrue(pair(1.5, 1.2).hasMutualists());
    assertFalse(pair(1.5, 0.8).hasMutualists());
    assertFalse(pair(1.5, 1 + ERROR).hasMutualists());
  }
}
