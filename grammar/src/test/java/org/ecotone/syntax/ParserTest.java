package org.ecotone.syntax;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Text to trees: precedence, statements, spans and recovery from errors. */
class ParserTest {
  private static Source source(String text) {
    return Source.of("m.eco", text, null);
  }

  private static Expr expr(String text) {
    Parser.Parsed parsed = Parser.question(source(text));
    assertEquals(List.of(), parsed.errors());
    return ((Command.Show) parsed.statements().get(0)).items().get(0);
  }

  /** Every operation in prefix form, in brackets. */
  private static String tree(Expr expr) {
    if (expr.children().isEmpty()) {
      return expr.span().text();
    }
    String head =
        expr instanceof Expr.Binary binary
            ? binary.operator().symbol()
            : expr.getClass().getSimpleName();
    return expr.children().stream()
        .map(ParserTest::tree)
        .collect(Collectors.joining(" ", "(" + head + " ", ")"));
  }

  private static List<String> kinds(Parser.Parsed parsed) {
    return parsed.statements().stream()
        .map(statement -> statement.getClass().getSimpleName())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a + b*c | (+ a (* b c))",
        "a - b - c | (- (- a b) c)",
        "a/b*c | (* (/ a b) c)",
        "a^b^c | (^ a (^ b c))",
        "-a^b | (Negative (^ a b))",
        "a^-b | (^ a (Negative b))",
        "(a + b)*c | (* (+ a b) c)",
        "a or b and c | (or a (and b c))",
        "not a < b and c | (and (Not (Comparison a b)) c)",
        "a < b + c <= d | (Comparison a (+ b c) d)",
        "a*if b then c else d + e | (* a (Conditional b c (+ d e)))",
        "a[b].c^d | (^ (Column (Index a b)) d)",
        "a × b − c**d | (- (* a b) (^ c d))",
        "f(a in b for k in c..d with p = q) | (Call (Inside a b) c d q)"
      })
  void operatorsBindAsInMathematics(String text, String expected) {
    assertEquals(expected, tree(expr(text)));
  }

  @ParameterizedTest
  @CsvSource({"2., 2", ".5, 0.5", "1e−3, 0.001", "2.E2, 200"})
  void numbersTakeEveryUsualForm(String text, double value) {
    assertEquals(value, ((Expr.Numeral) expr(text)).value());
  }

  @Test
  void namesThatLookAlikeAreOne() {
    assertEquals("\u00e9\u03bc", ((Expr.Name) expr("e\u0301\u00b5")).id());
  }

  @Test
  void eachStatementHasItsOwnKind() {
    Parser.Parsed parsed =
        Parser.file(
            source(
"""
param a = 1, b = 2; let c = a; let f(s) = s; use "o.eco"
patch p[k in 1..2] = mixed(1); zone q in p = x < 1; season 1
species u in p { growth 1 }; foragers w over p { fast }; w eats u by linear(1)
show a; set a = 2; tolerance 1e-3; expect a == 2; table a for b in 1..2; community
"""));
    assertEquals(List.of(), parsed.errors());
    assertEquals(
        "Param Param Let Callable Use Patch Zone Season Species Foragers Eats Show Assign Tolerance Expect Sweep Community",
        String.join(" ", kinds(parsed)));
  }

  @Test
  void aLineKeepsItsClauses() {
    Declaration.Species u =
        (Declaration.Species)
            Parser.file(
                    source(
                        "species u { diffusion D as ecological; taxis 2 toward v; boundary robin(1) at left, top where y > 0 }"))
                .statements()
                .get(0);
    assertEquals(
        "ecological", requireNonNull(u.line(SpeciesLine.DIFFUSION).orElseThrow().law()).id());
    assertEquals(
        "v", requireNonNull(u.line(SpeciesLine.TAXIS).orElseThrow().toward()).span().text());
    Line edge = u.line(SpeciesLine.BOUNDARY).orElseThrow();
    assertEquals(List.of("left", "top"), edge.sides().stream().map(Expr.Name::id).toList());
    assertEquals("y > 0", requireNonNull(edge.where()).span().text());
  }

  @Test
  void aLineGoesOnAfterAnOperatorOrInsideABracket() {
    for (String start : List.of("show 1 +", "show f(1", "show 1,")) {
      assertTrue(Parser.isUnfinished(start), start);
    }
    assertFalse(Parser.isUnfinished("show 1"));
    assertEquals(List.of("Show"), kinds(Parser.file(source("show (1\n+ 2) +\n3\nwith a = 1"))));
  }

  @Test
  void onlyThePromptTakesABareExpression() {
    assertEquals(1, Parser.file(source("a + 1")).errors().size());
    for (String text : List.of("a + 1", "season", "table*2")) {
      assertTrue(((Command.Show) Parser.prompt(source(text)).statements().get(0)).bare(), text);
    }
    assertEquals(List.of("Season"), kinds(Parser.prompt(source("season 2"))));
  }

  @Test
  void spansCountCharsAndColumnsCountCharacters() {
    Command.Show show =
        (Command.Show) Parser.file(source("# note\r\nshow \"😀\", bc + 1")).statements().get(0);
    Span span = show.items().get(1).span();
    assertEquals("bc + 1", span.text());
    assertEquals("m.eco:2:11", span.place());
  }

  @Test
  void anErrorHidesNeitherTheNextStatementNorItsOwnName() {
    Parser.Parsed parsed = Parser.file(source("let a = (1 +\nparam b = 2\nshow 2 b"));
    assertEquals(List.of("Unreadable", "Param"), kinds(parsed));
    assertEquals(
        List.of(1, 3), parsed.errors().stream().map(error -> error.span().line()).toList());
  }

  @Test
  void aBlockLosesOnlyTheLineAtFault() {
    Parser.Parsed parsed = Parser.file(source("species u { diffusion = 1; growth u }"));
    Declaration.Species u = (Declaration.Species) parsed.statements().get(0);
    assertTrue(u.damaged());
    assertEquals(List.of("growth u"), u.lines().stream().map(line -> line.span().text()).toList());
    assertEquals(1, parsed.errors().size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "show 2 a | a | no implied product",
        "param a = 0,5 | , | decimal point",
        "show a & b | & | no meaning",
        "show (1] | ] | does not match",
        "growth 1 | growth | inside a block",
        "emigration 1 | emigration | inside a block",
        "show 1e999 | 1e999 | too large",
        "show if a thne b else c | thne | cannot follow",
        "param a = 1 b = 2 | b | comma is missing"
      })
  void aSlipIsNamedWhereItStands(String text, String marked, String words) {
    Diagnostic error = Parser.file(source(text)).errors().get(0);
    assertEquals(marked, error.span().text());
    assertTrue(error.message().contains(words), error.message());
  }

  @Test
  void deepNestingIsRefused() {
    String text = "show " + "(".repeat(300) + "1" + ")".repeat(300);
    assertTrue(Parser.file(source(text)).errors().get(0).message().contains("nested"));
  }
}
