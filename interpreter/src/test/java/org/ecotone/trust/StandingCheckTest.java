package org.ecotone.trust;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/**
 * Runs one seed of each kind. Any option of {@link StandingCheck} can be given as a property, as in
 * {@code -Dtrust.answers=3000 -Dtrust.seed=500000}.
 */
class StandingCheckTest {
  @Test
  void answersAgreeWithIndependentReferences() throws InterruptedException {
    Report report = StandingCheck.run(name -> System.getProperty("trust." + name), System.out);
    assertTrue(report.passes(), report::table);
  }
}
