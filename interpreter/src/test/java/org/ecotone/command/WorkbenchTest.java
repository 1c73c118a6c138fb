package org.ecotone.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.ecotone.language.eval.Scenario;
import org.ecotone.numerics.attractor.Decomposition;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.Test;

/** A model that is built a declaration at a time. */
class WorkbenchTest {
  private final Cache cache = new Cache();
  private final List<Diagnostic> warnings = new ArrayList<>();

  private static Source text(String text) {
    return Source.of("test", text, null);
  }

  private Workbench of(String model) throws Program.Rejected {
    return Workbench.of(Program.load(text(model), null, Bundled::find), warnings::add);
  }

  private Object solution(Workbench bench, String species) {
    Problem problem =
        bench
            .session()
            .pass()
            .compiler(Scenario.DEFAULT)
            .problem(List.of(Unknown.primary(species, Site.ALONE)));
    return Request.run(
        cache,
        1,
        new Supervision(),
        () -> Decomposition.attractor(problem, OptionalDouble.empty()));
  }

  @Test
  void aRedefinitionKeepsTheSolutionsThatDoNotDependOnIt() throws Program.Rejected {
    Workbench first = of("species u { growth 1 - u }; species v { growth 2 - v }");
    Workbench second = first.declare(text("species v { growth 3 - v }"));
    assertSame(solution(first, "u"), solution(second, "u"));
    assertNotSame(solution(first, "v"), solution(second, "v"));
  }

  @Test
  void onlyAnUnknownNameMakesADeclarationWait() throws Program.Rejected {
    Workbench waiting = of("").declare(text("param a = 2*b"));
    assertEquals(1, warnings.size());
    assertTrue(waiting.model().declarations().isEmpty());
    assertEquals(2, waiting.declare(text("param b = 1")).model().declarations().size());
    assertThrows(Program.Rejected.class, () -> waiting.declare(text("param c = sqrt(1, 2)")));
  }

  @Test
  void aCapturedCoordinateIsWarnedOfOnce() throws Program.Rejected {
    Workbench bench =
        of(
            "patch p = interval(1); let K(s) = total(exp(-abs(x - s))*u); species u { growth u*(1 - K(x)) }");
    bench.prepare(List.of());
    bench.prepare(List.of());
    bench.declare(text("param a = 1")).prepare(List.of());
    assertEquals(1, warnings.size());
  }
}
