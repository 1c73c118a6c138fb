package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.command.Program;
import org.ecotone.models.BundledModels;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Each bundled model is sound and introduces itself. They are run, with their figures, by the
 * command line's tests.
 */
class BundledTest {
  @TestFactory
  Stream<DynamicTest> eachLoadsAndHasACatalogueLine() {
    assertTrue(BundledModels.names().contains("first"));
    return BundledModels.names().stream()
        .map(
            name ->
                DynamicTest.dynamicTest(
                    name,
                    () -> {
                      Source source = bundled(name + ".eco").orElseThrow();
                      assertTrue(
                          source.text().lines().findFirst().orElseThrow().matches("# .{10,100}"));
                      assertFalse(
                          Program.load(source, null, BundledTest::bundled)
                              .model()
                              .declarations()
                              .isEmpty());
                    }));
  }

  private static Optional<Source> bundled(String name) {
    return BundledModels.text(name).map(text -> Source.bundled(name, text));
  }
}
