package org.ecotone.numerics.continuation;

import java.util.List;
import java.util.stream.DoubleStream;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.linear.Vectors;

/** A branch as it was followed, in one direction from its start. */
public final class Branch {
  /** A point this near the polyline through the samples lies on the branch. */
  private static final double NEAR = 1e-3;

  /** The branch bows away from each chord, so this share of the chord's length is allowed too. */
  private static final double SAGITTA = 0.04;

  /** Keeps a chord of no length from dividing by zero. */
  private static final double TINY = 1e-300;

  /** What the eigenvalues say of a sample. */
  public enum Stability {
    STABLE,
    UNSTABLE,
    /** The sample stands for a bifurcation, where the stability may change. */
    CRITICAL,
    /** Only folds were looked for. */
    NOT_COMPUTED
  }

  /** A vertex of the polyline that stands for the branch. */
  public record Node(BranchSample sample, Stability stability) {}

  /** A place where other branches leave this one. */
  interface Junction {
    /** Their first samples, which are computed only when asked for. */
    List<BranchSample> starts();
  }

  private final List<Node> nodes;
  private final List<BifurcationPoint> bifurcations;
  private final List<Junction> junctions;

  Branch(List<Node> nodes, List<BifurcationPoint> bifurcations, List<Junction> junctions) {
    this.nodes = List.copyOf(nodes);
    this.bifurcations = List.copyOf(bifurcations);
    this.junctions = List.copyOf(junctions);
  }

  /** In order, and at least one. */
  public List<Node> nodes() {
    return nodes;
  }

  List<BifurcationPoint> bifurcations() {
    return bifurcations;
  }

  List<Junction> junctions() {
    return junctions;
  }

  BranchSample start() {
    return nodes.get(0).sample();
  }

  Branch withoutJunctions() {
    return new Branch(nodes, bifurcations, List.of());
  }

  boolean contains(BranchSample sample) {
    return passesThrough(nodes, sample);
  }

  /**
   * Whether a sample lies on the polyline through these nodes. Their meshes differ, so they are
   * compared by the means and peaks of their unknowns; the rule is our own.
   */
  static boolean passesThrough(List<Node> nodes, BranchSample sample) {
    BranchSample first = nodes.get(0).sample();
    if (!first.zeros().equals(sample.zeros())) {
      return false;
    }
    double[] target = projection(sample, sample);
    double[] previous = projection(first, sample);
    for (Node node : nodes) {
      double[] next = projection(node.sample(), sample);
      double[] chord = Vectors.sum(next, -1, previous);
      double[] offset = Vectors.sum(target, -1, previous);
      double foot = Vectors.dot(offset, chord) / Math.max(Vectors.dot(chord, chord), TINY);
      double distance = Vectors.norm(Vectors.sum(offset, -Math.max(0, Math.min(1, foot)), chord));
      if (distance < NEAR + SAGITTA * Vectors.norm(chord)) {
        return true;
      }
      previous = next;
    }
    return false;
  }

  /** The share of the range, then each unknown's mean and peak relative to another's sizes. */
  private static double[] projection(BranchSample sample, BranchSample scale) {
    DiscreteSystem system = sample.point().system();
    return DoubleStream.concat(
            DoubleStream.of(sample.point().share()),
            system.primaries().stream()
                .flatMapToDouble(
                    dofs ->
                        DoubleStream.of(
                                system.mean(dofs, sample.point().at()),
                                dofs.peak(sample.point().at()))
                            .map(value -> value / scale.sizes().getOrDefault(dofs.unknown(), 1.0))))
        .toArray();
  }
}
