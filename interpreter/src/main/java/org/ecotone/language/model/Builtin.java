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
import java.util.OptionalInt;
import java.util.Set;
import org.ecotone.problem.symbolic.Op;
import org.jspecify.annotations.Nullable;

/** The functions, shapes and readers that the interpreter provides. None solves anything. */
public enum Builtin {
  ABS(Op.ABS),
  SQRT(Op.SQRT),
  EXP(Op.EXP),
  LOG(Op.LOG),
  LOG10(Op.LOG10),
  SIN(Op.SIN),
  COS(Op.COS),
  TAN(Op.TAN),
  ASIN(Op.ASIN),
  ACOS(Op.ACOS),
  ATAN(Op.ATAN),
  SINH(Op.SINH),
  COSH(Op.COSH),
  TANH(Op.TANH),
  FLOOR(Op.FLOOR),
  CEIL(Op.CEIL),
  ROUND(Op.ROUND),
  MIN(Family.LISTS, Signature.Syntax.ANY_LOOPS, Kind.NUMERIC, "a, …", ANY),
  MAX(Family.LISTS, Signature.Syntax.ANY_LOOPS, Kind.NUMERIC, "a, …", ANY),
  LENGTH(Family.LISTS, NUMBER, "list", LIST),
  SUM(Family.LISTS, Signature.Syntax.ANY_LOOPS, Kind.NUMERIC, "e for k in a..b", ANY),
  INTERPOLATE(Family.LISTS, Kind.NUMERIC, "e, xs, ys", Kind.NUMERIC, LIST, LIST),
  ROWS(Family.LISTS, Kind.TABLE, "table, condition", Kind.TABLE, ANY),
  ITERATE(Family.LISTS, Signature.Syntax.VARIES_FIRST, ANY, "p, next, n", ANY, ANY, NUMBER),

  MIXED(Family.SHAPES, SHAPE, "area", NUMBER),
  INTERVAL(Family.SHAPES, SHAPE, "a, [b]", NUMBER, NUMBER),
  SQUARE(Family.SHAPES, SHAPE, "side", NUMBER),
  RECTANGLE(Family.SHAPES, SHAPE, "width, height", NUMBER, NUMBER),
  BOX(Family.SHAPES, SHAPE, "a, b, c", NUMBER, NUMBER, NUMBER),
  DISK(Family.SHAPES, SHAPE, "radius", NUMBER),
  BALL(Family.SHAPES, SHAPE, "radius", NUMBER),
  POLYGON(Family.SHAPES, SHAPE, "(x, y), …", ANY),
  GEOJSON(Family.SHAPES, SHAPE, "\"file\", [which], [value]", TEXT, ANY, ANY),
  OUTLINE(Family.SHAPES, SHAPE, "\"file\", [which], [value]", TEXT, ANY, ANY),
  BUFFER(Family.SHAPES, SHAPE, "shape, distance", SHAPE, NUMBER),
  CELLS(Family.SHAPES, SHAPE, "grid or condition", ANY),
  SCALE(Family.SHAPES, SHAPE, "shape, k", SHAPE, NUMBER),
  SHIFT(Family.SHAPES, SHAPE, "shape, dx, [dy], [dz]", SHAPE, NUMBER, NUMBER, NUMBER),

  CSV(Family.DATA, Kind.TABLE, "\"file\"", TEXT),
  ATTRIBUTES(Family.DATA, Kind.TABLE, "\"file\"", TEXT),
  RASTER(Family.DATA, NUMBER, "\"file\", [band]", TEXT, NUMBER),
  FILL(Family.DATA, NUMBER, "grid, value", NUMBER, NUMBER),
  LOOKUP(Family.DATA, NUMBER, "grid, codes, values", NUMBER, LIST, LIST);

  /** Who evaluates a builtin. */
  public enum Family {
    MATH,
    LISTS,
    SHAPES,
    DATA
  }

  private static final Map<String, Builtin> BY_NAME = byName();

  private final Family family;
  private final @Nullable Op operation;

  @SuppressWarnings("ImmutableEnumChecker") // Its list is immutable.
  private final Signature signature;

  Builtin(Op operation) {
    this(Family.MATH, operation, Signature.Syntax.PLAIN, Kind.NUMERIC, "a", Kind.NUMERIC);
  }

  Builtin(Family family, Kind result, String formals, Kind... arguments) {
    this(family, Signature.Syntax.PLAIN, result, formals, arguments);
  }

  Builtin(Family family, Signature.Syntax syntax, Kind result, String formals, Kind... arguments) {
    this(family, null, syntax, result, formals, arguments);
  }

  Builtin(
      Family family,
      @Nullable Op operation,
      Signature.Syntax syntax,
      Kind result,
      String formals,
      Kind... arguments) {
    this.family = family;
    this.operation = operation;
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

  /** The operation of a formula that it stands for, if it is a function of one number. */
  public Optional<Op> operation() {
    return Optional.ofNullable(operation);
  }

  /** The dimension of the shape that it makes, if that does not depend on its arguments. */
  OptionalInt dimension() {
    return switch (this) {
      case MIXED -> OptionalInt.of(0);
      case INTERVAL -> OptionalInt.of(1);
      case SQUARE, RECTANGLE, DISK, POLYGON, GEOJSON, OUTLINE, CELLS -> OptionalInt.of(2);
      case BOX, BALL -> OptionalInt.of(3);
      case SCALE,
          SHIFT,
          BUFFER,
          CSV,
          ATTRIBUTES,
          RASTER,
          FILL,
          LOOKUP,
          MIN,
          MAX,
          LENGTH,
          SUM,
          ITERATE,
          ABS,
          SQRT,
          EXP,
          LOG,
          LOG10,
          SIN,
          COS,
          TAN,
          ASIN,
          ACOS,
          ATAN,
          SINH,
          COSH,
          TANH,
          FLOOR,
          CEIL,
          ROUND,
          INTERPOLATE,
          ROWS ->
          OptionalInt.empty();
    };
  }

  Signature signature() {
    return signature;
  }

  @Override
  public String toString() {
    return signature.name();
  }
}
