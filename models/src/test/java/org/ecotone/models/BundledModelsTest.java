package org.ecotone.models;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.session.Program;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Each bundled model is sound and introduces itself. They are run, with their figures, by the
 * command line's tests.
 */
class BundledModelsTest {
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
                          Program.load(source, null, BundledModelsTest::bundled)
                              .model()
                              .declarations()
                              .isEmpty());
                    }));
  }

  private static Optional<Source> bundled(String name) {
    return BundledModels.text(name).map(text -> Source.bundled(name, text));
  }
}
