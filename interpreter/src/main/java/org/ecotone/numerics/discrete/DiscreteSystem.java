package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TensorMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/**
 * A problem on its meshes, as M·du/dt = F(u, t) with a constant mass matrix M. The state holds each
 * site's fields and then the scalars. One thread at a time may use it.
 */
public final class DiscreteSystem {
  public static final int MAX_UNKNOWNS = 5_000_000;

  /** Spreading fewer sites over threads costs more than it saves. */
  private static final int MANY_SITES = 8;

  private final Problem problem;
  private final Meshes meshes;
  private final Solution background;
  private final List<SiteAssembler> parts;
  private final List<DofRange> units = new ArrayList<>();
  private final Map<Unknown, DofRange> byUnknown = new HashMap<>();
  private final int firstScalar;
  private final int size;
  private final double[] weights;
  private final List<DofRange> primaries;
  private final int dimension;
  private @Nullable ScalarSystem scalarSystem;
  private double @Nullable [] massDiagonal;

  /** The problem's givens must all be fields of the background. */
  public DiscreteSystem(Problem problem, Meshes meshes, Solution background) {
    this(problem, meshes, background, Map.of());
  }

  private DiscreteSystem(
      Problem problem, Meshes meshes, Solution background, Map<Site, SiteAssembler> built) {
    this.problem = problem;
    this.meshes = meshes;
    this.background = background;
    List<SiteEquations> locals = SiteEquations.of(problem);
    checkSize(locals);
    IntFunction<SiteAssembler> build =
        i -> {
          SiteEquations local = locals.get(i);
          SiteAssembler same = built.get(local.site());
          return same != null
                  && same.mesh.equals(meshes.of(local.site()))
                  && same.local.equals(local)
              ? new SiteAssembler(same)
              : new SiteAssembler(local, meshes.of(local.site()), background);
        };
    parts =
        locals.size() < MANY_SITES
            ? IntStream.range(0, locals.size()).mapToObj(build).toList()
            : Parallel.map(locals.size(), build);
    int next = 0;
    for (SiteAssembler part : parts) {
      part.offset = next;
      for (int f = 0; f < part.inputs.fieldCount; f++) {
        units.add(
            new DofRange(
                part.local.fields().get(f).unknown(),
                next + part.dofMap.starts[f],
                next + part.dofMap.starts[f + 1]));
      }
      next += part.dofMap.size();
    }
    firstScalar = next;
    for (Equation equation : problem.equations()) {
      if (equation instanceof Equation.Scalar) {
        units.add(new DofRange(equation.unknown(), next, next + 1));
        next++;
      }
    }
    size = next;
    units.forEach(unit -> byUnknown.put(unit.unknown(), unit));
    parts.forEach(
        part ->
            part.scalars =
                part.inputs.scalars.stream().mapToInt(scalar -> unit(scalar).from()).toArray());
    weights = volumeWeights();
    primaries = units.stream().filter(unit -> unit.isPrimary() && unit.to() > unit.from()).toList();
    dimension = parts.stream().mapToInt(part -> part.mesh.dimension()).max().orElse(0);
  }

  private void checkSize(List<SiteEquations> locals) {
    double unknowns = 0;
    double bytes = 0;
    for (SiteEquations local : locals) {
      Mesh mesh = meshes.of(local.site());
      double perCell = (double) mesh.nodesPerCell() * local.fields().size();
      double nodes = (double) mesh.nodeCount() * local.fields().size();
      unknowns += nodes;
      bytes +=
          mesh.dimension() == 3
              ? 4000 * nodes + 8 * perCell * perCell * (mesh.degree() > 12 ? 1e3 : 1)
              : mesh.cellCount() * perCell * (12 * perCell + 200)
                  + (mesh.dimension() == 2 ? 600 * nodes : 0);
    }
    if (unknowns > MAX_UNKNOWNS || bytes > 0.6 * Runtime.getRuntime().maxMemory()) {
      throw Failure.limit(
          problem.equations().get(0).span(),
          "This needs "
              + Digits.significant(unknowns, 2)
              + " unknowns and about "
              + Digits.significant(bytes / 1e9, 2)
              + " GB, which is more than "
              + (unknowns > MAX_UNKNOWNS
                  ? "the limit of " + MAX_UNKNOWNS + " unknowns."
                  : "the memory that Java was given."),
          "Loosen the tolerance, or use fewer or simpler patches.");
    }
  }

  private double[] volumeWeights() {
    double[] result = new double[size];
    Arrays.fill(result, firstScalar, size, 1);
    for (SiteAssembler part : parts) {
      for (int c = 0; c < part.mesh.cellCount(); c++) {
        double[] rule = part.measure(c).weights();
        double even = Arrays.stream(rule).sum() / part.mesh.nodesPerCell();
        for (int[] unknowns : part.dofMap.unknowns[c]) {
          for (int local = 0; local < unknowns.length; local++) {
            result[part.offset + unknowns[local]] +=
                part.mesh instanceof TensorMesh ? rule[local] : even;
          }
        }
      }
    }
    units.forEach(unit -> unit.scale(result, 1 / unit.sum(result)));
    return result;
  }

  public Problem problem() {
    return problem;
  }

  public Meshes meshes() {
    return meshes;
  }

  public Solution background() {
    return background;
  }

  public int size() {
    return size;
  }

  public List<DofRange> units() {
    return units;
  }

  public List<DofRange> primaries() {
    return primaries;
  }

  public DofRange unit(Unknown unknown) {
    return requireNonNull(byUnknown.get(unknown), "an unknown has no equation");
  }

  public boolean hasScalars() {
    return size > firstScalar;
  }

  public boolean isScalar(DofRange unit) {
    return unit.from() >= firstScalar && unit.to() > unit.from();
  }

  List<SiteAssembler> parts() {
    return parts;
  }

  /** The same problem on other meshes. */
  public DiscreteSystem on(Meshes others) {
    return with(problem, others);
  }

  /** Another problem with this background. Sites that have not changed are not built again. */
  public DiscreteSystem with(Problem other, Meshes others) {
    return new DiscreteSystem(
        other,
        others,
        background,
        parts.stream().collect(Collectors.toMap(part -> part.local.site(), part -> part)));
  }

  /** The mean of a unit's part of a vector, by volume. */
  public double mean(DofRange unit, double[] vector) {
    double sum = 0;
    for (int i = unit.from(); i < unit.to(); i++) {
      sum += weights[i] * vector[i];
    }
    return sum;
  }

  /** The root mean square of a unit's part of a vector, by volume. */
  public double norm(DofRange unit, double[] vector) {
    double peak = unit.peak(vector);
    double sum = 0;
    for (int i = unit.from(); i < unit.to() && peak > 0; i++) {
      double share = vector[i] / peak;
      sum += weights[i] * share * share;
    }
    return peak * Math.sqrt(sum);
  }

  /** Each entry's typical size: the peak of its unit, or 1 where that is zero. */
  public double[] scale(double[] state) {
    double[] scale = new double[size];
    for (DofRange unit : units) {
      double peak = unit.peak(state);
      Arrays.fill(scale, unit.from(), unit.to(), peak > 0 ? Math.max(peak, 1e-200) : 1);
    }
    return scale;
  }

  void forEachPart(IntConsumer task) {
    if (parts.size() < MANY_SITES) {
      Request.check();
      IntStream.range(0, parts.size()).forEach(task);
    } else {
      Parallel.forEach(parts.size(), task);
    }
  }

  /** F(u, t). With {@code clip}, formulas see zero where a primary field has undershot. */
  public double[] residual(double[] state, double time, boolean clip) {
    double[] result = new double[size];
    double[][] sums = new double[parts.size()][];
    forEachPart(p -> sums[p] = parts.get(p).residual(state, time, clip, result));
    addToScalars(sums, 1, result);
    return result;
  }

  /** Adds in a fixed order, so that the result does not depend on the threads. */
  private void addToScalars(double[][] byPart, double sign, double[] target) {
    for (int p = 0; p < byPart.length; p++) {
      for (int s = 0; s < byPart[p].length; s++) {
        target[parts.get(p).scalars[s]] += sign * byPart[p][s];
      }
    }
  }

  /** M times a vector. */
  public double[] mass(double[] vector) {
    if (massDiagonal == null && parts.stream().allMatch(SiteAssembler::hasDiagonalMass)) {
      double[] ones = new double[size];
      Arrays.fill(ones, 1);
      massDiagonal = assembleMass(ones);
    }
    return massDiagonal == null ? assembleMass(vector) : Vectors.product(massDiagonal, vector);
  }

  private double[] assembleMass(double[] vector) {
    double[] result = new double[size];
    forEachPart(p -> parts.get(p).mass(vector, result));
    for (DofRange unit : units) {
      if (isScalar(unit) && unit.isPrimary()) {
        result[unit.from()] = vector[unit.from()];
      }
    }
    return result;
  }

  /**
   * Factorises σM − J, site by site and then for the scalars, at a cost linear in the number of
   * sites.
   */
  public LinearSolver factor(Linearisation at) {
    return factor(at, scale(at.state()));
  }

  public LinearSolver factor(Linearisation at, double[] scale) {
    SiteJacobian[] matrices = new SiteJacobian[parts.size()];
    forEachPart(p -> matrices[p] = new SiteJacobian(parts.get(p), at, scale));
    if (scalarSystem == null) {
      scalarSystem = new ScalarSystem(parts, units, firstScalar, size);
    }
    boolean coupled = hasScalars() && at.mode().odd() == 0;
    LinearSolver scalars =
        coupled
            ? scalarSystem.factor(matrices, at.shift(), scale)
            : b -> Arrays.fill(b, firstScalar, size, 0);
    return b -> {
      double[][] taken = new double[matrices.length][];
      forEachPart(p -> taken[p] = matrices[p].forward(b));
      addToScalars(taken, -1, b);
      scalars.solve(b);
      if (coupled) {
        forEachPart(p -> matrices[p].backward(b));
      }
    };
  }

  public Solution solution(double[] state) {
    Map<Unknown, ElementFunction> fields = new HashMap<>();
    Map<Unknown, Double> scalars = new HashMap<>();
    for (SiteAssembler part : parts) {
      for (int f = 0; f < part.inputs.fieldCount; f++) {
        fields.put(part.local.fields().get(f).unknown(), part.profile(f, state));
      }
    }
    units.stream()
        .filter(this::isScalar)
        .forEach(unit -> scalars.put(unit.unknown(), state[unit.from()]));
    return new Solution(fields, scalars, Set.of());
  }

  /** A solution as a state of this system; unknowns that it lacks are zero. */
  public double[] state(Solution solution) {
    double[] state = new double[size];
    forEachPart(
        p -> {
          SiteAssembler part = parts.get(p);
          for (int f = 0; f < part.inputs.fieldCount; f++) {
            ElementFunction profile = solution.fields().get(part.local.fields().get(f).unknown());
            if (profile != null) {
              part.store(f, profile.on(part.mesh), state);
            }
          }
        });
    units.stream()
        .filter(this::isScalar)
        .forEach(unit -> state[unit.from()] = solution.scalars().getOrDefault(unit.unknown(), 0.0));
    return state;
  }

  /** Whether an entry of the state obeys a fixed rule in place of its equation. */
  public BitSet pinned() {
    BitSet pinned = new BitSet();
    parts.forEach(
        part -> part.dofMap.pins.keySet().forEach(unknown -> pinned.set(part.offset + unknown)));
    return pinned;
  }

  /**
   * Each entry's size for Krylov methods: dividing by it makes the plain norm a mean over volume,
   * unit by unit.
   */
  public double[] metric(double[] state) {
    double[] metric = scale(state);
    for (int i = 0; i < size; i++) {
      metric[i] /= Math.sqrt(Math.max(weights[i], 1e-12));
    }
    return metric;
  }

  /** A state that is {@code value} in every primary unknown and zero in the others. */
  public double[] uniform(double value) {
    double[] state = new double[size];
    primaries().forEach(unit -> Arrays.fill(state, unit.from(), unit.to(), value));
    return state;
  }

  /**
   * Whether the system is one field on each site, apart from scalars, so that the maximum principle
   * holds.
   */
  public boolean hasLoneFields() {
    return parts.stream().allMatch(part -> part.primary.length <= 1);
  }

  /** The disturbances that some mesh cannot represent. */
  public Set<Mesh.Mode> hiddenModes() {
    Set<Mesh.Mode> modes = new LinkedHashSet<>();
    parts.stream()
        .filter(part -> part.primary.length > 0)
        .forEach(part -> modes.addAll(part.mesh.hiddenModes()));
    return modes;
  }

  public int dimension() {
    return dimension;
  }

  /** Whether some formula jumps or bends at a threshold of density. */
  public boolean hasThresholds() {
    return parts.stream().anyMatch(part -> part.switches.dependOnState());
  }

  /**
   * The share of a step after which a whole site first crosses a threshold by more than a part of
   * its ramp; 1 if none does.
   */
  public double firstCrossing(Linearisation from, Linearisation to) {
    double first = 1;
    for (SiteAssembler part : parts) {
      first =
          part.switches.dependOnState()
              ? Math.min(first, part.switches.firstChange(part, from, to))
              : first;
    }
    return first;
  }
}
