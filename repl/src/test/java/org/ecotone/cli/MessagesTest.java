package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the messages for newcomers' mistakes to golden files. A model whose name starts with
 * "check-" is checked; the others are run. With -Dgolden=write the files are written afresh, to be
 * read before they are committed.
 */
class MessagesTest {
  private static final Path FOLDER = Call.RESOURCES.resolve("messages");

  @TestFactory
  Stream<DynamicTest> eachMistakeGetsItsMessage(@TempDir Path out) throws IOException {
    return Call.models(FOLDER).stream()
        .map(
            model ->
                DynamicTest.dynamicTest(
                    model.getFileName().toString(),
                    () -> {
                      Call call =
                          Call.of(
                              model.getFileName().toString().startsWith("check-") ? "check" : "run",
                              model,
                              "--out",
                              out,
                              "--timeout",
                              60);
                      String said =
                          (call.err() + call.out()).replace(FOLDER + "/", "")
                              + "exit "
                              + call.exit()
                              + "\n";
                      Path golden = Path.of(model.toString().replace(".eco", ".txt"));
                      if ("write".equals(System.getProperty("golden"))) {
                        Files.writeString(golden, said);
                      }
                      assertEquals(Files.readString(golden), said);
                      assertTrue(
                          said.matches("(?s)[\\w-]+\\.eco:\\d+:\\d+: .*"),
                          "a message starts with its place");
                    }));
  }
}
