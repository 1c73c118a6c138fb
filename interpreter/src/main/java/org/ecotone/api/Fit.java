package org.ecotone.api;

import java.util.Map;
import org.ecotone.command.Outcome;
import org.ecotone.syntax.Span;

/** What {@code fit} finds. Its figure follows as a result of its own. */
public final class Fit implements Result {
  private final Outcome.Fitted fit;
  private final Table residuals;

  Fit(Outcome.Fitted fit, Engine engine, Span place) {
    this.fit = fit;
    residuals = new Table(fit.residuals(), engine, place);
  }

  /** By parameter, in the order of the command. Their errors are numerical, not statistical. */
  public Map<String, Answer> estimates() {
    return Answer.byName(fit.estimates(), shown -> shown);
  }

  /** By parameter; one that the data cannot determine has none. */
  public Map<String, Answer> standardErrors() {
    return Answer.byName(fit.standardErrors(), shown -> shown);
  }

  public Answer sumOfSquares() {
    return new Answer(fit.sumOfSquares());
  }

  /** What varies by row, and then the observed value, the fitted one and the residual. */
  public Table residuals() {
    return residuals;
  }
}
