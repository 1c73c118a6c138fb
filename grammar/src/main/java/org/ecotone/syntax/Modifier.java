package org.ecotone.syntax;

import java.util.List;

/** A change to the model that holds for one expression or statement. */
public sealed interface Modifier {
  /** The expressions that are evaluated outside the modifier. */
  List<Expr> expressions();

  /** Rebinds parameters, time or coordinates. */
  record With(List<Binding> bindings) implements Modifier {
    @Override
    public List<Expr> expressions() {
      return bindings.stream().map(Binding::value).toList();
    }
  }

  /** Removes species or foragers. */
  record Without(List<Expr.Name> names) implements Modifier {
    @Override
    public List<Expr> expressions() {
      return List.of();
    }
  }
}
