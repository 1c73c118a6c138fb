package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** The state at time zero. */
public final class InitialCondition {
  /**
   * Constraints are met by one implicit step that is this much shorter than anything in the system.
   */
  private static final double INSTANT = 1e-13;

  private static final int MAX_JUMP_CELLS = 200;

  /** About as many as the kink at a moving edge comes to need on the coarsest mesh. */
  private static final int EDGE_HALVINGS = 6;

  private InitialCondition() {}

  /** Meshes refined until they resolve the initial values. */
  public static Meshes resolving(
      Problem problem, Meshes first, Solution background, Resolution resolution) {
    Meshes meshes = first;
    boolean varied =
        problem.fields().stream().anyMatch(field -> !(field.initial() instanceof Term.Const));
    for (int round = 0; varied && round < 40; round++) {
      Meshes finer =
          meshes.refined(problem, values(problem, meshes, background, true), resolution, 1);
      if (finer.equals(meshes)
          || finer.bySite().values().stream().anyMatch(mesh -> mesh.nodeCount() > 200_000)) {
        break;
      }
      meshes = finer;
    }
    return meshes;
  }

  /**
   * Rectangular cells halved, more at higher resolutions, on both sides of a jump in the initial
   * values. Degree alone does little for the error that such a jump leaves.
   */
  public static Meshes aroundJumps(Problem problem, Meshes first, Resolution resolution) {
    Meshes meshes = first;
    for (Equation.Field field : problem.fields()) {
      if (field.isContinuous()
          && !Breakpoints.steps(field.initial()).isEmpty()
          && first.of(field.site()) instanceof TensorMesh own) {
        Mesh mesh = own;
        for (int round = 0;
            round < (resolution.level() == 0 ? 0 : (resolution.level() + 3) / 2)
                && mesh.cellCount() < MAX_JUMP_CELLS;
            round++) {
          ElementFunction start =
              Sampler.sample(
                  field.initial(), field.support(), field.site(), mesh, Solution.EMPTY, 0);
          double least = 1e-3 * start.peak();
          mesh =
              mesh.split(
                  (cell, axis) ->
                      Math.max(jump(start, cell, 2 * axis), jump(start, cell, 2 * axis + 1))
                          > least);
        }
        meshes = meshes.with(Map.of(field.site(), meshes.of(field.site()).covering(mesh)));
      }
    }
    return meshes;
  }

  /**
   * Cells halved where a density that moves only by crowding comes to an end, since a kink sets out
   * from there.
   */
  public static Meshes aroundEdges(Problem problem, Meshes first, Resolution resolution) {
    Meshes meshes = first;
    for (Equation.Field field : problem.fields()) {
      Mesh mesh = meshes.of(field.site());
      for (int round = 0;
          field.isDegenerate()
              && mesh.dimension() == 1
              && round < EDGE_HALVINGS + resolution.level();
          round++) {
        ElementFunction start =
            Sampler.sample(field.initial(), field.support(), field.site(), mesh, Solution.EMPTY, 0);
        IntPredicate occupied = cell -> Vectors.peak(start.values()[cell]) > 1e-12 * start.peak();
        mesh =
            mesh.split(
                (cell, axis) ->
                    IntStream.of(0, 1)
                        .map(face -> start.mesh().neighbour(cell, face))
                        .anyMatch(
                            other -> other >= 0 && occupied.test(other) != occupied.test(cell)));
      }
      meshes = meshes.with(Map.of(field.site(), mesh));
    }
    return meshes;
  }

  private static double jump(ElementFunction profile, int cell, int face) {
    int other = profile.mesh().neighbour(cell, face);
    double largest = 0;
    if (other >= 0 && profile.covers(cell) && profile.covers(other)) {
      Quadrature here = profile.mesh().face(cell, face);
      Quadrature there = profile.mesh().face(other, face ^ 1);
      for (int q = 0; q < here.size(); q++) {
        largest =
            Math.max(
                largest,
                Math.abs(
                    profile.values()[cell][here.node(q)] - profile.values()[other][there.node(q)]));
      }
    }
    return largest;
  }

  /**
   * The state with its primary fields exactly as given, which need meet no edge rule at time zero.
   */
  public static Solution asGiven(DiscreteSystem system, double[] state) {
    return Solution.union(
        List.of(
            system.solution(state),
            values(system.problem(), system.meshes(), system.background(), false)
                .only(Unknown::isPrimary)));
  }

  private static Solution values(
      Problem problem, Meshes meshes, Solution background, boolean smooth) {
    Map<Unknown, ElementFunction> fields = new HashMap<>();
    for (Equation.Field field : problem.fields()) {
      ElementFunction profile =
          Sampler.sample(
              field.initial(),
              field.support(),
              field.site(),
              meshes.of(field.site()),
              background,
              0);
      fields.put(field.unknown(), new ElementFunction(profile.mesh(), profile.values(), smooth));
    }
    return new Solution(fields, Map.of(), Set.of());
  }

  /** The initial values, with every constraint met. */
  public static double[] state(DiscreteSystem system) {
    double[] start = unconstrained(system);
    if (system.parts().stream().allMatch(part -> part.mesh instanceof TensorMesh)) {
      return consistent(system, start, 0);
    }
    // On triangles, only a projection keeps the integral of values that jump.
    double[] held = new double[start.length];
    Map<Unknown, ElementFunction> given =
        values(system.problem(), system.meshes(), system.background(), false).fields();
    system.forEachPart(p -> system.parts().get(p).mass(start, given, held));
    return relax(system, start, Vectors.sum(held, -1, system.mass(start)), 0);
  }

  /** The initial values as given, once they and the guards are checked. */
  public static double[] unconstrained(DiscreteSystem system) {
    Solution values = values(system.problem(), system.meshes(), system.background(), false);
    for (Equation.Field field : system.problem().fields()) {
      ElementFunction profile = requireNonNull(values.fields().get(field.unknown()));
      double rounding = Double.isFinite(profile.peak()) ? 1e-12 * profile.peak() : 0;
      Optional<double[]> fault =
          Sampler.firstFailing(profile, value -> value >= -rounding && Double.isFinite(value));
      if (fault.isPresent()) {
        throw Failure.invalid(
            field.traits().initialSpan(),
            "The initial density of `"
                + field.unknown().owner()
                + "` is "
                + Digits.brief(fault.get()[3])
                + SitePoints.at(field.site(), fault.get())
                + ", but must be zero or more.",
            "");
      }
    }
    double[] state = system.state(values);
    integrate(system, state);
    Sampler.checkGuards(system, state, 0);
    return state;
  }

  /** Integrals come first, since a formula may divide by one. A few passes serve nested ones. */
  private static void integrate(DiscreteSystem system, double[] state) {
    for (int pass = 0; pass < 3 && system.hasScalars(); pass++) {
      double[] residual = system.residual(state, 0, true);
      for (Equation equation : system.problem().equations()) {
        int at = system.unit(equation.unknown()).from();
        if (equation instanceof Equation.Scalar scalar
            && scalar.shares().stream().anyMatch(Equation.Share::integrated)
            && Double.isFinite(residual[at])) {
          state[at] += residual[at];
        }
      }
    }
  }

  /** The nearest state that meets the fixed edge rules and the algebraic equations. */
  public static double[] consistent(DiscreteSystem system, double[] start, double time) {
    if (system.pinned().isEmpty() && system.units().stream().allMatch(DofRange::isPrimary)) {
      return start;
    }
    return relax(system, start, new double[start.length], time);
  }

  /** {@code missing} is storage that the start lacks. */
  private static double[] relax(
      DiscreteSystem system, double[] start, double[] missing, double time) {
    double shift = TimeScales.of(system, start, time).stiffness() / INSTANT;
    double[] state = start;
    LinearSolver solver = null;
    for (int iteration = 0; iteration < 12; iteration++) {
      double[] step =
          Vectors.sum(
              system.residual(state, time, true),
              shift,
              Vectors.sum(missing, 1, system.mass(Vectors.sum(start, -1, state))));
      solver =
          solver != null
              ? solver
              : system.factor(new Linearisation(state, time, shift, true, Mesh.Mode.SYMMETRIC));
      solver.solve(step);
      if (!Double.isFinite(Vectors.peak(step))) {
        break;
      }
      state = Vectors.sum(state, 1, step);
      double change = Vectors.peak(Vectors.quotient(step, system.scale(state)));
      if (change < 1e-9) {
        break;
      }
      solver = change < 1e-3 ? solver : null;
    }
    return state;
  }
}
