package org.ecotone.api;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ecotone.command.Commands;
import org.ecotone.command.HelpIndex;
import org.ecotone.command.Lint;
import org.ecotone.command.ListedRows;
import org.ecotone.command.Outcome;
import org.ecotone.command.Program;
import org.ecotone.command.Shown;
import org.ecotone.command.Validation;
import org.ecotone.command.Workbench;
import org.ecotone.command.describe.Configuration;
import org.ecotone.command.describe.Equations;
import org.ecotone.language.eval.Value;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/**
 * A model with the settings that commands have made so far, for a program that runs commands one at
 * a time. It prints nothing and writes no file. One thread at a time may use it. Listeners are
 * called on other threads than the caller's, but never two at once.
 */
public final class Session {
  private final Engine engine;
  private final Workbench bench;
  private final Source source;

  Session(Engine engine, Workbench bench, Source source) {
    this.engine = engine;
    this.bench = bench;
    this.source = source;
  }

  private Span start() {
    return new Span(source, 0, 0);
  }

  /** For work that belongs to no command, so that no earlier command's columns count. */
  private <T> T between(@Nullable Span place, Engine.Work<T> work) {
    return engine.call(
        place,
        () -> {
          bench.session().prepare(List.of());
          return work.run();
        });
  }

  private Program program(List<Command> commands) throws Program.Rejected {
    var syntax = commands.stream().map(Command::syntax).toList();
    return commands.stream().allMatch(command -> command.checkedAgainst().equals(bench.model()))
        ? bench.unchecked(source, syntax)
        : bench.program(source, syntax);
  }

  /**
   * The commands of a text, in which a bare expression is one too. Its declarations are passed
   * over.
   */
  public List<Command> commands(String text) {
    return commands(text, false);
  }

  List<Command> commands(String text, boolean only) {
    return engine.call(null, () -> Command.of(bench.commands(typed(text), only), bench.model()));
  }

  /** The same for a text of expressions alone, in which no word opens a command. */
  public List<Command> expressions(String text) {
    return engine.call(
        null,
        () ->
            Command.of(
                program(List.of()).questions(Source.of("<eval>", text, null)), bench.model()));
  }

  private static Source typed(String text) {
    return Source.of("<prompt>", text, null);
  }

  /**
   * Gets ready for commands that will be run together: checks that they fit this model, counts
   * their data files among the {@link #inputs}, and warns of what looks mistaken in them.
   */
  public void prepare(List<Command> commands) {
    engine.call(
        start(),
        () -> {
          bench.prepare(program(commands).commands());
          return true;
        });
  }

  /** Runs a command, and hands over each result as soon as it is known. */
  public void run(Command command, Consumer<? super Result> listener) {
    run(command, listener, false);
  }

  /** With {@code whole}, a table is computed before it is handed over. */
  void run(Command command, Consumer<? super Result> listener, boolean whole) {
    Consumer<Result> listening = Engine.listening(listener);
    Span place = command.syntax().span();
    engine.call(
        place,
        () -> {
          Commands.run(
              bench.session(),
              program(List.of(command)).commands().get(0),
              outcome ->
                  listening.accept(
                      result(
                          whole && outcome instanceof Outcome.Rows rows
                              ? ListedRows.of(rows)
                              : outcome,
                          place)));
          return true;
        });
  }

  private Result result(Outcome outcome, Span place) {
    return outcome.map(
        new Outcome.Cases<Result>(
            shown -> new NamedAnswer(shown.label(), shown.answer()),
            Expectation::new,
            rows -> new Table(rows, engine, place),
            drawn -> new Figure(drawn.figure(), engine, place),
            mapped -> new Grid(mapped.grid(), engine, place),
            diagram -> new Diagram(diagram, engine, place),
            fit -> new Fit(fit, engine, place),
            Community::new));
  }

  /** Changes parameters as {@code --set} does, with text such as {@code L = 2*pi}. */
  public void set(String assignment) {
    engine.call(
        start(),
        () -> {
          Commands.run(
              bench.session(), program(List.of()).assignment("--set", assignment), outcome -> {});
          return true;
        });
  }

  /** The name that a command's {@code to} gives. Writing the file is left to the caller. */
  public Optional<String> target(Command command) {
    return engine.call(
        command.syntax().span(),
        () -> Commands.target(bench.session(), program(List.of(command)).commands().get(0)));
  }

  /** The errors that need the model's numbers but no solving. */
  public List<Diagnostic> errors() {
    return between(
        start(), () -> Validation.errors(bench.session()).stream().map(Diagnostic::of).toList());
  }

  /** What is legal in the model and these commands, but probably not what was meant. */
  public List<Diagnostic> warnings(List<Command> commands) {
    return between(
        start(),
        () -> Lint.of(program(commands), bench.session()).stream().map(Diagnostic::of).toList());
  }

  /** The model files that were read, and the data files that have been named. */
  public Set<Path> inputs() {
    return bench.inputs();
  }

  public double tolerance() {
    return bench.session().tolerance();
  }

  /** The names that the model declares. */
  public List<String> names() {
    return bench.model().all(Declaration.Named.class).stream()
        .map(named -> named.name().id())
        .toList();
  }

  /** The names of its species and foragers. */
  public List<String> populations() {
    return bench.model().all(Declaration.Population.class).stream()
        .map(named -> named.name().id())
        .toList();
  }

  /** The value of each parameter, in the order of declaration. */
  public Map<String, Answer> parameters() {
    return between(
        start(),
        () -> {
          Map<String, Value> values = new LinkedHashMap<>();
          for (Declaration.Param param : bench.model().all(Declaration.Param.class)) {
            values.put(param.name().id(), bench.session().answer(param.name(), List.of()));
          }
          return Answer.byName(values, value -> new Shown(value, tolerance()));
        });
  }

  /** For each parameter that has been set, the expression that it was declared with. */
  public Map<String, String> overridden() {
    return bench.model().all(Declaration.Param.class).stream()
        .filter(
            param ->
                bench.session().context().scenario().parameters().containsKey(param.name().id()))
        .collect(
            Collectors.toUnmodifiableMap(
                param -> param.name().id(), param -> param.value().span().excerpt()));
  }

  /** The equations as {@code explain} prints them. */
  public String explain() {
    return between(start(), () -> new Equations(bench.session()).text());
  }

  /** The same as HTML with MathML, for the body of a page. */
  public String explainInHtml() {
    return between(start(), () -> new Equations(bench.session()).html());
  }

  /** What {@code compile} prints, as maps, lists, strings, numbers and truths. */
  public Map<String, Object> configuration() {
    return between(start(), () -> new Configuration(bench.session()).data());
  }

  /** The help on a name of the language, or the declaration of one of the model's own. */
  public String help(String name) {
    return engine.call(null, () -> HelpIndex.about(name, bench.model()));
  }

  /**
   * A session with the declarations of a text too, which replace those of the same names; this one,
   * if the text has none. One that names something unknown waits until that is declared.
   */
  public Session declare(String text) {
    Workbench next = between(null, () -> bench.declare(typed(text)));
    return next.equals(bench) ? this : new Session(engine, next, source);
  }

  /** A session without the declaration of this name. */
  public Session forget(String name) {
    return new Session(engine, between(null, () -> bench.forget(name)), source);
  }

  /**
   * A session on a model that has been read again. It keeps what was declared since the session
   * {@code base} unless the model has it, and the settings of parameters that have not changed.
   */
  public Session reload(Ecotone model, Session base) {
    return new Session(
        engine,
        between(null, () -> bench.reload(model.program(), base.bench.model().declarations())),
        model.program().source());
  }

  /** The model as the text of a file in that folder, with the settings written into it. */
  public String text(Path folder) {
    return between(null, () -> bench.text(folder));
  }

  org.ecotone.command.Session settings() {
    return bench.session();
  }
}
