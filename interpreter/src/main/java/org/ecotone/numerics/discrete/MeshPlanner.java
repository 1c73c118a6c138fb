package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Partition;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Site;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Feature;
import org.ecotone.problem.geometry.Gridded;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Lays out a site's first mesh from the formulas: edges on jumps, small cells in layers and on
 * narrow features. The rules are our own.
 */
public final class MeshPlanner {
  /** The first cell at a wall is at most this many layer widths wide. */
  private static final double LAYERS_PER_CELL = 3;

  /** The most e-folds by which drift against diffusion may change a field within a cell. */
  private static final double FOLDS_PER_CELL = 6;

  /** A drift that is strong everywhere would ask for cells without end. */
  private static final int MAX_BARRIER_CELLS = 200;

  /** Where a cell's drift is read: off the nodes, and lopsided so that no symmetry hides it. */
  private static final double[] DRIFT_SAMPLES = {-0.7, 0.1, 0.7};

  /** Where coefficients are read between two jumps: in the middle, and just inside each end. */
  private static final double[] LAYER_SAMPLES = {0.02, 0.5, 0.98};

  /** At most about so many stretches of an axis are read, since the samples form a product. */
  private static final int MAX_STRETCHES = 40;

  private final Site site;
  private final double earliest;
  private final Set<PiecewiseConstant> maps = new LinkedHashSet<>();
  private final List<Term> ingredients;
  private final List<Equation.Field> fields;
  private final Set<Term.Node> steps = new LinkedHashSet<>();

  private MeshPlanner(
      Site site, List<Term> ingredients, List<Equation.Field> fields, double earliest) {
    this.earliest = earliest;
    this.site = site;
    this.ingredients = new ArrayList<>(ingredients);
    this.fields = fields;
    this.ingredients.add(site.inside());
    this.ingredients.forEach(term -> steps.addAll(Breakpoints.steps(term)));
    this.ingredients.forEach(
        term ->
            Cellwise.unwrap(term).symbols().stream()
                .filter(PiecewiseConstant.class::isInstance)
                .forEach(map -> maps.add((PiecewiseConstant) map)));
    // A step in a map's value changes only where the map does.
    steps.removeIf(
        step -> !Cellwise.isOfPlace(step) || !step.mentions(symbol -> symbol instanceof Axis));
  }

  /** The mesh also resolves how far diffusion spreads in the time {@code earliest}. */
  static Mesh plan(
      SiteEquations equations, Resolution resolution, boolean symmetric, double earliest) {
    return new MeshPlanner(equations.site(), equations.ingredients(), equations.fields(), earliest)
        .plan(resolution, symmetric);
  }

  /** A mesh on which these formulas are smooth. */
  public static Mesh plan(Site site, List<Term> formulas, Resolution resolution) {
    return new MeshPlanner(site, formulas, List.of(), Double.POSITIVE_INFINITY)
        .plan(resolution, true);
  }

  private Mesh plan(Resolution resolution, boolean symmetric) {
    Shape shape = site.shape();
    if (shape instanceof Shape.Ball ball
        && symmetric
        && Symmetry.isRadial(ingredients, fields, ball)) {
      return withFeatures(radial(ball, resolution));
    }
    Shape.Box box = shape.bounds().orElseThrow();
    boolean aligned =
        isAlongAxes(shape)
            && steps.stream().allMatch(step -> step.symbols().size() == 1)
            && maps.stream().allMatch(Gridded::isAligned);
    if (shape.dimension() == 2
        && !(aligned
            && shape instanceof Shape.Box
            && fields.stream().noneMatch(MeshPlanner::hasRoughPoints))) {
      return withFeatures(
          new TriangleMesh(shape, borders(box), resolution.degree(2)).graded(layer(box)));
    } else if (!aligned) {
      throw shape instanceof Shape.Ball
          ? new DiscretisationFailure.NotRadial(site).failure()
          : new DiscretisationFailure.NotAligned(site).failure();
    }
    List<Partition> axes = new ArrayList<>();
    double layer = layer(box);
    for (int d = 0; d < box.dimension(); d++) {
      boolean mirrored = symmetric && Symmetry.isMirrored(ingredients, fields, d);
      double end = mirrored ? box.low().get(d) + box.length(d) / 2 : box.high().get(d);
      axes.add(Partition.of(cuts(box, d, end), mirrored).graded(layer));
    }
    return withBarriers(
        withFeatures(
            new TensorMesh(
                shape instanceof Shape.Mixed ? shape : box, axes, resolution.degree(axes.size()))));
  }

  private static boolean isAlongAxes(Shape shape) {
    return switch (shape.kind()) {
      case MIXED, BOX -> true;
      case BALL, OUTLINE, CELLS -> false;
      case COMBINED, OUTSIDE -> shape.pieces().stream().allMatch(MeshPlanner::isAlongAxes);
    };
  }

  /**
   * Whether a field is singular where its edge rule changes, or at the corner of a jump in its
   * movement. Rectangular cells could grade towards such a point only by whole rows.
   */
  private static boolean hasRoughPoints(Equation.Field field) {
    List<Term> movement = new ArrayList<>(field.flux());
    movement.addAll(List.of(field.support(), field.storage()));
    Set<Symbol> jumping = new HashSet<>();
    for (Term term : movement) {
      Breakpoints.steps(term).forEach(step -> jumping.addAll(step.symbols()));
      Cellwise.unwrap(term).symbols().stream()
          .filter(Gridded.class::isInstance)
          .forEach(map -> jumping.addAll(Axis.SPACE));
    }
    return field.isContinuous()
        && (jumping.containsAll(List.of(Axis.X, Axis.Y))
            || field.edge().stream().anyMatch(rule -> rule.where().mentions(Cellwise::isPlace)));
  }

  /** Where steps, and the lines of maps that lie across an axis, cut it. */
  private double[] cuts(Shape.Box box, int axis, double end) {
    double[] ofSteps = Breakpoints.along(Axis.SPACE.get(axis), steps, box.low().get(axis), end);
    TreeSet<Double> all = new TreeSet<>();
    Arrays.stream(ofSteps).forEach(all::add);
    for (Border border :
        maps.stream()
            .filter(Gridded.class::isInstance)
            .flatMap(map -> map.borders(box).stream())
            .toList()) {
      if (border instanceof Border.Segment line
          && axis < 2
          && (axis == 0 ? line.x1() == line.x2() : line.y1() == line.y2())) {
        all.add(axis == 0 ? line.x1() : line.y1());
      }
    }
    return Breakpoints.merged(all, box.low().get(axis), end);
  }

  /** Every line in the plane along which a formula jumps or bends. */
  private List<Border> borders(Shape.Box box) {
    List<Border> borders = new ArrayList<>();
    maps.forEach(map -> borders.addAll(map.borders(box)));
    int mapped = borders.size();
    borders.addAll(Border.across(box, steps));
    for (Term.Node step : steps) {
      if (step.symbols().size() > 1) {
        borders.addAll(
            Border.of(step, box)
                .orElseThrow(() -> new DiscretisationFailure.CurvedJump(step).failure()));
      }
    }
    TableRanges.requireFewLines(ingredients, borders.size() - mapped);
    return borders;
  }

  private Mesh radial(Shape.Ball ball, Resolution resolution) {
    Set<Term.Node> alongRadius = new LinkedHashSet<>();
    for (Term step : steps) {
      alongRadius.addAll(
          Breakpoints.steps(
              step.substitute(
                  symbol ->
                      symbol instanceof Axis axis && axis != Axis.X
                          ? Term.of(ball.centre().get(axis.index()))
                          : null)));
    }
    double centre = ball.centre().get(0);
    Partition radius =
        Partition.of(Breakpoints.along(Axis.X, alongRadius, centre, centre + ball.radius()), false);
    return new TensorMesh(
        ball,
        List.of(radius.gradedAsRadius(layer(ball.bounds().orElseThrow()))),
        resolution.degree(1));
  }

  /** A few times the thinnest layer that reaction or drift can make against diffusion. */
  private double layer(Shape.Box box) {
    double thinnest = Double.POSITIVE_INFINITY;
    boolean uniform = ingredients.stream().noneMatch(term -> term.mentions(Cellwise::isPlace));
    for (double[] point : uniform ? List.of(new double[3]) : samples(box)) {
      // Other fields are unknown as yet; refinement finds the layers that they cause.
      ToDoubleFunction<Symbol> at =
          symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, point) : 0;
      for (Equation.Field field : fields) {
        double diffusivity = field.traits().diffusivity().evaluate(at);
        double speed =
            field.traits().drift().stream().mapToDouble(v -> Math.abs(v.evaluate(at))).sum();
        double width =
            Math.min(
                Math.sqrt(
                    diffusivity
                        / Math.max(Math.abs(field.traits().rate().evaluate(at)), 1 / earliest)),
                diffusivity / speed);
        thinnest = width > 0 && field.isContinuous() ? Math.min(thinnest, width) : thinnest;
      }
    }
    return LAYERS_PER_CELL * thinnest / site.metric().range(box).high();
  }

  private List<double[]> samples(Shape.Box box) {
    List<double[]> points = List.of(new double[3]);
    for (int d = 0; d < box.dimension(); d++) {
      double[] cuts = cuts(box, d, box.high().get(d));
      List<double[]> more = new ArrayList<>();
      for (double[] point : points) {
        for (int i = 0; i + 1 < cuts.length; i += 1 + cuts.length / MAX_STRETCHES) {
          for (double share : LAYER_SAMPLES) {
            double[] next = point.clone();
            next[d] = cuts[i] + share * (cuts[i + 1] - cuts[i]);
            more.add(next);
          }
        }
      }
      points = more;
    }
    return points;
  }

  /**
   * On one axis, halves the cells in which a drift that varies with place is strong. Such a drift
   * can make a barrier, where the field is tiny and yet decides how the two sides share its
   * integral.
   */
  private Mesh withBarriers(Mesh start) {
    Mesh mesh = start;
    for (Equation.Field field : start.dimension() == 1 ? fields : List.<Equation.Field>of()) {
      Term steepness =
          field.isContinuous()
              ? Calculus.derivative(field.flux().get(0), field.unknown())
                  .over(field.traits().diffusivity())
              : Term.ZERO;
      for (Mesh last = null;
          Cellwise.isOfPlace(steepness)
              && steepness.mentions(Axis.X::equals)
              && !mesh.equals(last)
              && mesh.cellCount() < MAX_BARRIER_CELLS; ) {
        Mesh coarse = mesh;
        last = mesh;
        mesh = mesh.split((cell, axis) -> isSteep(steepness, coarse, cell));
      }
    }
    return mesh;
  }

  private static boolean isSteep(Term steepness, Mesh mesh, int cell) {
    return Arrays.stream(DRIFT_SAMPLES)
        .map(at -> Cellwise.valueAt(steepness, mesh.position(cell, new double[] {at})))
        .anyMatch(slope -> Math.abs(slope) * mesh.width(cell, 0) > FOLDS_PER_CELL);
  }

  /** Halves cells in which a bump or a front could lie between the nodes. */
  private Mesh withFeatures(Mesh start) {
    List<Feature> features =
        Feature.of(ingredients, Axis.class::isInstance).stream()
            .filter(feature -> feature.symbols().stream().anyMatch(Cellwise::isPlace))
            .toList();
    List<Feature> all =
        Stream.concat(features.stream(), fields.stream().flatMap(this::firstMotion)).toList();
    Mesh resolved =
        all.isEmpty() || start.dimension() == 0
            ? start
            : new FeatureCells(start).resolving(all, 0).mesh();
    // A feature's tail, and whatever diffuses from it, would be lost in a far wider cell.
    return resolved.equals(start) ? start : resolved.balanced();
  }

  /**
   * Each place of a field with no flux goes its own way, so a stretch that starts to grow needs a
   * node, however short it is.
   */
  private Stream<Feature> firstMotion(Equation.Field field) {
    Term rate =
        field
            .pointwiseRate()
            .orElse(Term.ZERO)
            .substitute(
                symbol ->
                    symbol == Axis.T
                        ? Term.ZERO
                        : fields.stream()
                            .filter(other -> other.unknown().equals(symbol))
                            .map(Equation.Field::initial)
                            .findFirst()
                            .orElse(null));
    return Term.apply(Op.LESS, Term.ZERO, rate) instanceof Term.Node grows
            && !grows.mentions(symbol -> !(symbol instanceof Axis))
        ? Stream.of(Feature.ofCondition(grows))
        : Stream.empty();
  }
}
