package org.ecotone.language.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.ecotone.language.Texts;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Builtin;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files are parsed once for each version, and no answer depends on what is remembered. */
class DataFilesTest {
  private static final String GRID = "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 0.25\n7";

  private final Cache cache = new Cache();
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private DataFiles data(String model) {
    DataFiles data =
        new DataFiles(Texts.model(Texts.load(model, folder)), name -> Optional.empty());
    data.prepare(List.of());
    return data;
  }

  private Value read(Cache memory, DataFiles data, Builtin reader, String name) {
    Span call = new Span(Source.of("test", "", folder), 0, 0);
    return Request.run(
        memory,
        1,
        new Supervision(),
        () -> data.read(reader, List.of(new Value.Text(name)), call, warnings::add));
  }

  private Value.Table table(DataFiles data) {
    return (Value.Table) read(cache, data, Builtin.CSV, "d.csv");
  }

  private static List<Double> column(Value table, String name) {
    return ((Value.Table) table)
        .sheet().column(name, new BitSet()).cells().stream()
            .map(cell -> ((Value.Num) cell.orElseThrow()).value())
            .toList();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void writeSquare(double west) throws IOException {
    write(
        "o.geojson",
        "{\"type\": \"Polygon\", \"coordinates\": [[[W, -0.125], [E, -0.125], [E, 0.125], [W, 0.125]]]}"
            .replace("W", String.valueOf(west))
            .replace("E", String.valueOf(west + 0.25)));
  }

  @Test
  void modelsThatShareACacheShareAFileButNotItsGaps() throws IOException {
    write("d.csv", "a,b\n1,NA\n2,3\n");
    DataFiles one = data("let s = csv(\"d.csv\").a");
    DataFiles both = data("let d = csv(\"d.csv\"); let s = [d.a, d.b]");
    assertSame(table(one).sheet(), table(both).sheet());
    Expr target = new Expr.Name("d", table(one).call());
    assertEquals(Set.of("a"), one.alignedColumns(table(one), target));
    assertEquals(Set.of("a", "b"), both.alignedColumns(table(one), target));
    assertEquals(Set.of(folder.resolve("d.csv")), both.files());
  }

  @Test
  void aChangeIsNoticedBetweenCommandsEvenAtTheSameSize() throws IOException {
    Path file = write("d.csv", "a\n1\n");
    DataFiles data = data("");
    assertEquals(List.of(1.0), column(table(data), "a"));
    assertFalse(data.prepare(List.of()));
    FileTime before = Files.getLastModifiedTime(file);
    Files.setLastModifiedTime(
        write("d.csv", "a\n2\n"), FileTime.from(before.toInstant().plusSeconds(2)));
    assertEquals(List.of(1.0), column(table(data), "a"));
    assertTrue(data.prepare(List.of()));
    assertEquals(List.of(2.0), column(table(data), "a"));
  }

  @Test
  void aFileThatWasMissingIsNoticedWhenItAppears() throws IOException {
    DataFiles data = data("");
    assertThrows(Failure.class, () -> table(data));
    write("d.csv", "a\n1\n");
    assertTrue(data.prepare(List.of()));
    assertEquals(List.of(1.0), column(table(data), "a"));
  }

  @Test
  void aForgottenFileIsReadAgainButNeverAsAnotherVersion() throws IOException {
    write("d.csv", "a\n1\n");
    DataFiles data = data("");
    assertEquals(
        column(table(data), "a"), column(read(new Cache(), data, Builtin.CSV, "d.csv"), "a"));
    write("d.csv", "a\n1\n2\n");
    assertTrue(
        assertThrows(Failure.class, () -> read(new Cache(), data, Builtin.CSV, "d.csv"))
            .sentence()
            .contains("changed"));
  }

  @Test
  void aGridFollowsTheProjectionOfItsOwnModelsOutline() throws IOException {
    write("g.asc", GRID);
    DataFiles mapped = data("patch p = geojson(\"o.geojson\")");
    ToDoubleFunction<DataFiles> west =
        data ->
            ((Raster)
                    ((Term.Var) ((Value.Field) read(cache, data, Builtin.RASTER, "g.asc")).term())
                        .symbol())
                .bounds()
                .low()
                .get(0);
    double metresPerDegree = 6_378_137 * Math.PI / 180;
    writeSquare(0);
    assertEquals(-0.125 * metresPerDegree, west.applyAsDouble(mapped), 1e-6);
    assertEquals(0, west.applyAsDouble(data("")));
    writeSquare(0.125);
    assertTrue(mapped.prepare(List.of()));
    assertEquals(-0.25 * metresPerDegree, west.applyAsDouble(mapped), 1e-6);
  }

  @Test
  void aComputedNameIsOneOfTheStringsThatFit() {
    DataFiles data = data("param f = \"b.csv\", g = \"c.asc\"; let d = [csv(f), csv(\"a.csv\")]");
    assertEquals(List.of("a.csv", "b.csv"), List.copyOf(data.names().values()));
  }

  @Test
  void aSlowFileHoldsUpNoOtherThread() throws IOException {
    write("d.csv", "a\n1\n");
    CompletableFuture<Boolean> entered = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    DataFiles data =
        new DataFiles(
            Texts.model(Texts.load("", folder)),
            name -> {
              entered.complete(true);
              released.orTimeout(1, TimeUnit.MINUTES).join();
              return Optional.of("a\n5\n".getBytes(StandardCharsets.UTF_8));
            });
    CompletableFuture<Value> slow =
        CompletableFuture.supplyAsync(() -> read(cache, data, Builtin.CSV, "slow.csv"));
    entered.orTimeout(1, TimeUnit.MINUTES).join();
    assertEquals(List.of(1.0), column(table(data), "a"));
    released.complete(true);
    assertEquals(List.of(5.0), column(slow.join(), "a"));
  }
}
