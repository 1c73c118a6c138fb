package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/** Values of unknowns, apart from any state vector. Those in {@code zeros} vanish exactly. */
public record Solution(
    Map<Unknown, MeshFunction> fields, Map<Unknown, Double> scalars, Set<Unknown> zeros) {

  public static final Solution EMPTY = new Solution(Map.of(), Map.of(), Set.of());

  /** All values together; of two values for one unknown, the later counts. */
  public static Solution union(List<Solution> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Solution all = new Solution(new HashMap<>(), new HashMap<>(), new HashSet<>());
    for (Solution part : parts) {
      all.fields.putAll(part.fields);
      all.scalars.putAll(part.scalars);
      all.zeros.addAll(part.zeros);
    }
    return all;
  }

  public Solution plus(Solution other) {
    return other.equals(EMPTY) ? this : union(List.of(this, other));
  }

  public Solution withZeros(Set<Unknown> others) {
    return new Solution(fields, scalars, Set.copyOf(others));
  }

  /** Puts the known scalars and zeros into a term, which leaves only fields. */
  public Term insert(Term term) {
    if (scalars.isEmpty() && zeros.isEmpty()) {
      return term;
    }
    return term.substitute(
        symbol -> {
          Unknown unknown = Unknown.behind(symbol);
          Double value =
              unknown == null
                  ? null
                  : zeros.contains(unknown) ? Double.valueOf(0) : scalars.get(unknown);
          return value == null ? null : Term.of(value);
        });
  }

  /** The meshes of the fields in a term. */
  List<Tessellation> meshesIn(Collection<Term> terms) {
    List<Tessellation> meshes = new ArrayList<>();
    for (Term term : terms) {
      for (Symbol symbol : fields.isEmpty() ? Set.<Symbol>of() : term.symbols()) {
        Unknown unknown = Unknown.behind(symbol);
        MeshFunction function = unknown == null ? null : fields.get(unknown);
        if (function != null && !meshes.contains(function.mesh())) {
          meshes.add(function.mesh());
        }
      }
    }
    return meshes;
  }

  public Solution only(Predicate<Unknown> kept) {
    Solution part = union(List.of(this, EMPTY));
    part.fields.keySet().removeIf(kept.negate());
    part.scalars.keySet().removeIf(kept.negate());
    return part;
  }

  public Solution renamed(UnaryOperator<Unknown> rename) {
    Solution result =
        new Solution(
            new HashMap<>(),
            new HashMap<>(),
            zeros.stream().map(rename).collect(Collectors.toSet()));
    fields.forEach((unknown, function) -> result.fields.put(rename.apply(unknown), function));
    scalars.forEach((unknown, value) -> result.scalars.put(rename.apply(unknown), value));
    return result;
  }

  /**
   * Without the knowledge that these unknowns are zero, so that their growth from zero can be
   * asked.
   */
  public Solution releasing(Set<Unknown> unknowns) {
    return Collections.disjoint(unknowns, zeros)
        ? this
        : withZeros(
            zeros.stream().filter(zero -> !unknowns.contains(zero)).collect(Collectors.toSet()));
  }

  /** About how much memory it holds, with the meshes that it lies on. */
  public long bytes() {
    return fields.values().stream().mapToLong(MeshFunction::bytes).sum();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Solution that
        && fields.equals(that.fields)
        && scalars.equals(that.scalars)
        && zeros.equals(that.zeros);
  }

  @Override
  public int hashCode() {
    return Objects.hash(fields, scalars, zeros);
  }
}
