package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ecotone.api.Monitor;
import org.ecotone.output.Streams;
import org.ecotone.prompt.Prompt;
import org.ecotone.run.Options;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No answer about a table depends on what was asked before. */
class OrderTest {
  private static final String BOTH = "sum(d.a) = 5\nsum(d.b) = 50\n";
  private static final String ALONE = "sum(d.a) = 7\n";

  @TempDir Path folder;

  @BeforeEach
  void writeATableWithAGap() throws IOException {
    Files.writeString(folder.resolve("d.csv"), "a,b\n1,10\n2,NA\n4,40\n");
  }

  @Test
  void aGapCostsARowOnlyInTheCommandThatMeetsIt() throws IOException {
    for (String table :
        List.of("let d = csv(\"d.csv\")\n", "param d = csv(\"d.csv\")\nset d = csv(\"d.csv\")\n")) {
      Call call = Call.running(folder, table + "show sum(d.a), sum(d.b)\nshow sum(d.a)");
      assertEquals(BOTH + ALONE, call.succeeded());
      assertTrue(call.err().contains("left out: line 3"), call.err());
      assertEquals(
          ALONE + BOTH,
          Call.running(folder, table + "show sum(d.a)\nshow sum(d.a), sum(d.b)").succeeded());
    }
  }

  @Test
  void thePromptForgetsTheLastCommandsColumnsAndFolder() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.eco"),
            "let d = csv(\"d.csv\"); param s = sum(d.a)\nshow sum(csv(\"d.csv\").a)");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Prompt prompt = new Prompt(Streams.plain(out, err), Options.parse(List.of()), new Monitor());
    List.of(":load " + model, ":run", "show sum(d.b)", ":params").forEach(prompt::enter);
    assertTrue(out.toString().contains("\ns = 7\n"), out.toString());
    prompt.enter("show sum(csv(\"d.csv\").a)");
    assertTrue(err.toString().contains("Cannot read `d.csv`"), err.toString());
  }
}
