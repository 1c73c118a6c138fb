package org.ecotone.syntax;

/** {@code name = value}. */
public record Binding(Expr.Name name, Expr value) {}
