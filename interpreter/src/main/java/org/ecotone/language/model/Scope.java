package org.ecotone.language.model;

import java.util.HashSet;
import java.util.Set;

/** The lexical names visible to an expression, and whether it may call responses. */
record Scope(Set<String> names, boolean feeding) {
  static final Scope EMPTY = new Scope(Set.of(), false);

  Scope with(String name) {
    Set<String> more = new HashSet<>(names);
    more.add(name);
    return new Scope(more, feeding);
  }

  Scope forResponse() {
    return new Scope(with(ImplicitNames.PREY).with(ImplicitNames.PREDATOR).names, true);
  }

  Scope forRule() {
    return with(ImplicitNames.DENSITY);
  }
}
