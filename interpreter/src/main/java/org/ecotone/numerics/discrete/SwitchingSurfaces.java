package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.ecotone.numerics.mesh.BasisValues;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * The jumps and kinks of a site's formulas that no mesh can lie on, because they move with time or
 * with the state. On one axis, a cell that holds one is integrated piece by piece with Gauss's
 * rule, so that the residual stays exact and continuous as the jump crosses the nodes.
 */
final class SwitchingSurfaces {
  /** For Brent's (1973) methods: four times what bisection would take to {@link #PRECISION}. */
  private static final int MAX_EVALUATIONS = 200;

  /** In the reference cell. A ramp is no narrower than a thousand times this. */
  private static final double PRECISION = 1e-15;

  /** A dip is placed to this, which gives its depth to the square. */
  private static final double TURN = 1e-5;

  private final Mesh mesh;

  /** Steps in place and time alone, whose changes interval bisection finds without fail. */
  private final List<Term.Node> moving;

  /** The other comparisons, within the site and on its edge. */
  private final SwitchingFunctions inside;

  private final SwitchingFunctions onEdge;
  private final @Nullable GaussIntegrator gauss;

  /**
   * Pointwise equations stay at the nodes, where they are exact; {@code continuous} says that there
   * are none.
   */
  SwitchingSurfaces(
      List<Term> terms, List<Term> rules, KernelInputs inputs, Mesh mesh, boolean continuous) {
    this.mesh = mesh;
    Set<Term.Node> steps = new LinkedHashSet<>();
    terms.forEach(term -> steps.addAll(Breakpoints.steps(term)));
    moving = steps.stream().filter(step -> step.symbols().equals(Set.of(Axis.X, Axis.T))).toList();
    inside = SwitchingFunctions.of(terms, inputs::compileInside);
    onEdge = SwitchingFunctions.of(rules, inputs::compileOnEdge);
    gauss =
        continuous && mesh.dimension() == 1 && (!moving.isEmpty() || inside.any())
            ? new GaussIntegratorFactory().legendre(mesh.degree() + 1, 0, 1)
            : null;
  }

  boolean dependOnState() {
    return inside.any() || onEdge.any();
  }

  /** By cell, the rules that replace the usual ones in this state. */
  Map<Integer, Quadrature> cutRules(SiteAssembler assembler, double[] state, double time) {
    if (gauss == null) {
      return Map.of();
    }
    Map<Integer, TreeSet<Double>> cuts = new HashMap<>();
    for (double place : movingCuts(time)) {
      double[] point = mesh.centre(0);
      point[0] = place;
      int cell = mesh.cellAt(point);
      cuts.computeIfAbsent(cell, unused -> new TreeSet<>()).add(mesh.referenceOf(cell, point)[0]);
    }
    QuadratureEvaluator evaluator = new QuadratureEvaluator(assembler, inside.gaps(), state, time);
    for (int c = 0; c < mesh.cellCount() && inside.any(); c++) {
      List<Double> found = crossings(assembler, evaluator, c);
      if (!found.isEmpty()) {
        cuts.computeIfAbsent(c, unused -> new TreeSet<>()).addAll(found);
      }
    }
    Map<Integer, Quadrature> rules = new HashMap<>();
    for (Map.Entry<Integer, TreeSet<Double>> entry : cuts.entrySet()) {
      rules.put(entry.getKey(), piecewise(entry.getKey(), entry.getValue(), gauss));
    }
    return rules;
  }

  private double[] movingCuts(double time) {
    if (moving.isEmpty()) {
      return new double[0];
    }
    Set<Term.Node> now = new LinkedHashSet<>();
    moving.forEach(
        step ->
            now.addAll(
                Breakpoints.steps(
                    step.substitute(symbol -> symbol == Axis.T ? Term.of(time) : null))));
    double[] all =
        Breakpoints.along(
            Axis.X,
            now,
            mesh.position(0, new double[] {-1})[0],
            mesh.position(mesh.cellCount() - 1, new double[] {1})[0]);
    return Arrays.copyOfRange(all, 1, all.length - 1);
  }

  private List<Double> crossings(SiteAssembler assembler, QuadratureEvaluator evaluator, int cell) {
    List<Double> found = new ArrayList<>();
    Quadrature nodes = assembler.rule(cell);
    evaluator.enter(cell, assembler.constants[cell]);
    double[][] values = new double[inside.gaps().outputs()][nodes.size()];
    for (int q = 0; q < nodes.size(); q++) {
      evaluator.move(nodes, q);
      double[] here = evaluator.evaluate();
      for (int k = 0; k < here.length; k++) {
        values[k][q] = here[k];
      }
    }
    for (int k = 0; k < values.length; k++) {
      double[] gap = values[k];
      Range seen =
          new Range(Arrays.stream(gap).min().orElseThrow(), Arrays.stream(gap).max().orElseThrow());
      if (Range.at(0).beyond(seen) <= seen.width() && Double.isFinite(seen.width())) {
        addRoots(evaluator, cell, k, gap, nodes.bases()[1], found);
      }
    }
    return found;
  }

  /** Adds the roots in a cell of switching function k, whose nodal values are {@code gap}. */
  private void addRoots(
      QuadratureEvaluator evaluator,
      int cell,
      int k,
      double[] gap,
      BasisValues slopes,
      List<Double> found) {
    for (int q = 1; q < gap.length; q++) {
      double low = mesh.reference(q - 1)[0];
      double high = mesh.reference(q)[0];
      double side = gap[q] > 0 ? 1 : -1;
      if (gap[q - 1] > 0 != gap[q] > 0) {
        found.add(crossing(evaluator, cell, k, new Range(low, high), gap[q - 1], gap[q]));
      } else if (side * slopes.value(q - 1, gap) < 0 && side * slopes.value(q, gap) > 0) {
        // A dip between two nodes would otherwise count only once it reached one, and the
        // residual would jump.
        double turn = turningPoint(gap, side, low, high);
        double nearest = gapAt(evaluator, cell, k, turn);
        if (nearest > 0 != gap[q] > 0 && Double.isFinite(nearest)) {
          found.add(crossing(evaluator, cell, k, new Range(low, turn), gap[q - 1], nearest));
          found.add(crossing(evaluator, cell, k, new Range(turn, high), nearest, gap[q]));
        }
      }
    }
  }

  /** Where the polynomial with these nodal values, times {@code side}, is least. */
  private double turningPoint(double[] nodal, double side, double low, double high) {
    ToDoubleFunction<double[]> polynomial = mesh.interpolant(nodal);
    return new BrentOptimizer(TURN, TURN)
        .optimize(
            new MaxEval(MAX_EVALUATIONS),
            new UnivariateObjectiveFunction(
                at -> side * polynomial.applyAsDouble(new double[] {at})),
            GoalType.MINIMIZE,
            new SearchInterval(low, high))
        .getPoint();
  }

  private double gapAt(QuadratureEvaluator evaluator, int cell, int gap, double reference) {
    evaluator.move(
        ((TensorMesh) mesh).quadrature(cell, new double[] {reference}, new double[1]), 0);
    return evaluator.evaluate()[gap];
  }

  private double crossing(
      QuadratureEvaluator evaluator,
      int cell,
      int gap,
      Range between,
      double before,
      double after) {
    double low = between.low();
    double high = between.high();
    UnivariateFunction value =
        at -> at == low ? before : at == high ? after : gapAt(evaluator, cell, gap, at);
    try {
      return new BrentSolver(PRECISION, PRECISION, 0).solve(MAX_EVALUATIONS, value, low, high);
    } catch (TooManyEvaluationsException roundingNoise) {
      // The two sides agree to rounding between these nodes, so any cut serves.
      return (low + high) / 2;
    }
  }

  private Quadrature piecewise(int cell, NavigableSet<Double> cuts, GaussIntegrator rule) {
    cuts.add(1.0);
    DoubleStream.Builder references = DoubleStream.builder();
    DoubleStream.Builder shares = DoubleStream.builder();
    double from = -1;
    for (double to : cuts.subSet(-1.0, false, 1.0, true)) {
      for (int q = 0; q < rule.getNumberOfPoints(); q++) {
        references.add(from + (to - from) * rule.getPoint(q));
        shares.add((to - from) * rule.getWeight(q));
      }
      from = to;
    }
    return ((TensorMesh) mesh)
        .quadrature(cell, references.build().toArray(), shares.build().toArray());
  }

  /**
   * The share of a step after which the whole site, or a part of its edge, first crosses a
   * threshold; 1 if none does.
   */
  double firstChange(SiteAssembler assembler, Linearisation from, Linearisation to) {
    List<Consumer<QuadratureEvaluator>> cells =
        IntStream.range(0, mesh.cellCount())
            .<Consumer<QuadratureEvaluator>>mapToObj(c -> evaluator -> evaluator.moveToMiddle(c))
            .toList();
    List<Consumer<QuadratureEvaluator>> faces =
        assembler.dofMap.faces.stream()
            .<Consumer<QuadratureEvaluator>>map(
                face ->
                    evaluator -> {
                      assembler.enter(evaluator, face);
                      evaluator.move(face.quadrature(), face.quadrature().middle());
                    })
            .toList();
    // On one axis each end switches at an instant of its own.
    return (mesh.dimension() == 1 ? faces.stream().map(List::of) : Stream.of(faces))
        .mapToDouble(together -> onEdge.firstChange(assembler, from, to, together))
        .reduce(inside.firstChange(assembler, from, to, cells), Math::min);
  }
}
