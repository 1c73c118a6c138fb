package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Equation.EdgeRule;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Role;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/**
 * The points, or in space the edges, at which the gradient of a diffusing field is in general
 * unbounded. Near a corner of angle θ the field goes as r^(π/θ), or as r^(π/2θ) if one side holds
 * its value and the other its flux (Grisvard 1985). Corners of a jump in its movement are alike
 * (Kellogg 1974).
 */
public final class SingularCorners {
  /** In radians. The normals of two cells on one arc may differ by less, at the lowest degree. */
  private static final double STRAIGHT = 0.02;

  /** Two values of a formula differ if they do by this share, far more than rounding. */
  private static final double DIFFERENT = 1e-9;

  /** Unknowns take values from this up by a unit, so that no term vanishes or cancels by chance. */
  private static final double TRIAL_VALUE = 0.37;

  /** Why a gradient is unbounded. */
  public enum Cause {
    RE_ENTRANT,
    RULE_CHANGES,
    MOVEMENT_JUMPS
  }

  /** One such place. */
  public record Corner(double[] point, Cause cause) {}

  /**
   * A face at one of its nodes: a wall with its rule, or else a jump in movement.
   *
   * @param along the direction in which the face leaves the node
   */
  private record Arm(
      int cell, double[] point, double[] normal, double[] along, Optional<EdgeRule> rule) {}

  private final Equation.Field field;
  private final Mesh mesh;
  private final List<Term> flux;

  private SingularCorners(Equation.Field field, Mesh mesh) {
    this.field = field;
    this.mesh = mesh;
    this.flux = field.flux().stream().map(Cellwise::wrap).toList();
  }

  /** The mesh must lie on the field's edge, and on the jumps of its flux. */
  public static List<Corner> of(Equation.Field field, Mesh mesh) {
    return mesh.dimension() < 2 ? List.of() : new SingularCorners(field, mesh).corners();
  }

  private List<Corner> corners() {
    Map<Integer, List<Arm>> byNode = new TreeMap<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      Request.check();
      for (int side = 0; side < mesh.facesPerCell() && holds(cell); side++) {
        addArms(cell, side, byNode);
      }
    }
    List<Corner> corners = new ArrayList<>();
    for (List<Arm> arms : byNode.values()) {
      IntStream.range(0, arms.size())
          .boxed()
          .flatMap(i -> arms.stream().limit(i).flatMap(arm -> cause(arm, arms.get(i)).stream()))
          .min(Comparator.naturalOrder())
          .ifPresent(cause -> corners.add(new Corner(arms.get(0).point(), cause)));
    }
    return corners;
  }

  private boolean holds(int cell) {
    return Cellwise.valueAt(field.support(), mesh.centre(cell)) == 1;
  }

  private void addArms(int cell, int side, Map<Integer, List<Arm>> byNode) {
    int beyond = mesh.neighbour(cell, side);
    boolean wall = beyond == Mesh.WALL || (beyond >= 0 && !holds(beyond));
    if (!wall && !(beyond > cell && jumps(cell, beyond))) {
      return;
    }
    Quadrature face = mesh.face(cell, side);
    double[] middle = new double[3];
    Arrays.stream(face.points()).forEach(point -> Vectors.add(middle, 1.0 / face.size(), point));
    Optional<EdgeRule> rule =
        wall ? ruleAt(cell, side, face.points()[face.middle()]) : Optional.empty();
    int[] nodes = mesh.nodes(cell);
    for (int q = 0; q < face.size(); q++) {
      double[] normal = face.normals()[q];
      double[] along = Vectors.sum(middle, -1, face.points()[q]);
      Vectors.add(along, -Vectors.dot(along, normal), normal);
      byNode
          .computeIfAbsent(nodes[face.node(q)], node -> new ArrayList<>())
          .add(new Arm(cell, face.points()[q], normal, along, rule));
    }
  }

  private boolean jumps(int cell, int other) {
    double[] point = mesh.centre(cell);
    return flux.stream()
        .anyMatch(term -> differ(trial(term, point, cell), trial(term, point, other)));
  }

  private static boolean differ(double a, double b) {
    return Math.abs(a - b) > DIFFERENT * (Math.abs(a) + Math.abs(b));
  }

  /** A term at a point as one cell reads it, with arbitrary values for all but place. */
  private double trial(Term term, double[] point, int cell) {
    double[] centre = mesh.centre(cell);
    return term.evaluate(
        symbol ->
            Cellwise.isPlace(symbol)
                ? Cellwise.valueIfAny(symbol, symbol instanceof Axis ? point : centre)
                : TRIAL_VALUE + (symbol instanceof Gradient gradient ? 1 + gradient.axis() : 0));
  }

  private Optional<EdgeRule> ruleAt(int cell, int face, double[] middle) {
    Optional<Side> side = mesh.side(cell, face);
    double[] centre = mesh.centre(cell);
    ToDoubleFunction<Symbol> there =
        symbol ->
            symbol instanceof Side
                ? (side.equals(Optional.of(symbol)) ? 1 : 0)
                : Cellwise.valueAt(symbol, symbol instanceof Axis ? middle : centre);
    return field.edge().stream()
        .filter(rule -> rule.where().evaluate(there) == 1)
        .reduce((earlier, later) -> later);
  }

  private Optional<Cause> cause(Arm a, Arm b) {
    double cosine = Vectors.dot(a.normal(), b.normal());
    boolean straight = Math.abs(cosine) > Math.cos(STRAIGHT);
    boolean square = Math.abs(cosine) < STRAIGHT;
    if (a.rule().isEmpty() || b.rule().isEmpty()) {
      boolean regular = (a.rule().isEmpty() && b.rule().isEmpty()) ? straight : square;
      return regular ? Optional.empty() : Optional.of(Cause.MOVEMENT_JUMPS);
    } else if (!straight && Vectors.dot(a.normal(), b.along()) > 0) {
      return Optional.of(Cause.RE_ENTRANT);
    }
    EdgeRule first = a.rule().get();
    EdgeRule second = b.rule().get();
    boolean flat = straight && cosine > 0;
    // At a convex corner two fluxes may differ, since they are different components.
    boolean singular =
        first.kind() != second.kind()
            ? cosine > 0 && !square
            : (flat || first.kind() == EdgeRule.Kind.DIRICHLET)
                && differ(demand(first, a), demand(second, b));
    return singular ? Optional.of(Cause.RULE_CHANGES) : Optional.empty();
  }

  /** The value that a rule sets the field to, or else the flux that it asks for. */
  private double demand(EdgeRule rule, Arm arm) {
    Term term = Cellwise.wrap(rule.term());
    Unknown density = field.unknown().as(Role.Plain.PRIMARY);
    // Shifted by a trial value, so that two zeros which differ by rounding are equal.
    return rule.kind() == EdgeRule.Kind.DIRICHLET
        ? trial(term.over(Calculus.derivative(term, density)), arm.point(), arm.cell())
        : trial(term, arm.point(), arm.cell());
  }
}
