package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.SpectralAbscissa;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Keeps the relative accuracy of a population where it is rare but could grow, as ahead of a front.
 * An error that is negligible beside the peak would grow there as exp(rt), on every mesh that is
 * refined only where the density is large. A pulled front is decided by a tail that decays over the
 * length √(D/r) (van Saarloos 2003, section 2), so cells are held to a few such lengths, and steps
 * to a share of 1/r.
 */
public final class TailResolution {
  /** Below this share of its peak, the usual thresholds no longer give a density many digits. */
  static final double RARE = 1e-3;

  /** Below this share of its peak a density is set to zero, short of underflow. */
  public static final double LEAST = 1e-250;

  /** The most decay lengths in a cell. The lowest degree gets the growth of such a tail to 0.1%. */
  private static final double LENGTHS_PER_CELL = 6;

  private static final double LENGTHS_PER_TRIANGLE = 4;

  /** A cell thinner than this many decay lengths is rare only for lying against a lethal edge. */
  private static final double THIN = 0.05;

  /**
   * The most e-folds of an immobile density in one cell, so that halving it later loses nothing.
   */
  private static final double FOLDS_PER_CELL = 4;

  /**
   * See {@link #fastestChange}: a fifth of the rate of death, which is half of a watched cell's
   * rate.
   */
  private static final double FOLLOWING = 0.1;

  /** Land is deadly where death is this many times as fast as any growth. */
  private static final double DEADLY = 30;

  private static final int MAX_ROUNDS = 40;

  /** A rare stretch of one field, and the fastest that its relative size could truly change. */
  private record Watched(int[] unknowns, int offset, double rate, boolean hostile) {}

  private final Meshes wanted;
  private final List<Watched> watched = new ArrayList<>();

  /** Surveys the rare cells of a state. */
  public TailResolution(DiscreteSystem system, double[] state, double time) {
    Map<Site, Mesh> finer = new HashMap<>();
    for (SiteAssembler part : system.parts()) {
      Mesh mesh = part.mesh;
      Survey survey = mesh.cellCount() > 1 ? new Survey(part, state, time) : null;
      for (int f = 0; survey != null && f < part.primary.length; f++) {
        Mesh own = part.primary[f] ? survey.refined(f, watched) : part.mesh;
        mesh = own.equals(part.mesh) ? mesh : mesh.equals(part.mesh) ? own : mesh.covering(own);
      }
      if (!mesh.equals(part.mesh)) {
        finer.put(part.local.site(), mesh);
      }
    }
    wanted = finer.isEmpty() ? system.meshes() : system.meshes().with(finer);
  }

  /** The meshes, with the cells halved once that are too wide. */
  public Meshes wanted() {
    return wanted;
  }

  /** The system on meshes that are fine enough for the tails of its initial values. */
  public static DiscreteSystem resolvingStart(DiscreteSystem first) {
    DiscreteSystem system = first;
    boolean varied =
        first.problem().fields().stream()
            .anyMatch(
                field ->
                    field.unknown().isPrimary()
                        && !(field.initial() instanceof Term.Const level && level.value() > 0));
    for (int round = 0; varied && round < MAX_ROUNDS; round++) {
      Meshes finer = new TailResolution(system, InitialCondition.unconstrained(system), 0).wanted();
      if (finer.equals(system.meshes())) {
        break;
      }
      system = system.on(finer);
    }
    return system;
  }

  /** The fastest relative change, over a step of this length, of a rare density that could grow. */
  public double fastestChange(double[] before, double[] after, double length) {
    double fastest = 0;
    for (Watched cell : watched) {
      if (cell.rate() > fastest) {
        double ratio =
            peak(cell.unknowns(), cell.offset(), after)
                / peak(cell.unknowns(), cell.offset(), before);
        double rate = Math.abs(Math.log(ratio)) / length;
        // In hostile land, a density that changes far more slowly than it would die only follows
        // its neighbours.
        boolean follows = cell.hostile() && rate < FOLLOWING * cell.rate();
        fastest =
            Double.isFinite(rate) && !follows
                ? Math.max(fastest, Math.min(cell.rate(), rate))
                : fastest;
      }
    }
    return fastest;
  }

  private static double peak(int[] unknowns, int offset, double[] state) {
    double peak = 0;
    for (int unknown : unknowns) {
      peak = Math.max(peak, Math.abs(state[offset + unknown]));
    }
    return peak;
  }

  /** The sizes and the growth rates of one site's fields, cell by cell. */
  private static final class Survey {
    private final SiteAssembler part;
    private final Mesh mesh;
    private final double[] state;
    private final double time;

    /** By field and cell, the largest size; and by field, the largest of those. */
    private final double[][] sizes;

    private final double[] peaks;

    Survey(SiteAssembler part, double[] state, double time) {
      this.part = part;
      this.mesh = part.mesh;
      this.state = state;
      this.time = time;
      sizes = new double[part.primary.length][mesh.cellCount()];
      peaks = new double[sizes.length];
      for (int f = 0; f < sizes.length; f++) {
        for (int c = 0; c < mesh.cellCount(); c++) {
          sizes[f][c] = peak(part.dofMap.unknowns[c][f], part.offset, state);
        }
        peaks[f] = Vectors.peak(sizes[f]);
      }
    }

    private boolean isRare(int f, int cell) {
      return part.primary[f] && part.dofMap.has(cell, f) && sizes[f][cell] <= RARE * peaks[f];
    }

    private double least(int f, int cell) {
      return Arrays.stream(part.dofMap.unknowns[cell][f])
          .mapToDouble(unknown -> state[part.offset + unknown])
          .min()
          .orElse(0);
    }

    /** The symbols in a cell, with each other field at the size that {@code others} gives it. */
    private ToDoubleFunction<Symbol> reading(int cell, double[] point, IntToDoubleFunction others) {
      return symbol -> {
        if (symbol instanceof Unknown unknown) {
          for (int f = 0; f < sizes.length; f++) {
            if (part.local.fields().get(f).unknown().equals(unknown)) {
              return others.applyAsDouble(f);
            }
          }
          int scalar = part.inputs.scalars.indexOf(unknown);
          int given = part.inputs.givens.indexOf(unknown);
          return scalar >= 0
              ? state[part.scalars[scalar]]
              : given >= 0 ? Vectors.peak(part.givens[given].values()[cell]) : 0;
        }
        return symbol == Axis.T
            ? time
            : Cellwise.isPlace(symbol)
                ? Cellwise.valueIfAny(symbol, symbol instanceof Axis ? point : mesh.centre(cell))
                : 0;
      };
    }

    /** The rate at which the rare fields of a cell grow together, as the stages of a species do. */
    private double jointRate(int cell) {
      int[] rare = IntStream.range(0, sizes.length).filter(f -> isRare(f, cell)).toArray();
      ToDoubleFunction<Symbol> here =
          reading(cell, mesh.centre(cell), f -> isRare(f, cell) ? 0 : sizes[f][cell]);
      double[][] matrix = new double[rare.length][rare.length];
      for (int i = 0; i < rare.length; i++) {
        for (int j = 0; j < rare.length; j++) {
          matrix[i][j] = part.reactions()[rare[i]][rare[j]].evaluate(here);
        }
      }
      return SpectralAbscissa.of(matrix);
    }

    /** The most that a field could grow at in a cell, now or later, whatever the others come to. */
    private double potential(int f, int cell, double now) {
      Term rate = part.local.fields().get(f).traits().rate();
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
          ToDoubleFunction<Symbol> there = reading(cell, point, others);
          double bound =
              Range.of(
                      rate,
                      symbol ->
                          symbol == Axis.T
                              ? new Range(time, Double.POSITIVE_INFINITY)
                              : Range.at(there.applyAsDouble(symbol)))
                  .high();
          most = Math.max(most, Double.isFinite(bound) ? bound : Math.abs(now));
        }
      }
      // A consumer's food may yet outgrow all that there is now.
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

    Mesh refined(int f, List<Watched> watched) {
      int count = mesh.cellCount();
      if (IntStream.range(0, count).noneMatch(c -> isRare(f, c))) {
        return mesh;
      }
      Equation.Traits traits = part.local.fields().get(f).traits();
      boolean fed =
          IntStream.range(0, sizes.length)
              .anyMatch(
                  g ->
                      g != f
                          && !Problem.clearing(Set.of(part.local.fields().get(f).unknown()))
                              .apply(part.reactions()[f][g])
                              .isZero());
      double[] rates = new double[count];
      double[] diffusivities = new double[count];
      double[] potentials = new double[count];
      double growth = 0;
      for (int c = 0; c < count; c++) {
        int cell = c;
        ToDoubleFunction<Symbol> here =
            reading(c, mesh.centre(c), g -> g == f ? 0 : sizes[g][cell]);
        diffusivities[c] = traits.diffusivity().evaluate(here);
        rates[c] = fed ? (isRare(f, c) ? jointRate(c) : 0) : traits.rate().evaluate(here);
        potentials[c] = isRare(f, c) ? potential(f, c, rates[c]) : 0;
        boolean thin = potentials[c] * Math.pow(narrowest(c), 2) < THIN * THIN * diffusivities[c];
        potentials[c] = thin || !Double.isFinite(potentials[c]) ? 0 : potentials[c];
        growth = Math.max(growth, potentials[c]);
      }
      if (!(growth > 0)) {
        return mesh;
      }
      // Where all land that could become good is deadly now, what has crossed to it dies before it
      // could matter.
      double deadly = DEADLY * growth;
      boolean crossing = IntStream.range(0, count).anyMatch(c -> potentials[c] > 0 && rates[c] > 0);
      double[] steepness = new double[count];
      for (int c = 0; c < count; c++) {
        double loss = Math.max(0, crossing ? -rates[c] : Math.min(-rates[c], deadly));
        steepness[c] = diffusivities[c] > 0 ? Math.sqrt((growth + loss) / diffusivities[c]) : 0;
        if (potentials[c] > 0 && (crossing || -rates[c] < deadly)) {
          // In the tail of a front, diffusion adds as much to the growth as breeding does.
          watched.add(
              new Watched(
                  part.dofMap.unknowns[c][f], part.offset, 2 * Math.abs(rates[c]), rates[c] < 0));
        }
      }
      BitSet near = withinReach(f, steepness);
      BitSet level = levelAxes();
      double lengths = mesh instanceof TriangleMesh ? LENGTHS_PER_TRIANGLE : LENGTHS_PER_CELL;
      return mesh.split(
          (c, direction) -> {
            if (!part.dofMap.has(c, f) || !near.get(c)) {
              return false;
            } else if (traits.diffusivity().isZero() && mesh.dimension() == 1) {
              return least(f, c) > 0
                  && sizes[f][c] > LEAST * peaks[f]
                  && least(f, c) < RARE * peaks[f]
                  && mesh.width(c, 0) > RARE * RARE * mesh.extent(0)
                  && Math.log(sizes[f][c] / least(f, c)) > FOLDS_PER_CELL;
            }
            return !level.get(direction)
                && steepness[c] * mesh.width(c, direction) > lengths
                && least(f, c) <= RARE * peaks[f];
          });
    }

    /**
     * The axes of a rectangle or a box along which nothing varies and nothing enters, so that no
     * front moves.
     */
    private BitSet levelAxes() {
      BitSet level = new BitSet();
      UnaryOperator<Term> zero =
          Problem.clearing(
              part.local.fields().stream().map(Equation::unknown).collect(Collectors.toSet()));
      boolean closed =
          part.local.fields().stream()
              .flatMap(field -> field.edge().stream())
              .allMatch(rule -> zero.apply(rule.term()).isZero());
      for (int d = 0; closed && mesh.directions() > 1 && d < mesh.directions(); d++) {
        level.set(d, Symmetry.isMirrored(part.local.ingredients(), part.local.fields(), d));
      }
      return level;
    }

    private double narrowest(int cell) {
      return IntStream.range(0, mesh.directions())
          .mapToDouble(d -> mesh.width(cell, d))
          .min()
          .orElse(0);
    }

    /** The cells that a tail can come to before it falls below the least density that is kept. */
    private BitSet withinReach(int f, double[] steepness) {
      int count = mesh.cellCount();
      BitSet near = new BitSet();
      near.set(0, count, mesh.dimension() > 1 || peaks[f] == 0);
      for (int way = 0; way < 2 && mesh.dimension() == 1; way++) {
        double level = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < count; k++) {
          int c = way == 0 ? k : count - 1 - k;
          double own = Math.log(sizes[f][c] / peaks[f]);
          near.set(c, near.get(c) || Math.max(level, own) > Math.log(LEAST));
          level = Math.max(level - steepness[c] * mesh.width(c, 0), own);
        }
      }
      return near;
    }
  }
}
