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
  private final Set<Diagnostic> ofFiles = ConcurrentHashMap.newKeySet();
  private volatile String obstacle = "";
  private double shortfall;
  private final double tolerance;
  private volatile boolean grid;
  private volatile boolean gridExhausted;

  /** For a pass that has no tolerance to meet beyond its own working accuracy. */
  public Remarks() {
    this(0);
  }

  Remarks(double tolerance) {
    this.tolerance = tolerance;
  }

  /** The tolerance that the answer must meet in the end. */
  double tolerance() {
    return tolerance;
  }

  /** Notes that some quantity was computed on cells, where each digit is dear. */
  void noteGrid() {
    grid = true;
  }

  boolean usedGrid() {
    return grid;
  }

  /**
   * Notes that one was left short because no finer cells would do, so that another pass is in vain.
   */
  void noteGridExhausted() {
    gridExhausted = true;
  }

  boolean isGridExhausted() {
    return gridExhausted;
  }

  public void warn(Span span, String message) {
    warnings.add(Diagnostic.warning(span, message, ""));
  }

  /** A warning about how a data file was read, which holds even if the question then fails. */
  void warnOfFile(Span span, String message) {
    warn(span, message);
    ofFiles.add(Diagnostic.warning(span, message, ""));
  }

  List<Diagnostic> warningsOfFiles() {
    return inOrder(ofFiles);
  }

  public List<Diagnostic> warnings() {
    return inOrder(warnings);
  }

  private static List<Diagnostic> inOrder(Set<Diagnostic> warnings) {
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
