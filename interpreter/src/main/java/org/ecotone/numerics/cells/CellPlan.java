package org.ecotone.numerics.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.geometry.Lattice;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a site must respect. It holds no other number of the equations, so a sweep
 * shares its cells.
 *
 * @param steps the jumps and kinks in x and y
 * @param features the smooth formulas of x and y that could be narrower than a cell
 */
public record CellPlan(
    Shape shape, Set<PiecewiseConstant> maps, Set<Term.Node> steps, Set<Term> features) {
  /** Elements that follow a map with more corners than this take longer than a few seconds. */
  private static final int MAX_CORNERS = 400;

  /** So do rectangular elements, if the lines of the map would make more of them than this. */
  private static final int MAX_RECTANGLES = 2500;

  /**
   * Triangles reach tighter tolerances than cells do, so they keep an outline for as long as they
   * fit.
   */
  private static final int MAX_VERTICES = 100_000;

  private static final Cache.Kind<Boolean> INTRICATE = Cache.Kind.small();

  public static CellPlan of(Shape shape, Collection<Term> formulas) {
    Set<PiecewiseConstant> maps = mapsIn(shape, formulas);
    Set<Term.Node> steps = new LinkedHashSet<>();
    for (Term formula : formulas) {
      Set<Term> written = new HashSet<>();
      Cellwise.unwrap(formula).visit(written::add);
      for (Term.Node step : Breakpoints.steps(formula)) {
        if (Cellwise.isOfPlace(step)
            && step.mentions(Axis.class::isInstance)
            && (isTraceable(step, shape) || written.contains(step))) {
          steps.add(step);
        }
      }
    }
    Set<Term> features = new LinkedHashSet<>();
    Feature.of(formulas, Axis.class::isInstance).stream()
        .filter(feature -> !feature.symbols().contains(Axis.T))
        .forEach(feature -> features.add(feature.term()));
    return new CellPlan(shape, maps, steps, features);
  }

  /**
   * A kink whose line is not known may be left inside cells, at the cost of a second-order error.
   */
  private static boolean isTraceable(Term.Node step, Shape shape) {
    return step.symbols().size() == 1 || Border.of(step, shape.bounds().orElseThrow()).isPresent();
  }

  private static Set<PiecewiseConstant> mapsIn(Shape shape, Collection<Term> formulas) {
    Set<PiecewiseConstant> maps = new LinkedHashSet<>();
    Consumer<Term> collect =
        part -> {
          if (part instanceof Term.Var v && v.symbol() instanceof PiecewiseConstant map) {
            maps.add(map);
          }
        };
    formulas.forEach(formula -> Cellwise.unwrap(formula).visit(collect));
    for (Shape piece : shape.pieces()) {
      if (piece instanceof PiecewiseConstant map) {
        maps.add(map);
      }
    }
    return maps;
  }

  /** Whether a shape or its formulas have a map that is too intricate for elements to follow. */
  public static boolean isNeeded(Shape shape, Collection<Term> formulas) {
    if (shape.dimension() != 2) {
      return false;
    }
    Shape.Box box = shape.bounds().orElseThrow();
    for (PiecewiseConstant map : mapsIn(shape, formulas)) {
      if (map instanceof Outline outline && outline.points() > MAX_VERTICES) {
        return true;
      }
      for (Lattice lattice : map.lattices(box)) {
        if (lattice.cells() > MAX_CORNERS
            && Request.cached(
                INTRICATE, List.of(map, lattice, box), () -> isIntricate(map, lattice, box))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isIntricate(PiecewiseConstant map, Lattice lattice, Shape.Box box) {
    int first = lattice.index(0, box.low().get(0));
    int count = lattice.index(0, box.high().get(0)) - first + 1;
    long[] below = new long[count];
    long[] here = new long[count];
    BitSet columns = new BitSet();
    BitSet rows = new BitSet();
    double[] point = new double[3];
    int corners = 0;
    int firstRow = lattice.index(1, box.low().get(1));
    for (int row = firstRow; row <= lattice.index(1, box.high().get(1)); row++) {
      Request.check();
      point[1] = lattice.middle(1, row);
      for (int i = 0; i < count; i++) {
        point[0] = lattice.middle(0, first + i);
        here[i] = Double.doubleToLongBits(map.valueIfAny(point));
        boolean sideways = i > 0 && here[i] != here[i - 1];
        boolean upwards = row > firstRow && here[i] != below[i];
        if (sideways) {
          columns.set(i);
        }
        if (upwards) {
          rows.set(row);
        }
        if (i > 0
            && row > firstRow
            && (sideways || below[i] != below[i - 1])
            && (upwards || here[i - 1] != below[i - 1])) {
          corners++;
        }
      }
      if (corners > MAX_CORNERS
          || (1L + columns.cardinality()) * (1L + rows.cardinality()) > MAX_RECTANGLES) {
        return true;
      }
      System.arraycopy(here, 0, below, 0, count);
    }
    return false;
  }

  /** One that respects what both do. */
  public CellPlan and(CellPlan other) {
    return new CellPlan(
        shape, union(maps, other.maps), union(steps, other.steps), union(features, other.features));
  }

  private static <T> Set<T> union(Set<T> first, Set<T> second) {
    Set<T> both = new LinkedHashSet<>(first);
    both.addAll(second);
    return both;
  }

  Shape.Box bounds() {
    return shape.bounds().orElseThrow();
  }

  /** Whether a map changes only on lines that the cells will have. */
  boolean isAligned(PiecewiseConstant map) {
    List<Lattice> lattices = map.lattices(bounds());
    return !lattices.isEmpty() && lattices.stream().allMatch(Lattice::isExact);
  }

  /** The lines of the other maps, of the shape, and of the steps. */
  List<Border> borders() {
    Shape.Box box = bounds();
    List<Border> borders = new ArrayList<>();
    maps.stream().filter(map -> !isAligned(map)).forEach(map -> borders.addAll(map.borders(box)));
    shape.pieces().stream()
        .filter(piece -> !(piece instanceof PiecewiseConstant))
        .forEach(piece -> borders.addAll(Border.of(piece)));
    for (int axis = 0; axis < 2; axis++) {
      for (double cut : cuts(axis)) {
        borders.add(Border.across(box, axis, cut));
      }
    }
    for (Term.Node step : steps) {
      if (step.symbols().size() > 1) {
        borders.addAll(
            Border.of(step, box)
                .orElseThrow(() -> new DiscretisationFailure.CurvedJump(step).failure()));
      }
    }
    return borders;
  }

  /** Where steps in one coordinate cut its axis, with the two ends. */
  double[] cuts(int axis) {
    return Breakpoints.along(
        Axis.SPACE.get(axis), steps, bounds().low().get(axis), bounds().high().get(axis));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CellPlan that
        && shape.equals(that.shape)
        && maps.equals(that.maps)
        && steps.equals(that.steps)
        && features.equals(that.features);
  }

  @Override
  public int hashCode() {
    return Objects.hash(shape, maps, steps, features);
  }
}
