package org.ecotone.language.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Callable;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Finds coordinates that an integral captures. In {@code let K(s) = total(exp(-abs(x - s))*u)}, the
 * call {@code K(x)} means one place, but its {@code x} becomes the variable of integration. The
 * search follows evaluation, and keeps of each value only how it depends on place.
 */
public final class Captures {
  /** Far more than any model needs, unless its expansion explodes, which evaluation reports. */
  private static final int MAX_STEPS = 500_000;

  /** The questions that run over all places, besides those whose argument is a formula of place. */
  private static final Set<String> MEASURES = Set.of("area", "perimeter");

  /**
   * One way in which a value depends on place: through a coordinate, or with none through a
   * density.
   *
   * @param passed the argument that first carried it under another name
   * @param foreign whether it came from outside the innermost integral
   */
  private record Trace(@Nullable Axis axis, @Nullable Span passed, boolean foreign) {}

  /**
   * @param fixed the coordinates that have a value, and so are plain numbers
   * @param placed whether a free coordinate means something here, as in an equation or a profile
   */
  private record Setting(Map<String, Set<Trace>> locals, Set<Axis> fixed, boolean placed) {
    Setting with(Map<String, Set<Trace>> others) {
      return new Setting(others, fixed, placed);
    }
  }

  private final Model model;
  private final Set<Diagnostic> found = new LinkedHashSet<>();
  private int steps;

  private Captures(Model model) {
    this.model = model;
  }

  /** The warnings for a checked model and commands, with some coordinates already {@code set}. */
  public static List<Diagnostic> of(Model model, List<Command> commands, Set<Axis> set) {
    List<Statement> all =
        Stream.<Statement>concat(model.declarations().stream(), commands.stream()).toList();
    Captures captures = new Captures(model);
    if (model.dimension() > 0 && captures.mayCapture(all)) {
      Set<Axis> fixed = new HashSet<>(set);
      all.forEach(statement -> captures.statement(statement, fixed));
    }
    return List.copyOf(captures.found);
  }

  /** Nothing is captured unless an integral holds a local name, and few models have one. */
  private boolean mayCapture(List<Statement> statements) {
    for (Statement statement : statements) {
      for (Expr expr : Uses.flattened(Uses.expressions(statement))) {
        if (isBinder(expr)
            && (statement instanceof Callable
                || Uses.flattened(List.of(expr)).stream().anyMatch(this::isLocal))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isLocal(Expr expr) {
    return expr instanceof Expr.Name name
        && model.value(name.id()) == null
        && model.axis(name.id()).isEmpty();
  }

  private boolean isBinder(Expr expr) {
    return expr instanceof Expr.Call call
        && !(call.arguments().size() == 1 && call.arguments().get(0) instanceof Expr.Listing)
        && (MEASURES.contains(call.callee().id())
            || model
                .question(call.callee().id())
                .filter(question -> question.syntax() == Signature.Syntax.OVER_PLACE)
                .isPresent())
        && !model.own(Role.FUNCTION).containsKey(call.callee().id());
  }

  private void statement(Statement statement, Set<Axis> fixed) {
    if (statement instanceof Declaration.Let || statement instanceof Callable) {
      // What these mean depends on where they are used.
      return;
    }
    Setting setting = new Setting(Map.of(), Set.of(), !(statement instanceof Declaration.Param));
    if (statement instanceof Command command) {
      Command.Sweep sweep = command instanceof Command.Sweep one ? one : null;
      boolean drawn = sweep != null && sweep.verb() == Command.Verb.PLOT;
      setting = modified(command.modifiers(), new Setting(Map.of(), Set.copyOf(fixed), drawn));
      setting = sweep == null ? setting : looped(sweep.loops(), setting);
    }
    traces(Uses.expressions(statement), setting);
    if (statement instanceof Command.Assign assign) {
      assign.bindings().forEach(binding -> model.axis(binding.name().id()).ifPresent(fixed::add));
    }
  }

  private Set<Trace> traces(List<Expr> exprs, Setting setting) {
    Set<Trace> all = new LinkedHashSet<>();
    exprs.forEach(expr -> all.addAll(traces(expr, setting)));
    return all;
  }

  private Set<Trace> traces(Expr expr, Setting setting) {
    if (steps >= MAX_STEPS) {
      return Set.of();
    }
    steps++;
    if (expr instanceof Expr.Name name) {
      return name(name.id(), setting);
    } else if (expr instanceof Expr.Call call) {
      return isBinder(call) ? integral(call, setting) : call(call, setting);
    } else if (expr instanceof Expr.Modified e) {
      return traces(e.body(), modified(List.of(e.modifier()), setting));
    } else if (expr instanceof Expr.Listing e) {
      return traces(e.items(), looped(e.loops(), setting));
    }
    return traces(expr.children(), setting);
  }

  private Set<Trace> name(String id, Setting setting) {
    Set<Trace> local = setting.locals().get(id);
    Declaration.Named declared = model.value(id);
    if (local != null) {
      return local.stream()
          .filter(trace -> trace.axis() == null || !setting.fixed().contains(trace.axis()))
          .collect(Collectors.toCollection(LinkedHashSet::new));
    } else if (declared instanceof Declaration.Let let) {
      return traces(let.value(), setting.with(Map.of()));
    } else if (declared instanceof Declaration.Population) {
      return Set.of(new Trace(null, null, false));
    }
    return model
        .axis(id)
        .filter(axis -> axis != Axis.T && !setting.fixed().contains(axis))
        .map(axis -> Set.of(new Trace(axis, null, false)))
        .orElse(Set.of());
  }

  private Set<Trace> call(Expr.Call call, Setting outer) {
    Setting inner = looped(call.loops(), modified(call.modifiers(), outer));
    Callable own = null;
    for (Role role : Role.values()) {
      own = own != null ? own : model.own(role).get(call.callee().id());
    }
    if (own == null || own.formals().size() != call.arguments().size()) {
      return traces(call.arguments(), inner);
    }
    Map<String, Set<Trace>> locals = new HashMap<>();
    for (int i = 0; i < own.formals().size(); i++) {
      locals.put(own.formals().get(i).id(), passed(call.arguments().get(i), inner));
    }
    return traces(own.body(), outer.with(locals));
  }

  private Set<Trace> passed(Expr argument, Setting setting) {
    return traces(argument, setting).stream()
        .map(
            trace ->
                trace.passed() != null
                    ? trace
                    : new Trace(trace.axis(), argument.span(), trace.foreign()))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private Setting modified(List<Modifier> modifiers, Setting outer) {
    Setting setting = outer;
    for (int i = modifiers.size() - 1; i >= 0; i--) {
      if (modifiers.get(i) instanceof Modifier.With with) {
        Setting before = setting;
        for (Binding binding : with.bindings()) {
          setting = bound(binding.name().id(), passed(binding.value(), before), setting);
        }
      }
    }
    return setting;
  }

  private Setting looped(List<Loop> loops, Setting outer) {
    Setting setting = outer;
    for (Loop loop : loops) {
      Set<Trace> values = new LinkedHashSet<>();
      for (Expr part : loop.expressions()) {
        values.addAll(passed(part, setting));
      }
      setting = bound(loop.variable().id(), values, setting);
    }
    return setting;
  }

  private Setting bound(String name, Set<Trace> value, Setting setting) {
    Map<String, Set<Trace>> locals = new HashMap<>(setting.locals());
    Set<Axis> fixed = new HashSet<>(setting.fixed());
    locals.put(name, value);
    if (model.isRebindable(name)) {
      locals.remove(name);
      model.axis(name).ifPresent(fixed::add);
    }
    return new Setting(locals, fixed, setting.placed());
  }

  /**
   * A formula may be handed over in order to be integrated, as in {@code let spread(f) = peak(f) -
   * lowest(f)}. So a warning needs a sign that one place was meant: the integrand has a coordinate
   * of its own, or it has a density and the call stands where places differ.
   */
  private Set<Trace> integral(Expr.Call call, Setting outer) {
    Map<String, Set<Trace>> locals = new HashMap<>();
    outer.locals().forEach((name, value) -> locals.put(name, entering(value)));
    Set<Trace> integrand =
        traces(call.arguments(), modified(call.modifiers(), new Setting(locals, Set.of(), true)));
    boolean suspect =
        integrand.stream()
            .anyMatch(trace -> trace.axis() == null ? outer.placed() : !trace.foreign());
    for (Trace trace : integrand) {
      if (suspect && trace.foreign() && trace.axis() != null) {
        found.add(
            Diagnostic.warning(
                Optional.ofNullable(trace.passed()).orElse(call.span()),
                "This `"
                    + trace.axis()
                    + "` is captured by `"
                    + call.span().excerpt()
                    + "`: there it runs over the whole patch, instead of standing for one place.",
                "The result is the same everywhere. Pass a number, or fix the place, as in `with "
                    + trace.axis()
                    + " = 1`."));
      }
    }
    return Set.of();
  }

  /** A value that holds a density is something to integrate, not a place. */
  private static Set<Trace> entering(Set<Trace> value) {
    boolean density = value.stream().anyMatch(trace -> trace.axis() == null);
    return value.stream()
        .filter(trace -> !density || trace.axis() == null)
        .map(trace -> new Trace(trace.axis(), trace.passed(), true))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
