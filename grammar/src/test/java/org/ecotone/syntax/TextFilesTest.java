package org.ecotone.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, and the files that are refused. */
class TextFilesTest {
  private static String refusal(Path file) {
    return String.valueOf(
        assertThrows(TextFiles.UnreadableException.class, () -> TextFiles.read(file, 1))
            .getMessage());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16BE", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void theEncodingIsFound(String charset, @TempDir Path folder)
      throws IOException, TextFiles.UnreadableException {
    Path file = Files.write(folder.resolve("a"), "café €".getBytes(Charset.forName(charset)));
    assertEquals("café €", TextFiles.read(file, 1));
  }

  @Test
  void aModelLosesItsMarkAndKeepsItsFolder(@TempDir Path folder)
      throws IOException, TextFiles.UnreadableException {
    Source model = TextFiles.model(Files.writeString(folder.resolve("m.eco"), "\uFEFFa\r\nb\rc"));
    assertEquals("a\nb\nc", model.text());
    assertEquals(folder.resolve("d.csv"), model.resolve("d.csv"));
  }

  @Test
  void eachRefusalGivesItsReason(@TempDir Path folder) throws IOException {
    assertEquals("it is a folder", refusal(folder));
    assertEquals("there is no such file", refusal(folder.resolve("none")));
    assertEquals(
        "it is not a text file",
        refusal(Files.write(folder.resolve("binary"), new byte[] {1, 2, 0, 3})));
    assertEquals(
        "it is larger than the limit of 1 MB",
        refusal(Files.write(folder.resolve("large"), new byte[1_000_001])));
  }
}
