package org.ecotone.command.describe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.command.Display;
import org.ecotone.command.Session;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.language.eval.Value;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Term;

/** The solver configuration of a model, as data for programs. */
public final class Configuration {

  private final Session session;
  private final Compiler compiler;
  private final Problem problem;

  public Configuration(Session session) {
    this.session = session;
    compiler = session.pass().compiler(session.context().scenario());
    problem = compiler.everything();
  }

  /** As maps, lists, strings, numbers and truths. */
  public Map<String, Object> data() {
    Map<String, Object> parameters = new LinkedHashMap<>();
    session.parameters().forEach((name, value) -> parameters.put(name, plain(value)));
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
                                object(
                                    "unknown",
                                    field.unknown(),
                                    "where",
                                    condition(rule.where()),
                                    "kind",
                                    switch (rule.kind()) {
                                      case DIRICHLET -> "fixed";
                                      case FLUX -> "outflow";
                                    },
                                    "term",
                                    Notation.write(rule.term())))));
    Map<String, Object> data =
        object(
            "parameters", parameters,
            "domains",
                sites.stream()
                    .map(
                        site ->
                            object(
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
                            object("unknown", equation.unknown(), "reads", others(equation)))
                    .toList(),
            "methods", Methods.of(problem, session.tolerance(), compiler.season()));
    Frame frame = session.workspace().data().frame();
    if (frame.isPlaced()) {
      data.put("frame", frame.name());
    }
    return data;
  }

  /** These keys and values, in turn and in order; whatever is no plain data is named. */
  private static Map<String, Object> object(Object... entries) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < entries.length; i += 2) {
      object.put((String) entries[i], plain(entries[i + 1]));
    }
    return object;
  }

  private static Object plain(Object value) {
    if (value instanceof Value.Num number) {
      return number.value();
    } else if (value instanceof Value.Truth truth) {
      return truth.value();
    } else if (value instanceof Value.Items list) {
      return plain(list.items());
    } else if (value instanceof Value.Point point) {
      return plain(point.items());
    } else if (value instanceof Value other) {
      return Display.full(other);
    } else if (value instanceof List<?> list) {
      return list.stream().map(Configuration::plain).toList();
    }
    return value instanceof Map || value instanceof Number || value instanceof Boolean
        ? value
        : value.toString();
  }

  private static List<Unknown> others(Equation equation) {
    return equation.reads().stream().filter(other -> !other.equals(equation.unknown())).toList();
  }

  private static String condition(Term term) {
    return term.is(1) ? "true" : Notation.write(term);
  }

  private static Object unknown(Equation equation) {
    return equation instanceof Equation.Field field
        ? object(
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
        : object("name", equation.unknown(), "kind", "scalar");
  }

  private static Object equation(Equation equation) {
    if (equation instanceof Equation.Field field) {
      return object(
          "unknown",
          field.unknown(),
          "storage",
          Notation.write(field.storage()),
          "flux",
          field.flux().stream().map(Notation::write).toList(),
          "source",
          Notation.write(field.source()));
    }
    return object(
        "unknown",
        equation.unknown(),
        "storage",
        equation.unknown().isPrimary() ? equation.unknown() : "0",
        "terms",
        ((Equation.Scalar) equation)
            .shares().stream()
                .map(
                    share ->
                        object(
                            "domain",
                            share.site(),
                            "integrated",
                            share.integrated(),
                            "term",
                            Notation.write(share.term())))
                .toList());
  }
}
