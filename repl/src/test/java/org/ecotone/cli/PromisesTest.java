package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.ecotone.api.Answer;
import org.ecotone.api.Ecotone;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Monitor;
import org.ecotone.output.Streams;
import org.ecotone.prompt.Prompt;
import org.ecotone.run.Options;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What users made with release 0.1, commit 1a2d1b3, still works. That release wrote every file in
 * the folder but the program, the data and {@code typed.txt}. One journal is cut short, as a kill
 * would leave it. They must never be edited.
 */
class PromisesTest {
  @TempDir Path folder;

  @BeforeEach
  void copyTheFixtures() throws IOException {
    try (Stream<Path> files = Files.list(Call.RESOURCES.resolve("release-0.1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
  }

  @Test
  void aKilledSweepResumes() throws IOException {
    Call call =
        Call.of(
            "run",
            folder.resolve("sweep.eco"),
            "--out",
            folder,
            "--resume",
            "--set",
            "D=0.25",
            "--shard",
            "1/2");
    call.succeeded();
    assertTrue(call.err().contains("after row 3 of 6"), call.err());
    Call.of("merge", "rates.csv", "--out", folder).succeeded();
    List<String> rows = Files.readAllLines(folder.resolve("rates.csv"));
    assertEquals(7, rows.size());
    for (int length = 1; length <= 6; length++) {
      double rate = 3 - 0.25 * Math.pow(Math.PI / length, 2);
      assertEquals(rate, Double.parseDouble(rows.get(length).split(",", -1)[1]), 1e-6 * rate);
    }
  }

  @Test
  void aSavedPromptOpensWholeAndIsSavedAlike() throws IOException {
    StringWriter out = new StringWriter();
    Prompt prompt =
        new Prompt(Streams.plain(out, new StringWriter()), Options.parse(List.of()), new Monitor());
    List.of(
            ":load " + folder.resolve("saved.eco"),
            "invasion(vole)",
            "twice(weight)",
            ":save " + folder.resolve("again.eco"))
        .forEach(prompt::enter);
    assertEquals(
        3 - Math.PI * Math.PI / 49,
        Double.parseDouble(out.toString().lines().findFirst().orElseThrow()),
        1e-8);
    assertTrue(out.toString().endsWith("\n6\n"), out.toString());
    assertEquals(
        Files.readString(folder.resolve("saved.eco")),
        Files.readString(folder.resolve("again.eco")));
  }

  @Test
  void aJavaProgramCompilesAndRuns() throws IOException, ReflectiveOperationException {
    Path source = Files.move(folder.resolve("Reserve.java.txt"), folder.resolve("Reserve.java"));
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                null,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString()));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      Object report =
          loader.loadClass("Reserve").getMethod("report", Path.class).invoke(null, folder);
      assertEquals(Files.readString(folder.resolve("Reserve.out")), report);
    }
  }

  /** A compiled program needs the very same signatures, which its source alone would not show. */
  @Test
  void everyReleasedMethodKeepsItsSignature() throws IOException {
    List<String> present =
        Stream.of(Ecotone.class, Answer.class, EcotoneException.class)
            .flatMap(type -> Arrays.stream(type.getMethods()))
            .map(Method::toGenericString)
            .toList();
    Files.readAllLines(folder.resolve("api.txt"))
        .forEach(released -> assertTrue(present.contains(released), released));
  }
}
