package org.ecotone.language.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Named;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Spelling;
import org.jspecify.annotations.Nullable;

/** Finds every error that shows without evaluating anything. */
public final class Checker {
  /**
   * Declared in place of a file that could not be read, so that the names it holds raise no more
   * errors.
   */
  static final String ANY_NAME = "?";

  private static final List<String> FIGURE_OPTIONS = List.of("title", "xlabel", "ylabel", "log");

  private final Model model;
  private final Set<Diagnostic> found = new LinkedHashSet<>();
  private final ExprChecker exprs;

  private Checker(Model model) {
    this.model = model;
    this.exprs = new ExprChecker(model, found::add);
  }

  /** The errors of a model and of commands on it. */
  public static List<Diagnostic> check(Model model, List<Command> commands) {
    Checker checker = new Checker(model);
    model.declarations().forEach(checker::declaration);
    commands.forEach(checker::command);
    return List.copyOf(checker.found);
  }

  private void declaration(Declaration declaration) {
    if (declaration instanceof Named named && !(named instanceof Declaration.Unreadable)) {
      name(named);
      exprs.declared(named, named.name().span());
    }
    if (declaration instanceof Declaration.Zone zone) {
      home(zone, zone.home());
    } else if (declaration instanceof Declaration.Population population) {
      home(population, population.home());
      new BlockChecker(model, exprs, population).check();
    } else if (declaration instanceof Declaration.Eats eats) {
      feeding(eats);
    } else if (declaration instanceof Declaration.Season season) {
      exprs.expect(season.period(), Kind.NUMBER, Scope.EMPTY);
      if (!model.all(Declaration.Season.class).get(0).span().equals(season.span())) {
        exprs.error(
            season.span(),
            "There are two `season` lines.",
            "Keep the longer period, if the shorter divides it.");
      }
    }
  }

  private void name(Named named) {
    String id = named.name().id();
    Named first =
        named instanceof Declaration.Callable callable
            ? model.own(callable.role()).get(id)
            : model.value(id);
    if (first != null && !first.span().equals(named.span())) {
      boolean sameFile = first.span().source().equals(named.span().source());
      exprs.error(
          named.name().span(),
          "`"
              + id
              + "` is declared twice; the first is at "
              + (sameFile ? "line " + first.span().line() : first.name().span().place())
              + ".",
          first instanceof Declaration.Param && named instanceof Declaration.Param
              ? "To change a parameter, write `set " + id + " = …`."
              : "Rename one of them.");
    }
    Optional<Axis> axis =
        Axis.named(id).filter(one -> one == Axis.T || one.index() < model.dimension());
    if (!(named instanceof Declaration.Callable) && axis.isPresent()) {
      exprs.error(
          named.name().span(),
          "`"
              + id
              + "` is "
              + (axis.get() == Axis.T ? "time" : "a coordinate of this model's patches")
              + ", so it cannot be declared.",
          "Choose another name.");
    }
  }

  private void home(Named named, Expr.@Nullable Name home) {
    List<String> patches =
        model.all(Declaration.Patch.class).stream()
            .map(patch -> patch.name().id())
            .distinct()
            .toList();
    Named found = home == null ? null : model.value(home.id());
    if (home == null) {
      if (patches.size() > 1
          || (patches.isEmpty()
              && named instanceof Declaration.Zone
              && model.all(Declaration.Unreadable.class).isEmpty())) {
        exprs.error(
            named.name().span(),
            "Which patch is `" + named.name().id() + "` in?",
            patches.isEmpty()
                ? "Declare a patch first."
                : "Write `" + named.name().id() + " in " + patches.get(0) + "`, or name another.");
      }
    } else if (found == null || found instanceof Declaration.Unreadable) {
      List<String> places = new ArrayList<>(patches);
      model.all(Declaration.Zone.class).forEach(zone -> places.add(zone.name().id()));
      exprs.unknown(
          home,
          "patch",
          Spelling.hint(
              home.id(), places, "Declare it, as in `patch " + home.id() + " = interval(10)`."));
    } else if (!(found instanceof Declaration.Patch)
        && !(found instanceof Declaration.Zone && !(named instanceof Declaration.Foragers))) {
      exprs.error(home.span(), "`" + home.id() + "` is not a patch.", "");
    } else if (liesInItself(named)) {
      exprs.error(home.span(), "`" + named.name().id() + "` lies inside itself.", "");
    }
  }

  private boolean liesInItself(Named start) {
    Named current = start;
    for (int i = 0; i < Model.MAX_ZONE_DEPTH && current instanceof Declaration.Zone zone; i++) {
      current = zone.home() == null ? null : model.value(zone.home().id());
    }
    return current instanceof Declaration.Zone;
  }

  private void feeding(Declaration.Eats eats) {
    boolean known = exprs.bindings.population(eats.predator());
    if (!exprs.bindings.population(eats.prey()) || !known) {
      return;
    }
    Named predator = requireNonNull(model.value(eats.predator().id()));
    Named prey = requireNonNull(model.value(eats.prey().id()));
    Scope scope = exprs.scopeOn(prey).forResponse();
    exprs.expect(eats.response(), Kind.NUMBER, scope);
    if (!(eats.response() instanceof Expr.Call)
        && Uses.flattened(List.of(eats.response())).stream()
            .noneMatch(
                part ->
                    part instanceof Expr.Call
                        || (part instanceof Expr.Name name
                            && !(model.value(name.id()) instanceof Declaration.Param)))) {
      exprs.error(
          eats.response().span(),
          "This is not a response.",
          "For an attack rate, write `linear(" + eats.response().span().excerpt() + ")`.");
    }
    Expr gain = eats.gain();
    if (gain != null && predator instanceof Declaration.Foragers) {
      exprs.error(gain.span(), "Foragers take no `yield`: their number is fixed.", "");
    } else if (gain != null) {
      exprs.expect(gain, Kind.NUMBER, scope);
    }
    if (prey instanceof Declaration.Foragers) {
      exprs.error(eats.prey().span(), "Foragers cannot be eaten: their number is fixed.", "");
    } else if (!model.patchOf(predator).equals(model.patchOf(prey))) {
      exprs.error(
          eats.span(),
          "`"
              + eats.predator().id()
              + "` and `"
              + eats.prey().id()
              + "` live on different patches.",
          "Couple them through `mean` or `total` in their `growth` lines.");
    }
  }

  private void command(Command command) {
    if (command instanceof Command.Fit fit) {
      fit(fit);
      return;
    }
    exprs.bindings.modifiers(command.modifiers(), Scope.EMPTY);
    if (command instanceof Command.Show show) {
      show.items().forEach(item -> exprs.kind(item, Scope.EMPTY));
    } else if (command instanceof Command.Assign assign) {
      exprs.bindings.bindings(assign.bindings(), Scope.EMPTY);
    } else if (command instanceof Command.Tolerance tolerance) {
      exprs.expect(tolerance.value(), Kind.NUMBER, Scope.EMPTY);
    } else if (command instanceof Command.Expect expect) {
      exprs.expect(expect.condition(), Kind.TRUTH, Scope.EMPTY);
      Expr within = expect.within();
      if (within != null) {
        exprs.expect(within, Kind.NUMBER, Scope.EMPTY);
        if (!(expect.condition() instanceof Expr.Comparison equality
            && equality.operators().equals(List.of(Expr.Operator.EQUAL)))) {
          exprs.error(
              within.span(),
              "`within` goes only with a single outermost `==`.",
              "Split the condition into several `expect` lines.");
        }
      }
    } else if (command instanceof Command.Sweep sweep) {
      sweep(sweep);
    }
  }

  private void fit(Command.Fit fit) {
    fit.parameters().forEach(name -> exprs.bindings.rebound(name, Scope.EMPTY));
    Optional.ofNullable(fit.target())
        .ifPresent(target -> exprs.expect(target, Kind.TEXT, Scope.EMPTY));
    fit.data().forEach(series -> exprs.expect(series, Kind.LIST, Scope.EMPTY));
    fit.predictions().forEach(prediction -> exprs.expect(prediction, Kind.NUMBER, Scope.EMPTY));
    if (fit.data().size() != fit.predictions().size()) {
      exprs.error(
          fit.predictions().get(0).span(),
          "There must be one prediction for each series: "
              + fit.data().size()
              + ", not "
              + fit.predictions().size()
              + ".",
          "Write `fit p to d.a, d.b by a, b`.");
    }
    for (Modifier modifier : fit.modifiers()) {
      if (modifier instanceof Modifier.With with) {
        exprs.bindings.rowBindings(with.bindings());
      } else {
        exprs.bindings.modifiers(List.of(modifier), Scope.EMPTY);
      }
    }
  }

  private void sweep(Command.Sweep sweep) {
    Scope scope = exprs.bindings.loops(sweep.loops(), Scope.EMPTY);
    List<Expr> everything = Uses.expressions(sweep);
    sweep.loops().forEach(loop -> exprs.bindings.requireEffect(loop, everything));
    for (Command.Item item : sweep.items()) {
      exprs.kind(item.value(), scope);
      Optional.ofNullable(item.label())
          .ifPresent(label -> exprs.expect(label, Kind.TEXT, Scope.EMPTY));
    }
    Optional.ofNullable(sweep.target())
        .ifPresent(target -> exprs.expect(target, Kind.TEXT, Scope.EMPTY));
    for (Binding option : sweep.options()) {
      boolean isCell = option.name().id().equals(Command.Sweep.CELL);
      if (isCell
          ? sweep.verb() != Command.Verb.PLOT
          : sweep.verb() == Command.Verb.TABLE || !FIGURE_OPTIONS.contains(option.name().id())) {
        exprs.error(
            option.name().span(),
            "There is no option `" + option.name().id() + "` here.",
            Spelling.hint(
                option.name().id(),
                FIGURE_OPTIONS,
                "A figure takes "
                    + String.join(", ", FIGURE_OPTIONS)
                    + ", and a grid takes cell."));
      } else {
        exprs.expect(option.value(), isCell ? Kind.NUMBER : Kind.TEXT, Scope.EMPTY);
      }
    }
  }
}
