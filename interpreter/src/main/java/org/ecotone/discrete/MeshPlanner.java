package org.ecotone.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import org.ecotone.symbolic.Axis;
import org.ecotone.geometry.Cellwise;
import org.ecotone.geometry.Cuts;
import org.ecotone.problem.Equation;
import org.ecotone.run.Failure;
import java.util.LinkedHashSet;
import java.util.List;
import org.ecotone.mesh.Mesh;
import org.ecotone.mesh.Partition;
import org.ecotone.symbolic.Range;
import java.util.Set;
import org.ecotone.geometry.Shape;
import org.ecotone.problem.Site;
import org.ecotone.symbolic.Symbol;
import org.ecotone.mesh.TensorMesh;
import org.ecotone.symbolic.Term;
import java.util.function.ToDoubleFunction;
import org.ecotone.linear.Vectors;
/** Lays out a site's first mesh from the formulas: edges on jumps, small cells in layers and on narrow features. */
public final class MeshPlanner {
  /** The first cell at a wall is at most this many layer widths wide. */
  private static final double LAYERS_PER_CELL = 3;

  private static final int MAX_FEATURE_CELLS = 4000;

  private final Site site;
  private final List<Term> ingredients;
  private final List<Equation.Field> fields;
  private final Set<Term.Node> steps = new LinkedHashSet<>();

  private MeshPlanner(Site site, List<Term> ingredients, List<Equation.Field> fields) {
    this.site = site;
    this.ingredients = new ArrayList<>(ingredients);
    this.fields = fields;
    if (site.shape().pieces().size() > 1) {
      this.ingredients.add(site.shape().contains());
    }
    this.ingredients.forEach(term -> steps.addAll(Cuts.steps(term)));
    steps.removeIf(step -> !Cellwise.isOfPlace(step));
  }

  static Mesh plan(Local local, Resolution resolution, boolean symmetric) {
    return new MeshPlanner(local.site(), local.ingredients(), local.fields()).plan(resolution, symmetric);
  }

  /** A mesh on which these formulas are smooth. */
  public static Mesh plan(Site site, List<Term> formulas, Resolution resolution) {
    return new MeshPlanner(site, formulas, List.of()).plan(resolution, true);
  }

  private Mesh plan(Resolution resolution, boolean symmetric) {
    Shape shape = site.shape();
    if (shape instanceof Shape.Ball ball && symmetric && Symmetry.isRadial(ingredients, fields, ball)) {
      return withFeatures(radial(ball, resolution));
    }
    boolean aligned = shape.pieces().stream().allMatch(piece -> piece instanceof Shape.Box || piece instanceof Shape.Mixed)
        && steps.stream().allMatch(step -> step.symbols().size() == 1);
    if (!aligned) {
      throw Failure.invalid(null, "On `" + site + "` the model must be " + (shape instanceof Shape.Ball ? "the same in every direction from the centre." : "cut only along the axes."), "");
    }
    Shape.Box box = shape.bounds().orElseThrow();
    List<Partition> axes = new ArrayList<>();
    double layer = layer(box);
    for (int d = 0; d < box.dimension(); d++) {
      boolean mirrored = symmetric && Symmetry.isMirrored(ingredients, fields, d);
      double end = mirrored ? box.low().get(d) + box.length(d) / 2 : box.high().get(d);
      axes.add(Partition.of(Cuts.along(Axis.SPACE.get(d), steps, box.low().get(d), end), mirrored).graded(layer, true));
    }
    return withFeatures(new TensorMesh(shape instanceof Shape.Mixed ? shape : box, axes, resolution.degree(axes.size())));
  }

  private Mesh radial(Shape.Ball ball, Resolution resolution) {
    Set<Term.Node> alongRadius = new LinkedHashSet<>();
    for (Term step : steps) {
      alongRadius.addAll(Cuts.steps(step.substitute(symbol -> symbol instanceof Axis axis && axis != Axis.X ? Term.of(ball.centre().get(axis.index())) : null)));
    }
    double centre = ball.centre().get(0);
    Partition radius = Partition.of(Cuts.along(Axis.X, alongRadius, centre, centre + ball.radius()), false);
    return new TensorMesh(ball, List.of(radius.graded(layer(ball.bounds().orElseThrow()), false)), resolution.degree(1));
  }

  /** A few times the thinnest layer that reaction or drift can make against diffusion. */
  private double layer(Shape.Box box) {
    double thinnest = Double.POSITIVE_INFINITY;
    boolean uniform = ingredients.stream().noneMatch(term -> term.mentions(Cellwise::isPlace));
    for (double[] point : uniform ? List.of(new double[3]) : samples(box)) {
      // Other fields are unknown as yet; refinement finds the layers that they cause.
      ToDoubleFunction<Symbol> at = symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueAt(symbol, point) : 0;
      for (Equation.Field field : fields) {
        double diffusivity = field.traits().diffusivity().evaluate(at);
        double speed = field.traits().drift().stream().mapToDouble(v -> Math.abs(v.evaluate(at))).sum();
        double width = Math.min(Math.sqrt(diffusivity / Math.abs(field.traits().rate().evaluate(at))), diffusivity / speed);
        thinnest = width > 0 && field.isContinuous() ? Math.min(thinnest, width) : thinnest;
      }
    }
    return LAYERS_PER_CELL * thinnest;
  }

  private List<double[]> samples(Shape.Box box) {
    List<double[]> points = List.of(new double[3]);
    for (int d = 0; d < box.dimension(); d++) {
      double[] cuts = Cuts.along(Axis.SPACE.get(d), steps, box.low().get(d), box.high().get(d));
      List<double[]> more = new ArrayList<>();
      for (double[] point : points) {
        for (int i = 0; i + 1 < cuts.length; i += 1 + cuts.length / 40) {
          for (double share : new double[] {0.02, 0.5, 0.98}) {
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

  /** Halves cells in which a bump or a front could lie between the nodes. */
  private Mesh withFeatures(Mesh start) {
    Set<Term> features = new LinkedHashSet<>();
    for (Term term : ingredients) {
      term.substitute(symbol -> symbol == Axis.T ? Term.ZERO : null).visit(part -> {
        if (part instanceof Term.Node node && isSharp(node) && !node.mentions(symbol -> !(symbol instanceof Axis))) {
          features.add(node);
        }
      });
    }
    Mesh mesh = start;
    for (Term feature : features) {
      for (int round = 0; round < 30 && mesh.cellCount() < MAX_FEATURE_CELLS; round++) {
        Mesh finer = mesh.split(hiding(mesh, feature));
        if (finer.equals(mesh)) {
          break;
        }
        mesh = finer;
      }
    }
    return mesh;
  }

  private static boolean isSharp(Term.Node node) {
    return switch (node.op()) {
      case EXP, SIN, COS -> true;
      case DIVIDE -> node.arg(1).mentions(Cellwise::isPlace);
      case POWER -> !(node.arg(1) instanceof Term.Const k) || k.value() < 0;
      default -> false;
    };
  }

  private static Mesh.Marker hiding(Mesh mesh, Term feature) {
    double[] hidden = new double[mesh.cellCount()];
    double largest = 0;
    for (int c = 0; c < hidden.length; c++) {
      double[] low = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
      double[] high = Vectors.scaled(-1, low);
      for (int local = 0; local < mesh.nodesPerCell(); local++) {
        double[] point = Arrays.copyOf(mesh.position(c, mesh.reference(local)), 4);
        point[3] = Cellwise.valueAt(feature, point);
        Arrays.setAll(low, d -> Math.min(low[d], point[d]));
        Arrays.setAll(high, d -> Math.max(high[d], point[d]));
      }
      Range range = Range.of(feature, symbol -> new Range(low[((Axis) symbol).index()], high[((Axis) symbol).index()]));
      if (Double.isFinite(range.width())) {
        hidden[c] = Math.max(range.high() - high[3], low[3] - range.low());
        largest = Math.max(largest, Math.max(range.high(), -range.low()));
      }
    }
    double limit = 0.3 * largest;
    return (cell, direction) -> hidden[cell] > limit && (mesh.directions() < 2 || feature.symbols().contains(Axis.SPACE.get(direction)));
  }
}
