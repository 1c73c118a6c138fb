package org.ecotone.query;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Span;

/** What a pass has to say beside its answer. Threads may add to it. */
public final class Remarks {
  /** More warnings than this, as from a sweep, would bury the answer. */
  private static final int MAX_WARNINGS = 5;

  private final Set<Diagnostic> warnings = ConcurrentHashMap.newKeySet();
  private volatile String obstacle = "";
  private double shortfall;

  public void warn(Span span, String message) {
    warnings.add(Diagnostic.warning(span, message, ""));
  }

  public List<Diagnostic> warnings() {
    return warnings.stream()
        .sorted(
            Comparator.comparingInt((Diagnostic warning) -> warning.span().start())
                .thenComparing(Diagnostic::message))
        .limit(MAX_WARNINGS)
        .toList();
  }

  /** Notes why an error could not be made smaller, in case that turns out to matter. */
  void noteObstacle(String reason) {
    obstacle = reason;
  }

  void clearObstacle() {
    obstacle = "";
  }

  /** The last obstacle, as the hint of a failure; like any hint it may be empty. */
  String obstacle() {
    return obstacle;
  }

  /** Notes that some quantity kept this relative error, though more was asked of it. */
  synchronized void noteShortfall(double error) {
    shortfall = Math.max(shortfall, error);
  }

  synchronized double shortfall() {
    return shortfall;
  }
}
