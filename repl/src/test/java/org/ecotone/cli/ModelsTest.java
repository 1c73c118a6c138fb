package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ecotone.models.BundledModels;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs every model that checks itself. */
class ModelsTest {
  private static DynamicTest running(Object model, Path out, boolean mustCheck) {
    return DynamicTest.dynamicTest(
        model.toString(),
        () -> {
          String printed = Call.of("run", model, "--out", out, "--timeout", 300).succeeded();
          assertTrue(
              !mustCheck || printed.matches("(?s)(.*\n)?[1-9]\\d* passed, 0 failed\n"), printed);
        });
  }

  @TestFactory
  Stream<DynamicTest> acceptanceFiles(@TempDir Path out) throws IOException {
    return Call.models(Call.RESOURCES.resolve("acceptance")).stream()
        .map(model -> running(model, out, true));
  }

  @TestFactory
  Stream<DynamicTest> casesWithClosedForms(@TempDir Path out) throws IOException {
    return Call.models(Call.RESOURCES.resolve("cases")).stream()
        .map(model -> running(model, out, true));
  }

  @TestFactory
  Stream<DynamicTest> bundledModels(@TempDir Path out) {
    return BundledModels.names().stream()
        .map(
            name ->
                running(name, out, BundledModels.text(name).orElseThrow().contains("\nexpect ")));
  }
}
