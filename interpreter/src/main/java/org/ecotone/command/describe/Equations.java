package org.ecotone.command.describe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.command.Display;
import org.ecotone.command.Session;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.model.Model;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Role;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Markup;

/** The equations that a model's declarations stand for, as plain text and as HTML. */
public final class Equations {
  /** A large family is explained by its first members. */
  private static final int MEMBERS_SHOWN = 2;

  private static final int LEAD_WIDTH = 7;

  private final Problem problem;
  private final String parameters;
  private final Optional<String> frame;

  public Equations(Session session) {
    Problem onMap = session.pass().compiler(session.context().scenario()).everything();
    problem = new Problem(onMap.equations().stream().map(Equations::onGround).toList());
    frame =
        Optional.of(session.workspace().data().frame())
            .filter(Frame::isPlaced)
            .map(placed -> "The frame is " + placed.name() + ".");
    parameters =
        session.parameters().entrySet().stream()
            .map(
                entry ->
                    entry.getKey() + " = " + Display.trusted(entry.getValue(), session.tolerance()))
            .collect(Collectors.joining(", "));
  }

  /** As the user wrote it, with true lengths in place of a map's. */
  private static Equation onGround(Equation equation) {
    Stream<Site> sites =
        equation instanceof Equation.Field field
            ? Stream.of(field.site())
            : ((Equation.Scalar) equation).shares().stream().map(Equation.Share::site);
    Equation plain = equation;
    for (Metric metric : sites.map(Site::metric).filter(one -> !one.isFlat()).distinct().toList()) {
      plain = plain.map(metric::onGround);
    }
    return plain;
  }

  /** An equation in parts, which plain text and MathML both set. */
  private record Statement(String lead, String left, Term right, String trail) {
    private Statement {
      right = Notation.tidy(right);
    }
  }

  /** A heading and its equations. */
  private record Section(String title, List<Statement> statements) {}

  private List<Section> sections() {
    List<Section> sections = new ArrayList<>();
    Map<Unknown, Integer> seen = new HashMap<>();
    for (Equation equation : problem.equations()) {
      Unknown unknown = equation.unknown();
      // The members of a family count together, and so do their integrals, whatever their labels.
      Unknown kind =
          new Unknown(
              unknown.owner(),
              Site.ALONE,
              unknown.role() instanceof Role.Integral integral
                  ? new Role.Integral(
                      integral.written().replaceAll("[-0-9.e]", ""), integral.ordinal())
                  : unknown.role());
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
      boolean plain = rule.term().equals(value.minus(field.unknown().term()));
      String where = rule.where().is(1) ? "" : "where " + Notation.write(rule.where());
      lines.add(
          switch (rule.kind()) {
            case DIRICHLET ->
                plain
                    ? new Statement("edge", name, value, where)
                    : new Statement("edge", "0", rule.term(), where);
            case FLUX -> new Statement("edge", "J·n", rule.term(), where);
          });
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
            + (!unknown.hasOwner()
                ? ""
                : unknown.role() == Role.Plain.FLYING
                    ? ", the share of these foragers in the air"
                    : ", the share of these foragers on the patch"),
        List.of(statement));
  }

  public String text() {
    StringBuilder text =
        new StringBuilder(parameters.isEmpty() ? "" : "With " + parameters + "\n\n");
    frame.ifPresent(sentence -> text.append(sentence).append("\n\n"));
    for (Section section : sections()) {
      text.append(section.title()).append('\n');
      for (Statement line : section.statements()) {
        text.append(
                ("  "
                        + line.lead()
                        + " ".repeat(LEAD_WIDTH - line.lead().length())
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

  /** With MathML, for the body of a page. */
  public String html() {
    StringBuilder html =
        new StringBuilder(
            parameters.isEmpty() ? "" : "<p>With " + Markup.escape(parameters) + ".</p>\n");
    frame.ifPresent(sentence -> html.append("<p>" + Markup.escape(sentence) + "</p>\n"));
    for (Section section : sections()) {
      html.append("<h3>" + Markup.escape(section.title()) + "</h3>\n<table class=\"equations\">\n");
      for (Statement line : section.statements()) {
        html.append(
            "<tr><td>"
                + line.lead()
                + "</td><td>"
                + MathMl.equation(line.left(), line.right())
                + "</td><td>"
                + Markup.escape(line.trail())
                + "</td></tr>\n");
      }
      html.append("</table>\n");
    }
    return html.toString();
  }
}
