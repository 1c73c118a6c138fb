package org.ecotone.language.data;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/** The names of a file's columns. One matches as it is spelt, or else in any letter case. */
record Header(String file, List<String> names) {
  /** Without the column of row names, which has none. */
  List<String> named() {
    return names.stream().filter(name -> !name.isEmpty()).toList();
  }

  List<Integer> matching(String column) {
    String wanted = Value.Text.tidy(column);
    List<Integer> exact = where(name -> name.equals(wanted));
    if (!exact.isEmpty()) {
      return exact;
    }
    // NumPy and others write the header as a comment.
    return where(
        name ->
            name.equalsIgnoreCase(wanted)
                || (name.startsWith("#") && name.substring(1).strip().equalsIgnoreCase(wanted)));
  }

  private List<Integer> where(Predicate<String> test) {
    return IntStream.range(0, names.size())
        .filter(i -> test.test(Value.Text.tidy(names.get(i))))
        .boxed()
        .toList();
  }

  int indexOf(String column) {
    List<Integer> found = matching(column);
    if (found.size() != 1) {
      throw Failure.invalid(
          null,
          "`"
              + file
              + "` has "
              + (found.isEmpty() ? "no column `" : "several columns called `")
              + column
              + "`.",
          "Its columns are " + String.join(", ", named()) + ".");
    }
    return found.get(0);
  }
}
