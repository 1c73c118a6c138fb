package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.numerics.cells.CellRates;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Term;

/**
 * Keeps the relative accuracy of a field where it is small but could grow, as ahead of a front. An
 * error that is negligible beside the peak would grow there as exp(rt), on every mesh that is
 * refined only where the field is large. A pulled front is decided by a tail that decays over the
 * length √(D/r) (van Saarloos 2003, section 2), so cells are held to a few such lengths, and steps
 * to a share of 1/r.
 */
public final class TailResolution {
  /** Below this share of its peak, the usual thresholds no longer give a field many digits. */
  static final double SMALL = 1e-3;

  /** Below this share of its peak a field is set to zero, short of underflow. */
  public static final double LEAST = 1e-250;

  /**
   * Where reactions damp a field, a change slower than this share of a watched cell's rate, which
   * is a fifth of the damping, only follows the neighbours.
   */
  private static final double FOLLOWING = 0.1;

  /**
   * One cell of a field's tail.
   *
   * @param rate the fastest that its relative size could truly change
   * @param damped whether its reactions make it decay now
   */
  record Watched(int[] unknowns, int offset, double rate, boolean damped) {}

  /** A field on cells, with the fastest that it could grow where it is small. */
  private record WatchedField(DofRange range, double rate) {
    double fastestChange(double[] before, double[] after, double length) {
      double small = CellRates.SMALL * range.peak(before);
      double enough = Math.exp(rate * length);
      double ratio = 1;
      for (int i = range.from(); i < range.to() && ratio < enough; i++) {
        double old = Math.abs(before[i]);
        if (old < small && after[i] > ratio * old) {
          ratio = after[i] / old;
        }
      }
      return Math.min(rate, Math.log(ratio) / length);
    }
  }

  private final List<WatchedField> onCells = new ArrayList<>();
  private final Meshes wanted;
  private final List<Watched> watched = new ArrayList<>();

  /** Surveys the cells of a state in which a field is small. */
  public TailResolution(DiscreteSystem system, double[] state, double time) {
    Map<Site, Mesh> finer = new HashMap<>();
    for (SiteAssembler assembler : system.assemblers()) {
      Mesh mesh = assembler.mesh;
      TailSurvey survey = mesh.cellCount() > 1 ? new TailSurvey(assembler, state, time) : null;
      for (int f = 0; survey != null && f < assembler.primary.length; f++) {
        Mesh own = assembler.primary[f] ? survey.refined(f, watched) : assembler.mesh;
        mesh =
            own.equals(assembler.mesh)
                ? mesh
                : mesh.equals(assembler.mesh) ? own : mesh.covering(own);
      }
      if (!mesh.equals(assembler.mesh)) {
        finer.put(assembler.equations.site(), mesh);
      }
    }
    double[] scale = system.meshes().hasCells() ? system.scale(state) : new double[0];
    for (SiteOperator site : system.sites()) {
      if (site instanceof CellAssembler cells) {
        watch(cells, cells.rates(state, time, scale).growth());
      }
    }
    wanted = finer.isEmpty() ? system.meshes() : system.meshes().with(finer);
  }

  private void watch(CellAssembler cells, double growth) {
    for (int f = 0; f < cells.equations.fields().size(); f++) {
      Unknown unknown = cells.equations.fields().get(f).unknown();
      if (unknown.isPrimary() && growth > 0) {
        onCells.add(
            new WatchedField(
                new DofRange(
                    unknown, cells.offset + cells.start(f), cells.offset + cells.start(f + 1)),
                growth));
      }
    }
  }

  /** The meshes, with the cells halved once that are too wide. */
  public Meshes wanted() {
    return wanted;
  }

  /** The system on meshes that are fine enough for the tails of its initial values. */
  public static DiscreteSystem resolvingStart(DiscreteSystem first) {
    DiscreteSystem system = first;
    boolean varied =
        !first.assemblers().isEmpty()
            && first.problem().fields().stream()
                .anyMatch(
                    field ->
                        field.unknown().isPrimary()
                            && !(field.initial() instanceof Term.Const level && level.value() > 0));
    for (int round = 0; varied && round < Meshes.MAX_HALVINGS; round++) {
      Meshes finer = new TailResolution(system, InitialCondition.unconstrained(system), 0).wanted();
      if (finer.equals(system.meshes())) {
        break;
      }
      system = system.on(finer);
    }
    return system;
  }

  /** The fastest relative change, over a step of this length, of a small value that could grow. */
  public double fastestChange(double[] before, double[] after, double length) {
    double fastest = 0;
    for (WatchedField field : onCells) {
      fastest = Math.max(fastest, field.fastestChange(before, after, length));
    }
    for (Watched cell : watched) {
      if (cell.rate() > fastest) {
        double ratio =
            peak(cell.unknowns(), cell.offset(), after)
                / peak(cell.unknowns(), cell.offset(), before);
        double rate = Math.abs(Math.log(ratio)) / length;
        boolean follows = cell.damped() && rate < FOLLOWING * cell.rate();
        fastest =
            Double.isFinite(rate) && !follows
                ? Math.max(fastest, Math.min(cell.rate(), rate))
                : fastest;
      }
    }
    return fastest;
  }

  static double peak(int[] unknowns, int offset, double[] state) {
    double peak = 0;
    for (int unknown : unknowns) {
      peak = Math.max(peak, Math.abs(state[offset + unknown]));
    }
    return peak;
  }
}
