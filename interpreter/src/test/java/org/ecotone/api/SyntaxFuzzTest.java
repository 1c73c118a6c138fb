package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.ecotone.command.Lint;
import org.ecotone.command.Program;
import org.ecotone.command.Session;
import org.ecotone.command.Validation;
import org.ecotone.query.Workspace;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Formatter;
import org.ecotone.syntax.Lexeme;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.Test;

/**
 * Damaged models get located errors and nothing worse; the formatter keeps the meaning of those
 * that still parse.
 */
class SyntaxFuzzTest {
  private static final String SAMPLE =
      """
      # A little of everything.
      param D = 1, sizes = [2, 3], lethal = true
      let f(a, b) = if a < b <= 3 and not lethal then -a^-2 else .5*b  # a choice
      patch p[n in 1..2] = rectangle(sizes[n], 1)
      zone core in p = shift(square(1), 0.5, 0) or x > 1.8
      response hunt(a) = a*prey/(1 + predator)
      boundary lossy(k) = outflow(k*density)
      season 2
      species u in p {
        diffusion f(1, D) as ecological; drift (1, 0)
        growth logistic(u, 1, mean(u in core) + 1)
        boundary lossy(2)
        boundary absorbing at left, top where y < 0.5
      }
      species v in core { mortality 1; initial x }
      foragers g over p { total 3; immigration area(p); emigration 1/mean(u); fast }
      v eats u by hunt(2) yield 0.5
      let some = sum(k for k in 1..2 step 0.5) + root(a - 1 for a in 0..3) + iterate(D, D/2, 2)
      show some, [f(k, 2) for k in 1..9 points 3 log]
        with D = 2 without v
      expect some == 5.75 within 1e-3
      table some as "s" for D in [1, 2] to "t.csv"
      """;

  /** The tree without its positions. */
  private static String meaning(Source source) {
    return Parser.file(source).statements().toString().replaceAll("span=Span\\[[^\\]]*\\]", "");
  }

  @Property(tries = 1500, seed = "7", shrinking = ShrinkingMode.OFF)
  void aDamagedModelIsCheckedOrRefused(@ForAll long seed) {
    for (SplittableRandom random : Mutations.rounds(seed)) {
      Source source = Source.of("m", Mutations.of(SAMPLE, random), null);
      try {
        check(source);
      } catch (RuntimeException e) {
        throw new AssertionError(source.text(), e);
      }
    }
  }

  private static void check(Source source) {
    Lexeme.of(source);
    if (Parser.file(source).errors().isEmpty()) {
      Source formatted = Source.of("m", Formatter.format(source), null);
      assertEquals(meaning(source), meaning(formatted), source.text());
      assertEquals(formatted.text(), Formatter.format(formatted));
      assertEquals(
          source.text().chars().filter(c -> c == '#').count(),
          formatted.text().chars().filter(c -> c == '#').count());
    }
    try {
      Program program = Program.load(source, null, name -> Optional.empty());
      Session session =
          new Session(new Workspace(program.model(), name -> Optional.empty()), warning -> {});
      List<Diagnostic> errors = Validation.errors(session);
      (errors.isEmpty() ? Lint.of(program, session) : errors).forEach(Diagnostic::render);
    } catch (Program.Rejected rejected) {
      rejected
          .errors()
          .forEach(
              error ->
                  assertTrue(error.render().matches("(?s)m:\\d+:\\d+: error: .*"), error.render()));
    }
  }

  @Test
  void aDotAfterANumberDoesNotJoinIt() {
    check(Source.of("m", "show [k for k in 1..9 points 3 .log]", null));
  }

  @Test
  void theSampleItselfIsSoundAndLaidOut() throws Program.Rejected {
    Source source = Source.of("m", SAMPLE, null);
    assertEquals(3, Program.load(source, null, name -> Optional.empty()).commands().size());
    assertEquals(SAMPLE, Formatter.format(source));
  }
}
