package org.ecotone;

import java.util.Optional;
import org.ecotone.command.Program;
import org.ecotone.command.Session;
import org.ecotone.language.eval.Scenario;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.problem.Problem;
import org.ecotone.query.Workspace;
import org.ecotone.syntax.Source;

/** Builds the inner stages of a model given as text. */
public final class Models {
  private Models() {}

  public static Problem problem(String text) {
    try {
      Program program = Program.load(Source.of("test", text, null), null, name -> Optional.empty());
      Session session =
          new Session(new Workspace(program.model(), name -> Optional.empty()), warning -> {});
      return session.pass().compiler(Scenario.DEFAULT).everything();
    } catch (Program.Rejected e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  /** On its first meshes, without symmetry. */
  public static DiscreteSystem system(String text) {
    Problem problem = problem(text);
    return new DiscreteSystem(
        problem, Meshes.plan(problem, Solution.EMPTY, new Resolution(0), false), Solution.EMPTY);
  }
}
