package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Size;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;

/** Measures what detailed outlines make together, from their edges and with no mesh. */
public final class Overlay {
  /** With fewer edges a mesh is quick, and the solvers need it anyway. */
  private static final int MANY_EDGES = 400;

  private static final Cache.Kind<Optional<Size>> SIZES = Cache.Kind.small();

  private Overlay() {}

  /**
   * The size of the part of a shape where a condition holds. It is empty if the edges are few, or
   * if a grid or a curve other than a circle has a say.
   */
  public static Optional<Size> size(Shape shape, Term condition) {
    Term contains = shape.contains().and(Cellwise.unwrap(condition));
    if (shape.dimension() != 2
        || !contains.mentions(Outline.class::isInstance)
        || contains.mentions(symbol -> !(symbol instanceof Outline || symbol instanceof Axis))) {
      return Optional.empty();
    }
    return Request.cached(
        SIZES,
        List.of(shape, condition),
        () ->
            borders(shape, Cellwise.unwrap(condition))
                .filter(borders -> borders.size() > MANY_EDGES)
                .flatMap(borders -> traced(shape, contains, borders)));
  }

  private static Optional<List<Arc>> borders(Shape shape, Term condition) {
    Set<Shape> pieces = new LinkedHashSet<>(shape.pieces());
    for (Symbol symbol : condition.symbols()) {
      if (symbol instanceof Outline outline) {
        pieces.add(outline);
      }
    }
    List<Arc> borders = new ArrayList<>(pieces.stream().flatMap(Boundary::edges).toList());
    Shape.Box box = shape.bounds().orElseThrow();
    Set<Term.Node> steps = new LinkedHashSet<>(Breakpoints.steps(condition));
    steps.removeIf(step -> !step.mentions(Axis.class::isInstance));
    List<Border> lines = new ArrayList<>();
    for (Term.Node step : steps) {
      if (step.symbols().size() > 1) {
        Optional<List<Border>> own =
            step.mentions(Outline.class::isInstance) ? Optional.empty() : Border.of(step, box);
        if (own.isEmpty()) {
          return Optional.empty();
        }
        lines.addAll(own.orElseThrow());
      }
    }
    lines.addAll(Border.across(box, steps));
    lines.stream().flatMap(Boundary::edges).forEach(borders::add);
    return Optional.of(borders);
  }

  private static Optional<Size> traced(Shape shape, Term contains, List<Arc> borders) {
    Shape.Box box = shape.bounds().orElseThrow();
    double ulp = Math.ulp(Boundary.largestCoordinate(box));
    return Boundary.ROUNDING_ULPS.stream()
        .map(ulps -> Boundary.of(contains, borders, box.longestSide(), ulps * ulp))
        .flatMap(Optional::stream)
        .findFirst()
        .map(
            rings ->
                rings.stream()
                    .map(ring -> ring.size(shape.metric()))
                    .reduce(Size.ZERO, Size::plus));
  }
}
