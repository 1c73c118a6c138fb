package org.ecotone.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ecotone.command.Bundled;
import org.ecotone.command.Commands;
import org.ecotone.command.HelpIndex;
import org.ecotone.command.PointValues;
import org.ecotone.command.Program;
import org.ecotone.command.Shown;
import org.ecotone.command.Workbench;
import org.ecotone.language.eval.Value;
import org.ecotone.models.BundledModels;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.query.Accuracy;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * A loaded model, to ask questions of. It prints nothing and writes no file. An instance is
 * immutable and may be shared between threads; those made from it share what has been solved.
 */
public final class Ecotone {
  private final Program program;
  private final Engine engine;
  private final List<org.ecotone.syntax.Command> settings;
  private final double tolerance;

  private Ecotone(
      Program program, Engine engine, List<org.ecotone.syntax.Command> settings, double tolerance) {
    this.program = program;
    this.engine = engine;
    this.settings = settings;
    this.tolerance = tolerance;
  }

  /** Takes the declarations of a model file. Its commands run only if {@link #run()} is called. */
  public static Ecotone load(Path file) {
    try {
      return of(TextFiles.model(file), file);
    } catch (TextFiles.UnreadableException e) {
      throw EcotoneException.of(
          Failure.invalid(null, "Cannot read `" + file + "`: " + e.getMessage() + ".", ""), null);
    }
  }

  /** The same for a model given as text. Its paths start from the current folder. */
  public static Ecotone parse(String text) {
    return of(Source.of("<model>", text, null), null);
  }

  /** The same for one of the {@link #bundledNames}. */
  public static Ecotone bundled(String name) {
    return of(
        Bundled.find(name)
            .orElseThrow(
                () ->
                    EcotoneException.of(
                        Failure.invalid(
                            null,
                            "There is no bundled model `" + name + "`.",
                            Spelling.hint(name, bundledNames(), "")),
                        null)),
        null);
  }

  /** The models that ship with Ecotone, such as {@code cronin2024/exclusion}. */
  public static List<String> bundledNames() {
    return BundledModels.names();
  }

  /** The text of a bundled model, or of a data file beside one. */
  public static Optional<String> bundledText(String name) {
    return BundledModels.text(name);
  }

  /**
   * The contents of a bundled model and of every file that it reads, by file name, the model first.
   * Empty if there is no such model.
   */
  public static Map<String, byte[]> bundledFiles(String name) {
    return BundledModels.files(name);
  }

  /** The names of the language that {@link Session#help} knows, sorted. */
  public static List<String> helpTopics() {
    return HelpIndex.entries().stream().map(HelpIndex.Entry::name).distinct().sorted().toList();
  }

  private static Ecotone of(Source source, @Nullable Path file) {
    Engine engine = Engine.fresh();
    Program program =
        engine.call(new Span(source, 0, 0), () -> Program.load(source, file, Bundled::find));
    return new Ecotone(program, engine, List.of(), Accuracy.DEFAULT_TOLERANCE);
  }

  Program program() {
    return program;
  }

  private Span start() {
    return new Span(program.source(), 0, 0);
  }

  /** This model with a parameter, or {@code t}, set to a number. */
  public Ecotone with(String parameter, double value) {
    var setting =
        engine.call(
            start(), () -> program.assignment("<with>", parameter + " = " + Digits.full(value)));
    return new Ecotone(
        program, engine, Stream.concat(settings.stream(), Stream.of(setting)).toList(), tolerance);
  }

  /** This model with another relative tolerance than 1e-6. */
  public Ecotone withTolerance(double relative) {
    return new Ecotone(program, engine, settings, relative);
  }

  /** This model with so many threads for each call, in place of one for each core. */
  public Ecotone withThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("A call needs at least one thread");
    }
    return new Ecotone(
        program, new Engine(engine.cache(), threads, engine.monitor()), settings, tolerance);
  }

  /** This model with its calls under a monitor. Interrupting a calling thread cancels it too. */
  public Ecotone withMonitor(Monitor monitor) {
    return new Ecotone(
        program, new Engine(engine.cache(), engine.threads(), monitor), settings, tolerance);
  }

  /** The commands of its own text. */
  public List<Command> commands() {
    return Command.of(program.commands(), program.model());
  }

  /** By name, its own text and then those of the models that it takes declarations from. */
  public Map<String, String> sources() {
    Map<String, String> texts = new LinkedHashMap<>();
    Stream.concat(
            Stream.of(program.source()),
            program.model().declarations().stream().map(declaration -> declaration.span().source()))
        .forEach(source -> texts.putIfAbsent(source.name(), source.text()));
    return Collections.unmodifiableMap(texts);
  }

  /** Starts a session with this model's settings. Its warnings go to the listener. */
  public Session session(Consumer<? super Diagnostic> warnings) {
    return session(start(), warnings);
  }

  private Session session(Span place, Consumer<? super Diagnostic> warnings) {
    Consumer<Diagnostic> listening = Engine.listening(warnings);
    return engine.call(
        place,
        () -> {
          Workbench bench =
              Workbench.of(program, warning -> listening.accept(Diagnostic.of(warning)));
          bench.session().setTolerance(tolerance, null);
          settings.forEach(setting -> Commands.run(bench.session(), setting, outcome -> {}));
          return new Session(engine, bench, program.source());
        });
  }

  /** What {@code ecotone check} reports: the errors or, if there are none, the warnings. */
  public List<Diagnostic> check() {
    Session session = session(warning -> {});
    List<Diagnostic> errors = session.errors();
    return errors.isEmpty() ? session.warnings(commands()) : errors;
  }

  /** The results of its own commands, and their warnings, in order. The first error is thrown. */
  public List<Result> run() {
    return run(session -> commands());
  }

  /** The same for other commands, such as {@code "table mean(u) for L in 1..5"}. */
  public List<Result> run(String commands) {
    return run(session -> session.commands(commands, true));
  }

  private List<Result> run(Function<Session, List<Command>> choice) {
    List<Result> results = new ArrayList<>();
    Set<Diagnostic> warned = new HashSet<>();
    Session session =
        session(
            warning -> {
              if (warned.add(warning)) {
                results.add(warning);
              }
            });
    List<Command> commands = choice.apply(session);
    session.prepare(commands);
    commands.forEach(command -> session.run(command, results::add, true));
    return List.copyOf(results);
  }

  /** The value of one expression of the language, such as {@code "mean(u) with L = 3"}. */
  public Answer evaluate(String expression) {
    List<String> warnings = new ArrayList<>();
    Value value =
        ask(
            expression,
            warning -> warnings.add(warning.toString()),
            (session, show) -> session.answer(show.items().get(0), show.modifiers()));
    return new Answer(new Shown(value, tolerance), warnings);
  }

  /**
   * A density or a formula of densities, such as {@code "u + v with t = 5"}, at some points. It is
   * zero outside its patch.
   *
   * @param coordinates x, and perhaps y and z: arrays of one length, with an entry for each point
   */
  public Density density(String formula, double[]... coordinates) {
    if (coordinates.length == 0
        || coordinates.length > Axis.SPACE.size()
        || Arrays.stream(coordinates).anyMatch(axis -> axis.length != coordinates[0].length)) {
      throw new IllegalArgumentException("Give one to three arrays of coordinates, of one length");
    }
    return new Density(
        ask(formula, warning -> {}, (session, show) -> PointValues.of(session, show, coordinates)));
  }

  private <T> T ask(
      String expression,
      Consumer<Diagnostic> warnings,
      BiFunction<org.ecotone.command.Session, org.ecotone.syntax.Command.Show, T> answer) {
    Source source = Source.of("<expression>", expression, null);
    Span place = new Span(source, 0, 0);
    return engine.call(
        place,
        () -> {
          var commands = program.questions(source);
          var show = (org.ecotone.syntax.Command.Show) commands.get(0);
          if (commands.size() > 1 || show.items().size() > 1) {
            throw Failure.invalid(
                show.span(), "Expected one expression.", "For several values, make a list.");
          }
          var session = session(place, warnings).settings();
          session.prepare(commands);
          session.captures(commands).forEach(session::warn);
          return answer.apply(session, show);
        });
  }
}
