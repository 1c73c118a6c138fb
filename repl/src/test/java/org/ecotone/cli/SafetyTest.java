package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stranger's model writes only where it may, and is refused past the stated limits. */
class SafetyTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../escape.csv",
        "sub/../../escape.csv",
        "ABSOLUTE/escape.csv",
        "link/escape.csv",
        "linked.csv",
        "..\\escape.csv",
        "C:escape.csv",
        "script.sh",
        "model.eco",
        "data.csv",
        "./data.csv"
      })
  void nothingIsWrittenOutsideOrOverAnInput(String target) throws IOException {
    Path out = Files.createDirectory(folder.resolve("out"));
    Path other = Files.writeString(folder.resolve("other.csv"), "kept");
    Files.createSymbolicLink(out.resolve("link"), folder);
    Files.createSymbolicLink(out.resolve("linked.csv"), other);
    Files.writeString(out.resolve("data.csv"), "a\n1\n");
    assertEquals(
        2,
        Call.running(
                out,
                "table k for k in 1..2 to \""
                    + target.replace("ABSOLUTE", folder.toString())
                    + "\"\nshow csv(\"data.csv\").a")
            .exit());
    assertFalse(Files.exists(folder.resolve("escape.csv")));
    assertEquals(
        List.of("kept", "a\n1\n"),
        List.of(Files.readString(other), Files.readString(out.resolve("data.csv"))));
  }

  @Test
  void aWriteThatFailsLeavesTheOldFileWhole() throws IOException {
    Path file = Files.writeString(folder.resolve("a.svg"), "old");
    assertThrows(
        Refusal.class,
        () ->
            OutputFolder.write(
                file,
                out -> {
                  out.write(new byte[100_000]);
                  throw new IOException("No space left on device");
                }));
    assertEquals("old", Files.readString(file));
    assertArrayEquals(new String[] {"a.svg"}, folder.toFile().list());
  }

  static Stream<String> tooMuch() {
    String doubling =
        IntStream.range(0, 60)
            .mapToObj(i -> "let a" + (i + 1) + " = a" + i + "*sin(a" + i + ")\n")
            .collect(Collectors.joining());
    String nesting =
        IntStream.range(0, 60)
            .mapToObj(i -> "let f" + (i + 1) + "(a) = f" + i + "(a*sin(a))\n")
            .collect(Collectors.joining());
    return Stream.of(
        "#" + "x".repeat(2_100_000),
        "show " + "(".repeat(300) + "1" + ")".repeat(300),
        "show 1" + " + 1".repeat(3000),
        "show " + "-".repeat(50_000) + "1",
        "let a0 = 1\n" + doubling + "show a60",
        "let f0(a) = a\n" + nesting + "species u { growth f60(u) }; show u",
        "patch p[n in 1..1e6] = square(1); show area(p)",
        "table k for k in 1..1e9",
        "table j*k for k in 1..1e5, j in 1..1e5",
        "show sum(k for k in 1..1e7)",
        "patch p = box(9, 9, 9); species u { diffusion 1; growth u*(floor(99*x) + floor(99*y) + floor(99*z) - u); boundary absorbing }; show mean(u)");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("tooMuch")
  void pastALimitAModelIsRefused(String model) throws IOException {
    Call call = Call.running(folder, model, "--timeout", 60);
    assertEquals(2, call.exit());
    assertTrue(
        call.err().matches("(?s).*(limit of|more than|too long).*")
            && !call.err().contains("time limit"),
        call.err());
  }

  @Test
  void filesMayNotUseEachOtherWithoutEnd() throws IOException {
    for (int i = 0; i < 40; i++) {
      Files.writeString(folder.resolve(i + ".eco"), "use \"0.eco\"; use \"" + (i + 1) + ".eco\"");
    }
    assertTrue(Call.of("check", folder.resolve("0.eco")).err().contains("more than 32 deep"));
  }

  @Test
  void aTimeLimitStopsARun() throws IOException {
    Call call =
        Call.running(
            folder, "show sum(sum(j*k for j in 1..1e6) for k in 1..1e6)", "--timeout", 0.3);
    assertTrue(call.exit() == 2 && call.err().contains("time limit of 0.3 s"), call.toString());
  }
}
