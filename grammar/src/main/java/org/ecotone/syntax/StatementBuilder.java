package org.ecotone.syntax;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.generated.EcotoneParser;
import org.jspecify.annotations.Nullable;

/** Builds declarations and commands from ANTLR's parse tree. */
final class StatementBuilder {
  private final ExprBuilder exprs;
  private final boolean damaged;

  private StatementBuilder(Source source, boolean damaged) {
    this.exprs = new ExprBuilder(source);
    this.damaged = damaged;
  }

  static StatementBuilder whole(Source source) {
    return new StatementBuilder(source, false);
  }

  /** For a block that has lost a line to a syntax error. */
  static StatementBuilder damaged(Source source) {
    return new StatementBuilder(source, true);
  }

  Statement question(EcotoneParser.QuestionContext context) {
    Span last =
        exprs.span(
            context.modifier().isEmpty()
                ? context.expr(context.expr().size() - 1)
                : context.modifier(context.modifier().size() - 1));
    return new Command.Show(
        context.expr().stream().map(exprs::expr).toList(),
        exprs.modifiers(context.modifier()),
        true,
        exprs.span(context.expr(0)).to(last));
  }

  List<Statement> statement(EcotoneParser.StatementContext context) {
    if (context.declaration() instanceof EcotoneParser.ParamContext param) {
      List<Statement> all = new ArrayList<>();
      for (EcotoneParser.BindingContext binding : param.bindings().binding()) {
        Expr value = Expr.modified(exprs.expr(binding.expr()), exprs.modifiers(param.modifier()));
        all.add(new Declaration.Param(exprs.name(binding.NAME()), value, exprs.span(binding)));
      }
      return all;
    }
    return List.of(
        context.command() != null
            ? command(context.command())
            : declaration(context.declaration()));
  }

  private Declaration declaration(EcotoneParser.DeclarationContext context) {
    Span span = exprs.span(context);
    if (context instanceof EcotoneParser.LetContext c) {
      Expr value = Expr.modified(exprs.expr(c.expr()), exprs.modifiers(c.modifier()));
      return c.formals() == null
          ? new Declaration.Let(exprs.name(c.NAME()), value, span)
          : callable(Role.FUNCTION, c.NAME(), c.formals(), value, span);
    } else if (context instanceof EcotoneParser.UseContext c) {
      return new Declaration.Use(ExprBuilder.unquote(c.STRING()), span);
    } else if (context instanceof EcotoneParser.PatchContext c) {
      return new Declaration.Patch(
          exprs.name(c.NAME()),
          c.loop() == null ? null : exprs.loop(c.loop()),
          exprs.expr(c.expr()),
          span);
    } else if (context instanceof EcotoneParser.ZoneContext c) {
      return new Declaration.Zone(
          exprs.name(c.NAME(0)),
          c.IN() == null ? null : exprs.name(c.NAME(1)),
          exprs.expr(c.expr()),
          span);
    } else if (context instanceof EcotoneParser.SpeciesContext c) {
      return new Declaration.Species(
          exprs.name(c.NAME(0)),
          c.IN() == null ? null : exprs.name(c.NAME(1)),
          lines(c.block()),
          damaged,
          span);
    } else if (context instanceof EcotoneParser.ForagersContext c) {
      return new Declaration.Foragers(
          exprs.name(c.NAME(0)), exprs.name(c.NAME(1)), lines(c.block()), damaged, span);
    } else if (context instanceof EcotoneParser.ResponseContext c) {
      return callable(Role.RESPONSE, c.NAME(), c.formals(), exprs.expr(c.expr()), span);
    } else if (context instanceof EcotoneParser.BoundaryContext c) {
      return callable(Role.BOUNDARY, c.NAME(), c.formals(), exprs.expr(c.expr()), span);
    } else if (context instanceof EcotoneParser.EatsContext c) {
      return new Declaration.Eats(
          exprs.name(c.NAME(0)),
          exprs.name(c.NAME(1)),
          exprs.expr(c.expr(0)),
          exprs.optional(c.expr(1)),
          span);
    }
    return new Declaration.Season(exprs.expr(((EcotoneParser.SeasonContext) context).expr()), span);
  }

  private Declaration callable(
      Role role,
      TerminalNode name,
      EcotoneParser.@Nullable FormalsContext formals,
      Expr body,
      Span span) {
    return new Declaration.Callable(
        role,
        exprs.name(name),
        formals == null ? List.of() : exprs.names(formals.NAME()),
        body,
        span);
  }

  private List<Line> lines(EcotoneParser.BlockContext block) {
    List<Line> lines = new ArrayList<>();
    for (EcotoneParser.LineContext line : block.line()) {
      boolean hasValue =
          line.expr().size() > (line.target == null ? 0 : 1) + (line.condition == null ? 0 : 1);
      lines.add(
          new Line(
              exprs.name(line.NAME(0)),
              hasValue ? exprs.expr(line.expr(0)) : null,
              line.law == null ? null : exprs.name(line.law),
              exprs.optional(line.target),
              line.sides.stream().map(exprs::name).toList(),
              exprs.optional(line.condition),
              exprs.span(line)));
    }
    return List.copyOf(lines);
  }

  private Command command(EcotoneParser.CommandContext context) {
    Span span = exprs.span(context);
    List<Modifier> modifiers =
        exprs.modifiers(context.getRuleContexts(EcotoneParser.ModifierContext.class));
    if (context instanceof EcotoneParser.ShowContext c) {
      return new Command.Show(c.expr().stream().map(exprs::expr).toList(), modifiers, false, span);
    } else if (context instanceof EcotoneParser.SetContext c) {
      return new Command.Assign(exprs.bindings(c.bindings().binding()), modifiers, span);
    } else if (context instanceof EcotoneParser.ToleranceContext c) {
      return new Command.Tolerance(exprs.expr(c.expr()), span);
    } else if (context instanceof EcotoneParser.ExpectContext c) {
      return new Command.Expect(exprs.expr(c.expr(0)), exprs.optional(c.expr(1)), modifiers, span);
    } else if (context instanceof EcotoneParser.SweepContext c) {
      return sweep(c, modifiers, span);
    } else if (context instanceof EcotoneParser.FitContext c) {
      return fit(c, modifiers, span);
    }
    return new Command.Community(modifiers, span);
  }

  private Command fit(EcotoneParser.FitContext context, List<Modifier> modifiers, Span span) {
    List<Expr> all = context.expr().stream().map(exprs::expr).toList();
    int by = context.BY().getSymbol().getTokenIndex();
    int series =
        (int) context.expr().stream().filter(e -> e.getStart().getTokenIndex() < by).count();
    // Each `to` after the first has the name of a file.
    int end = all.size() - (context.TO().size() - 1);
    return new Command.Fit(
        exprs.names(context.NAME()),
        all.subList(0, series),
        all.subList(series, end),
        end < all.size() ? all.get(end) : null,
        modifiers,
        span);
  }

  private Command sweep(EcotoneParser.SweepContext context, List<Modifier> modifiers, Span span) {
    if (context.expr().size() > 1) {
      throw new ExprBuilder.Malformed(
          exprs.span(context.expr(1)),
          "A command writes to one file only.",
          "Repeat the command for each file.");
    }
    Command.Verb verb =
        context.TABLE() != null
            ? Command.Verb.TABLE
            : context.PLOT() != null ? Command.Verb.PLOT : Command.Verb.BIFURCATION;
    List<Command.Item> items =
        context.item().stream()
            .map(item -> new Command.Item(exprs.expr(item.expr(0)), exprs.optional(item.expr(1))))
            .toList();
    List<Binding> options =
        context.options_().stream()
            .flatMap(block -> exprs.bindings(block.binding()).stream())
            .toList();
    return new Command.Sweep(
        verb,
        items,
        exprs.loops(context.loops()),
        exprs.optional(context.expr(0)),
        options,
        modifiers,
        span);
  }
}
