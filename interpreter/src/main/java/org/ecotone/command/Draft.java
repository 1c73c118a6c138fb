package org.ecotone.command;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Checker;
import org.ecotone.language.model.Library;
import org.ecotone.language.model.Uses;
import org.ecotone.query.Accuracy;
import org.ecotone.query.QuestionIndex;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Formatter;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;

/**
 * The model being built at the prompt. A declaration that names something not yet declared waits,
 * so that any order works and a slip blocks nothing.
 */
record Draft(List<Declaration> active, List<Declaration> waiting) {

  /** Declarations with the same key replace each other. */
  sealed interface Key {}

  /** A parameter, a patch, a species or any other value. */
  record ValueKey(String name) implements Key {}

  private record CallableKey(Declaration.Role role, String name) implements Key {}

  private record FeedingKey(String predator, String prey) implements Key {}

  private record SeasonKey() implements Key {}

  static Key key(Declaration declaration) {
    if (declaration instanceof Declaration.Callable callable) {
      return new CallableKey(callable.role(), callable.name().id());
    } else if (declaration instanceof Declaration.Eats eats) {
      return new FeedingKey(eats.predator().id(), eats.prey().id());
    }
    return declaration instanceof Declaration.Named named
        ? new ValueKey(named.name().id())
        : new SeasonKey();
  }

  private static List<Declaration> merged(List<Declaration> old, List<Declaration> fresh) {
    List<Declaration> all = new ArrayList<>();
    Set<Key> placed = new HashSet<>();
    for (Declaration declaration : old) {
      List<Declaration> replacements =
          fresh.stream().filter(other -> key(other).equals(key(declaration))).toList();
      all.addAll(
          replacements.isEmpty()
              ? List.of(declaration)
              : placed.add(key(declaration)) ? replacements : List.of());
    }
    fresh.stream().filter(declaration -> !placed.contains(key(declaration))).forEach(all::add);
    return all;
  }

  /** The errors that these declarations would bring. */
  List<Diagnostic> errorsWith(List<Declaration> fresh) {
    return Checker.check(QuestionIndex.model(merged(active, merged(waiting, fresh))), List.of());
  }

  /** Takes declarations in, and with them those that were waiting for them. */
  Draft plus(List<Declaration> fresh) {
    List<Declaration> ready = new ArrayList<>(merged(waiting, fresh));
    List<Declaration> later = new ArrayList<>();
    for (List<Diagnostic> errors = errorsWith(fresh);
        !errors.isEmpty() && !ready.isEmpty();
        errors = Checker.check(QuestionIndex.model(merged(active, ready)), List.of())) {
      List<Diagnostic> found = errors;
      List<Declaration> blocked =
          ready.stream()
              .filter(
                  declaration ->
                      found.stream().anyMatch(error -> declaration.span().holds(error.span())))
              .toList();
      later.addAll(blocked.isEmpty() ? ready : blocked);
      ready.removeAll(later);
    }
    return new Draft(merged(active, ready), later);
  }

  Draft without(String name) {
    Predicate<Declaration> kept =
        declaration ->
            !(declaration instanceof Declaration.Named named && named.name().id().equals(name))
                && !(key(declaration) instanceof FeedingKey feeding
                    && List.of(feeding.predator(), feeding.prey()).contains(name));
    return new Draft(active.stream().filter(kept).toList(), waiting.stream().filter(kept).toList());
  }

  /** A declaration with its comment, as it should be written in a file of that folder. */
  static String text(Declaration declaration, Path folder) {
    Span span = declaration.span();
    StringBuilder text =
        new StringBuilder(
            declaration instanceof Declaration.Param param
                ? param.name().span().text() + " = " + parameter(param)
                : span.text());
    for (Expr expr : Uses.flattened(Uses.expressions(declaration))) {
      if (expr instanceof Expr.Call call
          && List.of("csv", "raster", "geojson", "outline", "attributes")
              .contains(call.callee().id())
          && !call.arguments().isEmpty()
          && call.arguments().get(0) instanceof Expr.Quoted file) {
        Path moved =
            span.source().isBundled()
                ? span.source().resolve(file.value())
                : folder
                    .toAbsolutePath()
                    .normalize()
                    .relativize(span.source().resolve(file.value()).toAbsolutePath().normalize());
        int at = text.indexOf(file.span().text());
        text.replace(
            Math.max(0, at),
            at < 0 ? 0 : at + file.span().text().length(),
            at < 0 ? "" : "\"" + moved.toString().replace('\\', '/') + "\"");
      }
    }
    String comment =
        Library.comment(declaration).stream()
            .map(line -> ("# " + line).strip() + "\n")
            .collect(Collectors.joining());
    return comment + (declaration instanceof Declaration.Param ? "param " : "") + text;
  }

  /** A modifier on a whole {@code param} statement lies outside each parameter's own text. */
  private static String parameter(Declaration.Param param) {
    String text = param.span().text().substring(param.span().text().indexOf('=') + 1).strip();
    Deque<String> modifiers = new ArrayDeque<>();
    for (Expr value = param.value();
        value instanceof Expr.Modified modified && modified.span().equals(modified.body().span());
        value = modified.body()) {
      modifiers.push(
          modified.modifier() instanceof Modifier.With with
              ? with.bindings().stream()
                  .map(binding -> binding.name().id() + " = " + binding.value().span().text())
                  .collect(Collectors.joining(", ", " with ", ""))
              : ((Modifier.Without) modified.modifier())
                  .names().stream()
                      .map(Expr.Name::id)
                      .collect(Collectors.joining(", ", " without ", "")));
    }
    return text + String.join("", modifiers);
  }

  /** A model file with the session's settings written into it. */
  String file(Session session, Path folder) {
    StringBuilder text = new StringBuilder();
    Class<?> last = null;
    for (Declaration declaration : active) {
      Value set =
          declaration instanceof Declaration.Param param
              ? session.context().scenario().parameters().get(param.name().id())
              : null;
      String written =
          set == null
              ? text(declaration, folder)
              : "param "
                  + ((Declaration.Param) declaration).name().id()
                  + " = "
                  + Display.literal(set);
      text.append(
              last == null || (declaration.getClass() == last && !written.contains("\n"))
                  ? ""
                  : "\n")
          .append(written)
          .append('\n');
      last = written.contains("{\n") ? Void.class : declaration.getClass();
    }
    text.append(
        session.tolerance() == Accuracy.DEFAULT_TOLERANCE
            ? ""
            : "\ntolerance " + Digits.full(session.tolerance()) + "\n");
    session
        .context()
        .axes()
        .forEach(
            (axis, value) ->
                text.append("set ")
                    .append(axis)
                    .append(" = ")
                    .append(Digits.full(value))
                    .append('\n'));
    text.append(waiting.isEmpty() ? "" : "\n# These name things that are not declared yet:\n");
    waiting.forEach(
        declaration ->
            text(declaration, folder)
                .lines()
                .forEach(line -> text.append("# ").append(line).append('\n')));
    return Formatter.format(Source.of("", text.toString(), null));
  }
}
