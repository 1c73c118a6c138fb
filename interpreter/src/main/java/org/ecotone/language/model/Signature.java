package org.ecotone.language.model;

import java.util.List;

/**
 * How a built-in function or a question is called.
 *
 * @param formals square brackets mark an argument that may be left out, and … any number more
 * @param arguments their kinds; the last serves for any further ones
 */
public record Signature(
    String name, String formals, Syntax syntax, Kind result, List<Kind> arguments) {
  /** What a call may hold besides plain arguments. */
  public enum Syntax {
    PLAIN,
    /** Loops may spread the arguments, as in {@code sum(e for k in 1..3)}. */
    ANY_LOOPS,
    /** The argument is a formula of place, and may be limited with {@code in}. */
    OVER_PLACE,
    /** One loop gives the range to search. */
    OVER_RANGE,
    /** One loop gives a range or a list. */
    OVER_RANGE_OR_LIST,
    /** The first argument names a parameter that the call varies. */
    VARIES_FIRST,
    /** The second argument does. */
    VARIES_SECOND
  }

  public Signature(String name, String formals, Syntax syntax, Kind result, Kind... arguments) {
    this(name, formals, syntax, result, List.of(arguments));
  }

  public boolean searches() {
    return syntax == Syntax.OVER_RANGE || syntax == Syntax.OVER_RANGE_OR_LIST;
  }

  Kind argument(int i) {
    return arguments.isEmpty() ? Kind.ANY : arguments.get(Math.min(i, arguments.size() - 1));
  }

  boolean takes(int count) {
    long optional = formals.chars().filter(c -> c == '[').count();
    return count >= arguments.size() - optional
        && (count <= arguments.size() || formals.contains("…"));
  }

  /** How a call is written. */
  public String usage() {
    return name + "(" + formals + ")";
  }
}
