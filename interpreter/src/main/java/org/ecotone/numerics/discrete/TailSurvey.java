package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.numerics.discrete.TailResolution.Watched;
import org.ecotone.numerics.linear.SpectralAbscissa;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * The sizes and the growth rates of one site's fields, cell by cell, and from those the cells that
 * are too wide for a tail. The rules are our own; see {@link TailResolution}.
 */
final class TailSurvey {
  /** The most decay lengths in a cell. The lowest degree gets the growth of such a tail to 0.1%. */
  private static final double LENGTHS_PER_CELL = 6;

  /** Fewer, since triangles have a lower degree. */
  private static final double LENGTHS_PER_TRIANGLE = 4;

  /** In a cell thinner than this many decay lengths, a field is small only for being at a wall. */
  private static final double THIN = 0.05;

  /**
   * The most e-folds in one cell of a field with no flux, so that halving it later loses nothing.
   */
  private static final double FOLDS_PER_CELL = 4;

  /** No cell narrower than this share of the axis is halved for that, so that it ends at a zero. */
  private static final double NARROWEST = 1e-6;

  /** Where decay is this many times as fast as any growth, a tail is gone before it could grow. */
  private static final double OVERWHELMING = 30;

  /** In the tail of a front, diffusion adds as much to the growth as the reaction does. */
  private static final double WITH_DIFFUSION = 2;

  /**
   * One field's coefficients, by cell.
   *
   * @param rates the growth rate of a small value now
   * @param potentials the most that this could become, where the field is small; else zero
   */
  private record Coefficients(double[] diffusivities, double[] rates, double[] potentials) {}

  private final SiteAssembler assembler;
  private final Mesh mesh;
  private final double[] state;
  private final double time;

  /** By field and cell, the largest size; and by field, the largest of those. */
  private final double[][] sizes;

  private final double[] peaks;

  TailSurvey(SiteAssembler assembler, double[] state, double time) {
    this.assembler = assembler;
    this.mesh = assembler.mesh;
    this.state = state;
    this.time = time;
    sizes = new double[assembler.primary.length][mesh.cellCount()];
    peaks = new double[sizes.length];
    for (int f = 0; f < sizes.length; f++) {
      for (int c = 0; c < mesh.cellCount(); c++) {
        sizes[f][c] = TailResolution.peak(assembler.dofMap.unknowns[c][f], assembler.offset, state);
      }
      peaks[f] = Vectors.peak(sizes[f]);
    }
  }

  /** The mesh, halved once for the tails of one field, whose cells are added to {@code watched}. */
  Mesh refined(int f, List<Watched> watched) {
    int count = mesh.cellCount();
    if (IntStream.range(0, count).noneMatch(c -> isSmall(f, c))) {
      return mesh;
    }
    Coefficients own = coefficients(f);
    double[] rates = own.rates();
    double growth = Arrays.stream(own.potentials()).reduce(0, Math::max);
    if (!(growth > 0)) {
      return mesh;
    }
    // If nothing small can grow yet, what crosses a strongly damped stretch decays before it could.
    double overwhelming = OVERWHELMING * growth;
    boolean growing =
        IntStream.range(0, count).anyMatch(c -> own.potentials[c] > 0 && rates[c] > 0);
    double[] steepness = new double[count];
    for (int c = 0; c < count; c++) {
      double loss = Math.max(0, growing ? -rates[c] : Math.min(-rates[c], overwhelming));
      double diffusivity = own.diffusivities[c];
      steepness[c] = diffusivity > 0 ? Math.sqrt((growth + loss) / diffusivity) : 0;
      if (own.potentials[c] > 0 && (growing || -rates[c] < overwhelming)) {
        double rate = WITH_DIFFUSION * Math.abs(rates[c]);
        watched.add(
            new Watched(assembler.dofMap.unknowns[c][f], assembler.offset, rate, rates[c] < 0));
      }
    }
    return mesh.split(tooWide(f, steepness));
  }

  private Coefficients coefficients(int f) {
    int count = mesh.cellCount();
    Equation.Traits traits = assembler.equations.fields().get(f).traits();
    Term onMap = traits.diffusivity().over(assembler.equations.site().metric().areaScale());
    boolean fed = isFedByOthers(f);
    double[] rates = new double[count];
    double[] diffusivities = new double[count];
    double[] potentials = new double[count];
    for (int c = 0; c < count; c++) {
      int cell = c;
      ToDoubleFunction<Symbol> here = reading(c, mesh.centre(c), g -> g == f ? 0 : sizes[g][cell]);
      diffusivities[c] = onMap.evaluate(here);
      rates[c] = fed ? (isSmall(f, c) ? jointRate(c) : 0) : traits.rate().evaluate(here);
      double potential = isSmall(f, c) ? potential(f, c, rates[c]) : 0;
      boolean thin = potential * Math.pow(narrowest(c), 2) < THIN * THIN * diffusivities[c];
      potentials[c] = thin || !Double.isFinite(potential) ? 0 : potential;
    }
    return new Coefficients(diffusivities, rates, potentials);
  }

  /** Whether another field is a source of this one even where this one is zero. */
  private boolean isFedByOthers(int f) {
    UnaryOperator<Term> zero =
        Problem.clearing(Set.of(assembler.equations.fields().get(f).unknown()));
    return IntStream.range(0, sizes.length)
        .anyMatch(g -> g != f && !zero.apply(assembler.reactions()[f][g]).isZero());
  }

  /** {@code steepness} is the reciprocal of each cell's decay length. */
  private Mesh.Marker tooWide(int f, double[] steepness) {
    BitSet near = withinTail(f, steepness);
    BitSet uniform = uniformAxes();
    double lengths = mesh instanceof TriangleMesh ? LENGTHS_PER_TRIANGLE : LENGTHS_PER_CELL;
    boolean pointwise =
        assembler.equations.fields().get(f).traits().diffusivity().isZero()
            && mesh.dimension() == 1;
    return (c, direction) -> {
      if (!assembler.dofMap.has(c, f) || !near.get(c)) {
        return false;
      } else if (pointwise) {
        return least(f, c) > 0
            && sizes[f][c] > TailResolution.LEAST * peaks[f]
            && least(f, c) < TailResolution.SMALL * peaks[f]
            && mesh.width(c, 0) > NARROWEST * mesh.extent(0)
            && Math.log(sizes[f][c] / least(f, c)) > FOLDS_PER_CELL;
      }
      return !uniform.get(direction)
          && steepness[c] * mesh.width(c, direction) > lengths
          && least(f, c) <= TailResolution.SMALL * peaks[f];
    };
  }

  private boolean isSmall(int f, int cell) {
    return assembler.primary[f]
        && assembler.dofMap.has(cell, f)
        && sizes[f][cell] <= TailResolution.SMALL * peaks[f];
  }

  private double least(int f, int cell) {
    return Arrays.stream(assembler.dofMap.unknowns[cell][f])
        .mapToDouble(unknown -> state[assembler.offset + unknown])
        .min()
        .orElse(0);
  }

  /** The symbols in a cell, with each field at the size that {@code others} gives it. */
  private ToDoubleFunction<Symbol> reading(int cell, double[] point, IntToDoubleFunction others) {
    return symbol -> {
      if (symbol instanceof Unknown unknown) {
        for (int f = 0; f < sizes.length; f++) {
          if (assembler.equations.fields().get(f).unknown().equals(unknown)) {
            return others.applyAsDouble(f);
          }
        }
        int scalar = assembler.inputs.scalars.indexOf(unknown);
        int given = assembler.inputs.givens.indexOf(unknown);
        return scalar >= 0
            ? state[assembler.scalars[scalar]]
            : given >= 0 ? Vectors.peak(assembler.givens[given].values()[cell]) : 0;
      }
      return symbol == Axis.T
          ? time
          : Cellwise.isPlace(symbol)
              ? Cellwise.valueIfAny(symbol, symbol instanceof Axis ? point : mesh.centre(cell))
              : 0;
    };
  }

  /** The rate at which the small fields of a cell grow together, where they feed each other. */
  private double jointRate(int cell) {
    int[] small = IntStream.range(0, sizes.length).filter(f -> isSmall(f, cell)).toArray();
    ToDoubleFunction<Symbol> here =
        reading(cell, mesh.centre(cell), f -> isSmall(f, cell) ? 0 : sizes[f][cell]);
    double[][] matrix = new double[small.length][small.length];
    for (int i = 0; i < small.length; i++) {
      for (int j = 0; j < small.length; j++) {
        matrix[i][j] = assembler.reactions()[small[i]][small[j]].evaluate(here);
      }
    }
    return SpectralAbscissa.of(matrix);
  }

  /** The most that a field could grow at in a cell, now or later, whatever the others come to. */
  private double potential(int f, int cell, double now) {
    Term rate = assembler.equations.fields().get(f).traits().rate();
    double most = now;
    List<double[]> points =
        rate.mentions(symbol -> symbol instanceof Axis && symbol != Axis.T)
            ? List.of(
                mesh.centre(cell),
                mesh.position(cell, mesh.reference(0)),
                mesh.position(cell, mesh.reference(mesh.nodesPerCell() - 1)))
            : List.of(mesh.centre(cell));
    for (double[] point : rate instanceof Term.Const ? List.<double[]>of() : points) {
      for (IntToDoubleFunction others :
          List.<IntToDoubleFunction>of(g -> 0, g -> peaks[g], g -> sizes[g][cell])) {
        double bound = highestFromNowOn(rate, reading(cell, point, others));
        most = Math.max(most, Double.isFinite(bound) ? bound : Math.abs(now));
      }
    }
    // A field on which this one's growth depends may yet exceed its present peak.
    boolean later =
        most <= 0
            && rate.mentions(symbol -> symbol instanceof Unknown)
            && Range.of(
                        Cellwise.around(rate, mesh.centre(cell)),
                        symbol -> symbol instanceof Unknown ? Range.NON_NEGATIVE : Range.ALL)
                    .high()
                > 0;
    return later ? Math.abs(now) : most;
  }

  private double highestFromNowOn(Term rate, ToDoubleFunction<Symbol> values) {
    Range future = new Range(time, Double.POSITIVE_INFINITY);
    return Range.of(rate, s -> s == Axis.T ? future : Range.at(values.applyAsDouble(s))).high();
  }

  /**
   * The axes of a rectangle or a box along which nothing varies and nothing enters, so that no
   * front moves.
   */
  private BitSet uniformAxes() {
    BitSet uniform = new BitSet();
    UnaryOperator<Term> zero =
        Problem.clearing(
            assembler.equations.fields().stream()
                .map(Equation::unknown)
                .collect(Collectors.toSet()));
    boolean closed =
        assembler.equations.fields().stream()
            .flatMap(field -> field.edge().stream())
            .allMatch(rule -> zero.apply(rule.term()).isZero());
    for (int d = 0; closed && mesh.directions() > 1 && d < mesh.directions(); d++) {
      uniform.set(
          d,
          Symmetry.isMirrored(assembler.equations.ingredients(), assembler.equations.fields(), d));
    }
    return uniform;
  }

  private double narrowest(int cell) {
    return IntStream.range(0, mesh.directions())
        .mapToDouble(d -> mesh.width(cell, d))
        .min()
        .orElse(0);
  }

  /** The cells that a tail can come to before it falls below the least value that is kept. */
  private BitSet withinTail(int f, double[] steepness) {
    int count = mesh.cellCount();
    BitSet near = new BitSet();
    near.set(0, count, mesh.dimension() > 1 || peaks[f] == 0);
    for (int way = 0; way < 2 && mesh.dimension() == 1; way++) {
      double level = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < count; k++) {
        int c = way == 0 ? k : count - 1 - k;
        double own = Math.log(sizes[f][c] / peaks[f]);
        near.set(c, near.get(c) || Math.max(level, own) > Math.log(TailResolution.LEAST));
        level = Math.max(level - steepness[c] * mesh.width(c, 0), own);
      }
    }
    return near;
  }
}
