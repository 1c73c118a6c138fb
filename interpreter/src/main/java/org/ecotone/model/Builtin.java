package org.ecotone.model;

import static org.ecotone.model.Kind.ANY;
import static org.ecotone.model.Kind.LIST;
import static org.ecotone.model.Kind.NUMBER;
import static org.ecotone.model.Kind.SHAPE;
import static org.ecotone.model.Kind.SPECIES;
import static org.ecotone.model.Kind.TEXT;
import static org.ecotone.model.Kind.TRUTH;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The functions, shapes and questions that the interpreter itself provides, with their signatures.
 */
public enum Builtin {
  ABS(Family.MATH, NUMBER, "a", NUMBER),
  SQRT(Family.MATH, NUMBER, "a", NUMBER),
  EXP(Family.MATH, NUMBER, "a", NUMBER),
  LOG(Family.MATH, NUMBER, "a", NUMBER),
  LOG10(Family.MATH, NUMBER, "a", NUMBER),
  SIN(Family.MATH, NUMBER, "a", NUMBER),
  COS(Family.MATH, NUMBER, "a", NUMBER),
  TAN(Family.MATH, NUMBER, "a", NUMBER),
  ASIN(Family.MATH, NUMBER, "a", NUMBER),
  ACOS(Family.MATH, NUMBER, "a", NUMBER),
  ATAN(Family.MATH, NUMBER, "a", NUMBER),
  SINH(Family.MATH, NUMBER, "a", NUMBER),
  COSH(Family.MATH, NUMBER, "a", NUMBER),
  TANH(Family.MATH, NUMBER, "a", NUMBER),
  FLOOR(Family.MATH, NUMBER, "a", NUMBER),
  CEIL(Family.MATH, NUMBER, "a", NUMBER),
  MIN(Family.LISTS, NUMBER, "a, …", ANY),
  MAX(Family.LISTS, NUMBER, "a, …", ANY),
  LENGTH(Family.LISTS, NUMBER, "list", LIST),
  SUM(Family.LISTS, NUMBER, "e for k in a..b", ANY),
  ITERATE(Family.LISTS, ANY, "p, next, n", ANY, ANY, NUMBER),

  MIXED(Family.SHAPES, SHAPE, "area", NUMBER),
  INTERVAL(Family.SHAPES, SHAPE, "a, [b]", NUMBER, NUMBER),
  SQUARE(Family.SHAPES, SHAPE, "side", NUMBER),
  RECTANGLE(Family.SHAPES, SHAPE, "width, height", NUMBER, NUMBER),
  BOX(Family.SHAPES, SHAPE, "a, b, c", NUMBER, NUMBER, NUMBER),
  DISK(Family.SHAPES, SHAPE, "radius", NUMBER),
  BALL(Family.SHAPES, SHAPE, "radius", NUMBER),
  POLYGON(Family.SHAPES, SHAPE, "(x, y), …", ANY),
  GEOJSON(Family.SHAPES, SHAPE, "\"file\", [\"feature\"]", TEXT, TEXT),
  SCALE(Family.SHAPES, SHAPE, "shape, k", SHAPE, NUMBER),
  SHIFT(Family.SHAPES, SHAPE, "shape, dx, [dy], [dz]", SHAPE, NUMBER, NUMBER, NUMBER),

  CSV(Family.DATA, Kind.TABLE, "\"file\"", TEXT),
  RASTER(Family.DATA, NUMBER, "\"file.asc\"", TEXT),

  MEAN(Family.AGGREGATES, NUMBER, "e", NUMBER),
  TOTAL(Family.AGGREGATES, NUMBER, "e", NUMBER),
  PEAK(Family.AGGREGATES, NUMBER, "e", NUMBER),
  LOWEST(Family.AGGREGATES, NUMBER, "e", NUMBER),

  ROOT(Family.SEARCHES, NUMBER, "e for p in a..b", NUMBER),
  ROOTS(Family.SEARCHES, LIST, "e for p in a..b", NUMBER),
  CRITICAL(Family.SEARCHES, NUMBER, "v, … for p in a..b", SPECIES),
  MINIMUM(Family.SEARCHES, NUMBER, "e for p in a..b", NUMBER),
  MAXIMUM(Family.SEARCHES, NUMBER, "e for p in a..b", NUMBER),
  ARGMIN(Family.SEARCHES, NUMBER, "e for p in a..b", NUMBER),
  ARGMAX(Family.SEARCHES, NUMBER, "e for p in a..b", NUMBER),
  FOLDS(Family.SEARCHES, LIST, "v for p in a..b", SPECIES),
  HOPFS(Family.SEARCHES, LIST, "v for p in a..b", SPECIES),
  BRANCH_POINTS(Family.SEARCHES, LIST, "v for p in a..b", SPECIES),

  AREA(Family.QUESTIONS, NUMBER, "patch", SHAPE),
  PERIMETER(Family.QUESTIONS, NUMBER, "patch", SHAPE),
  INVASION(Family.QUESTIONS, NUMBER, "v, …", SPECIES),
  SENSITIVITY(Family.QUESTIONS, NUMBER, "v, …", SPECIES),
  INTAKE(Family.QUESTIONS, NUMBER, "foragers", Kind.FORAGERS),
  FLYING(Family.QUESTIONS, NUMBER, "foragers", Kind.FORAGERS),
  DERIVATIVE(Family.QUESTIONS, NUMBER, "e, p", NUMBER, NUMBER),
  RESILIENCE(Family.QUESTIONS, NUMBER, ""),
  AVERAGE(Family.QUESTIONS, NUMBER, "e", NUMBER),
  PERIOD(Family.QUESTIONS, NUMBER, ""),
  PERSISTS(Family.QUESTIONS, TRUTH, "v", SPECIES),
  RICHNESS(Family.QUESTIONS, NUMBER, ""),
  PERMANENT(Family.QUESTIONS, TRUTH, "");

  /** Who evaluates a builtin. */
  public enum Family {
    MATH,
    LISTS,
    SHAPES,
    DATA,
    AGGREGATES,
    SEARCHES,
    QUESTIONS
  }

  private static final Map<String, Builtin> BY_NAME = new HashMap<>();

  static {
    for (Builtin builtin : values()) {
      BY_NAME.put(builtin.toString(), builtin);
    }
  }

  private final Family family;
  private final Kind result;
  private final String formals;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Kind> arguments;

  /**
   * In {@code formals}, square brackets mark an argument that may be left out, and … any number
   * more.
   */
  Builtin(Family family, Kind result, String formals, Kind... arguments) {
    this.family = family;
    this.result = result;
    this.formals = formals;
    this.arguments = List.of(arguments);
  }

  public static Optional<Builtin> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  public static Set<String> names() {
    return Collections.unmodifiableSet(BY_NAME.keySet());
  }

  public Family family() {
    return family;
  }

  Kind result() {
    return result;
  }

  Kind argument(int i) {
    return arguments.isEmpty() ? ANY : arguments.get(Math.min(i, arguments.size() - 1));
  }

  boolean takes(int count) {
    long optional = formals.chars().filter(c -> c == '[').count();
    return count >= arguments.size() - optional
        && (count <= arguments.size() || formals.contains("…"));
  }

  /** How a call is written. */
  public String usage() {
    return this + "(" + formals + ")";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
