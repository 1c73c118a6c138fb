package org.ecotone.syntax;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.ecotone.syntax.Expr.Name;
import org.jspecify.annotations.Nullable;

/** One line of a block: its first word, and whichever clauses follow. */
public record Line(
    Name word,
    @Nullable Expr value,
    @Nullable Name law,
    @Nullable Expr toward,
    List<Name> sides,
    @Nullable Expr where,
    Span span) {

  /** The value of a line that the checker has passed. */
  public Expr expr() {
    return requireNonNull(value);
  }

  public List<Expr> expressions() {
    return Stream.of(value, toward, where).filter(Objects::nonNull).toList();
  }
}
