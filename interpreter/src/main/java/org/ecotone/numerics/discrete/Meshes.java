package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.TriangleMesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/** A mesh for each site of a problem. */
public record Meshes(Map<Site, Mesh> bySite) {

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
    Map<Site, Mesh> meshes = new HashMap<>();
    for (SiteEquations local : SiteEquations.of(problem)) {
      meshes.put(local.site(), plan(local, resolution, symmetric, earliest));
    }
    return new Meshes(meshes).at(resolution, problem, background);
  }

  static Mesh plan(SiteEquations local, Resolution resolution, boolean symmetric, double earliest) {
    try {
      return MeshPlanner.plan(local, resolution, symmetric, earliest);
    } catch (Failure failure) {
      throw local.fields().isEmpty() ? failure : failure.at(local.fields().get(0).span());
    }
  }

  public Mesh of(Site site) {
    return requireNonNull(bySite.get(site));
  }

  /** These meshes at a resolution's degree, refined to hold the background's fields too. */
  public Meshes at(Resolution resolution, Problem problem, Solution background) {
    Map<Site, Mesh> result = new HashMap<>(bySite);
    for (SiteEquations local : SiteEquations.of(problem)) {
      Mesh own = of(local.site());
      Mesh mesh = own.withDegree(resolution.degree(own.dimension()));
      for (Mesh other : background.meshesIn(local.terms())) {
        mesh = mesh.covering(other);
      }
      result.put(
          local.site(),
          new ResponseCells(local.terms(), background, 0)
              .resolving(mesh.withDegree(resolution.degree(mesh.dimension()))));
    }
    return new Meshes(result);
  }

  /** Halves the cells in which a solution is too rough; {@code slack} loosens the threshold. */
  public Meshes refined(Problem problem, Solution solution, Resolution resolution, double slack) {
    return refined(problem, solution, resolution, slack, 0);
  }

  /**
   * The same, but where a density spreads behind a sharp edge, no cell gets narrower than this
   * share of the width that it occupies.
   */
  public Meshes refined(
      Problem problem, Solution solution, Resolution resolution, double slack, double least) {
    Map<Site, Mesh> result = new HashMap<>(bySite);
    for (SiteEquations local : SiteEquations.of(problem)) {
      Mesh mesh = of(local.site());
      List<ElementFunction> profiles = new ArrayList<>();
      for (Equation.Field field : local.fields()) {
        ElementFunction profile = solution.fields().get(field.unknown());
        if (profile != null && (field.isContinuous() || field.unknown().isPrimary())) {
          profiles.add(profile.on(mesh));
        }
      }
      double threshold = slack * resolution.roughness(mesh.dimension());
      // A large mesh is not solved again for the sake of cells that only just miss.
      if (!(mesh instanceof TriangleMesh)
          || mesh.cellCount() <= Mesh.MANY_CELLS
          || marksAny(roughness(profiles, 2 * threshold), mesh)) {
        Mesh.Marker rough = roughness(profiles, threshold);
        Mesh.Marker hiding =
            new ResponseCells(mesh.dimension() == 0 ? List.of() : local.terms(), solution, 0)
                .hiding(mesh);
        double narrowest =
            least > 0 && local.fields().stream().allMatch(Equation.Field::isDegenerate)
                ? least * profiles.stream().mapToDouble(ElementFunction::breadth).min().orElse(0)
                : 0;
        result.put(
            local.site(),
            mesh.split(
                (cell, direction) ->
                    mesh.width(cell, direction) > narrowest
                        && (rough.marks(cell, direction) || hiding.marks(cell, direction))));
      }
    }
    return new Meshes(result);
  }

  private static Mesh.Marker roughness(List<ElementFunction> profiles, double threshold) {
    List<Mesh.Marker> markers =
        profiles.stream().map(profile -> profile.roughness(threshold)).toList();
    return (cell, direction) -> markers.stream().anyMatch(marker -> marker.marks(cell, direction));
  }

  private static boolean marksAny(Mesh.Marker marker, Mesh triangles) {
    return IntStream.range(0, triangles.cellCount()).anyMatch(cell -> marker.marks(cell, 0));
  }

  /** Halves the cells that are much wider than a neighbour, until none is. */
  public Meshes balanced() {
    Map<Site, Mesh> result = new HashMap<>(bySite);
    result.replaceAll((site, mesh) -> mesh.balanced());
    return new Meshes(result);
  }

  public int cellCount() {
    return bySite.values().stream().mapToInt(Mesh::cellCount).sum();
  }

  public boolean hasTriangles() {
    return bySite.values().stream().anyMatch(TriangleMesh.class::isInstance);
  }

  public Meshes with(Map<Site, Mesh> changed) {
    Map<Site, Mesh> result = new HashMap<>(bySite);
    result.putAll(changed);
    return new Meshes(result);
  }

  /** These meshes, refined to resolve what the others do. */
  public Meshes covering(Meshes others) {
    Map<Site, Mesh> result = new HashMap<>(others.bySite);
    bySite.forEach((site, mesh) -> result.merge(site, mesh, (other, own) -> own.covering(other)));
    return new Meshes(result);
  }

  /**
   * These meshes moved to the sites of {@code plan} with their numbering kept; empty if some site
   * changed too much.
   */
  public Optional<Meshes> carriedTo(Meshes plan) {
    Map<String, Mesh> byName = new HashMap<>();
    bySite.forEach((site, mesh) -> byName.put(site.toString(), mesh));
    Map<Site, Mesh> moved = new HashMap<>();
    plan.bySite.forEach(
        (site, first) ->
            byName
                .getOrDefault(site.toString(), first)
                .carriedTo(first)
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
