package org.ecotone.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.model.Loader;
import org.ecotone.query.Accuracy;
import org.ecotone.query.Workspace;
import org.ecotone.run.Control;
import org.ecotone.run.DeepStack;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * A loaded model, to ask questions of. It prints nothing and writes no file. An instance is
 * immutable and may be shared between threads; those made from it share what has been solved.
 */
public final class Ecotone {

  private final Program program;
  private final Solver solver;
  private final List<Command> settings;
  private final double tolerance;

  private Ecotone(Program program, Solver solver, List<Command> settings, double tolerance) {
    this.program = program;
    this.solver = solver;
    this.settings = settings;
    this.tolerance = tolerance;
  }

  /** Takes the declarations of a model file, and none of its commands. */
  public static Ecotone load(Path file) {
    try {
      return of(Loader.read(file), file);
    } catch (TextFiles.UnreadableException e) {
      throw new EcotoneException("Cannot read `" + file + "`: " + e.getMessage() + ".", true);
    }
  }

  /** The same for a model given as text. Its paths start from the current folder. */
  public static Ecotone parse(String text) {
    return of(Source.of("<model>", text, null), null);
  }

  private static Ecotone of(Source source, @Nullable Path file) {
    Program program = guarded(source, () -> Program.load(source, file, name -> Optional.empty()));
    return new Ecotone(
        program,
        new Solver(new Control(Runtime.getRuntime().availableProcessors())),
        List.of(),
        Accuracy.DEFAULT_TOLERANCE);
  }

  /** This model with a parameter, or {@code t}, set to a number. */
  public Ecotone with(String parameter, double value) {
    Command setting =
        guarded(
            program.source(),
            () -> program.assignment("<with>", parameter + " = " + Digits.full(value)));
    return new Ecotone(
        program, solver, Stream.concat(settings.stream(), Stream.of(setting)).toList(), tolerance);
  }

  /** This model with another relative tolerance than 1e-6. */
  public Ecotone withTolerance(double relative) {
    return new Ecotone(program, solver, settings, relative);
  }

  /** The value of one expression of the language, such as {@code "mean(u) with L = 3"}. */
  public Answer evaluate(String expression) {
    Source source = Source.of("<expression>", expression, null);
    return guarded(
        source,
        () -> {
          List<Command> commands = program.questions(source);
          Command.Show show = (Command.Show) commands.get(0);
          if (commands.size() > 1 || show.items().size() > 1) {
            throw Failure.invalid(
                show.span(), "Expected one expression.", "For several values, make a list.");
          }
          List<String> warnings = new ArrayList<>();
          Session session =
              new Session(
                  new Workspace(program.model(), solver, name -> Optional.empty()),
                  warning -> warnings.add(warning.render()));
          session.setTolerance(tolerance, null);
          settings.forEach(setting -> session.run((Command.Assign) setting));
          session.prepare(commands);
          session.captures(commands).forEach(session::warn);
          return new Answer(
              session.answer(show.items().get(0), show.modifiers()), tolerance, warnings);
        });
  }

  private interface Work<T> {
    T run() throws Program.Rejected;
  }

  private static <T> T guarded(Source source, Work<T> work) {
    try {
      return DeepStack.call(
          () -> {
            try {
              return work.run();
            } catch (Program.Rejected rejected) {
              throw new EcotoneException(
                  rejected.errors().stream()
                      .map(Diagnostic::render)
                      .collect(Collectors.joining("\n")),
                  true);
            }
          });
    } catch (EcotoneException worded) {
      throw worded;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
      Failure failure = Failure.of(thrown);
      throw new EcotoneException(
          failure.diagnostic(new Span(source, 0, 0)).render(),
          failure.kind() != Failure.Kind.NO_ANSWER);
    }
  }
}
