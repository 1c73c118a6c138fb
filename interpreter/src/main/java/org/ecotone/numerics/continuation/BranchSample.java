package org.ecotone.numerics.continuation;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.ecotone.numerics.continuation.ExtendedSystem.Point;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Dispersion;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/**
 * A point of a branch with what is needed to go on from it. {@code sizes} are the largest that each
 * unknown has been.
 */
public final class BranchSample {
  private final ExtendedSystem extended;
  private final Point point;
  private @Nullable TimeScales scales;
  private final Resolution resolution;
  private final Map<Unknown, Double> sizes;
  private final Map<Mesh.Mode, List<ShiftInvertArnoldi.Eigen>> spectra = new HashMap<>();

  BranchSample(
      ExtendedSystem extended, Point point, Resolution resolution, Map<Unknown, Double> sizes) {
    this.extended = extended;
    this.point = point;
    this.resolution = resolution;
    this.sizes = sizes;
  }

  ExtendedSystem extended() {
    return extended;
  }

  Point point() {
    return point;
  }

  Resolution resolution() {
    return resolution;
  }

  Map<Unknown, Double> sizes() {
    return sizes;
  }

  /** The parameter. */
  public double value() {
    return extended.range.value(point.share());
  }

  public Solution solution() {
    return point.system().solution(point.state()).withZeros(extended.zeros);
  }

  BranchSample moved(Point next) {
    return new BranchSample(extended, next, resolution, sizes);
  }

  /** How far along this one's tangent another station of the same sheet lies. */
  double distanceTo(BranchSample other) {
    return extended.dot(Vectors.sum(other.point.at(), -1, point.at()), point.tangent());
  }

  BranchSample reversed() {
    return moved(new Point(point.at(), Vectors.scaled(-1, point.tangent()), point.system(), 0));
  }

  double mean(Unknown unknown) {
    return point.system().mean(point.system().unit(unknown), point.at());
  }

  /**
   * The same point on meshes that resolve it, with lengths measured against the sizes reached so
   * far.
   */
  BranchSample resolved(Resolution wanted, double goal) {
    Map<Unknown, Double> grown = new HashMap<>(sizes);
    point
        .system()
        .primaries()
        .forEach(unit -> grown.merge(unit.unknown(), unit.peak(point.at()), Math::max));
    // Lengths are relative to the present size, down to a floor, so that a fold at low density is
    // not stepped over.
    Map<Unknown, Double> yardsticks =
        point.system().primaries().stream()
            .collect(
                Collectors.toMap(
                    DofRange::unknown,
                    unit ->
                        Math.max(
                            unit.peak(point.at()),
                            0.03 * grown.getOrDefault(unit.unknown(), 1.0))));
    BranchSample current = this;
    for (int round = 0; round < 60; round++) {
      DiscreteSystem system = current.point.system();
      Meshes meshes = system.meshes().at(wanted, system.problem(), Solution.EMPTY);
      meshes =
          meshes.equals(system.meshes())
              ? meshes.refined(system.problem(), current.solution(), wanted, 1)
              : meshes;
      meshes =
          meshes.equals(system.meshes()) && round % 2 == 0
              ? Dispersion.refined(system, current.point.state(), true)
              : meshes;
      if (meshes.equals(system.meshes())) {
        ExtendedSystem same =
            new ExtendedSystem(extended.range, extended.zeros, system, yardsticks);
        return new BranchSample(
            same,
            new Point(
                current.point.at(), same.unit(current.point.tangent()), system, point.iterations()),
            wanted,
            grown);
      }
      ExtendedSystem finer =
          new ExtendedSystem(extended.range, extended.zeros, system.on(meshes), yardsticks);
      current =
          new BranchSample(
              finer, finer.adopt(current.point, goal).orElseThrow(this::stuck), wanted, grown);
    }
    return current;
  }

  Failure stuck() {
    if (extended.reference.meshes().hasTriangles()
        && extended.at(point.share() - 1e-5).isEmpty()
        && extended.at(point.share() + 1e-5).isEmpty()) {
      return Failure.invalid(
          null,
          "Branches cannot be followed along `"
              + extended.range.parameter()
              + "`, because it changes the form of a shape in the plane.",
          "Vary a rate, or the size of the patch and its zones together with `scale`; or `plot` the settled density.");
    }
    return Failure.noAnswer(
        null,
        "A branch of steady states cannot be followed past "
            + extended.range.parameter()
            + " = "
            + Digits.brief(value())
            + ".",
        "The model may jump or be singular there. Try a range that stops short of it.");
  }

  Set<Mesh.Mode> modes() {
    Set<Mesh.Mode> modes =
        new LinkedHashSet<>(
            point.system().primaries().isEmpty() ? List.of() : List.of(Mesh.Mode.SYMMETRIC));
    modes.addAll(Dispersion.hiddenModes(point.system(), point.state(), 0));
    return modes;
  }

  private TimeScales scales() {
    if (scales == null) {
      scales = TimeScales.of(point.system(), point.state(), 0);
    }
    return scales;
  }

  /** The unstable eigenvalues and at least one more, from the right. */
  List<ShiftInvertArnoldi.Eigen> spectrum(Mesh.Mode mode, double accuracy) {
    Supplier<List<ShiftInvertArnoldi.Eigen>> compute =
        () ->
            new ShiftInvertArnoldi(point.system(), point.state(), scales())
                .unstable(mode, accuracy);
    return accuracy < ArclengthContinuation.ROUGH
        ? compute.get()
        : spectra.computeIfAbsent(mode, key -> compute.get());
  }

  /** A growth rate smaller than this counts as neutral, since its sign would flicker. */
  private double neutral(ShiftInvertArnoldi.Eigen eigen) {
    double noise = 10 * scales().noise();
    if (eigen.value().getImaginary() <= noise) {
      return noise;
    }
    // Without a mesh, rounding reaches an oscillation through a few terms only.
    return Math.min(
        point.system().dimension() == 0 ? scales().noise() / 2 : noise,
        ArclengthContinuation.ROUGH * eigen.value().abs());
  }

  int unstable(Mesh.Mode mode) {
    return (int)
        spectrum(mode, ArclengthContinuation.ROUGH).stream()
            .filter(eigen -> eigen.growth() > neutral(eigen))
            .count();
  }

  /** Whether some oscillation grows or decays too slowly to say which. */
  boolean hasNeutralOscillation() {
    return modes().stream()
        .flatMap(mode -> spectrum(mode, ArclengthContinuation.ROUGH).stream())
        .anyMatch(
            eigen ->
                eigen.value().getImaginary() > 10 * scales().noise()
                    && Math.abs(eigen.growth()) <= neutral(eigen));
  }

  Failure grazing() {
    return Failure.noAnswer(
        null,
        "Near "
            + extended.range.parameter()
            + " = "
            + Digits.brief(value())
            + " an oscillation is neutral to within rounding, so there may be two Hopf points or none.",
        "If one species is far faster than the others, slow it down; or use a range that stops short of there.");
  }

  /** The groups of absent unknowns that could invade together. */
  List<Problem> outsiders() {
    Problem whole = extended.range.problems().apply(value());
    Set<Unknown> empty = whole.empty();
    Set<Unknown> absent =
        extended.zeros.stream()
            .filter(unknown -> whole.unknowns().contains(unknown) && !empty.contains(unknown))
            .collect(Collectors.toSet());
    Problem linear = whole.without(empty).linearised(absent);
    return linear.neededFor(linear.fields().stream().map(Equation::unknown).toList()).components();
  }

  /** The growth when rare of the absent group that holds this unknown. */
  PrincipalEigenpair invasion(Unknown member) {
    Problem group =
        outsiders().stream()
            .filter(one -> one.unknowns().contains(member))
            .findFirst()
            .orElseThrow(this::stuck);
    Solution known = solution().releasing(group.unknowns());
    Problem linear = group.map(known::insert);
    return PrincipalEigenpair.resolve(
        new DiscreteSystem(linear, Meshes.plan(linear, known, resolution, true), known),
        resolution,
        Double.NaN);
  }
}
