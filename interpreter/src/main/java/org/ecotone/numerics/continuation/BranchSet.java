package org.ecotone.numerics.continuation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ecotone.runtime.Failure;

/** The branches that are reached from some starts, each followed once. */
public final class BranchSet {
  private static final int MAX_BRANCHES = 40;

  private final boolean eigenvalues;
  private final List<Branch> branches = new ArrayList<>();
  private final List<Failure> failures = new ArrayList<>();

  /** Without {@code eigenvalues} only folds and the ends of branches are found. */
  public BranchSet(boolean eigenvalues) {
    this.eigenvalues = eigenvalues;
  }

  public List<Branch> branches() {
    return branches;
  }

  /** Why branches that were only switched to could not be followed. */
  public List<Failure> failures() {
    return failures;
  }

  /** Follows a start both ways, unless it lies on a branch that is known. */
  public void add(BranchSample start) {
    if (branches.stream().noneMatch(branch -> branch.holds(start))) {
      branches.add(ArclengthContinuation.follow(start, eigenvalues, this::isCrossing));
      branches.add(ArclengthContinuation.follow(start.reversed(), eigenvalues, this::isCrossing));
    }
  }

  private boolean isCrossing(BranchSample sample) {
    return branches.stream()
        .anyMatch(
            branch ->
                branch.holds(sample)
                    && branch.bifurcations().stream()
                        .anyMatch(
                            bifurcation ->
                                bifurcation.kind() == BifurcationPoint.Kind.CROSSING
                                    && Math.abs(
                                            bifurcation.rough().point().share()
                                                - sample.point().share())
                                        < 2e-3));
  }

  /** Also follows the branches that leave the known ones, up to a limit. */
  public void switchBranches() {
    for (int i = 0; i < branches.size(); i++) {
      Branch parent = branches.get(i);
      for (Supplier<List<BranchSample>> opening : parent.openings()) {
        if (branches.size() >= MAX_BRANCHES) {
          failures.add(
              Failure.noAnswer(null, "There are more than " + MAX_BRANCHES / 2 + " branches.", ""));
          return;
        }
        try {
          opening.get().forEach(start -> leave(parent, start));
        } catch (Failure failure) {
          if (failure.kind() != Failure.Kind.NO_ANSWER) {
            throw failure;
          }
          failures.add(failure);
        }
      }
    }
  }

  private void leave(Branch parent, BranchSample start) {
    if (!start.extended().zeros.equals(parent.samples().get(0).extended().zeros)) {
      add(start);
      return;
    }
    // Next to a crossing the two branches look alike, so whether this one is new shows only further
    // along.
    Branch crossing = ArclengthContinuation.follow(start, eigenvalues, this::isCrossing);
    BranchSample middle = crossing.samples().get(crossing.samples().size() / 2);
    if (branches.stream().noneMatch(branch -> branch.holds(middle))) {
      branches.add(
          new Branch(crossing.samples(), crossing.stable(), crossing.bifurcations(), List.of()));
    }
  }

  /** The special points of all branches. */
  public List<BifurcationPoint> bifurcations() {
    return branches.stream().flatMap(branch -> branch.bifurcations().stream()).toList();
  }
}
