package org.ecotone.cli;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.nio.file.Files;
import java.io.IOException;
import java.util.List;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ecotone.output.Streams;
import java.io.StringWriter;
import static org.junit.jupiter.api.Assertions.assertEquals;
/** One call of the command line, in this process, with what it printed. */
public record Call(int exit, String out, String err) {
  public static final Path RESOURCES = Path.of("src/test/resources");

  public static Call of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    List<String> words = Arrays.stream(arguments).map(Object::toString).toList();
    AtomicInteger exit = new AtomicInteger(-1);
    Thread thread = new Thread(null, () -> exit.set(CommandLine.run(words, Streams.plain(out, err))), "call", 256L << 20);
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return new Call(exit.get(), out.toString(), err.toString());
  }

  /** Writes a model into a folder and runs it there. */
  public static Call running(Path folder, String model, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("model.eco"), model);
    return of(Stream.concat(Stream.of("run", file, "--out", folder), Arrays.stream(options)).toArray());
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
