package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lists by element, and the gaps of the tables that they come from. */
class ListsTest {
  private static final String TABLE =
      """
      k,a,b,site,day
      1,1,10,A,2020-01-01
      2,NA,20,B,2020-01-02
      3,3,,A,2020-01-03
      4,4,40,,2020-01-04
      5,5,50,5 µm,2020-01-05
      """;

  @TempDir Path folder;

  private Ecotone model(String more) throws IOException {
    Files.writeString(folder.resolve("d.csv"), TABLE);
    Files.writeString(folder.resolve("e.csv"), "k,a\n1,7\n2,8\n3,9\n4,NA\n5,11\n");
    return Ecotone.load(
        Files.writeString(
            folder.resolve("m.eco"), "let d = csv(\"d.csv\")\nlet e = csv(\"e.csv\")\n" + more));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-[1, 2]^2 + 1 | [0, -3]",
        "2^[1, 2]/[2, 8] | [1, 0.5]",
        "[[1, 2], [3, 4]]*[10, 100] | [[10, 20], [300, 400]]",
        "round([-2.5, -0.4, 0.49999999999999994, 0.5, 2.5]) | [-3, 0, 0, 1, 3]",
        "max([1, 5], 3) | [3, 5]",
        "[max([1, 5]), sum([]), mean([1, 2])] | [5, 0, 1.5]",
        "sum(j*[1, 2] for j in 1..3) | [6, 12]",
        "1 < [1, 2, 3] <= 2 | [false, true, false]",
        "[1, 4] < [2, 3] | [true, false]",
        "[[1, 2] == [1, 3], [1, 2] != [1, 3]] | [false, true]",
        "sum(if d.k > 3 then d.k else 0) | 9",
        "d.a/d.b | [0.1, 0.1, 0.1]",
        "sum(d.a[j]*d.b[j] for j in 1..length(d.a)) | 420",
        "[d.a, e.k] | [[1, 3, 4, 5], [1, 2, 3, 4, 5]]",
        "d.a + e.a | [8, 12, 16]",
        "d.a*[1, 0, 1, 0] | [1, 0, 4, 0]",
        "rows(d, d.a > 0).k | [1, 3, 4, 5]",
        "rows(d, not d.a > 3).k | [1, 3]",
        "rows(d, d.site != \"A\").k | [2, 5]",
        "rows(d, d.site == \"5 µm\").k | [5]",
        "rows(d, d.a > 4 or d.b < 30).k | [1, 2, 5]",
        "rows(d, d.a > 0 and d.b > 0).k | [1, 4, 5]",
        "rows(d, d.a > mean(d.a)).k | [4, 5]",
        "rows(d, [v > 1 for v in d.a]).k | [3, 4, 5]",
        "rows(d, [10*d.a[j] == d.b[j] for j in 1..length(d.a)]).k | [1, 4, 5]",
        "rows(d, d.day >= \"2020-01-04\").k | [4, 5]",
        "rows(d, d.k > 9).k | []",
        "rows(rows(d, d.k > 1), rows(d, d.k > 1).a < 5).k | [3, 4]",
        "[rows(d, d.site == \"A\").a, rows(d,d.site==\"A\").b] | [[1], [10]]",
        "[rows(d, d.site == \"A\").k, d.b] | [[1, 3], [10, 20, 40, 50]]",
        "[interpolate([2, 3], d.k, d.a), interpolate(3, d.k, d.b), length(d.k)] | [[2, 3], 30, 5]",
        "interpolate(1, [4, 2, 0], [0, 1, 5]) | 3",
        "[d.a[floor(t)], d.a[t]] with t = 3 | [3, 4]"
      })
  void anExpressionHasItsValue(String expression, String value) throws IOException {
    assertEquals(value, model("").evaluate(expression).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "let f(v) = 2*v + 1 | f(d.a) | [3, 7, 9, 11]",
        "let big(v) = v > 3 | rows(d, big(d.a)).k | [4, 5]",
        "let mask = d.k > 1; let m = mean(d.b) | rows(d, mask).k | [2, 3, 4, 5]",
        "let some = rows(d, d.a > 0) | length(d.k) | 5",
        "let dot(T) = sum(T.a[j]*T.k[j] for j in 1..length(T.a)) | [dot(d), dot(e)] | [51, 105]",
        "let at_site(s) = rows(d, d.site == s) | [at_site(\"A\").a, at_site(\"A\").b] | [[1], [10]]",
        "param T = csv(\"d.csv\") | [T.k, T.a] with T = e | [[1, 2, 3, 5], [7, 8, 9, 11]]",
        "let m = log(d.b - 30*(if d.k == 1 then 0 else 1)) | length(m + d.a) | 3",
        "let rows(v) = v + 1 | rows(1) | 2",
        "patch P = interval(2) | mean([x, 3*x]) with x = 1 | 2",
        "let v = [x, 3*x]; patch P = interval(2) | [total(mean(v) in P), (mean(v) with x = 1)] | [4, 2]"
      })
  void declarationsPassListsOn(String more, String expression, String value) throws IOException {
    assertEquals(value, model(more).evaluate(expression).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[1, 2] + [1, 2, 3] | A list of 2 cannot be paired with a list of 3",
        "sqrt(2 - d.k) | With row 3:",
        "mean([]) | An empty list has no mean",
        "d.site[2] + 1 | (row 1 of the data) has `A` in the column `site`",
        "d.site > 1 | has `A` in the column `site`",
        "d.site == d.k | has `A` in the column `site`",
        "rows(d, d.a == d.b).k | not a single value",
        "rows(d, [true]).k | has 1 rows, but the table has 5",
        "rows(d, d.k).k | Expected true or false",
        "interpolate(5.5, d.k, d.a) | runs from 1 to 5",
        "interpolate(1, [0, 2, 1], [0, 0, 0]) | row 3 has 1 after 2",
        "interpolate(1, [1], [0]) | two points or more",
        "d.a[floor(t)] with t = 2 | Row 2 of this column is a gap"
      })
  void aMistakeIsNamed(String expression, String cause) throws IOException {
    Ecotone model = model("");
    String message =
        assertThrows(EcotoneException.class, () -> model.evaluate(expression)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void anIndexOfFeaturesCountsTheirGaps() throws IOException {
    String feature =
        """
        {"type": "Feature", "properties": {"rate": %s, "seen": "1970-01-03"}, "geometry":
         {"type": "Polygon", "coordinates": [[[0, 0], [0.1, 0], [0, 0.1], [0, 0]]]}}""";
    Files.writeString(
        folder.resolve("p.geojson"),
        "{\"type\": \"FeatureCollection\", \"features\": [%s, %s]}"
            .formatted(feature.formatted("null"), feature.formatted("7")));
    Ecotone model =
        model(
            "let p = attributes(\"p.geojson\")\n"
                + "patch park[n in 1..length(p.rate)] = outline(\"p.geojson\", n)");
    assertEquals("[2, 7, 2]", model.evaluate("[length(p.rate), p.rate[2], p.seen[1]]").toString());
    assertThrows(EcotoneException.class, () -> model.evaluate("p.rate[1]"));
  }

  /** Nothing leaves the patch, so the mean grows at the table's rate whatever the grid holds. */
  @Test
  void aTableForcesAModelOnALargeGrid() throws IOException {
    String cells = ("1 2 ".repeat(60) + "\n" + "2 1 ".repeat(60) + "\n").repeat(60);
    Files.writeString(
        folder.resolve("g.asc"),
        "ncols 120\nnrows 120\nxllcorner 0\nyllcorner 0\ncellsize 1\n" + cells);
    Ecotone model =
        model(
            """
            patch P = square(120)
            species u {
              diffusion [50, 80][raster("g.asc")]
              growth u*(d.k[floor(t) + 1] - interpolate(t, d.k - 1, d.k))
              boundary reflecting
            }""");
    assertEquals(
        Math.exp(-1), model.withTolerance(1e-3).evaluate("mean(u) with t = 2").value(), 4e-4);
  }

  /** With a = k and b = 10 k where they are known, the best common slope is a weighted mean. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "param k = 0 | fit p to d.a, d.b by p*k, p*k with k = d.k",
        "param k = 0; let u = d.a; let v = d.b; let w = d.k | fit p to u, v by p*k, p*k with k = w",
        "param k = 0 | fit p to d.a, d.b by p*k, p*k with k = [1, 2, 3, 4, 5]",
        "param k = 0, u = [0] | set u = d.a; fit p to u, d.b by p*k, p*k with k = [j for j in d.k]"
      })
  void aGapDropsOneValueOfAFit(String declarations, String commands) throws IOException {
    Fit fit = fit("param p = 1\n" + declarations + "\n" + commands);
    assertEquals(8, fit.residuals().size());
    assertEquals((51 + 10 * 46) / 97.0, fit.estimates().get("p").value(), 1e-7);
  }

  private Fit fit(String text) throws IOException {
    return model(text).run().stream()
        .filter(Fit.class::isInstance)
        .map(Fit.class::cast)
        .findFirst()
        .orElseThrow();
  }
}
