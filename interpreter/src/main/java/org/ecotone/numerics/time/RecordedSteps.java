package org.ecotone.numerics.time;

import java.util.Arrays;

/**
 * The steps that error control once chose, so that they can be taken again without it. A replay
 * from the same state repeats each step's arithmetic exactly. From other states it is a smooth map,
 * whose differences are derivatives: the internal numerical differentiation of Bock (1981).
 */
public final class RecordedSteps {
  /** Sees each step of a replay. */
  public interface Listener {
    /** Gives the state to go on from, which is usually {@code after}. */
    double[] stepped(int index, double[] before, double[] after);
  }

  private static final Listener SILENT = (index, before, after) -> after;

  /** The node s stands for the time origin + scale·s. */
  private final double origin;

  private final double scale;
  private double[] nodes;
  private int steps;

  private RecordedSteps(double origin, double scale, double[] nodes) {
    this.origin = origin;
    this.scale = scale;
    this.nodes = nodes;
    this.steps = nodes.length - 1;
  }

  /** No steps yet, from this first node. Nodes are times, until they are {@link #mapped}. */
  public static RecordedSteps from(double start) {
    return new RecordedSteps(0, 1, new double[] {start});
  }

  /** Adds a step that ends at this node. */
  public void add(double end) {
    if (steps + 1 == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * nodes.length);
    }
    nodes[++steps] = end;
  }

  /** The steps so far, with each node s at the time start + length·s. */
  public RecordedSteps mapped(double start, double length) {
    return new RecordedSteps(start, length, Arrays.copyOf(nodes, steps + 1));
  }

  public int count() {
    return steps;
  }

  /** When a step starts. The index {@link #count} gives the end of the last. */
  public double time(int index) {
    return origin + scale * nodes[index];
  }

  public double length(int index) {
    return scale * (nodes[index + 1] - nodes[index]);
  }

  /** The index of the last node at or before this one, or of the first if all are later. */
  int floor(double node) {
    int found = Arrays.binarySearch(nodes, 0, steps + 1, node);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  /** The nodes up to the first that is at or after this one. */
  double[] nodesThrough(double node) {
    int found = Arrays.binarySearch(nodes, 0, steps + 1, node);
    return Arrays.copyOf(nodes, Math.min(steps + 1, found >= 0 ? found + 1 : -found));
  }

  /** The state after all the steps. */
  public double[] replay(Rosenbrock method, double[] start) {
    return replay(method, start, SILENT);
  }

  public double[] replay(Rosenbrock method, double[] start, Listener listener) {
    return replay(method, start, 0, steps, listener);
  }

  /** The state at the node {@code to}, from that at the node {@code from}. */
  double[] replay(Rosenbrock method, double[] start, int from, int to) {
    return replay(method, start, from, to, SILENT);
  }

  private double[] replay(Rosenbrock method, double[] start, int from, int to, Listener listener) {
    double[] state = start;
    for (int i = from; i < to; i++) {
      state = listener.stepped(i, state, method.step(state, time(i), length(i)).state());
    }
    return state;
  }
}
