package org.ecotone.query;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Some of the species of a community, by their positions in its list. */
public final class SpeciesSet {
  static final SpeciesSet EMPTY = new SpeciesSet(0);

  private final int bits;

  private SpeciesSet(int bits) {
    this.bits = bits;
  }

  static SpeciesSet of(int... species) {
    return new SpeciesSet(IntStream.of(species).map(i -> 1 << i).reduce(0, (a, b) -> a | b));
  }

  static SpeciesSet all(int count) {
    return new SpeciesSet((1 << count) - 1);
  }

  /** Every set that lacks some of so many species, the smaller first. */
  static List<SpeciesSet> properSubsets(int count) {
    return IntStream.range(0, all(count).bits)
        .mapToObj(SpeciesSet::new)
        .sorted(Comparator.comparingInt(set -> Integer.bitCount(set.bits)))
        .toList();
  }

  boolean isEmpty() {
    return bits == 0;
  }

  boolean contains(int species) {
    return (bits >> species & 1) == 1;
  }

  boolean containsAll(SpeciesSet other) {
    return (other.bits & ~bits) == 0;
  }

  SpeciesSet union(SpeciesSet other) {
    return new SpeciesSet(bits | other.bits);
  }

  /** The members, out of a list of all the species. */
  <T> List<T> select(List<T> all) {
    return IntStream.range(0, all.size()).filter(this::contains).mapToObj(all::get).toList();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SpeciesSet that && bits == that.bits;
  }

  @Override
  public int hashCode() {
    return bits;
  }
}
