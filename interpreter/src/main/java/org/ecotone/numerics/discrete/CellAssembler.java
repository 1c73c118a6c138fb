package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.numerics.cells.CellFunction;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.cells.CellOperator;
import org.ecotone.numerics.cells.CellRates;
import org.ecotone.numerics.cells.FiniteVolumes;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Form;
import org.ecotone.problem.symbolic.Kernel;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/** One site's share of a discrete system, by finite volumes on the cells of its grids. */
final class CellAssembler extends SiteOperator {
  private final CellMesh mesh;
  private final List<Unknown> scalarUnknowns;
  private final FiniteVolumes volumes;
  private final boolean thresholds;

  /** The shares that are not integrals, and for each its scalar. */
  private final Form lumped;

  private final int[] lumpedRows;
  private @Nullable CellOperator operator;

  CellAssembler(SiteEquations equations, CellMesh mesh, Solution background) {
    super(equations);
    this.mesh = mesh;
    Set<Unknown> found = new LinkedHashSet<>(equations.owners());
    equations
        .terms()
        .forEach(
            term ->
                term.symbols().stream()
                    .filter(Unknown.class::isInstance)
                    .forEach(symbol -> found.add((Unknown) symbol)));
    equations.fields().forEach(field -> found.remove(field.unknown()));
    found.removeAll(background.fields().keySet());
    scalarUnknowns = List.copyOf(found);
    thresholds =
        equations.terms().stream()
            .flatMap(term -> Breakpoints.steps(term).stream())
            .anyMatch(step -> step.mentions(Unknown.class::isInstance));
    UnaryOperator<Term> ramps = Regularisation.of(equations, Resolution.of(mesh).rampWidth(2));
    List<Term> shares =
        equations.shares().stream().map(share -> ramps.apply(share.term())).toList();
    int[] integrals = shares(true);
    int[] others = shares(false);
    IntFunction<Integer> owner = k -> scalarUnknowns.indexOf(equations.owners().get(k));
    Map<Unknown, MeshFunction> known = new HashMap<>(background.fields());
    equations.fields().forEach(field -> known.remove(field.unknown()));
    volumes =
        new FiniteVolumes(
            CellMesh.of(mesh.plan().and(equations.cellPlan()), mesh.level()),
            equations.fields().stream().map(field -> field.map(ramps)).toList(),
            Arrays.stream(integrals).mapToObj(shares::get).toList(),
            Arrays.stream(integrals).mapToObj(owner).toList(),
            scalarUnknowns,
            known);
    List<Symbol> inputs = new ArrayList<>(scalarUnknowns);
    inputs.add(Axis.T);
    lumped =
        new Form(
            Arrays.stream(others).mapToObj(shares::get).toList(), inputs, scalarUnknowns.size());
    lumpedRows = Arrays.stream(others).map(owner::apply).toArray();
  }

  private CellAssembler(CellAssembler same) {
    super(same.equations);
    mesh = same.mesh;
    scalarUnknowns = same.scalarUnknowns;
    volumes = same.volumes;
    thresholds = same.thresholds;
    lumped = same.lumped;
    lumpedRows = same.lumpedRows;
  }

  private int[] shares(boolean integrated) {
    return IntStream.range(0, equations.shares().size())
        .filter(k -> equations.shares().get(k).integrated() == integrated)
        .toArray();
  }

  CellOperator operator() {
    if (operator == null) {
      operator = new CellOperator(volumes, offset);
    }
    return operator;
  }

  private double[] scalarsIn(double[] state) {
    return Arrays.stream(scalars).mapToDouble(index -> state[index]).toArray();
  }

  private double[] lumped(Kernel kernel, int results, double[] state, double time) {
    double[] in = lumped.input();
    System.arraycopy(scalarsIn(state), 0, in, 0, scalars.length);
    in[scalars.length] = time;
    double[] out = new double[results];
    kernel.evaluate(in, out);
    return out;
  }

  /** The typical size of each field, and then of each scalar. */
  private double[] sizes(double[] state, double[] scale) {
    return DoubleStream.concat(
            IntStream.range(0, equations.fields().size())
                .mapToDouble(f -> start(f) == start(f + 1) ? 1 : scale[offset + start(f)]),
            Arrays.stream(scalarsIn(state)).map(Math::abs))
        .toArray();
  }

  @Override
  CellAssembler copy() {
    return new CellAssembler(this);
  }

  @Override
  CellMesh mesh() {
    return mesh;
  }

  @Override
  List<Unknown> scalarUnknowns() {
    return scalarUnknowns;
  }

  @Override
  int start(int field) {
    return volumes.start(field);
  }

  @Override
  void addVolumes(double[] result) {
    operator().areas(result);
  }

  @Override
  double[] residual(double[] state, double time, boolean clip, double[] result) {
    double[] sums = operator().residual(state, scalarsIn(state), time, clip, result);
    double[] shares = lumped(lumped.values(), lumpedRows.length, state, time);
    for (int k = 0; k < shares.length; k++) {
      sums[lumpedRows[k]] += shares[k];
    }
    return sums;
  }

  @Override
  void mass(double[] vector, double[] result) {
    operator().mass(vector, result);
  }

  @Override
  boolean hasDiagonalMass() {
    return operator().hasDiagonalMass();
  }

  @Override
  Factors factor(Linearisation at, double[] scale) {
    CellOperator.Blocks blocks =
        operator()
            .matrix(
                at.state(),
                scalarsIn(at.state()),
                at.time(),
                at.clip(),
                at.shift(),
                sizes(at.state(), scale));
    double[] slopes = lumped(lumped.slopes(), lumped.entries(), at.state(), at.time());
    for (int e = 0; e < slopes.length; e++) {
      blocks.corner()[lumpedRows[lumped.row(e)]][lumped.column(e)] -= slopes[e];
    }
    return new Bordered(blocks, at.mode().movesScalars());
  }

  /**
   * With A the fields' block, B the scalars' columns, C their rows and E their own block, it leaves
   * E − C·A⁻¹·B.
   */
  private final class Bordered implements Factors {
    private final CellOperator.Blocks blocks;

    Bordered(CellOperator.Blocks blocks, boolean movesScalars) {
      this.blocks = blocks;
      for (int s = 0; s < scalars.length && movesScalars; s++) {
        double[] response = blocks.columns()[s];
        if (response.length > 0) {
          blocks.fields().solve(response, 0, LinearSolver.FULL_ACCURACY);
          for (int r = 0; r < scalars.length; r++) {
            blocks.corner()[r][s] -= Vectors.dot(blocks.rows()[r], response);
          }
        }
      }
    }

    @Override
    public double[][] schurComplement() {
      return blocks.corner();
    }

    /**
     * The scalars' correction may cancel most of this solution, so with them it is solved in full.
     */
    @Override
    public double[] forward(double[] b, double accuracy) {
      blocks
          .fields()
          .solve(
              b,
              offset,
              scalars.length > 0 ? Math.min(accuracy, LinearSolver.FULL_ACCURACY) : accuracy);
      double[] taken = new double[scalars.length];
      for (int r = 0; r < taken.length; r++) {
        double[] row = blocks.rows()[r];
        taken[r] = Vectors.dot(row, Arrays.copyOfRange(b, offset, offset + row.length));
      }
      return taken;
    }

    @Override
    public void backward(double[] b) {
      for (int s = 0; s < scalars.length; s++) {
        double[] response = blocks.columns()[s];
        for (int i = 0; i < response.length; i++) {
          b[offset + i] -= b[scalars[s]] * response[i];
        }
      }
    }
  }

  @Override
  List<CellFunction> functions(double[] state) {
    return operator().functions(state, scalarsIn(state));
  }

  @Override
  void store(int field, MeshFunction function, double[] state) {
    operator().store(field, function, state);
  }

  @Override
  boolean hasThresholds() {
    return thresholds;
  }

  CellRates rates(double[] state, double time, double[] scale) {
    return operator().rates(state, scalarsIn(state), time, sizes(state, scale));
  }

  @Override
  TimeScales timeScales(double[] state, double time, double[] scale) {
    CellRates rates = rates(state, time, scale);
    return new TimeScales(rates.rate(), rates.stiffness(), rates.own());
  }
}
