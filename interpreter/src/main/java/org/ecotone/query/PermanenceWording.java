package org.ecotone.query;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** Puts a verdict on permanence, and its reason, into words. */
public final class PermanenceWording implements PermanenceReason.Visitor<String> {
  /** Weights are not unique, so a few digits serve. */
  private static final int WEIGHT_DIGITS = 3;

  private final List<String> species;

  private PermanenceWording(List<String> species) {
    this.species = species;
  }

  public static String sentence(Permanence permanence) {
    return permanence
            .verdict()
            .map(permanent -> permanent ? "Permanent" : "Not permanent")
            .orElse("The criteria cannot decide permanence")
        + ": "
        + permanence.reason().accept(new PermanenceWording(permanence.species()))
        + ".";
  }

  /** As in "{u, v}". */
  public static String set(List<String> members) {
    return "{" + String.join(", ", members) + "}";
  }

  static Failure undecided(Permanence permanence) {
    return Failure.noAnswer(
        null, sentence(permanence), "`community` shows the states and their invasion rates.");
  }

  private String named(SpeciesSet members) {
    return set(members.select(species));
  }

  private static String clause(Failure failure) {
    return failure.sentence().replaceFirst("\\.$", "");
  }

  @Override
  public String uninvadable(PermanenceReason.Uninvadable reason) {
    return "nothing can invade "
        + named(reason.members())
        + (reason.attracting() ? "" : " at its unstable steady state");
  }

  @Override
  public String attractingCycle(PermanenceReason.AttractingCycle reason) {
    return "the cycle of invasions among "
        + reason.states().stream().map(this::named).collect(Collectors.joining(", "))
        + " attracts";
  }

  @Override
  public String acyclic(PermanenceReason.Acyclic reason) {
    return "every state with a species missing can be invaded, and no invasions go round in a circle";
  }

  @Override
  public String repellingCycle(PermanenceReason.RepellingCycle reason) {
    return "invasions go round in a circle, but their rates have a positive weighted sum at every state, with weights "
        + IntStream.range(0, species.size())
            .mapToObj(
                i ->
                    species.get(i)
                        + " "
                        + Digits.significant(reason.weights().get(i), WEIGHT_DIGITS))
            .collect(Collectors.joining(", "));
  }

  @Override
  public String undecidedCycle(PermanenceReason.UndecidedCycle reason) {
    return "invasions go round in a circle that can be shown neither to repel nor to attract";
  }

  @Override
  public String neutralRate(PermanenceReason.NeutralRate reason) {
    return "an invasion rate at " + named(reason.members()) + " cannot be told from zero";
  }

  @Override
  public String statesMissed(PermanenceReason.StatesMissed reason) {
    return named(reason.members()) + " has long-run states that were not all found";
  }

  @Override
  public String coexistenceMissed(PermanenceReason.CoexistenceMissed reason) {
    return named(reason.members()) + " should coexist, but do not from their initial densities";
  }

  @Override
  public String unsolved(PermanenceReason.Unsolved reason) {
    return "for " + named(reason.members()) + ": " + clause(reason.failure());
  }

  @Override
  public String mayBeUnbounded(PermanenceReason.MayBeUnbounded reason) {
    return "all together, " + clause(reason.failure());
  }
}
