package org.ecotone.language.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The readers of tables and grids, without files. */
class FormatsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "1,234.5 | . | 1234.5",
        "1.234,5 | , | 1234.5",
        "1'234 | . | 1234",
        "-,5e1 | , | -5"
      })
  void aNumberIsReadWithItsMark(String cell, char mark, double value) {
    assertEquals(OptionalDouble.of(value), CsvNumbers.read(cell, mark));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,5", "12,34.5", "1e999", "1d", ""})
  void anythingElseIsNoNumber(String cell) {
    assertEquals(OptionalDouble.empty(), CsvNumbers.read(cell, '.'));
  }

  @Test
  void theHeaderStandsBetweenTheTitleAndTheNumbers() {
    CsvTable table = CsvLayout.parse("d", "A survey\n# note\nsite;n\nA;1,5\nB;NA\n");
    assertEquals(List.of("site", "n"), table.header());
    assertEquals(List.of(5L), table.gaps("N").stream().mapToObj(table::position).toList());
    assertEquals(
        List.of(Optional.of(Value.Num.exact(1.5)), Optional.empty()),
        table.column("n", new BitSet()).cells());
    assertThrows(Failure.class, () -> CsvLayout.parse("d", "1,2\n3,4\n"));
  }
}
