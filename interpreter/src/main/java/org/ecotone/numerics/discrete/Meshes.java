package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ecotone.numerics.cells.CellMesh;
import org.ecotone.numerics.cells.CellPlan;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/** A mesh for each site of a problem. */
public record Meshes(Map<Site, Tessellation> bySite) {
  /** A cap on rounds of halving. About 35 reach the narrowest cell that a mesh allows. */
  static final int MAX_HALVINGS = 40;

  /** A large mesh is not solved again unless some cell misses its threshold by this factor. */
  private static final double NEAR_MISS = 2;

  /** What a site keeps when a parameter changes its shape. */
  private record SiteName(String patch, int member) {
    SiteName(Site site) {
      this(site.patch(), site.member());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof SiteName that && patch.equals(that.patch) && member == that.member;
    }

    @Override
    public int hashCode() {
      return Objects.hash(patch, member);
    }
  }

  /** The first meshes for a problem. */
  public static Meshes plan(
      Problem problem, Solution background, Resolution resolution, boolean symmetric) {
    return plan(problem, background, resolution, symmetric, Double.POSITIVE_INFINITY);
  }

  /** The same, with room for the layers that diffusion has made by the time {@code earliest}. */
  public static Meshes plan(
      Problem problem,
      Solution background,
      Resolution resolution,
      boolean symmetric,
      double earliest) {
    Map<Site, Tessellation> meshes = new HashMap<>();
    for (SiteEquations equations : SiteEquations.of(problem)) {
      Optional<CellPlan> cells = equations.cells(background);
      meshes.put(
          equations.site(),
          cells.isPresent()
              ? cells(equations, cells.get(), resolution)
              : plan(equations, resolution, symmetric, earliest));
    }
    return new Meshes(meshes).at(resolution, problem, background);
  }

  static Mesh plan(
      SiteEquations equations, Resolution resolution, boolean symmetric, double earliest) {
    try {
      return MeshPlanner.plan(equations, resolution, symmetric, earliest);
    } catch (Failure failure) {
      throw equations.fields().isEmpty() ? failure : failure.at(equations.fields().get(0).span());
    }
  }

  static CellMesh cells(SiteEquations equations, CellPlan plan, Resolution resolution) {
    try {
      SizeLimit.check(plan, resolution.level(), equations.fields().size());
      return CellMesh.of(plan, resolution.level());
    } catch (Failure failure) {
      throw equations.fields().isEmpty() ? failure : failure.at(equations.fields().get(0).span());
    }
  }

  /** Whether some site of a problem will be put on the cells of its grids. */
  static boolean needCells(Problem problem, Solution background) {
    return SiteEquations.of(problem).stream()
        .anyMatch(equations -> equations.cells(background).isPresent());
  }

  public Tessellation of(Site site) {
    return requireNonNull(bySite.get(site));
  }

  /** A site's mesh, if it is one of elements. */
  public Optional<Mesh> elements(Site site) {
    return of(site) instanceof Mesh mesh ? Optional.of(mesh) : Optional.empty();
  }

  public boolean hasCells() {
    return bySite.values().stream().anyMatch(CellMesh.class::isInstance);
  }

  /** These meshes at a resolution's degree, refined to hold the background's fields too. */
  public Meshes at(Resolution resolution, Problem problem, Solution background) {
    Map<Site, Tessellation> result = new HashMap<>(bySite);
    for (SiteEquations equations : SiteEquations.of(problem)) {
      List<Tessellation> read = background.meshesIn(equations.terms());
      if (!(of(equations.site()) instanceof Mesh own)
          || !read.stream().allMatch(Mesh.class::isInstance)) {
        read.add(of(equations.site()));
        CellPlan plan =
            SiteMeshes.cells(equations.site().shape(), equations.ingredients(), read).orElseThrow();
        result.put(equations.site(), cells(equations, plan, resolution));
        continue;
      }
      Mesh mesh = own.withDegree(resolution.degree(own.dimension()));
      for (Tessellation other : read) {
        mesh = mesh.covering((Mesh) other);
      }
      result.put(
          equations.site(),
          new ResponseCells(equations.terms(), background, 0)
              .resolving(mesh.withDegree(resolution.degree(mesh.dimension()))));
    }
    return new Meshes(result);
  }

  /** Halves the cells in which a solution is too rough; {@code slack} loosens the threshold. */
  public Meshes refined(Problem problem, Solution solution, Resolution resolution, double slack) {
    return refined(problem, solution, resolution, slack, 0);
  }

  /**
   * The same, but where a field spreads behind a sharp edge, no cell gets narrower than this share
   * of the width that it occupies.
   */
  public Meshes refined(
      Problem problem, Solution solution, Resolution resolution, double slack, double least) {
    Map<Site, Tessellation> result = new HashMap<>(bySite);
    for (SiteEquations equations : SiteEquations.of(problem)) {
      if (!(of(equations.site()) instanceof Mesh mesh)) {
        continue;
      }
      List<ElementFunction> functions = new ArrayList<>();
      for (Equation.Field field : equations.fields()) {
        MeshFunction function = solution.fields().get(field.unknown());
        if (function != null && (field.isContinuous() || field.unknown().isPrimary())) {
          functions.add(function.on(mesh));
        }
      }
      double threshold = slack * resolution.roughness(mesh.dimension());

      if (!(mesh instanceof TriangleMesh)
          || mesh.cellCount() <= Mesh.MANY_CELLS
          || marksAny(roughness(functions, NEAR_MISS * threshold), mesh)) {
        Mesh.Marker rough = roughness(functions, threshold);
        Mesh.Marker hiding =
            new ResponseCells(mesh.dimension() == 0 ? List.of() : equations.terms(), solution, 0)
                .hiding(mesh);
        double narrowest =
            least > 0 && equations.fields().stream().allMatch(Equation.Field::isDegenerate)
                ? least * functions.stream().mapToDouble(ElementFunction::breadth).min().orElse(0)
                : 0;
        result.put(
            equations.site(),
            mesh.split(
                (cell, direction) ->
                    mesh.width(cell, direction) > narrowest
                        && (rough.marks(cell, direction) || hiding.marks(cell, direction))));
      }
    }
    return new Meshes(result);
  }

  private static Mesh.Marker roughness(List<ElementFunction> functions, double threshold) {
    List<Mesh.Marker> markers =
        functions.stream().map(function -> function.roughness(threshold)).toList();
    return (cell, direction) -> markers.stream().anyMatch(marker -> marker.marks(cell, direction));
  }

  private static boolean marksAny(Mesh.Marker marker, Mesh triangles) {
    return IntStream.range(0, triangles.cellCount()).anyMatch(cell -> marker.marks(cell, 0));
  }

  /** Halves the cells that are much wider than a neighbour, until none is. */
  public Meshes balanced() {
    Map<Site, Tessellation> result = new HashMap<>(bySite);
    result.replaceAll((site, own) -> own instanceof Mesh mesh ? mesh.balanced() : own);
    return new Meshes(result);
  }

  public int cellCount() {
    return bySite.values().stream().mapToInt(Tessellation::cellCount).sum();
  }

  public boolean hasTriangles() {
    return bySite.values().stream().anyMatch(TriangleMesh.class::isInstance);
  }

  public Meshes with(Map<Site, ? extends Tessellation> changed) {
    Map<Site, Tessellation> result = new HashMap<>(bySite);
    result.putAll(changed);
    return new Meshes(result);
  }

  /** These meshes, refined to resolve what the others do. */
  public Meshes covering(Meshes others) {
    Map<Site, Tessellation> result = new HashMap<>(others.bySite);
    bySite.forEach(
        (site, mesh) -> result.merge(site, mesh, (other, own) -> SiteMeshes.covering(own, other)));
    return new Meshes(result);
  }

  /**
   * These meshes moved to the sites of {@code plan} with their numbering kept; empty if some site
   * changed too much.
   */
  public Optional<Meshes> carriedTo(Meshes plan) {
    Map<SiteName, Tessellation> byName = new HashMap<>();
    bySite.forEach((site, mesh) -> byName.put(new SiteName(site), mesh));
    Map<Site, Tessellation> moved = new HashMap<>();
    plan.bySite.forEach(
        (site, first) ->
            SiteMeshes.carried(byName.getOrDefault(new SiteName(site), first), first)
                .ifPresent(mesh -> moved.put(site, mesh)));
    return moved.size() == plan.bySite.size() ? Optional.of(new Meshes(moved)) : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Meshes that && Objects.equals(bySite, that.bySite);
  }

  @Override
  public int hashCode() {
    return Objects.hash(bySite);
  }
}
