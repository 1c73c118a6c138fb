package org.ecotone.numerics.time;

import java.util.Arrays;
import java.util.List;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.problem.symbolic.Range;

/**
 * The means of the unknowns along a path, and its rounding errors, by which the paths of two
 * resolutions are compared. The test is our own. Its verdict does not depend on what was asked
 * before.
 */
final class PathRecord {
  /** Of a larger system only so many unknowns are sampled, evenly, to keep each sample small. */
  private static final int MAX_WATCHED = 6;

  /**
   * Paths agree while their means differ by less than this share of the greatest so far. It is far
   * above the errors of a resolution, and below the difference between two outcomes.
   */
  private static final double AGREEMENT = 0.05;

  /** A sudden change may come this share of the elapsed time earlier or later. */
  private static final double DELAY = 1e-3;

  /** An error this large has left the range where the linearised equations could tell its fate. */
  private static final double NONLINEAR = 0.05;

  /** The end of one step. {@code rounding} is relative, and has no bound once it is nonlinear. */
  record Sample(double time, double rounding, double[] means) {}

  /** An entry never changes, so that another thread may read those that it has been given. */
  private Sample[] samples = new Sample[1];

  private int count;

  /** The greatest of each mean, over the samples that have been compared. */
  private final double[] peaks = new double[MAX_WATCHED];

  /** The samples before this one agree with the coarser path. */
  private int agreed;

  /** When the errors of the steps first grew so large that the path may have taken another turn. */
  private double reliableUntil = Double.POSITIVE_INFINITY;

  void add(double time, Checkpoints.Checkpoint reached, ErrorPropagation errors) {
    DiscreteSystem system = reached.system();
    List<DofRange> ranges = system.primaries();
    int stride = 1 + ranges.size() / (MAX_WATCHED + 1);
    double[] means = new double[Math.min(MAX_WATCHED, (ranges.size() + stride - 1) / stride)];
    for (int k = 0; k < means.length; k++) {
      means[k] = system.mean(ranges.get(k * stride), reached.state());
    }
    if (errors.worstTruncation() > NONLINEAR && count > 0) {
      reliableUntil = Math.min(reliableUntil, samples[count - 1].time());
    }
    double rounding = errors.worst() > NONLINEAR ? Double.POSITIVE_INFINITY : errors.size();
    samples = count < samples.length ? samples : Arrays.copyOf(samples, 2 * count);
    samples[count++] = new Sample(time, rounding, means);
  }

  /** The samples so far, which later ones leave as they are. */
  List<Sample> samples() {
    return Arrays.asList(samples).subList(0, count);
  }

  /**
   * Whether its errors stayed small up to this time. Near a separatrix two paths can err to the
   * same side, and then agree all the way to the wrong end.
   */
  boolean isReliable(double time) {
    return time <= reliableUntil;
  }

  /** The larger of the rounding errors on either side of a time. */
  double rounding(double time) {
    int index = floor(samples(), time);
    Sample before = samples[index];
    return before.time() == time
        ? before.rounding()
        : Math.max(before.rounding(), samples[Math.min(count - 1, index + 1)].rounding());
  }

  /**
   * Whether this path keeps near another from {@code onset} to {@code time}, which both have
   * reached.
   */
  boolean agrees(List<Sample> other, double onset, double time) {
    // A sample waits until its whole neighbourhood in time has been reached.
    for (; agreed < count && samples[agreed].time() * (1 + DELAY) <= time; agreed++) {
      Sample sample = samples[agreed];
      int first = floor(other, sample.time() * (1 - DELAY));
      int last =
          Math.min(other.size() - 1, floor(other, Math.nextDown(sample.time() * (1 + DELAY))) + 1);
      for (int k = 0; k < sample.means().length; k++) {
        double mean = sample.means()[k];
        peaks[k] = Math.max(peaks[k], mean);
        Range seen = Range.at(other.get(first).means()[k]);
        for (int j = first + 1; j <= last; j++) {
          seen = seen.hull(Range.at(other.get(j).means()[k]));
        }
        if (sample.time() > onset && Range.at(mean).beyond(seen) > AGREEMENT * peaks[k]) {
          return false;
        }
      }
    }
    return true;
  }

  /** The index of the last sample at or before a time, or of the first if all are later. */
  private static int floor(List<Sample> path, double time) {
    int low = 0;
    int high = path.size();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (path.get(middle).time() <= time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
