package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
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
  void theGuideToMapsRunsOnTheFilesThatItCopies(@TempDir Path folder) throws IOException {
    Call.of("copy", "landscapes/restoration", "--out", folder).succeeded();
    everySnippetRunsAndPrintsWhatIsShown("../docs/maps.md", folder);
  }

  @Test
  void theJavaExamplesCompileAndRun(@TempDir Path folder)
      throws IOException, ReflectiveOperationException {
    String body =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/java.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "import java.time.*; import org.ecotone.api.*; public class Example { public static double run() {"
                + body
                + " return size.value(); } }");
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
      assertEquals(
          Math.PI / 2, (Double) loader.loadClass("Example").getMethod("run").invoke(null), 1e-7);
    }
  }

  @Test
  void theLibraryPageListsEveryEntry() throws IOException {
    String page = Files.readString(Path.of("../docs/library.md"));
    Library.entries()
        .forEach(entry -> assertTrue(page.contains("`" + entry.name().id()), entry.name().id()));
  }
}
