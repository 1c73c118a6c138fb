package org.ecotone.command;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Scenario;
import org.ecotone.language.model.Library;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Uses;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.query.QueryContext;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Named;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Line;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.SpeciesLine;

/** Warnings about models that are legal, but probably not what was meant. */
public final class Lint {
  /** Shares of a patch's diagonal at which formulas are tried: near its ends, and between. */
  private static final double[] PLACES = {0.03, 0.3, 0.5, 0.7, 0.97};

  /** Growth is scanned from the inverse of this up to it, which covers any usual unit. */
  private static final double DENSITY_RANGE = 1e12;

  /** Close enough to see two steady states a fifth apart. */
  private static final double DENSITY_STEP = 1.2;

  /** An edge rule is tried at a low, a middling and a high density. */
  private static final double[] EDGE_DENSITIES = {1e-3, 1, 1e3};

  private final Program program;
  private final Model model;
  private final Compiler compiler;
  private final Set<Diagnostic> found = new LinkedHashSet<>();

  private Lint(Program program, Compiler compiler) {
    this.program = program;
    this.model = program.model();
    this.compiler = compiler;
  }

  /**
   * It solves nothing, and passes over whatever is in error. A parameter that comes by {@code use}
   * may go unused, and so may one of a bundled model, which others build on.
   */
  public static List<Diagnostic> of(Program program, Session session) {
    QueryContext query = Validation.unsolving(session);
    Scenario scenario = session.context().scenario();
    Lint lint = new Lint(program, query.compiler(scenario));
    lint.names(program.source());
    lint.found.addAll(session.captures(program.commands()));
    for (Declaration.Zone zone : program.model().all(Declaration.Zone.class)) {
      ifPossible(
          () -> StrayZones.warning(zone, query.evaluator(), scenario).ifPresent(lint.found::add));
    }
    for (Declaration.Species species : program.model().all(Declaration.Species.class)) {
      ifPossible(() -> lint.species(species));
    }
    return lint.found.stream()
        .sorted(Comparator.comparingInt(warning -> warning.span().start()))
        .toList();
  }

  /** A declaration may need an answer, or be wrong for values that no command will use. */
  private static void ifPossible(Runnable look) {
    try {
      look.run();
    } catch (Failure | Validation.Unsolved | StackOverflowError fault) {
      // The command that meets this fault reports it.

    }
  }

  private void warn(Span span, String message, String hint) {
    found.add(Diagnostic.warning(span, message, hint));
  }

  private void names(Source own) {
    List<Expr> all =
        Uses.flattened(
            Stream.concat(model.declarations().stream(), program.commands().stream())
                .flatMap(statement -> Uses.expressions(statement).stream())
                .toList());
    Set<String> used =
        all.stream()
            .map(expr -> expr instanceof Expr.Name name ? name.id() : "")
            .collect(Collectors.toSet());
    Set<String> called =
        all.stream()
            .map(expr -> expr instanceof Expr.Call call ? call.callee().id() : "")
            .collect(Collectors.toSet());
    for (Named named : model.all(Named.class)) {
      String id = named.name().id();
      if (named instanceof Declaration.Param
          && !used.contains(id)
          && named.span().source().equals(own)
          && !own.isBundled()) {
        warn(
            named.name().span(),
            "The parameter `" + id + "` is never used.",
            "Changing it changes nothing. Use it, or remove it.");
      }
      boolean hides =
          named instanceof Declaration.Callable callable
              ? (called.contains(id) || (used.contains(id) && callable.formals().isEmpty()))
                  && (Library.find(callable.role(), id).isPresent()
                      || (callable.role() == Declaration.Role.FUNCTION
                          && model.builtin(id).isPresent()))
              : id.equals("pi") && used.contains(id);
      if (hides) {
        warn(
            named.name().span(),
            "This hides the library's `"
                + id
                + "`, so every use of it in the model means this one.",
            "If that is not meant, choose another name.");
      }
    }
  }

  private static boolean needsMovement(SpeciesLine line) {
    return switch (line) {
      case BOUNDARY, DIFFUSION, DRIFT, TAXIS, PREFERENCE -> true;
      case GROWTH, MORTALITY, INITIAL -> false;
    };
  }

  private void species(Declaration.Species species) {
    Site site = compiler.sites(species).get(0);
    String name = species.name().id();
    if (site.dimension() == 0 || species.line(SpeciesLine.DIFFUSION).isEmpty()) {
      String reason = site.dimension() == 0 ? "is well mixed" : "has no `diffusion`";
      species.lines().stream()
          .filter(
              line ->
                  Arrays.stream(SpeciesLine.values())
                      .anyMatch(
                          kind -> needsMovement(kind) && kind.word().equals(line.word().id())))
          .findFirst()
          .ifPresent(
              line ->
                  warn(
                      line.span(),
                      "`" + name + "` " + reason + ", so this line has no effect.",
                      site.dimension() == 0
                          ? "For space, declare a patch such as `interval(10)`."
                          : ""));
    }
    Unknown self = Unknown.primary(name, site.member());
    for (Equation.Field field : compiler.problem(List.of(self)).fields()) {
      if (field.unknown().owner().equals(name) && field.site().equals(site)) {
        growth(species, field, self);
        edges(species, field, self);
      }
    }
  }

  /** The term's values at a few places, with every other density the same. */
  private static DoubleStream samples(
      Term term, Equation.Field field, Unknown self, double own, double others) {
    return Arrays.stream(PLACES)
        .map(share -> valueAt(term, place(field, share), self, own, others));
  }

  private static double[] place(Equation.Field field, double share) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    double[] point = new double[3];
    for (int d = 0; d < box.dimension(); d++) {
      point[d] = box.low().get(d) + share * box.length(d);
    }
    return point;
  }

  private static double valueAt(
      Term term, double[] point, Unknown self, double own, double others) {
    return term.evaluate(
        symbol ->
            symbol.equals(self)
                ? own
                : symbol instanceof Unknown
                    ? others
                    : Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, point) : 0);
  }

  private void growth(Declaration.Species species, Equation.Field field, Unknown self) {
    Term source = Term.sum(field.traits().sources().stream().map(Guard::term).toList());
    for (double others : new double[] {0, 1}) {
      if (samples(source, field, self, 0, others).anyMatch(value -> value < 0)) {
        field.traits().sources().stream()
            .filter(
                part -> samples(part.term(), field, self, 0, others).anyMatch(value -> value < 0))
            .findFirst()
            .ifPresent(
                part ->
                    warn(
                        part.span(),
                        "This is negative where `"
                            + self.owner()
                            + "` is zero, so it can drive the density below zero.",
                        "`growth` is the whole change, not the change per head. For a loss per head, use `mortality`."));
        return;
      }
    }
    if (species.line(SpeciesLine.INITIAL).isPresent()
        || !field.reads().stream().allMatch(read -> read.owner().equals(self.owner()))) {
      return;
    }
    double[] middle = place(field, 0.5);
    boolean declining = false;
    for (double density = 1 / DENSITY_RANGE; density < DENSITY_RANGE; density *= DENSITY_STEP) {
      double change = valueAt(source, middle, self, density, 0);
      if (declining && change > 0) {
        warn(
            species.name().span(),
            "`"
                + self.owner()
                + "` declines just below a density of about "
                + Digits.significant(density, 2)
                + " and grows above it, so its start may decide the outcome.",
            "It starts at 1, in your units. To choose, add an `initial` line.");
        return;
      }
      declining |= change < 0;
    }
  }

  private void edges(Declaration.Species species, Equation.Field field, Unknown self) {
    List<Line> lines = species.lines(SpeciesLine.BOUNDARY);
    for (int i = 0; i < field.edge().size(); i++) {
      Equation.EdgeRule rule = field.edge().get(i);
      Term gain = Problem.clearing(Set.of(self)).apply(rule.term()).minus(rule.term());
      boolean flux =
          switch (rule.kind()) {
            case DIRICHLET -> false;
            case FLUX -> true;
          };
      if (flux
          && Arrays.stream(EDGE_DENSITIES)
              .allMatch(
                  density -> samples(gain, field, self, density, 1).allMatch(value -> value > 0))) {
        warn(
            lines.get(lines.size() == field.edge().size() ? i : lines.size() - 1).span(),
            "This edge pumps `" + self.owner() + "` in, the faster the more there are.",
            "For a loss, write `outflow(k*density)` or `slope(-k*density)` with k positive.");
      }
    }
  }
}
