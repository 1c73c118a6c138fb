package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.output.Streams;
import org.ecotone.syntax.DeepStack;

/** One call of the command line, in this process, with what it printed. */
public record Call(int exit, String out, String err) {
  public static final Path RESOURCES = Path.of("src/test/resources");

  public static Call of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    List<String> words = Arrays.stream(arguments).map(Object::toString).toList();
    int exit =
        DeepStack.call(() -> CommandLine.run(words, Streams.plain(out, err), Optional.empty()));
    return new Call(exit, out.toString(), err.toString());
  }

  /** Writes a model into a folder and runs it there. */
  public static Call running(Path folder, String model, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("model.eco"), model);
    return of(
        Stream.concat(Stream.of("run", file, "--out", folder), Arrays.stream(options)).toArray());
  }

  /** The output, once the call is known to have succeeded. */
  public String succeeded() {
    assertEquals(0, exit, out + err);
    return out;
  }

  public static List<Path> models(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".eco")).sorted().toList();
    }
  }
}
