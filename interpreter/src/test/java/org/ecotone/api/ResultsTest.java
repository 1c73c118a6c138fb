package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Each command's typed result, against closed forms. */
class ResultsTest {
  private static final Ecotone ALLEE =
      Ecotone.parse("param h = 0.1; species u { growth u*(1 - u)*(u - 0.2) - h*u }");

  private static <T> T only(Class<T> type, List<Result> results) {
    List<T> found = results.stream().filter(type::isInstance).map(type::cast).toList();
    assertEquals(1, found.size(), results.toString());
    return found.get(0);
  }

  @Test
  void aTableKeepsTheSettingsOfItsTimeAndMarksItsFailures() {
    Table table =
        only(
            Table.class,
            Ecotone.parse("param a = 2; table a/k as \"share\" for k in [4, 0]; set a = 3").run());
    assertEquals(List.of("k", "share"), table.header());
    assertEquals(0.5, table.rows().get(0).cells().get(1).orElseThrow().value());
    assertFalse(table.rows().get(1).failure().orElseThrow().isBadInput());
  }

  @Test
  void aSessionStreamsTheRowsThatAreAskedFor() {
    Session session = ALLEE.session(warning -> {});
    List<Result> results = new ArrayList<>();
    session.run(session.commands("table k^2 for k in 1..1000000 step 1").get(0), results::add);
    List<Double> squares = new ArrayList<>();
    only(Table.class, results)
        .forEach(
            999_994,
            Long.MAX_VALUE,
            5,
            row -> squares.add(row.cells().get(1).orElseThrow().value()));
    assertEquals(List.of(999_995.0 * 999_995, 1e12), squares);
  }

  @Test
  void aDiagramHasItsFoldItsBranchesAndItsFigure() {
    Diagram diagram = only(Diagram.class, ALLEE.run("bifurcation u for h in 0..0.3"));
    assertEquals("fold at h", diagram.points().get(0).name());
    assertEquals(0.16, diagram.points().get(0).answer().value(), 1e-7);
    for (Table.Row row : diagram.table().rows()) {
      double h = row.cells().get(1).orElseThrow().value();
      double u = row.cells().get(2).orElseThrow().value();
      assertEquals(0, u * ((1 - u) * (u - 0.2) - h), 1e-3);
    }
    assertTrue(diagram.figure().svg("d").contains("fold"));
  }

  @Test
  void aFitOfALineIsTheLeastSquaresOneAndSetsItsParameter() {
    List<Result> results =
        Ecotone.parse("param b = 1, s = 0")
            .run("fit b to [1, 3, 4] by b*s with s = [1, 2, 3]; show b");
    Fit fit = only(Fit.class, results);
    assertEquals(19.0 / 14, fit.estimates().get("b").value(), 1e-7);
    assertEquals(3.0 / 14, fit.sumOfSquares().value(), 1e-6);
    assertEquals(Math.sqrt(3.0 / 28 / 14), fit.standardErrors().get("b").value(), 1e-5);
    assertEquals(3, fit.residuals().size());
    assertEquals(19.0 / 14, only(NamedAnswer.class, results).answer().value(), 1e-7);
    assertEquals(
        "PNG", new String(only(Figure.class, results).png(), 1, 3, StandardCharsets.US_ASCII));
  }

  @Test
  void aCommunityHasItsStatesAndItsVerdict() {
    Community community =
        only(
            Community.class,
            Ecotone.parse(
                    "species u { growth u*(1 - u - v/2) }; species v { growth v*(1 - v - u/4) }")
                .run("community"));
    assertEquals(Optional.of(true), community.isPermanent());
    assertEquals(
        List.of(List.of(), List.of("u"), List.of("v"), List.of("u", "v")),
        community.states().stream().map(Community.State::members).toList());
    assertEquals(0.75, community.states().get(1).invasionRates().get("v").value(), 1e-6);
    assertEquals(4.0 / 7, community.states().get(3).means().get("u").value(), 1e-6);
  }

  @Test
  void aDensityComesAsArraysWithItsErrors() {
    Ecotone heat =
        Ecotone.parse(
            "patch p = rectangle(1, 2); species u { diffusion 1; boundary absorbing; initial sin(pi*x)*sin(pi*y/2) }");
    double peak = Math.exp(-1.25 * Math.PI * Math.PI / 10);
    Density density =
        heat.density("u with t = 0.1", new double[] {0.5, 0.25, 3}, new double[] {1, 0.5, 1});
    assertArrayEquals(new double[] {peak, peak / 2, 0}, density.values(), 1e-6 * peak / 2);
    assertTrue(density.errors()[0] > 0 && density.errors()[0] <= 1e-6 * peak);
    assertThrows(
        IllegalArgumentException.class, () -> heat.density("u", new double[1], new double[2]));
  }

  @Test
  void aFailedExpectationIsAResultAndNoError() {
    Expectation expectation = only(Expectation.class, ALLEE.with("h", 0).run("expect u == 2"));
    assertFalse(expectation.passed());
    assertEquals(1, expectation.sides().get(0).value(), 1e-6);
  }

  @Test
  void diagnosticsAreLocatedData() {
    Diagnostic error =
        assertThrows(EcotoneException.class, () -> Ecotone.parse("param a = 1\nparam b = 2*c"))
            .diagnostics()
            .get(0);
    Place place = error.place().orElseThrow();
    assertEquals(List.of(2, 13, "c"), List.of(place.line(), place.column(), place.text()));
    assertEquals(
        List.of(Diagnostic.Severity.WARNING),
        Ecotone.parse("param idle = 1; species u { growth 1 - u }").check().stream()
            .map(Diagnostic::severity)
            .toList());
    assertTrue(
        assertThrows(EcotoneException.class, () -> ALLEE.run("param a = 1; show h")).isBadInput());
  }

  @Test
  void bundledModelsLoadByNameAndByUse() {
    String question = "critical(vole for L in 1..9)";
    assertEquals(
        Ecotone.bundled("first").evaluate(question).value(),
        Ecotone.parse("use \"first\"").evaluate(question).value());
    assertTrue(
        assertThrows(EcotoneException.class, () -> Ecotone.bundled("frist"))
            .getMessage()
            .contains("`first`"));
  }

  @Test
  void whatAListenerThrowsComesBackUnchanged() {
    Session session = ALLEE.session(warning -> {});
    RuntimeException own = new IllegalStateException("the caller's");
    Command command = session.commands("h").get(0);
    assertSame(
        own,
        assertThrows(
            RuntimeException.class,
            () ->
                session.run(
                    command,
                    result -> {
                      throw own;
                    })));
  }

  @Test
  void aFaultOfOurOwnKeepsItsStackTraceAndSaysHowToSeeIt() {
    RuntimeException fault = new ArrayIndexOutOfBoundsException();
    EcotoneException worded =
        assertThrows(
            EcotoneException.class,
            () ->
                Engine.fresh()
                    .run(
                        null,
                        () -> {
                          throw fault;
                        }));
    assertSame(fault, worded.getCause());
    assertTrue(worded.getMessage().contains("--debug") && !worded.isBadInput());
  }

  private static String method(String model, String stage) {
    Object methods = Ecotone.parse(model).session(warning -> {}).configuration().get("methods");
    return String.valueOf(((Map<?, ?>) methods).get(stage));
  }

  @Test
  void theConfigurationNamesTheMethodsOfThatModel() {
    String species = "; species u { diffusion 1; growth u*(1 - u); boundary absorbing }";
    assertTrue(method("patch p = disk(3)" + species, "space").contains("radius"));
    assertTrue(method("patch p = square(3)" + species, "space").contains("mirror"));
    assertTrue(
        method("patch p = polygon((0, 0), (9, 0), (0, 7))" + species, "space")
            .contains("triangles"));
    assertTrue(method("patch p = interval(9)" + species, "steady").startsWith("Newton"));
    assertTrue(
        method("species u { growth u*(1 - u)*(u - 0.2) }", "steady").startsWith("time steps"));
    assertTrue(
        method("season 1; species u { growth u*(sin(2*pi*t) + 1 - u) }", "eigenvalues")
            .startsWith("Floquet"));
  }
}
