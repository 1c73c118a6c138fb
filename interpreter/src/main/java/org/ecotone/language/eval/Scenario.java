package org.ecotone.language.eval;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The changes to a model that are in force: parameters that were set, and populations that were
 * removed.
 */
public record Scenario(Map<String, Value> parameters, Set<String> removed) {
  public static final Scenario DEFAULT = new Scenario(Map.of(), Set.of());

  public Scenario with(String parameter, Value value) {
    Map<String, Value> changed = new LinkedHashMap<>(parameters);
    changed.put(parameter, value);
    return new Scenario(changed, removed);
  }

  public Scenario without(String population) {
    Set<String> fewer = new HashSet<>(removed);
    fewer.add(population);
    return new Scenario(parameters, fewer);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scenario that
        && Objects.equals(parameters, that.parameters)
        && Objects.equals(removed, that.removed);
  }

  @Override
  public int hashCode() {
    return Objects.hash(parameters, removed);
  }
}
