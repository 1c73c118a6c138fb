package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;

/**
 * How marked triangles are refined: by fans at corners ({@link CornerGrading}) and by bisection
 * elsewhere. The mesh stays conforming. The rules are our own, with numbers chosen by experiment.
 *
 * @param small the scaled width below which a cell's roughness is put down to any corner of it
 * @param ratios for each fan that is cut, its size over that of the one before
 */
record TriangleRefinement(double small, double[] ratios) {
  /**
   * A few corners can each afford two gentle cuts, which leave better triangles than one deep cut.
   * A convex corner is rough for its own sake only once its cells are small.
   */
  private static final TriangleRefinement FEW_CORNERS =
      new TriangleRefinement(0.08, new double[] {0.3, 0.3});

  /** On a ragged outline, only re-entrant corners are graded, and each by one deeper cut. */
  private static final TriangleRefinement MANY_CORNERS =
      new TriangleRefinement(0, new double[] {0.2});

  /** Bisections towards a corner that can have no fan. Each pair halves the width of its cells. */
  private static final int CORNER_BISECTIONS = 4;

  /** A boundary layer gets no more cells than this before any solution has asked for them. */
  private static final int MAX_LAYER_CELLS = 3000;

  static TriangleRefinement of(PlanarDomain plane) {
    return plane.isRagged() ? MANY_CORNERS : FEW_CORNERS;
  }

  /** Halves the width of the marked cells, and cuts those at singular corners much smaller. */
  Triangulation refined(Triangulation coarse, BitSet marked) {
    return CornerGrading.refine(coarse, marked, small, ratios, rest -> quartered(coarse, rest));
  }

  /** The same with one bisection away from corners, so as not to overshoot a size that is known. */
  Triangulation refinedGently(Triangulation coarse, BitSet marked) {
    return CornerGrading.refine(coarse, marked, small, ratios, rest -> coarse.halved(rest::get));
  }

  private Triangulation quartered(Triangulation coarse, BitSet marked) {
    // Fans next to an arc could turn inside out, so those corners are graded by halving.
    Set<Integer> singular =
        marked.stream()
            .filter(c -> coarse.width(c) < small)
            .flatMap(c -> Arrays.stream(coarse.triangles().get(c)))
            .filter(coarse.corners()::contains)
            .boxed()
            .collect(Collectors.toSet());
    Triangulation finer = coarse.quartered(marked::get);
    for (int round = 0; round < CORNER_BISECTIONS && !singular.isEmpty(); round++) {
      Triangulation last = finer;
      finer = last.halved(t -> last.touches(t, singular));
    }
    return finer;
  }

  /** Refines along the borders while cells there are too wide, and while that is affordable. */
  static Triangulation alongBorders(Triangulation first, DoublePredicate tooWide) {
    Triangulation current = first;
    while (true) {
      Triangulation last = current;
      current = last.quartered(t -> tooWide.test(last.width(t)) && last.touchesBorder(t));
      if (current.triangles().size() == last.triangles().size()
          || current.triangles().size() > MAX_LAYER_CELLS) {
        return last;
      }
    }
  }
}
