package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A command that gives nothing but errors leaves an earlier file whole. */
class KeptFilesTest {
  private static final String MODEL =
      "param L = 4; patch p = interval(L); species u { diffusion 1; growth u*(1 - u); boundary absorbing }\n";
  private static final String MISTAKE = MODEL + "table u for L in 4..5 to \"f.csv\"";

  @TempDir Path folder;

  private Path good(String name) throws IOException {
    return Files.writeString(folder.resolve(name), "good");
  }

  @Test
  void aTableOfFailuresStaysInItsJournal() throws IOException {
    Path file = good("f.csv");
    Call call = Call.running(folder, MISTAKE);
    assertEquals(2, call.exit());
    assertTrue(call.err().contains("is kept") && !call.err().contains("Wrote"), call.err());
    assertTrue(Files.readString(folder.resolve("f.csv.part")).contains("varies from place"));
    assertEquals(3, Call.running(folder, "table k/0 for k in 1..2 to \"f.csv\"").exit());
    assertEquals("good", Files.readString(file));
  }

  @Test
  void shardsOfFailuresReplaceNothing() throws IOException {
    Path file = good("f.csv");
    Call.running(folder, MISTAKE, "--shard", "1/2");
    Call.running(folder, MISTAKE, "--shard", "2/2");
    assertEquals(3, Call.of("merge", "f.csv", "--out", folder).exit());
    assertEquals("good", Files.readString(file));
  }

  @Test
  void oneGoodRowIsEnoughToWrite() throws IOException {
    Path file = good("f.csv");
    assertEquals(3, Call.running(folder, "table 1/k for k in 0..1 to \"f.csv\"").exit());
    assertTrue(Files.readString(file).endsWith("\n1,1,\n"));
  }

  @Test
  void aSpoiltReportReplacesNothing() throws IOException {
    Path page = good("m.html");
    Path model = Files.writeString(folder.resolve("m.eco"), MODEL + "show u");
    Call call = Call.of("report", model, "--out", folder);
    assertEquals(2, call.exit());
    assertTrue(call.err().contains("varies from place"), call.err());
    assertEquals("good", Files.readString(page));
  }
}
