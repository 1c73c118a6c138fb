package org.ecotone.language.data.vector;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * The features that the arguments after a file's name ask for.
 *
 * @param rows their numbers from 0, which rise
 * @param name the name by which they were picked, if they were
 */
record Pick(List<Integer> rows, Optional<String> name) {
  /** The columns whose numbers may serve as names. */
  private static final List<String> NAMING = List.of("name", "id", GeoJson.FEATURE_ID);

  static Pick of(AttributeTable table, List<Value> arguments) {
    if (arguments.isEmpty()) {
      return new Pick(IntStream.range(0, table.rows()).boxed().toList(), Optional.empty());
    } else if (arguments.get(0) instanceof Value.Text text) {
      return arguments.size() == 1
          ? byName(table, Cells.tidy(text.value()))
          : byValue(table, table.indexOf(text.value()), arguments.get(1));
    } else if (arguments.size() == 1 && arguments.get(0) instanceof Value.Num number) {
      return byNumber(table, number.value());
    }
    throw Failure.invalid(
        null,
        "Features are picked by a name, by a number, or by a column's name and a value.",
        "For example: outline(\"" + table.name() + "\", \"kind\", \"wood\")");
  }

  private static Pick byNumber(AttributeTable table, double number) {
    if (number % 1 != 0 || number < 1 || number > table.rows()) {
      throw Failure.invalid(
          null,
          "There is no feature "
              + Digits.brief(number)
              + " in `"
              + table.name()
              + "`, which has "
              + table.rows()
              + ".",
          "Features are counted from 1. To pick by an attribute, give its column and the value.");
    }
    return new Pick(List.of((int) number - 1), Optional.empty());
  }

  /** The `name` column counts before the others, and an exact match before one in another case. */
  private static Pick byName(AttributeTable table, String wanted) {
    List<Integer> own = table.nameColumn().stream().boxed().toList();
    List<Integer> all = IntStream.range(0, table.header().size()).boxed().toList();
    for (Predicate<String> test :
        List.<Predicate<String>>of(wanted::equals, wanted::equalsIgnoreCase)) {
      for (List<Integer> columns : List.of(own, all)) {
        BitSet found = new BitSet();
        for (int column : columns) {
          boolean numbersToo = NAMING.contains(table.header().get(column).toLowerCase(Locale.ROOT));
          found.or(
              table.where(
                  column,
                  cell ->
                      (numbersToo || cell instanceof Value.Text)
                          && test.test(Cells.written(cell))));
        }
        if (!found.isEmpty()) {
          return new Pick(found.stream().boxed().toList(), Optional.of(wanted));
        }
      }
    }
    throw Failure.invalid(
        null, "`" + table.name() + "` has no feature `" + wanted + "`.", nameHint(table, wanted));
  }

  private static String nameHint(AttributeTable table, String wanted) {
    OptionalInt labels = table.labelColumn();
    if (labels.isEmpty()) {
      return "Its features have no names; leave the name out, or pick one by its number.";
    }
    return Names.hint(wanted, table.distinct(labels.getAsInt()), "Its features are ");
  }

  /** A code may be stored as a number or as a text, so either finds both. */
  private static Pick byValue(AttributeTable table, int column, Value given) {
    Value wanted =
        given instanceof Value.Truth truth ? Cells.truth(truth.value()).orElseThrow() : given;
    if (!(wanted instanceof Value.Text || wanted instanceof Value.Num)) {
      throw Failure.invalid(
          null,
          "The value that picks features is one text or one number.",
          "To pick several, join their outlines with `or`.");
    }
    String text = Cells.tidy(Cells.written(wanted));
    Optional<Value> number = Cells.parse(text);
    for (Predicate<Value> test :
        List.<Predicate<Value>>of(
            cell ->
                cell instanceof Value.Text own ? own.value().equals(text) : isSame(cell, number),
            cell -> cell instanceof Value.Text own && own.value().equalsIgnoreCase(text),
            cell ->
                wanted instanceof Value.Num
                    && cell instanceof Value.Text own
                    && isSame(wanted, Cells.parse(own.value())))) {
      BitSet found = table.where(column, test);
      if (!found.isEmpty()) {
        return new Pick(found.stream().boxed().toList(), Optional.empty());
      }
    }
    List<String> values = table.distinct(column);
    throw Failure.invalid(
        null,
        "`"
            + table.name()
            + "` has no feature whose `"
            + table.header().get(column)
            + "` is `"
            + text
            + "`.",
        values.isEmpty()
            ? "That column is empty."
            : number.isPresent()
                ? "Its values are " + Names.listed(values) + "."
                : Names.hint(text, values, "Its values are "));
  }

  private static boolean isSame(Value number, Optional<Value> other) {
    return other
        .filter(one -> ((Value.Num) one).value() == ((Value.Num) number).value())
        .isPresent();
  }
}
