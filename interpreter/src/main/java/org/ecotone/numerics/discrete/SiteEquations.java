package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.ecotone.numerics.cells.CellPlan;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Term;

/**
 * Everything of a problem that lives on one site. {@code owners} has the scalar that each share
 * belongs to.
 */
record SiteEquations(
    Site site, List<Equation.Field> fields, List<Equation.Share> shares, List<Unknown> owners) {

  static List<SiteEquations> of(Problem problem) {
    Map<Site, SiteEquations> sites = new LinkedHashMap<>();
    Function<Site, SiteEquations> blank =
        site -> new SiteEquations(site, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Equation equation : problem.equations()) {
      if (equation instanceof Equation.Field field) {
        sites.computeIfAbsent(field.site(), blank).fields.add(field);
      } else {
        for (Equation.Share share : ((Equation.Scalar) equation).shares()) {
          SiteEquations equations = sites.computeIfAbsent(share.site(), blank);
          equations.shares.add(share);
          equations.owners.add(equation.unknown());
        }
      }
    }
    return List.copyOf(sites.values());
  }

  List<Term> terms() {
    List<Term> all = new ArrayList<>();
    fields.forEach(field -> all.addAll(field.terms()));
    shares.forEach(share -> all.add(share.term()));
    return all;
  }

  /** What the site's cells would have to respect. */
  CellPlan cellPlan() {
    return CellPlan.of(site.shape(), ingredients());
  }

  /** The plan of the site's cells, if it needs them. */
  Optional<CellPlan> cells(Solution background) {
    return site.dimension() != 2
        ? Optional.empty()
        : SiteMeshes.cells(site.shape(), ingredients(), background.meshesIn(terms()));
  }

  /** The scalar formulas that decide where the mesh is cut, and what symmetry it may use. */
  List<Term> ingredients() {
    List<Term> all = new ArrayList<>();
    for (Equation.Field field : fields) {
      all.addAll(field.traits().ingredients());
      all.add(field.support());
      field.edge().forEach(rule -> all.add(rule.where()));
    }
    shares.forEach(share -> all.add(share.term()));
    return all;
  }
}
