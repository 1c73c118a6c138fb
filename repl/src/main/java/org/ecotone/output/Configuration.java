package org.ecotone.output;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.compile.Compiler;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Value;
import org.ecotone.model.Model;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.session.Display;
import org.ecotone.session.Session;
import org.ecotone.symbolic.Axis;
import org.ecotone.symbolic.Notation;
import org.ecotone.symbolic.Symbol;
import org.ecotone.symbolic.Term;
import org.ecotone.syntax.Declaration;

/** The solver configuration of a model, as JSON for programs and as equations for people. */
public final class Configuration {
  /** A large family is explained by its first members. */
  private static final int MEMBERS_SHOWN = 2;

  private final Session session;
  private final Compiler compiler;
  private final Problem problem;

  public Configuration(Session session) {
    this.session = session;
    compiler = session.pass().compiler(session.context().scenario());
    problem = compiler.everything();
  }

  public Map<String, Value> parameters() {
    Map<String, Value> values = new LinkedHashMap<>();
    Evaluator evaluator = session.pass().evaluator();
    session
        .workspace()
        .model()
        .all(Declaration.Param.class)
        .forEach(
            param ->
                values.put(
                    param.name().id(), evaluator.parameter(param, session.context().scenario())));
    return values;
  }

  public String json() {
    Map<String, Object> parameters = new LinkedHashMap<>();
    parameters().forEach((name, value) -> parameters.put(name, JsonPrinter.plain(value, false)));
    Set<Site> sites =
        problem.fields().stream()
            .map(Equation.Field::site)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    List<Object> boundaries = new ArrayList<>();
    problem
        .fields()
        .forEach(
            field ->
                field
                    .edge()
                    .forEach(
                        rule ->
                            boundaries.add(
                                Json.object(
                                    "unknown",
                                    field.unknown(),
                                    "where",
                                    condition(rule.where()),
                                    "kind",
                                    rule.fixed() ? "fixed" : "outflow",
                                    "term",
                                    Notation.write(rule.term())))));
    return Json.write(
        Json.object(
            "parameters", parameters,
            "domains",
                sites.stream()
                    .map(
                        site ->
                            Json.object(
                                "name",
                                site,
                                "dimension",
                                site.dimension(),
                                "shape",
                                Display.shape(site.shape())))
                    .toList(),
            "unknowns", problem.equations().stream().map(Configuration::unknown).toList(),
            "equations", problem.equations().stream().map(Configuration::equation).toList(),
            "boundaries", boundaries,
            "couplings",
                problem.equations().stream()
                    .map(
                        equation ->
                            Json.object("unknown", equation.unknown(), "reads", others(equation)))
                    .toList(),
            "methods",
                Json.object(
                    "space",
                    "continuous Galerkin elements, refined in degree and size",
                    "time",
                    "Rosenbrock (RODASP)",
                    "steady",
                    "time steps, then Newton, then a stability check",
                    "eigenvalues",
                    "Noda iteration; shift-and-invert Arnoldi",
                    "tolerance",
                    session.tolerance(),
                    "season",
                    compiler.season())),
        true);
  }

  private static List<Unknown> others(Equation equation) {
    return equation.reads().stream().filter(other -> !other.equals(equation.unknown())).toList();
  }

  private static String condition(Term term) {
    return term.is(1) ? "true" : Notation.write(term);
  }

  private static Object unknown(Equation equation) {
    return equation instanceof Equation.Field field
        ? Json.object(
            "name",
            field.unknown(),
            "kind",
            "field",
            "domain",
            field.site(),
            "support",
            condition(field.support()),
            "continuous",
            field.isContinuous(),
            "initial",
            Notation.write(field.initial()))
        : Json.object("name", equation.unknown(), "kind", "scalar");
  }

  private static Object equation(Equation equation) {
    if (equation instanceof Equation.Field field) {
      return Json.object(
          "unknown",
          field.unknown(),
          "storage",
          Notation.write(field.storage()),
          "flux",
          field.flux().stream().map(Notation::write).toList(),
          "source",
          Notation.write(field.source()));
    }
    return Json.object(
        "unknown",
        equation.unknown(),
        "storage",
        equation.unknown().isPrimary() ? equation.unknown() : "0",
        "terms",
        ((Equation.Scalar) equation)
            .shares().stream()
                .map(
                    share ->
                        Json.object(
                            "domain",
                            share.site(),
                            "integrated",
                            share.integrated(),
                            "term",
                            Notation.write(share.term())))
                .toList());
  }

  /** An equation in parts, which plain text and MathML both set. */
  public record Statement(String lead, String left, Term right, String trail) {
    public Statement {
      right = Notation.tidy(right);
    }
  }

  /** A heading and its equations. */
  public record Section(String title, List<Statement> statements) {}

  public List<Section> sections() {
    List<Section> sections = new ArrayList<>();
    Map<String, Integer> seen = new HashMap<>();
    for (Equation equation : problem.equations()) {
      Unknown unknown = equation.unknown();
      String kind = unknown.owner() + unknown.detail().replaceAll("[-0-9.e]", "");
      int count = seen.merge(kind, 1, Integer::sum);
      if (count <= MEMBERS_SHOWN || unknown.member() == Site.ALONE) {
        sections.add(
            equation instanceof Equation.Field field
                ? section(field)
                : section((Equation.Scalar) equation));
      } else if (count == MEMBERS_SHOWN + 1 && unknown.isPrimary()) {
        sections.add(
            new Section(
                "… and likewise `" + unknown.owner() + "` on the other members", List.of()));
      }
    }
    return sections;
  }

  /** A symbol that only prints. */
  private record Word(String text) implements Symbol {
    @Override
    public String toString() {
      return text;
    }
  }

  private static Section section(Equation.Field field) {
    List<Statement> lines = new ArrayList<>();
    String name = field.unknown().toString();
    Term divergence = field.isContinuous() ? new Word("∇·J").term().negate() : Term.ZERO;
    String stored = Notation.write(field.storage());
    lines.add(
        new Statement(
            "",
            field.storage().isZero()
                ? "0"
                : "∂" + (field.storage() instanceof Term.Var ? stored : "(" + stored + ")") + "/∂t",
            divergence.plus(field.source()),
            ""));
    for (int d = 0; d < field.flux().size(); d++) {
      lines.add(
          new Statement(
              "flux",
              "J" + (field.flux().size() > 1 ? Axis.SPACE.get(d) : ""),
              field.flux().get(d),
              ""));
    }
    for (Equation.EdgeRule rule : field.edge()) {
      Term value = Problem.clearing(Set.of(field.unknown())).apply(rule.term());
      boolean plain = rule.fixed() && rule.term().equals(value.minus(field.unknown().term()));
      lines.add(
          new Statement(
              "edge",
              plain ? name : rule.fixed() ? "0" : "J·n",
              plain ? value : rule.term(),
              rule.where().is(1) ? "" : "where " + Notation.write(rule.where())));
    }
    if (field.unknown().isPrimary()) {
      lines.add(new Statement("start", name, field.initial(), ""));
    }
    String place =
        field.site().patch().equals(Model.NO_PATCH)
            ? ", well mixed"
            : " on " + field.site() + " = " + Display.shape(field.site().shape());
    boolean weighted =
        field.isContinuous()
            && field.edge().size() > 0
            && !field.storage().isZero()
            && !(field.storage() instanceof Term.Var)
            && field.unknown().isPrimary();
    return new Section(
        name
            + place
            + (field.support().is(1) ? "" : ", where " + Notation.write(field.support()))
            + (weighted ? " (scaled so as to be continuous)" : ""),
        lines);
  }

  private static Section section(Equation.Scalar scalar) {
    Unknown unknown = scalar.unknown();
    List<Term> terms = new ArrayList<>();
    scalar.shares().stream()
        .limit(MEMBERS_SHOWN + 2)
        .forEach(
            share ->
                terms.add(
                    share.integrated()
                        ? new Word("∫ " + Notation.write(share.term()) + " over " + share.site())
                            .term()
                        : share.term()));
    if (scalar.shares().size() > terms.size()) {
      terms.add(new Word("…").term());
    }
    Term sum = terms.stream().reduce(Term.ZERO, Term::plus);
    Statement statement =
        unknown.isPrimary()
            ? new Statement("", "d" + unknown + "/dt", sum, "")
            : new Statement(
                "", unknown.toString(), Problem.clearing(Set.of(unknown)).apply(sum), "");
    return new Section(
        unknown
            + (unknown.owner().isEmpty()
                ? ""
                : unknown.detail().equals("flying")
                    ? ", the share of these foragers in the air"
                    : ", the share of these foragers on the patch"),
        List.of(statement));
  }

  public String explanation() {
    StringBuilder text = new StringBuilder();
    if (!parameters().isEmpty()) {
      text.append("With ")
          .append(
              parameters().entrySet().stream()
                  .map(
                      entry ->
                          entry.getKey()
                              + " = "
                              + Display.trusted(entry.getValue(), session.tolerance()))
                  .collect(Collectors.joining(", ")))
          .append("\n\n");
    }
    for (Section section : sections()) {
      text.append(section.title()).append('\n');
      for (Statement line : section.statements()) {
        text.append(
                ("  "
                        + line.lead()
                        + " ".repeat(7 - line.lead().length())
                        + line.left()
                        + " = "
                        + Notation.write(line.right())
                        + "  "
                        + line.trail())
                    .stripTrailing())
            .append('\n');
      }
      text.append('\n');
    }
    return problem.isEmpty() ? text + "The model has no species." : text.toString().stripTrailing();
  }
}
