package org.ecotone.prompt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.cli.Options;
import org.ecotone.cli.Runner;
import org.ecotone.cli.Sources;
import org.ecotone.model.Loader;
import org.ecotone.model.Model;
import org.ecotone.model.Uses;
import org.ecotone.output.Configuration;
import org.ecotone.output.JsonPrinter;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Streams;
import org.ecotone.output.TextPrinter;
import org.ecotone.query.Workspace;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.session.Display;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Spelling;

/** The core of the REPL: takes one input at a time, and never throws. */
public final class Prompt {
  public static final List<String> DIRECTIVES =
      List.of(
          ":load",
          ":reload",
          ":run",
          ":save",
          ":list",
          ":params",
          ":explain",
          ":models",
          ":forget",
          ":undo",
          ":reset",
          ":time",
          ":help",
          ":quit");

  /** Everything that {@code :undo} brings back. {@code loaded} is the file as it was last read. */
  private record State(
      Draft draft,
      Session session,
      Optional<String> file,
      Optional<Program> loaded,
      Set<Path> inputs) {}

  private final Streams streams;
  private final Options options;
  private final Solver solver;
  private final Deque<State> earlier = new ArrayDeque<>();
  private final Set<Path> saved = new HashSet<>();
  private final Set<Diagnostic> captures = new HashSet<>();
  private State state;
  private boolean timing;

  public Prompt(Streams streams, Options options, Solver solver) {
    this.streams = streams;
    this.options = options;
    this.solver = solver;
    state = blank();
  }

  private State blank() {
    return new State(
        Draft.EMPTY, session(Draft.EMPTY), Optional.empty(), Optional.empty(), Set.of());
  }

  private Session session(Draft draft) {
    Session session =
        new Session(
            new Workspace(new Model(draft.active()), solver, Sources::bundled), streams::report);
    options.tolerance().ifPresent(tolerance -> session.setTolerance(tolerance, null));
    return session;
  }

  public Model model() {
    return state.session().workspace().model();
  }

  /** Stops the running computation; safe to call from another thread. */
  public void interrupt() {
    solver.control().stop("Interrupted.");
  }

  /** Carries out one input; false if it asks to quit. */
  public boolean enter(String input) {
    String text = input.strip();
    if (List.of(":quit", ":q", ":exit").contains(text)
        || (List.of("quit", "exit").contains(text) && model().value(text) == null)) {
      return false;
    }
    solver.control().resume();
    long start = System.nanoTime();
    boolean timed = timing || text.startsWith(":time ");
    try {
      dispatch(text.startsWith(":time ") ? text.substring(6).strip() : text);
    } catch (Program.Rejected rejected) {
      rejected.errors().forEach(streams::report);
    } catch (Options.Misuse misuse) {
      streams.message(String.valueOf(misuse.getMessage()).replace("ecotone models", ":models"));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
      streams.message((Failure.of(thrown).sentence() + " " + Failure.of(thrown).hint()).strip());
    }
    if (timed && !text.equals(":time")) {
      streams.message(Digits.significant((System.nanoTime() - start) / 1e9, 2) + " s");
    }
    return true;
  }

  private void dispatch(String text) throws Program.Rejected {
    Matcher help =
        Pattern.compile("(?::?help|\\?)(?:\\s+|(?<=\\?)|$)(:?[\\p{L}\\w]*)").matcher(text);
    if (help.matches() && !(text.equals("help") && model().value("help") != null)) {
      streams.answer(
          help.group(1).isEmpty() || DIRECTIVES.contains(help.group(1))
              ? Help.overview()
              : Help.about(help.group(1), model()));
    } else if (text.startsWith(":")) {
      String[] words = text.split("\\s+", 2);
      directive(words[0], words.length < 2 ? "" : words[1].replaceAll("^\"(.*)\"$", "$1"));
    } else {
      statements(Source.of("<prompt>", text, null));
    }
  }

  private void directive(String word, String argument) throws Program.Rejected {
    if (argument.isEmpty() && List.of(":load", ":save", ":forget").contains(word)) {
      throw new Options.Misuse("Write `" + word + (word.equals(":forget") ? " NAME`." : " FILE`."));
    }
    state.session().prepare(List.of());
    switch (word) {
      case ":load" -> load(argument, false);
      case ":reload" ->
          load(
              state
                  .file()
                  .orElseThrow(() -> new Options.Misuse("No file has been loaded or saved yet.")),
              true);
      case ":run" ->
          run(
              Program.checked(
                  blankSource(),
                  model(),
                  state.loaded().map(Program::commands).orElse(List.of()),
                  List.of(),
                  state.inputs()));
      case ":save" ->
          save(
              Options.path(
                  argument.toLowerCase(Locale.ROOT).endsWith(".eco")
                      ? argument
                      : argument + ".eco"));
      case ":list" ->
          streams.answer(
              state.draft().equals(Draft.EMPTY)
                  ? "Nothing is declared yet."
                  : state.draft().file(state.session(), Path.of("")).stripTrailing());
      case ":params" -> parameters();
      case ":explain" -> streams.answer(new Configuration(state.session()).explanation());
      case ":models" -> streams.answer(Sources.catalogue());
      case ":forget" -> forget(argument);
      case ":undo" ->
          state =
              Optional.ofNullable(earlier.poll())
                  .orElseThrow(() -> new Options.Misuse("There is nothing to undo."));
      case ":reset" -> become(blank());
      case ":time" -> {
        timing = !timing;
        streams.message(timing ? "Timing is on." : "Timing is off.");
      }
      default ->
          throw new Options.Misuse(
              "There is no `"
                  + word
                  + "`. "
                  + Spelling.hint(word, DIRECTIVES, "`help` lists what there is."));
    }
  }

  private static Source blankSource() {
    return Source.of("<prompt>", "", null);
  }

  private void become(State next) {
    earlier.push(state);
    if (earlier.size() > 200) {
      earlier.removeLast();
    }
    state = next;
  }

  private void redefine(Draft draft, Set<Object> replaced, Set<Path> inputs) {
    Session session = session(draft);
    session.inherit(state.session(), name -> !replaced.contains(name));
    become(
        new State(
            draft,
            session,
            state.file(),
            state.loaded(),
            Stream.concat(state.inputs().stream(), inputs.stream()).collect(Collectors.toSet())));
  }

  private void statements(Source source) throws Program.Rejected {
    Loader.Loaded loaded = Loader.load(Parser.prompt(source), null, Sources::bundled);
    List<Declaration> fresh = loaded.declarations();
    List<Diagnostic> errors = new ArrayList<>(loaded.errors());
    List<Diagnostic> unknown = new ArrayList<>();
    for (Diagnostic error :
        errors.isEmpty() && !fresh.isEmpty()
            ? state.draft().errorsWith(fresh)
            : List.<Diagnostic>of()) {
      if (state.draft().waiting().stream().noneMatch(old -> old.span().holds(error.span()))) {
        (error.message().startsWith("Unknown ") ? unknown : errors).add(error);
      }
    }
    if (!errors.isEmpty()) {
      errors.addAll(unknown);
      errors.forEach(streams::report);
      return;
    }
    if (!fresh.isEmpty()) {
      Draft before = state.draft();
      redefine(
          before.plus(fresh),
          fresh.stream().map(Draft::key).collect(Collectors.toSet()),
          loaded.files());
      unknown.forEach(
          error ->
              streams.report(
                  Diagnostic.warning(
                      error.span(),
                      error.message() + " This waits until it is declared.",
                      error.hint())));
    }
    Optional<Expr> waited =
        Uses.flattened(
                loaded.commands().stream()
                    .flatMap(command -> Uses.expressions(command).stream())
                    .toList())
            .stream()
            .filter(
                expr ->
                    expr instanceof Expr.Name name
                        && model().value(name.id()) == null
                        && state.draft().waiting().stream()
                            .map(Draft::key)
                            .anyMatch(name.id()::equals))
            .findFirst();
    if (waited.isPresent()) {
      streams.report(
          Diagnostic.error(
              waited.get().span(),
              "`" + waited.get().span().text() + "` is still waiting for what it names.",
              ""));
      state.draft().errorsWith(List.of()).forEach(streams::report);
    } else {
      run(Program.checked(source, model(), loaded.commands(), List.of(), state.inputs()));
    }
  }

  private void run(Program program) {
    state.session().captures(program.commands()).stream()
        .filter(captures::add)
        .forEach(streams::report);
    Runner runner =
        new Runner(
            streams,
            options.has("--json") ? new JsonPrinter(streams) : new TextPrinter(streams, false),
            options,
            Optional.empty());
    runner.run(program, state.session(), program.commands());
    runner.summarise();
  }

  /**
   * Takes a file's declarations and the settings that open it. A reload keeps what was typed since,
   * unless the file has it.
   */
  private void load(String name, boolean again) throws Program.Rejected {
    Program program = Sources.find(name).load();
    Draft draft = new Draft(program.model().declarations(), List.of());
    State before = state;
    if (again) {
      List<Declaration> old =
          before.loaded().map(loaded -> loaded.model().declarations()).orElse(List.of());
      Set<Object> keys = draft.active().stream().map(Draft::key).collect(Collectors.toSet());
      draft =
          draft.plus(
              Stream.concat(before.draft().active().stream(), before.draft().waiting().stream())
                  .filter(typed -> !old.contains(typed) && !keys.contains(Draft.key(typed)))
                  .toList());
    }
    become(
        new State(draft, session(draft), Optional.of(name), Optional.of(program), program.files()));
    if (again) {
      state
          .session()
          .inherit(
              before.session(),
              parameter ->
                  textOf(before.draft(), parameter).equals(textOf(state.draft(), parameter)));
    }
    List<Command> settings =
        new ArrayList<>(
            program.commands().stream()
                .takeWhile(
                    command ->
                        command instanceof Command.Assign || command instanceof Command.Tolerance)
                .toList());
    int others = program.commands().size() - settings.size();
    for (String setting : again ? List.<String>of() : options.settings()) {
      settings.add(program.assignment("--set", setting));
    }
    run(new Program(program.source(), model(), settings, program.files()));
    List<String> species =
        model().all(Declaration.Population.class).stream().map(one -> one.name().id()).toList();
    streams.message(
        "Loaded "
            + name
            + (species.isEmpty() ? "" : ": " + String.join(", ", species))
            + "."
            + (others == 0 ? "" : " `:run` runs its commands."));
  }

  private static List<String> textOf(Draft draft, String name) {
    return draft.active().stream()
        .filter(declaration -> Draft.key(declaration).equals(name))
        .map(declaration -> declaration.span().text())
        .toList();
  }

  private void save(Path file) {
    String text = state.draft().file(state.session(), file.toAbsolutePath().resolveSibling("."));
    String note = "";
    try {
      if (Files.isRegularFile(file) && Files.size(file) > 0 && !saved.contains(file)) {
        Path backup =
            IntStream.iterate(1, i -> i + 1)
                .mapToObj(
                    i -> file.resolveSibling(file.getFileName() + (i == 1 ? "" : "." + i) + ".bak"))
                .filter(Files::notExists)
                .findFirst()
                .orElseThrow();
        note = " The old file is now " + Files.copy(file, backup) + ".";
      }
    } catch (IOException e) {
      throw OutputFolder.unwritable(file, e);
    }
    OutputFolder.write(file, text);
    saved.add(file);
    streams.message("Saved " + file + "." + note);
    // From now on the file is the model, so that what is edited out of it stays out on a reload.
    Program program = new Program(blankSource(), model(), List.of(), state.inputs());
    state =
        new State(
            state.draft(),
            state.session(),
            Optional.of(file.toString()),
            Optional.of(program),
            state.inputs());
  }

  private void parameters() {
    Session session = state.session();
    for (Declaration.Param param : model().all(Declaration.Param.class)) {
      boolean set = session.context().scenario().parameters().containsKey(param.name().id());
      String value = Display.trusted(session.answer(param.name(), List.of()), session.tolerance());
      streams.answer(
          param.name().id()
              + " = "
              + value
              + (set ? "  (set; declared as " + param.value().span().excerpt() + ")" : ""));
    }
    streams.answer("tolerance " + Digits.brief(session.tolerance()));
  }

  private void forget(String name) throws Program.Rejected {
    Draft draft = state.draft().without(name);
    if (draft.equals(state.draft())) {
      throw new Options.Misuse(
          "`" + name + "` is not declared. " + Spelling.hint(name, model().valueNames(), ""));
    }
    Program.checked(blankSource(), new Model(draft.active()), List.of(), List.of(), Set.of());
    redefine(draft, Set.of(name), Set.of());
  }
}
