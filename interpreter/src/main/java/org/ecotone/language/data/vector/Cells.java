package org.ecotone.language.data.vector;

import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ecotone.language.eval.Value;
import org.ecotone.syntax.Digits;

/** The values of attributes. */
final class Cells {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private Cells() {}

  static Optional<Value> number(double value) {
    return Double.isFinite(value) ? Optional.of(Value.Num.exact(value)) : Optional.empty();
  }

  static Optional<Value> truth(boolean value) {
    return number(value ? 1 : 0);
  }

  static Optional<Value> text(String value) {
    String tidy = tidy(value);
    return tidy.isEmpty() ? Optional.empty() : Optional.of(new Value.Text(tidy));
  }

  /** Without padding, and with accents composed, as they are in a model. */
  static String tidy(String text) {
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFC);
  }

  /** The number that a text spells, if any. */
  static Optional<Value> parse(String text) {
    return NUMBER.matcher(text).matches() ? number(Double.parseDouble(text)) : Optional.empty();
  }

  static String written(Value cell) {
    return cell instanceof Value.Num number
        ? Digits.full(number.value())
        : ((Value.Text) cell).value();
  }
}
