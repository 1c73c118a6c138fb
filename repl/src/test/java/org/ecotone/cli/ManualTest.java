package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ecotone.language.model.Library;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the manual's examples. A block marked eco continues the model, or starts a file if its first
 * line names one; a block marked text after it is its output.
 */
class ManualTest {
  private static final Pattern FILE_NAME = Pattern.compile("# (\\S+\\.eco)\n");
  private static final Pattern BLOCK =
      Pattern.compile("(?s)```eco\n(.*?)```(?:\\s*```text\n(.*?)```)?");

  @ParameterizedTest
  @ValueSource(strings = {"../docs/tutorial.md", "../README.md"})
  void everySnippetRunsAndPrintsWhatIsShown(String page, @TempDir Path folder) throws IOException {
    Matcher blocks = BLOCK.matcher(Files.readString(Path.of(page)));
    Path file = folder.resolve("model.eco");
    String printed = "";
    while (blocks.find()) {
      Matcher name = FILE_NAME.matcher(blocks.group(1));
      if (name.lookingAt()) {
        file = folder.resolve(name.group(1));
        printed = "";
      }
      Files.writeString(
          file, blocks.group(1), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      Call call = Call.of("run", file, "--out", folder);
      assertFalse(call.err().contains("warning"), call.err());
      String all = call.succeeded();
      assertEquals(
          Objects.requireNonNullElse(blocks.group(2), ""), all.substring(printed.length()));
      printed = all.replaceFirst("\\d+ passed, 0 failed\n$", "");
    }
    assertFalse(printed.isEmpty());
  }

  @Test
  void theLibraryPageListsEveryEntry() throws IOException {
    String page = Files.readString(Path.of("../docs/library.md"));
    Library.entries()
        .forEach(entry -> assertTrue(page.contains("`" + entry.name().id()), entry.name().id()));
  }
}
