package org.ecotone.session;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ecotone.compile.Compiler;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Solution;
import org.ecotone.discrete.Start;
import org.ecotone.eval.Scenario;
import org.ecotone.problem.Problem;
import org.ecotone.query.Answers;
import org.ecotone.query.Workspace;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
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
    Answers answers = unsolving(session);
    Scenario scenario = session.context().scenario();
    Compiler compiler = answers.compiler(scenario);
    Set<Diagnostic> errors = new LinkedHashSet<>();
    for (Declaration declaration : workspace.model().declarations()) {
      try {
        if (declaration instanceof Declaration.Param param) {
          answers.evaluator().parameter(param, scenario);
        } else if (declaration instanceof Declaration.Patch patch) {
          compiler.sites(patch);
        } else if (declaration instanceof Declaration.Zone zone) {
          compiler.sites(zone).forEach(site -> compiler.density(zone, site));
        } else if (declaration instanceof Declaration.Season) {
          compiler.season();
        } else if (declaration instanceof Declaration.Population population) {
          start(
              compiler.problem(compiler.unknowns(population, compiler.sites(population))),
              workspace.solver().control());
        }
      } catch (Failure failure) {
        if (failure.kind() == Failure.Kind.STOPPED) {
          throw failure;
        }
        errors.add(failure.diagnostic(declaration.span()));
      } catch (Unsolved e) {
        // The rest of this declaration is checked when a question needs it.
      }
    }
    return List.copyOf(errors);
  }

  private static void start(Problem problem, Control control) {
    Resolution coarsest = new Resolution(0);
    DiscreteSystem system =
        new DiscreteSystem(
            problem, Meshes.plan(problem, Solution.EMPTY, coarsest, true), Solution.EMPTY, control);
    Start.unconstrained(system);
  }

  static Answers unsolving(Session session) {
    Answers answers = session.pass();
    answers.refuseToSolve(Unsolved::new);
    return answers;
  }
}
