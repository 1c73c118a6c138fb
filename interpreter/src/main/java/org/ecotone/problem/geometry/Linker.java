package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** Joins directed edges into closed paths, each end to the nearest start that is still free. */
public final class Linker {
  /** The reach widens in these steps, so that no end has many starts to choose from. */
  private static final double[] REACHES = {1e-4, 1e-2, 1};

  private record Pair(int before, int after, double gap) {}

  private final List<Arc> edges;
  private final int[] next;
  private final BitSet ended = new BitSet();
  private final BitSet started = new BitSet();

  private Linker(List<Arc> edges) {
    this.edges = edges;
    next = new int[edges.size()];
  }

  /** The closed paths, or nothing if an end has no start within {@code tolerance}. */
  public static <T> Optional<List<List<T>>> link(
      List<T> pieces, Function<T, Arc> edge, double tolerance) {
    Linker linker = new Linker(pieces.stream().map(edge).toList());
    linker.joinEqual();
    Arrays.stream(REACHES).forEach(share -> linker.joinWithin(share * tolerance));
    if (linker.ended.cardinality() < pieces.size()) {
      return Optional.empty();
    }
    List<List<T>> paths = new ArrayList<>();
    BitSet used = new BitSet();
    for (int first = 0; first < pieces.size(); first = used.nextClearBit(first)) {
      List<T> path = new ArrayList<>();
      for (int i = first; !used.get(i); i = linker.next[i]) {
        used.set(i);
        path.add(pieces.get(i));
      }
      paths.add(path);
    }
    return Optional.of(paths);
  }

  private void join(int before, int after) {
    if (!ended.get(before) && !started.get(after)) {
      next[before] = after;
      ended.set(before);
      started.set(after);
    }
  }

  private void joinEqual() {
    Map<Coordinate, Integer> starts = new HashMap<>();
    for (int i = 0; i < edges.size(); i++) {
      if (i > 0 && edges.get(i - 1).to().equals2D(edges.get(i).from())) {
        join(i - 1, i);
      } else {
        starts.put(edges.get(i).from(), i);
      }
    }
    for (int i = ended.nextClearBit(0); i < edges.size(); i = ended.nextClearBit(i + 1)) {
      Integer after = starts.get(edges.get(i).to());
      if (after != null) {
        join(i, after);
      }
    }
  }

  private void joinWithin(double reach) {
    STRtree starts = new STRtree();
    for (int i = started.nextClearBit(0); i < edges.size(); i = started.nextClearBit(i + 1)) {
      starts.insert(new Envelope(edges.get(i).from()), i);
    }
    List<Pair> pairs = new ArrayList<>();
    for (int i = ended.nextClearBit(0); i < edges.size(); i = ended.nextClearBit(i + 1)) {
      Request.check();
      Coordinate end = edges.get(i).to();
      Envelope near = new Envelope(end);
      near.expandBy(reach);
      for (Object found : starts.query(near)) {
        int after = (Integer) found;
        pairs.add(new Pair(i, after, end.distance(edges.get(after).from())));
      }
    }
    pairs.sort(Comparator.comparingDouble(Pair::gap));
    pairs.forEach(pair -> join(pair.before(), pair.after()));
  }
}
