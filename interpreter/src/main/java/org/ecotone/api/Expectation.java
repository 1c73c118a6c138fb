package org.ecotone.api;

import java.util.ArrayList;
import java.util.List;
import org.ecotone.command.Outcome;
import org.ecotone.command.Shown;
import org.ecotone.language.eval.Value;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;

/** The outcome of an {@code expect}. */
public final class Expectation implements Result {
  private final Outcome.Expectation outcome;

  Expectation(Outcome.Expectation outcome) {
    this.outcome = outcome;
  }

  public boolean passed() {
    return outcome.passed();
  }

  /** Where the condition stands. */
  public Place place() {
    return new Place(outcome.command().condition().span());
  }

  /** The condition, on one line. */
  public String condition() {
    return outcome.command().condition().span().excerpt();
  }

  /** Both sides of an equality; for another condition, those of the comparison that failed. */
  public List<Answer> sides() {
    return outcome.sides().stream().map(Answer::new).toList();
  }

  /** A line for each side with its value, and one for how far apart they may be. */
  public List<String> explanation() {
    List<String> lines = new ArrayList<>();
    List<Shown> sides = outcome.sides();
    if (outcome.within().isPresent()) {
      boolean absolute = sides.get(1).value() instanceof Value.Num right && right.mayBeZero();
      lines.add("left:  " + sides.get(0).text());
      lines.add("right: " + sides.get(1).text());
      lines.add(
          "allowed difference: "
              + Digits.brief(outcome.within().getAsDouble())
              + (absolute ? "" : " of the right side"));
    } else {
      for (int i = 0; i < sides.size(); i++) {
        Expr operand = outcome.operands().get(i);
        if (!(operand instanceof Expr.Numeral)) {
          lines.add(operand.span().excerpt() + " = " + sides.get(i).text());
        }
      }
    }
    return lines;
  }
}
