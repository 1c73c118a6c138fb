package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.numerics.cells.CellPlan;
import org.ecotone.numerics.cells.ReachedCells;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;

/**
 * The cells to which a field can spread from where it starts, by a flood fill. A region that is cut
 * off, starts at zero and has no source stays exactly zero, however unstable zero is there.
 */
public record Reachability(Mesh mesh, BitSet cells) implements PiecewiseConstant {
  @Override
  public double at(double[] point) {
    return cells.get(mesh.cellAt(point)) ? 1 : 0;
  }

  /** None of its own: it changes only at edges and barriers. */
  @Override
  public List<Border> borders(Shape.Box window) {
    return List.of();
  }

  @Override
  public Range range() {
    return Range.TRUTH;
  }

  /** The problem with each field confined to the cells that it can reach. */
  public static Problem confine(Problem problem) {
    Map<Unknown, Equation> confined = new HashMap<>();
    for (SiteEquations equations : SiteEquations.of(problem)) {
      if (equations.site().dimension() > 0
          && equations.fields().stream().anyMatch(Reachability::mayBeConfined)) {
        Map<String, Term> reached = reached(equations);
        for (Equation.Field field : equations.fields()) {
          Term where = requireNonNull(reached.get(field.unknown().owner()));
          if (!where.is(1)) {
            confined.put(
                field.unknown(),
                where.isZero()
                    ? field.starting(Term.ZERO, Term.ONE)
                    : field.starting(field.initial(), where));
          }
        }
      }
    }
    return confined.isEmpty()
        ? problem
        : new Problem(
            problem.equations().stream()
                .map(equation -> confined.getOrDefault(equation.unknown(), equation))
                .toList());
  }

  /** By owner, the condition on place for its cells: 1 if it reaches all, and 0 if none. */
  private static Map<String, Term> reached(SiteEquations equations) {
    Resolution first = new Resolution(0);
    Optional<CellPlan> plan = equations.cells(Solution.EMPTY);
    if (plan.isPresent()) {
      return ReachedCells.of(equations.fields(), Meshes.cells(equations, plan.get(), first));
    }
    Mesh mesh = Meshes.plan(equations, first, true, Double.POSITIVE_INFINITY);
    Map<String, Term> conditions = new HashMap<>();
    new Search(equations, new DofMap(equations.fields(), mesh))
        .run()
        .forEach(
            (owner, cells) ->
                conditions.put(
                    owner,
                    cells.cardinality() >= mesh.cellCount()
                        ? Term.ONE
                        : cells.isEmpty() ? Term.ZERO : new Reachability(mesh, cells).term()));
    return conditions;
  }

  private static boolean mayBeConfined(Equation.Field field) {
    return field.unknown().isPrimary()
        && (field.initial().mentions(PiecewiseConstant.class::isInstance)
            || !Breakpoints.steps(field.initial()).isEmpty()
            || (field.initial().isZero()
                && (!field.site().shape().isConnected()
                    || !field.support().is(1)
                    || !(field.traits().diffusivity() instanceof Term.Const))));
  }

  /**
   * Spreads each owner's fields from the cells where it starts or has a source, until none gains a
   * cell.
   */
  private static final class Search {
    private final SiteEquations equations;
    private final DofMap dofMap;
    private final Mesh mesh;
    private final Map<String, BitSet> reached = new HashMap<>();

    private record OwnedRule(String owner, Term term) {}

    /** By cell, the edge rules that apply there. */
    private final Map<Integer, List<OwnedRule>> edges = new HashMap<>();

    Search(SiteEquations equations, DofMap dofMap) {
      this.equations = equations;
      this.dofMap = dofMap;
      this.mesh = dofMap.mesh;
      List<OwnedRule> rules = new ArrayList<>();
      for (Equation.Field field : equations.fields()) {
        reached.put(field.unknown().owner(), new BitSet());
        field
            .edge()
            .forEach(rule -> rules.add(new OwnedRule(field.unknown().owner(), rule.term())));
      }
      BiConsumer<DofMap.Face, Integer> add =
          (face, rule) ->
              edges.computeIfAbsent(face.cell(), cell -> new ArrayList<>()).add(rules.get(rule));
      dofMap.faces.forEach(
          face ->
              Arrays.stream(face.rules())
                  .filter(rule -> rule != DofMap.NO_RULE)
                  .forEach(rule -> add.accept(face, rule)));
      dofMap
          .constraints
          .values()
          .forEach(constraint -> add.accept(constraint.face(), constraint.rule()));
    }

    Map<String, BitSet> run() {
      for (boolean grown = true; grown; ) {
        grown = false;
        for (int f = 0; f < equations.fields().size(); f++) {
          Equation.Field field = equations.fields().get(f);
          BitSet cells = requireNonNull(reached.get(field.unknown().owner()));
          for (int c = 0; c < mesh.cellCount(); c++) {
            if (dofMap.has(c, f) && !cells.get(c) && isSeeded(field, c)) {
              spread(field.unknown().owner(), c, cells);
              grown = true;
            }
          }
        }
      }
      // Cells outside a field's own support are excluded already.
      for (int f = 0; f < equations.fields().size(); f++) {
        BitSet cells = requireNonNull(reached.get(equations.fields().get(f).unknown().owner()));
        for (int c = 0; c < mesh.cellCount() && !cells.isEmpty(); c++) {
          cells.set(c, cells.get(c) || !dofMap.has(c, f));
        }
      }
      return reached;
    }

    private boolean isSeeded(Equation.Field field, int cell) {
      double[] centre = mesh.centre(cell);
      if (!Cellwise.around(field.initial(), centre).isZero()) {
        return true;
      }
      UnaryOperator<Term> zero =
          Problem.clearing(
              equations.fields().stream()
                  .map(Equation::unknown)
                  .filter(unknown -> !requireNonNull(reached.get(unknown.owner())).get(cell))
                  .collect(Collectors.toSet()));
      return Stream.concat(Stream.of(field.source()), field.flux().stream())
              .anyMatch(term -> !Cellwise.around(zero.apply(term), centre).isZero())
          || edges.getOrDefault(cell, List.of()).stream()
              .anyMatch(
                  rule ->
                      rule.owner().equals(field.unknown().owner())
                          && !zero.apply(rule.term()).isZero());
    }

    private void spread(String owner, int start, BitSet cells) {
      IntPredicate open =
          cell ->
              IntStream.range(0, equations.fields().size())
                  .anyMatch(
                      f ->
                          equations.fields().get(f).unknown().owner().equals(owner)
                              && dofMap.has(cell, f)
                              && dofMap.moves(cell, f));
      cells.set(start);
      for (Deque<Integer> pending = new ArrayDeque<>(open.test(start) ? List.of(start) : List.of());
          !pending.isEmpty(); ) {
        int cell = pending.pop();
        for (int face = 0; face < mesh.facesPerCell(); face++) {
          int next = mesh.neighbour(cell, face);
          if (next >= 0 && !cells.get(next) && open.test(next)) {
            cells.set(next);
            pending.push(next);
          }
        }
      }
    }
  }
}
