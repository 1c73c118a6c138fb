package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The calls, their options, and what they print and write. */
class CommandLineTest {
  private static final String VOLE =
      "param L = 4; patch p = interval(L); species u { diffusion 1; growth u*(1 - u); boundary absorbing }\n";

  @TempDir Path folder;

  @Test
  void theReadmeCommandPrintsCroninsGap() {
    assertTrue(Call.of("run", "cronin2024/exclusion").succeeded().contains("[4.783949, 6.83667]"));
  }

  @Test
  void evalPrintsBareValuesUnderSettings() {
    List<String> lines =
        Call.of(
                "eval",
                "first",
                "--set",
                "L=2*3",
                "--tolerance=1e-10",
                "invasion(vole)",
                "-L",
                "[1 < 2, \"a\"]")
            .succeeded()
            .lines()
            .toList();
    assertEquals(2 - 0.5 * Math.PI * Math.PI / 36, Double.parseDouble(lines.get(0)), 2e-10);
    assertEquals(List.of("-6", "[true, \"a\"]"), lines.subList(1, 3));
  }

  @Test
  void showPrintsOnlyTrustedDigits() throws IOException {
    assertEquals(
        "note\ninvasion(u) = 0.3831497\ninvasion(u) with L = pi = 0\ninvasion(u) = 0.383\n",
        Call.running(
                folder,
                VOLE
                    + "show \"note\", invasion(u); show invasion(u) with L = pi; tolerance 0.01; show invasion(u)")
            .succeeded());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run",
        "runn first",
        "first.eco",
        "run nowhere.eco",
        "run first --tolerance 0",
        "run first --threads 0",
        "run first --jsn",
        "run first --set",
        "run first --set L",
        "run first --set Q=1",
        "run first --shard 3/2",
        "eval first",
        "models nothing",
        "merge nothing.csv"
      })
  void aWrongCallExitsWithTwo(String call) {
    Call result = Call.of((Object[]) call.split(" ", -1));
    assertEquals(2, result.exit());
    assertTrue(
        result.out().isEmpty() && !result.err().isEmpty() && !result.err().contains("Exception"),
        result.toString());
  }

  @Test
  void compileAndExplainShowTheEquations() {
    String json = Call.of("compile", "first").succeeded();
    assertTrue(
        Stream.of("unknowns", "equations", "boundaries", "couplings", "methods")
            .allMatch(key -> json.contains("\"" + key + "\"")),
        json);
    assertTrue(
        Call.of("explain", "first").succeeded().contains("∂vole/∂t = -∇·J + 2*vole*(1 - vole/10)"));
  }

  @Test
  void formattingIsInPlaceAndSettles() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.eco"),
            "param  a=1 ,b = 2 ** a# two\r\n\r\n\r\nspecies u{\r\ngrowth − u × ( 1-a )\r\n}");
    assertEquals(1, Call.of("fmt", "--check", file).exit());
    Call.of("fmt", file).succeeded();
    assertEquals(
        "param a = 1, b = 2^a  # two\n\nspecies u {\n  growth -u*(1 - a)\n}\n",
        Files.readString(file));
    Call.of("fmt", "--check", file).succeeded();
  }

  @Test
  void theThreadCountChangesNoDigit() throws IOException {
    String model =
        "param c = 1; patch p[n in 1..12] = interval(2 + n); species u { diffusion 1; growth u*(1 - u); boundary absorbing }; foragers f over p { total 9; immigration 1; emigration 1/mean(u); fast }; f eats u by linear(c)\n"
            + "show mean(u), sum(total(u) for c in 1..4); table mean(u[9]) for c in 0..1 points 5";
    assertEquals(
        Call.running(folder, model, "--json", "--threads", 1).succeeded(),
        Call.running(folder, model, "--json", "--threads", 3).succeeded());
  }

  @Test
  void textStaysTextInEveryFormat() throws IOException {
    String label = "\"=1+<script>&\\\",\"";
    Call.running(
            folder,
            "table k as "
                + label
                + ", \"@x\", -k for k in 1..2 to \"t.csv\"; plot k as "
                + label
                + ", 2*k for k in 1..2 to \"p.svg\"; show "
                + label)
        .succeeded();
    assertEquals(
        "k,\"'=1+<script>&\"\",\",\"\"\"@x\"\"\",'-k\n1,1,'@x,-1\n2,2,'@x,-2\n",
        Files.readString(folder.resolve("t.csv")));
    assertTrue(
        Files.readString(folder.resolve("p.svg"))
            .contains(">=1+&lt;script&gt;&amp;&quot;,</text>"));
    String page = Call.of("report", folder.resolve("model.eco")).succeeded();
    assertFalse(page.contains("<script"));
    assertTrue(
        Call.of("run", folder.resolve("model.eco"), "--json", "--out", folder)
            .succeeded()
            .contains("\"value\":\"=1+<script>&\\\",\""));
  }

  @Test
  void aReportStandsAlone() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.eco"), VOLE + "show mean(u); expect 1 == 2; plot u to \"u.svg\"");
    assertEquals(1, Call.of("report", model, "--out", folder).exit());
    String page = Files.readString(folder.resolve("m.html"));
    assertTrue(
        Stream.of(
                "<math",
                "<mfrac>",
                "estimated error",
                "<svg",
                "0 passed, 1 failed",
                "class=\"source\"")
            .allMatch(page::contains));
    assertFalse(
        page.replace("http://www.w3.org/", "").contains("://")
            || Files.exists(folder.resolve("u.svg")));
  }

  @Test
  void aTwoParameterHopfCurveIsTheBrusselators() throws IOException {
    Call.running(
            folder,
            "param a = 1, b = 1; species u { growth a - (b + 1)*u + u^2*v }; species v { growth b*u - u^2*v }\nbifurcation u for b in 0.5..6, a in 0.5..2 to \"hopf.csv\"")
        .succeeded();
    List<String[]> rows =
        Files.readAllLines(folder.resolve("hopf.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();
    assertTrue(rows.size() > 20);
    for (String[] row : rows) {
      double a = Double.parseDouble(row[3]);
      assertEquals(List.of("1", "Hopf"), List.of(row[0], row[1]));
      assertEquals(1 + a * a, Double.parseDouble(row[2]), 1e-6 * (1 + a * a));
    }
  }

  @Test
  void aDiagramMarksStabilityOnEachBranch() throws IOException {
    Call.running(
            folder,
            "param h = 0; species u { growth u*(1 - u)*(u - 0.2) - h*u }\nbifurcation u for h in 0..0.3 to \"b.csv\"; bifurcation u for h in 0..0.3 to \"b.svg\"")
        .succeeded();
    List<String[]> rows =
        Files.readAllLines(folder.resolve("b.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();
    assertTrue(rows.stream().anyMatch(row -> row[4].equals("fold") && row[1].equals("0.16")));
    rows.stream()
        .filter(row -> row[4].isEmpty() && Math.abs(Double.parseDouble(row[2]) - 0.6) > 0.01)
        .forEach(
            row ->
                assertEquals(
                    Double.parseDouble(row[2]) == 0 || Double.parseDouble(row[2]) > 0.6,
                    Boolean.parseBoolean(row[3])));
    assertTrue(Files.readString(folder.resolve("b.svg")).contains("stroke-dasharray"));
  }

  @Test
  void aFitEscapesExtinctionAndSaysWhatItCannotTell() throws IOException {
    String data = " to [1 - pi^2/k^2 for k in 4..7] by ";
    Call.running(
            folder,
            "param D = 30, L = 1; patch p = interval(L); species u { diffusion D; growth u*(1 - mean(u)); boundary absorbing }\nfit D"
                + data
                + "mean(u) with L = [4, 5, 6, 7] to \"f.png\"; expect D == 1")
        .succeeded();
    assertTrue(
        Call.running(
                folder,
                "param a = 1, b = 2, k = 0; fit a, b to [2, 4.1, 6] by a*b*k with k = [1, 2, 3]")
            .err()
            .contains("cannot tell `a` and `b` apart"));
    // The slope through the origin is 28.2/14, and its standard error is sqrt(RSS/2/14) with RSS =
    // 56.81 - 28.2^2/14.
    assertTrue(
        Call.running(folder, "param a = 1, k = 0; fit a to [2, 4.1, 6] by a*k with k = [1, 2, 3]")
            .succeeded()
            .startsWith("a = 2.014286\nstandard error of a = 0.01597\n"));
  }

  @Test
  void theCommunityIsSurveyed() {
    String survey = Call.of("run", Call.RESOURCES.resolve("survey.eco")).succeeded();
    assertTrue(
        survey.contains("{a}: stable steady state, with mean a 1\n  b invades, at rate 0.5\n")
            && survey.contains("\nPermanent: "),
        survey);
  }
}
