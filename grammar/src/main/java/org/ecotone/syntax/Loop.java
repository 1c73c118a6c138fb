package org.ecotone.syntax;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code variable in from..to}, or with no {@code to}, a loop over the list {@code from}. */
public record Loop(
    Expr.Name variable,
    Expr from,
    @Nullable Expr to,
    @Nullable Expr step,
    @Nullable Expr points,
    boolean logarithmic,
    Span span) {

  /** Whether this is a range that leaves the choice of points to whoever uses it. */
  public boolean isOpenRange() {
    return to != null && step == null && points == null;
  }

  public List<Expr> expressions() {
    return Stream.of(from, to, step, points).filter(Objects::nonNull).toList();
  }
}
