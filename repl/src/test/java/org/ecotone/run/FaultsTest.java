package org.ecotone.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringWriter;
import java.util.List;
import org.ecotone.output.Streams;
import org.junit.jupiter.api.Test;

/** A fault of our own shows its stack trace only when that is asked for. */
class FaultsTest {
  private static String reported(boolean debug) {
    StringWriter err = new StringWriter();
    assertEquals(
        Exit.NO_ANSWER,
        new Faults(Streams.plain(new StringWriter(), err), debug)
            .reportOwn(new IllegalStateException(), ""));
    return err.toString();
  }

  @Test
  void theMessageNamesTheOptionThatPrintsTheTrace() {
    assertTrue(reported(false).contains("`--debug`"));
    assertFalse(reported(false).contains("FaultsTest"));
    assertTrue(reported(true).contains("at org.ecotone.run.FaultsTest"));
    assertTrue(Options.parse(List.of("--debug")).has("--debug"));
  }
}
