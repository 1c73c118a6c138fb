package org.ecotone.language.model;

import static org.ecotone.language.model.Kind.ANY;
import static org.ecotone.language.model.Kind.LIST;
import static org.ecotone.language.model.Kind.NUMBER;
import static org.ecotone.language.model.Kind.SHAPE;
import static org.ecotone.language.model.Kind.TEXT;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The functions, shapes and readers that the interpreter provides. None solves anything. */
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
  MIN(Family.LISTS, Signature.Syntax.ANY_LOOPS, NUMBER, "a, …", ANY),
  MAX(Family.LISTS, Signature.Syntax.ANY_LOOPS, NUMBER, "a, …", ANY),
  LENGTH(Family.LISTS, NUMBER, "list", LIST),
  SUM(Family.LISTS, Signature.Syntax.ANY_LOOPS, NUMBER, "e for k in a..b", ANY),
  ITERATE(Family.LISTS, Signature.Syntax.VARIES_FIRST, ANY, "p, next, n", ANY, ANY, NUMBER),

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
  RASTER(Family.DATA, NUMBER, "\"file.asc\"", TEXT);

  /** Who evaluates a builtin. */
  public enum Family {
    MATH,
    LISTS,
    SHAPES,
    DATA
  }

  private static final Map<String, Builtin> BY_NAME = byName();

  private final Family family;

  @SuppressWarnings("ImmutableEnumChecker") // Its list is immutable.
  private final Signature signature;

  Builtin(Family family, Kind result, String formals, Kind... arguments) {
    this(family, Signature.Syntax.PLAIN, result, formals, arguments);
  }

  Builtin(Family family, Signature.Syntax syntax, Kind result, String formals, Kind... arguments) {
    this.family = family;
    this.signature =
        new Signature(name().toLowerCase(Locale.ROOT), formals, syntax, result, List.of(arguments));
  }

  private static Map<String, Builtin> byName() {
    Map<String, Builtin> all = new HashMap<>();
    for (Builtin builtin : values()) {
      all.put(builtin.toString(), builtin);
    }
    return Map.copyOf(all);
  }

  public static Optional<Builtin> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  static Set<String> names() {
    return BY_NAME.keySet();
  }

  public Family family() {
    return family;
  }

  Signature signature() {
    return signature;
  }

  @Override
  public String toString() {
    return signature.name();
  }
}
