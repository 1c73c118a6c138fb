package org.ecotone.command;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Scenario;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.problem.Problem;
import org.ecotone.query.QueryContext;
import org.ecotone.query.Workspace;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Diagnostic;

/**
 * Finds the errors that need the model's numbers but no solving: negative sizes and rates,
 * uncovered edges.
 */
public final class Validation {
  /** Stands in for the questions that a declaration may ask, which a check must not solve. */
  static final class Unsolved extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private Validation() {}

  public static List<Diagnostic> errors(Session session) {
    Workspace workspace = session.workspace();
    QueryContext query = unsolving(session);
    Scenario scenario = session.context().scenario();
    Compiler compiler = query.compiler(scenario);
    Set<Diagnostic> errors = new LinkedHashSet<>();
    for (Declaration declaration : workspace.model().declarations()) {
      try {
        if (declaration instanceof Declaration.Param param) {
          query.evaluator().parameter(param, scenario);
        } else if (declaration instanceof Declaration.Patch patch) {
          compiler.sites(patch);
        } else if (declaration instanceof Declaration.Zone zone) {
          compiler.sites(zone).forEach(site -> compiler.density(zone, site));
        } else if (declaration instanceof Declaration.Season) {
          compiler.season();
        } else if (declaration instanceof Declaration.Population population) {
          start(compiler.problem(compiler.unknowns(population, compiler.sites(population))));
        }
      } catch (Failure failure) {
        errors.add(failure.diagnostic(declaration.span()));
      } catch (Unsolved e) {
        // The rest of this declaration is checked when a question needs it.
      }
    }
    return List.copyOf(errors);
  }

  private static void start(Problem problem) {
    Resolution coarsest = new Resolution(0);
    DiscreteSystem system =
        new DiscreteSystem(
            problem, Meshes.plan(problem, Solution.EMPTY, coarsest, true), Solution.EMPTY);
    InitialCondition.unconstrained(system);
  }

  static QueryContext unsolving(Session session) {
    QueryContext query = session.pass();
    query.refuseToSolve(Unsolved::new);
    return query;
  }
}
