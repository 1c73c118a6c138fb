package org.ecotone.problem.failure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.junit.jupiter.api.Test;

/** A method's failure stays data while it is placed and worded. */
class CauseTest {
  @Test
  void theRecordSurvivesAPlaceAndASweptValue() {
    Cause cause = new IntegrationFailure.TooManySteps(1000, 2.5);
    Span place = new Span(Source.of("m", "show u", null), 5, 6);
    Failure failure = cause.failure().when("L = 3").at(place);
    assertEquals(Optional.of(cause), failure.reason());
    assertEquals(Failure.Kind.LIMIT, failure.kind());
    assertEquals(Optional.of(place), failure.place());
    assertTrue(
        failure.sentence().matches("With L = 3: .*1000 steps by t = 2\\.5\\."), failure.sentence());
  }
}
