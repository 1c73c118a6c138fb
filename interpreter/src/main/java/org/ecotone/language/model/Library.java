package org.ecotone.language.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Declaration.Callable;
import org.ecotone.syntax.Declaration.Role;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Statement;
import org.ecotone.syntax.TextFiles;

/**
 * The standard library. A file is parsed only when one of its names is used, which keeps starting
 * fast.
 */
public final class Library {
  private static final List<String> FILES =
      List.of("growth", "responses", "boundaries", "foraging");

  private static final List<Source> SOURCES =
      FILES.stream()
          .map(
              file ->
                  Source.library(
                      "stdlib/" + file + ".eco",
                      TextFiles.resource("/org/ecotone/stdlib/" + file + ".eco").orElseThrow()))
          .toList();

  /** Constants made on first use: at most one entry for each of the files above. */
  private static final Map<Source, List<Statement>> PARSED = new ConcurrentHashMap<>();

  private Library() {}

  public static Optional<Callable> find(Role role, String name) {
    String opening = "\n" + keyword(role) + " " + name;
    for (Source source : SOURCES) {
      if (source.text().contains(opening)) {
        for (Statement statement : statements(source)) {
          if (statement instanceof Callable entry
              && entry.role() == role
              && entry.name().id().equals(name)) {
            return Optional.of(entry);
          }
        }
      }
    }
    return Optional.empty();
  }

  private static String keyword(Role role) {
    return switch (role) {
      case FUNCTION -> "let";
      case RESPONSE -> "response";
      case BOUNDARY -> "boundary";
    };
  }

  private static List<Statement> statements(Source source) {
    return PARSED.computeIfAbsent(source, key -> Parser.file(key).statements());
  }

  public static List<Callable> entries() {
    return SOURCES.stream()
        .flatMap(source -> statements(source).stream())
        .map(Callable.class::cast)
        .toList();
  }

  /** The comment lines that stand directly above a declaration, without their marks. */
  public static List<String> comment(Declaration declaration) {
    List<String> before =
        declaration
            .span()
            .source()
            .text()
            .substring(0, declaration.span().start())
            .lines()
            .toList();
    // A declaration that does not start its line has the comment only if nothing but its keyword
    // precedes it.
    boolean midLine =
        !declaration.span().source().text().startsWith("\n", declaration.span().start() - 1)
            && !before.isEmpty();
    if (midLine && !before.get(before.size() - 1).strip().matches("(param)?")) {
      return List.of();
    }
    before = before.subList(0, before.size() - (midLine ? 1 : 0));
    int first = before.size();
    while (first > 0 && before.get(first - 1).startsWith("#")) {
      first--;
    }
    return before.subList(first, before.size()).stream()
        .map(line -> line.substring(1).strip())
        .toList();
  }
}
