package org.ecotone.numerics.periodic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.ecotone.numerics.linear.Krylov;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;

/**
 * The map over one period and its linearisation, in variables scaled to the state's own size. For a
 * free orbit it is the Poincaré map of the section at right angles to the motion.
 */
public final class Monodromy {
  /**
   * The relative step of a difference, between the rounding of a period's steps and their
   * curvature.
   */
  private static final double NUDGE = 1e-6;

  private static final double RESIDUAL = 1e-3;
  private static final int MAX_KRYLOV_STEPS = 25;

  /** A Floquet multiplier, and a direction that it magnifies. */
  public record Multiplier(Complex value, double[] direction) {}

  /** A scaled change of the state, and a relative change of the period. */
  record Step(double[] move, double period) {}

  private final PeriodMap periodMap;
  private final boolean forced;
  private final double[] metric;
  private final double[] gap;

  /** How far the end moves for a relative change of the period; zero if that is given. */
  private final double[] parameterSlope;

  public Monodromy(PeriodMap periodMap, boolean forced) {
    this.periodMap = periodMap;
    this.forced = forced;
    metric = periodMap.method().system().metric(periodMap.start());
    gap = Vectors.quotient(Vectors.sum(periodMap.end(), -1, periodMap.start()), metric);
    double moment = NUDGE * periodMap.period();
    parameterSlope =
        forced
            ? new double[gap.length]
            : Vectors.scaled(
                1 / NUDGE,
                Vectors.quotient(
                    Vectors.sum(
                        periodMap.method().step(periodMap.end(), 0, moment).state(),
                        -1,
                        periodMap.end()),
                    metric));
  }

  public PeriodMap periodMap() {
    return periodMap;
  }

  /** The orbit's size relative to the state, against which its changes are small or large. */
  double size() {
    return forced ? 1 : Math.min(1, periodMap.amplitude());
  }

  /** The end less the start. */
  double[] gap() {
    return gap;
  }

  /** The share of a period by which the end has passed the start. */
  double ahead() {
    return forced
        ? 0
        : Vectors.dot(gap, parameterSlope) / Vectors.dot(parameterSlope, parameterSlope);
  }

  /** The gap, apart from motion along the orbit. */
  double[] drift() {
    return across(gap);
  }

  /** The size of the drift in a multiplier's direction. */
  double driftAlong(Multiplier multiplier) {
    double[] direction = Vectors.quotient(multiplier.direction(), metric);
    return Math.abs(Vectors.dot(drift(), direction)) / Vectors.norm(direction);
  }

  /** Another map's drift in this one's variables. */
  double[] rescaled(Monodromy other) {
    return Vectors.quotient(Vectors.product(other.drift(), other.metric), metric);
  }

  private double[] across(double[] x) {
    return forced
        ? x
        : Vectors.sum(
            x,
            -Vectors.dot(x, parameterSlope) / Vectors.dot(parameterSlope, parameterSlope),
            parameterSlope);
  }

  double[] after(Step step) {
    return Vectors.sum(periodMap.start(), 1, Vectors.product(step.move(), metric));
  }

  /** The largest relative change that a step makes, as a share of the orbit's size. */
  double length(Step step) {
    return Vectors.peak(
            Vectors.quotient(
                Vectors.product(step.move(), metric),
                periodMap.method().system().scale(periodMap.start())))
        / size();
  }

  private double[] monodromy(double[] x) {
    double nudge = NUDGE * Math.sqrt(size()) / Math.max(Vectors.norm(x), Double.MIN_NORMAL);
    double[] moved =
        periodMap.replay(
            Vectors.sum(periodMap.start(), nudge, Vectors.product(x, metric)), periodMap.period());
    return Vectors.scaled(
        1 / nudge, Vectors.quotient(Vectors.sum(moved, -1, periodMap.end()), metric));
  }

  /**
   * A linearly implicit step over so many periods, where one period makes the change {@code
   * change}. Over infinitely many it is Newton's. It is NaN if the equations could not be solved.
   */
  Step step(double[] change, double periods) {
    int n = change.length;
    double speed = forced ? 1 : Vectors.norm(parameterSlope);
    Krylov.Solved solved =
        Krylov.gmres(
            x -> {
              double[] move = Arrays.copyOf(x, n);
              double[] image =
                  Arrays.copyOf(
                      Vectors.sum(
                          Vectors.sum(Vectors.scaled(1 + 1 / periods, move), -1, monodromy(move)),
                          -x[n] / speed,
                          parameterSlope),
                      n + 1);
              image[n] = forced ? x[n] : Vectors.dot(parameterSlope, move) / speed;
              return image;
            },
            Arrays.copyOf(change, n + 1),
            RESIDUAL,
            MAX_KRYLOV_STEPS);
    double[] step =
        solved.residual() < Math.sqrt(RESIDUAL)
            ? solved.x()
            : Vectors.scaled(Double.NaN, solved.x());
    return new Step(Arrays.copyOf(step, n), step[n] / speed);
  }

  /** The largest multiplier, apart from the 1 that belongs to motion along a free orbit. */
  public Multiplier multiplier() {
    return largest(x -> across(monodromy(x)), across(Vectors.noise(metric.length)));
  }

  /** The largest multiplier of the disturbances that the meshes' symmetry leaves out. */
  public Multiplier multiplier(Mesh.Mode mode) {
    return largest(
        x -> Vectors.quotient(periodMap.carry(Vectors.product(x, metric), mode), metric),
        Vectors.noise(metric.length));
  }

  private Multiplier largest(UnaryOperator<double[]> operator, double[] start) {
    Krylov krylov = new Krylov(operator, operator.apply(start));
    Multiplier largest = new Multiplier(Complex.ZERO, new double[metric.length]);
    for (int steps = Math.min(3, metric.length - 1); steps <= MAX_KRYLOV_STEPS; steps += 3) {
      krylov.growTo(Math.max(1, steps));
      Optional<Krylov.Ritz> top =
          krylov.ritz().stream().max(Comparator.comparingDouble(ritz -> ritz.value().abs()));
      if (top.isEmpty()) {
        break;
      }
      largest =
          new Multiplier(
              top.get().value(), Vectors.product(krylov.combine(top.get().real()), metric));
      if (top.get().residual()
          < Math.max(Shooting.NEUTRAL / 2, 0.1 * Math.abs(1 - largest.value().abs()))) {
        break;
      }
    }
    return largest;
  }
}
