package org.ecotone.language.eval;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What each operation on lists gave when it was last evaluated. A formula is evaluated anew at each
 * point of a loop or a search, where its columns are mostly the same as before.
 */
final class LastResults<T> {
  private record Entry<T>(List<Value> operands, T result) {}

  private final Map<Object, Entry<T>> entries = new HashMap<>();

  /** The result must depend on nothing but the operation and the operands, if those are plain. */
  T of(Object operation, List<Value> operands, Supplier<T> computation) {
    Entry<T> last = entries.get(operation);
    if (last != null && last.operands().equals(operands)) {
      return last.result();
    }
    T result = computation.get();
    if (operands.stream().allMatch(LastResults::isPlain)) {
      entries.put(operation, new Entry<>(operands, result));
    }
    return result;
  }

  /** A name or a formula means what its context makes of it. */
  private static boolean isPlain(Value value) {
    return value instanceof Value.Items list
        ? list.items().stream().allMatch(LastResults::isPlain)
        : !(value instanceof Value.Handle || value instanceof Value.Field);
  }
}
