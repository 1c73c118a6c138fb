package org.ecotone.problem;

import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Hashes;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/** A domain: one patch, or the member of a family with that index. */
public record Site(String patch, int member, Shape shape) {
  /** The member index of whatever belongs to no family. */
  public static final int ALONE = Integer.MIN_VALUE;

  /** The home of scalars that belong to no one domain. */
  public static final Site WHOLE = new Site("", ALONE, new Shape.Mixed(1));

  public int dimension() {
    return shape.dimension();
  }

  public Metric metric() {
    return shape.metric();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Site that
            && member == that.member
            && patch.equals(that.patch)
            && shape.equals(that.shape));
  }

  @Override
  public int hashCode() {
    return Hashes.combine(patch.hashCode(), member);
  }

  @Override
  public String toString() {
    return member == ALONE ? patch : patch + "[" + member + "]";
  }

  /** Where in its bounding box the site lies, if it is built from several shapes. */
  public Term inside() {
    return shape.pieces().size() > 1 && dimension() != 2
        ? Cellwise.wrap(shape.contains())
        : Term.ONE;
  }
}
