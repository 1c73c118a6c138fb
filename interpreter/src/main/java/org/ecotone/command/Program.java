package org.ecotone.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.ecotone.language.model.Checker;
import org.ecotone.language.model.Loader;
import org.ecotone.language.model.Model;
import org.ecotone.query.QuestionIndex;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** A checked model with its commands. {@code files} are those that it was read from. */
public record Program(Source source, Model model, List<Command> commands, Set<Path> files) {

  /** Everything that is wrong with a text. */
  public static final class Rejected extends Exception {
    private static final long serialVersionUID = 1;
    private final transient List<Diagnostic> errors;

    public Rejected(List<Diagnostic> errors) {
      super(errors.get(0).render());
      this.errors = errors;
    }

    public List<Diagnostic> errors() {
      return errors;
    }
  }

  /** Parses, follows {@code use} and checks. {@code bundled} finds a shipped model by name. */
  public static Program load(
      Source source, @Nullable Path file, Function<String, Optional<Source>> bundled)
      throws Rejected {
    Loader.Loaded loaded = Loader.load(Parser.file(source), file, bundled);
    return checked(
        source,
        QuestionIndex.model(loaded.declarations()),
        loaded.commands(),
        loaded.errors(),
        loaded.files());
  }

  /**
   * {@code earlier} are errors found in reading; all are reported together, in the order of the
   * text.
   */
  public static Program checked(
      Source source, Model model, List<Command> commands, List<Diagnostic> earlier, Set<Path> files)
      throws Rejected {
    List<Diagnostic> errors = new ArrayList<>(earlier);
    errors.addAll(Checker.check(model, commands));
    if (!errors.isEmpty()) {
      errors.sort(
          Comparator.comparing((Diagnostic error) -> error.span().source().name())
              .thenComparingInt(error -> error.span().start()));
      throw new Rejected(errors);
    }
    return new Program(source, model, List.copyOf(commands), Set.copyOf(files));
  }

  /** Bare expressions about this model, as commands. */
  public List<Command> questions(Source text) throws Rejected {
    Parser.Parsed parsed = Parser.question(text);
    List<Command> shown =
        parsed.statements().stream()
            .filter(Command.class::isInstance)
            .map(Command.class::cast)
            .toList();
    if (parsed.errors().isEmpty() && shown.isEmpty()) {
      throw new Rejected(
          List.of(Diagnostic.error(new Span(text, 0, 0), "The expression is empty.", "")));
    }
    return checked(text, model, shown, parsed.errors(), files).commands();
  }

  /** Text such as {@code L = 3}, as a {@code set} command. */
  public Command assignment(String name, String text) throws Rejected {
    Source source = Source.of(name, "set " + text, null);
    Parser.Parsed parsed = Parser.file(source);
    List<Command> set =
        parsed.statements().stream()
            .filter(Command.Assign.class::isInstance)
            .map(Command.class::cast)
            .toList();
    if (parsed.errors().isEmpty() && (set.size() != 1 || parsed.statements().size() != 1)) {
      throw new Rejected(
          List.of(
              Diagnostic.error(
                  new Span(source, 4, source.text().length()), "Expected `name=value`.", "")));
    }
    return checked(source, model, set, parsed.errors(), files).commands().get(0);
  }
}
