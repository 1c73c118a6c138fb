package org.ecotone.language.model;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Spelling;

/** What to suggest for a name that is not known, or a value of the wrong kind. */
final class Hints {
  /** A longer list of parameters would bury the hint. */
  private static final int PARAMETERS_LISTED = 15;

  private static final Map<String, String> VALUES =
      Map.of(
          "prey",
          "`prey` is known only in a response.",
          "predator",
          "`predator` is known only in a response.",
          "density",
          "`density` is known only in a boundary rule; elsewhere use the species' name.",
          "e",
          "For Euler's number write `exp(1)`; otherwise declare it with `param`.",
          "x",
          "No patch of this model has the coordinate x.",
          "y",
          "No patch of this model has the coordinate y.",
          "z",
          "No patch of this model has the coordinate z.",
          "time",
          "Time is `t`.");

  private static final Map<String, String> CALLS =
      Map.of(
          "ln",
          "log",
          "circle",
          "disk",
          "sphere",
          "ball",
          "cube",
          "box",
          "line",
          "interval",
          "avg",
          "mean",
          "integral",
          "total",
          "len",
          "length",
          "arctan",
          "atan");

  private Hints() {}

  static String forValue(String id, Model model, Scope scope) {
    if (model.builtin(id).isPresent()) {
      return "It is a function: write `" + model.builtin(id).orElseThrow().usage() + "`.";
    }
    for (Declaration.Patch patch : model.all(Declaration.Patch.class)) {
      Loop family = patch.family();
      if (family != null && family.variable().id().equals(id)) {
        return "The index of `"
            + patch.name().id()
            + "` is known only in what is declared on it. Pass it to a formula as an argument.";
      }
    }
    Set<String> names = new HashSet<>(model.valueNames());
    names.addAll(scope.names());
    names.addAll(List.of("pi", "true", "false"));
    Optional<String> split =
        IntStream.range(1, id.length())
            .filter(i -> names.contains(id.substring(0, i)) && names.contains(id.substring(i)))
            .mapToObj(i -> id.substring(0, i) + "*" + id.substring(i))
            .findFirst();
    if (split.isPresent()) {
      return "There is no implied product: write `" + split.get() + "`.";
    }
    String otherwise =
        model.callableNames(Role.FUNCTION).contains(id)
            ? "It is a function, and needs its arguments in brackets."
            : "Declare it, as in `param " + id + " = 1`.";
    return Spelling.hint(id, names, VALUES.getOrDefault(id, otherwise));
  }

  static String forCall(Expr.Name name, Model model, Scope scope) {
    if (model.callable(Role.RESPONSE, name).isPresent()) {
      return "It is a response: write `predator eats prey by " + name.id() + "(…)`.";
    } else if (model.callable(Role.BOUNDARY, name).isPresent()) {
      return "It is a boundary rule: write it after `boundary`.";
    }
    Set<String> names = model.callableNames(scope.feeding() ? Role.RESPONSE : Role.FUNCTION);
    String otherwise =
        scope.feeding()
            ? "The responses are " + String.join(", ", names) + "."
            : CALLS.containsKey(name.id()) ? "Did you mean `" + CALLS.get(name.id()) + "`?" : "";
    names.addAll(model.builtinNames());
    return CALLS.containsKey(name.id()) ? otherwise : Spelling.hint(name.id(), names, otherwise);
  }

  static String forProduct(Expr.Call call, Model model) {
    String id = call.callee().id();
    boolean place =
        call.arguments().size() == 1
            && call.arguments().get(0) instanceof Expr.Numeral
            && model.value(id) instanceof Declaration.Species;
    return "Write `"
        + id
        + "*"
        + call.span().excerpt().substring(call.callee().span().text().length()).strip()
        + "`."
        + (place
            ? " For the density at a point, write `"
                + id
                + " with x = "
                + call.arguments().get(0).span().text()
                + "`."
            : "");
  }

  static String forParameter(String id, Model model) {
    List<String> parameters =
        model.all(Declaration.Param.class).stream().map(param -> param.name().id()).toList();
    String otherwise =
        parameters.isEmpty() || parameters.size() > PARAMETERS_LISTED
            ? "Declare it with `param`, and use it in the model."
            : "The parameters are " + String.join(", ", parameters) + ".";
    return Spelling.hint(
        id,
        parameters,
        Axis.named(id).filter(Axis.SPACE::contains).isPresent()
            ? "No patch of this model has the coordinate " + id + "."
            : otherwise);
  }

  static String forMismatch(Kind wanted, Kind found, String text) {
    boolean number = wanted == Kind.NUMBER || wanted == Kind.NUMERIC;
    if (number && (found == Kind.TRUTH || found == Kind.LOGICAL || found == Kind.ZONE)) {
      return "Write `if " + text + " then 1 else 0`.";
    } else if (number && found == Kind.PATCH) {
      return "For its size, write `area(" + text + ")`.";
    } else if (wanted == Kind.NUMBER && found == Kind.LIST) {
      boolean compound = !text.startsWith("[") && text.matches(".*[-+*/^].*");
      return "Pick an element, as in `"
          + (compound ? "(" + text + ")" : text)
          + "[1]`, or loop over it.";
    } else if (wanted == Kind.TRUTH && found == Kind.LIST) {
      return "A comparison with a list has a truth for each element. Compare its `min` or its `max`.";
    } else if ((wanted == Kind.TRUTH || wanted == Kind.LOGICAL)
        && (found == Kind.NUMBER || found == Kind.NUMERIC)) {
      return "Compare it, as in `" + text + " > 0`.";
    }
    return wanted == Kind.SHAPE && (found == Kind.NUMBER || found == Kind.NUMERIC)
        ? "Name a shape, as in `interval(" + text + ")`."
        : "";
  }
}
