package org.ecotone.language.eval;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.ecotone.language.eval.Value.Field;
import org.ecotone.language.eval.Value.Handle;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.problem.Site;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Span;

/** Converts values to what an operation needs, or says why it cannot. */
public final class Operands {
  private final Habitat habitat;
  private final Questions questions;
  private final Rounding rounding;

  Operands(Habitat habitat, Questions questions, Rounding rounding) {
    this.habitat = habitat;
    this.questions = questions;
    this.rounding = rounding;
  }

  public static <T extends Value> T as(Class<T> type, Kind kind, Value value, Span span) {
    if (type.isInstance(value)
        && (!(value instanceof Handle)
            || value.kind() == kind
            || (kind == Kind.SPECIES && value.kind() == Kind.FORAGERS))) {
      return type.cast(value);
    }
    throw mismatch(kind, value, span);
  }

  static Failure mismatch(Kind wanted, Value found, Span span) {
    Failure inCell = found instanceof Value.Text text ? text.asNumber() : null;
    if (wanted == Kind.NUMBER && inCell != null) {
      return inCell.at(span);
    }
    return Failure.invalid(span, "Expected " + wanted + " here, not " + found.kind() + ".", "");
  }

  /** A column that a stray cell has made text is not merely unequal to a list of numbers. */
  public static void requireComparable(Value one, Value other) {
    Value text = one instanceof Num ? other : other instanceof Num ? one : null;
    Failure inCell = text instanceof Value.Text cell ? cell.asNumber() : null;
    if (inCell != null) {
      throw inCell;
    }
  }

  public double plain(Num number) {
    return rounding.plain(number);
  }

  /**
   * Reads a name in the context at hand: a population becomes its density, and a zone its
   * condition.
   */
  Value read(Value value, Context context) {
    if (!(value instanceof Handle handle) || handle.declaration() instanceof Declaration.Patch) {
      return value;
    }
    Site home = context.home();
    boolean atHand =
        home != null
            && handle.member() == Site.ALONE
            && home.patch().equals(habitat.patchOf(handle));
    Density density =
        new Density(
            handle.declaration(),
            home != null && atHand ? home.member() : handle.member(),
            context.withLocals(Map.of()));
    return new Field(density.term(), handle.declaration() instanceof Declaration.Zone);
  }

  /** A value that is leaving the context in which its names must be read. */
  public Value captured(Value value, Context context) {
    return map(
        value,
        item -> {
          Value read = read(item, context);
          return read instanceof Field field ? withAxesBound(field, context) : read;
        });
  }

  private static Value map(Value value, UnaryOperator<Value> change) {
    if (value instanceof Value.Items list) {
      return list.map(item -> map(item, change));
    }
    return value instanceof Value.Point point
        ? new Value.Point(point.items().stream().map(change).toList())
        : change.apply(value);
  }

  /** Binds those of a formula's coordinates that are free and that the context binds. */
  Field withAxesBound(Field field, Context context) {
    if (context.axes().isEmpty()) {
      return field;
    }
    return new Field(
        field
            .term()
            .substitute(
                symbol -> {
                  if (symbol instanceof Density density) {
                    Map<Axis, Double> axes = new EnumMap<>(Axis.class);
                    axes.putAll(context.axes());
                    axes.putAll(density.context().axes());
                    return new Density(
                            density.declaration(),
                            density.member(),
                            density.context().withAxes(axes))
                        .term();
                  } else if (symbol instanceof PiecewiseConstant piecewise
                      && context.axes().containsKey(Axis.X)
                      && context.axes().containsKey(Axis.Y)) {
                    return Term.of(piecewise.at(pointOf(context)));
                  }
                  Double bound = symbol instanceof Axis axis ? context.axes().get(axis) : null;
                  return bound == null ? null : Term.of(bound);
                }),
        field.logical());
  }

  public static double[] pointOf(Context context) {
    return Axis.SPACE.stream()
        .mapToDouble(axis -> context.axes().getOrDefault(axis, 0.0))
        .toArray();
  }

  /** The value with every formula that has just one value replaced by it. */
  public Value resolved(Value value, Context context) {
    return map(
        captured(value, context),
        item -> item instanceof Field field && unbound(field).isEmpty() ? collapse(field) : item);
  }

  /** The same, where no formula may be left. */
  public Value constant(Value value, Context context, Span span) {
    return map(
        resolved(value, context),
        item -> {
          if (item instanceof Field field) {
            throw varying(unbound(field).orElseThrow(), span);
          }
          return item instanceof Handle handle
              ? new Value.Region(habitat.shape(handle, context, span))
              : item;
        });
  }

  /** The first symbol that keeps a formula from having one value. */
  private Optional<Symbol> unbound(Field field) {
    return field.term().symbols().stream()
        .filter(symbol -> !(symbol instanceof Density density) || !habitat.isPinned(density))
        .findFirst();
  }

  private Value collapse(Field field) {
    Num number = compute(field.term());
    return field.logical() ? new Value.Truth(number.value() != 0, number.error() == 0) : number;
  }

  private Num compute(Term term) {
    if (!(term instanceof Term.Node node)) {
      return term instanceof Term.Const c
          ? Num.exact(c.value())
          : questions.at((Density) ((Term.Var) term).symbol());
    }
    Num first = compute(node.arg(0));
    if (node.op() == Op.IF) {
      return compute(node.arg(first.value() != 0 ? 1 : 2));
    } else if (node.isTabulated()) {
      return Num.read(node.table(), first);
    } else if (first.error() == 0 && node.op() == (first.value() == 0 ? Op.AND : Op.OR)) {
      return first;
    }
    Num result =
        Num.apply(node.op(), first, node.args().size() > 1 ? compute(node.arg(1)) : Num.exact(0));
    if (Double.isNaN(result.value())) {
      throw Failure.noAnswer(
          null,
          "This has no value at these densities.",
          "Look for 0/0, or the root or logarithm of a negative number.");
    }
    return result;
  }

  private Failure varying(Symbol symbol, Span span) {
    if (symbol instanceof Density density && !density.isInEquation()) {
      String name = density.name();
      boolean family = habitat.isFamily(density);
      String point =
          Axis.SPACE.stream()
              .limit(habitat.sites(density).stream().mapToInt(Site::dimension).max().orElse(0))
              .map(axis -> axis + " = …")
              .collect(Collectors.joining(", "));
      return Failure.invalid(
          span,
          "`" + name + "` varies from place to place, but one value is needed here.",
          density.declaration() instanceof Declaration.Zone
              ? "Ask for `area(" + name + ")`."
              : "Ask for `mean("
                  + name
                  + ")` or `total("
                  + name
                  + ")`, or for "
                  + (point.isEmpty()
                      ? "a member: `" + name + "[1]`."
                      : "a point: `" + name + (family ? "[1]" : "") + " with " + point + "`."));
    }
    return symbol instanceof Axis
        ? Failure.invalid(
            span,
            "This depends on `" + symbol + "`, which has no value here.",
            "Give it one `with "
                + symbol
                + " = …`; or, for a parameter that varies, declare it with `let`.")
        : Failure.invalid(
            span,
            "This varies with place or density, but one value is needed here.",
            symbol instanceof PiecewiseConstant ? "Give a point `with x = …, y = …`." : "");
  }

  public Num number(Value value, Context context, Span span) {
    return value instanceof Num number
        ? number
        : as(
            Num.class,
            Kind.NUMBER,
            value.kind() == Kind.PATCH ? value : constant(value, context, span),
            span);
  }

  /** A number that may not follow time or place, even in an equation, where others may. */
  Num fixed(Value value, String role, Context context, Span span) {
    if (context.home() != null
        && value instanceof Field field
        && withAxesBound(field, context).term().mentions(Axis.class::isInstance)) {
      throw Failure.invalid(span, role + " cannot vary with time or place.", "");
    }
    return number(value, context, span);
  }

  public Value.Truth truth(Value value, Context context, Span span) {
    return as(Value.Truth.class, Kind.TRUTH, constant(value, context, span), span);
  }

  public Term term(Value value, Context context, Span span) {
    Value read = read(value, context);
    if (read instanceof Field field && !field.logical()) {
      return field.term();
    }
    return Term.of(plain(as(Num.class, Kind.NUMBER, read, span)));
  }

  /** A truth, a zone, a patch or a shape as a condition on place. */
  public Term condition(Value value, Context context, Span span) {
    Value read = read(value, context);
    if (read instanceof Field field && field.logical()) {
      return field.term();
    } else if (read instanceof Value.Region region) {
      return Cellwise.wrap(region.shape().contains());
    } else if (read instanceof Handle patch) {
      Site home = context.home();
      return home != null && home.patch().equals(patch.name())
          ? Term.ONE
          : Cellwise.wrap(habitat.shape(patch, context, span).contains());
    }
    return Term.of(as(Value.Truth.class, Kind.TRUTH, read, span).value() ? 1 : 0);
  }

  /** A density where the context fixes its place, as a number for a formula. */
  public double atPoint(Density density, Context context, Span span) {
    return plain(number(new Value.Field(density.term(), false), context, span));
  }
}
