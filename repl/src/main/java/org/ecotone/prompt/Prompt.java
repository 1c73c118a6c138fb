package org.ecotone.prompt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ecotone.api.Command;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.Ecotone;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Monitor;
import org.ecotone.api.Session;
import org.ecotone.output.JsonPrinter;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Printer;
import org.ecotone.output.Refusal;
import org.ecotone.output.Streams;
import org.ecotone.output.TextPrinter;
import org.ecotone.run.Faults;
import org.ecotone.run.Options;
import org.ecotone.run.Runner;
import org.ecotone.run.Sources;
import org.ecotone.run.Surroundings;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;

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

  private static final int MAX_UNDO = 200;

  /**
   * Everything that {@code :undo} brings back.
   *
   * @param base the session as the file last stood, which tells what has been typed since
   * @param commands those of the file
   */
  private record State(
      Session session, Optional<String> file, Session base, List<Command> commands) {}

  private final Streams streams;
  private final Options options;
  private final Monitor monitor;
  private final Deque<State> earlier = new ArrayDeque<>();
  private final Set<Path> saved = new HashSet<>();
  private final Set<Diagnostic> warned = new HashSet<>();
  private State state;
  private boolean timing;

  public Prompt(Streams streams, Options options, Monitor monitor) {
    this.streams = streams;
    this.options = options;
    this.monitor = monitor;
    state = blank();
  }

  private State blank() {
    Session session = start(Ecotone.parse(""));
    return new State(session, Optional.empty(), session, List.of());
  }

  private Session start(Ecotone model) {
    return options.applyTo(model, monitor).session(this::warn);
  }

  private void warn(Diagnostic warning) {
    if (warned.add(warning)) {
      streams.report(warning);
    }
  }

  /** The names that are declared. */
  public List<String> names() {
    return state.session().names();
  }

  /** Stops the running computation; safe to call from another thread. */
  public void interrupt() {
    monitor.cancel();
  }

  /** Carries out one input; false if it asks to quit. */
  public boolean enter(String input) {
    String text = input.strip();
    if (List.of(":quit", ":q", ":exit").contains(text)
        || (List.of("quit", "exit").contains(text) && !names().contains(text))) {
      return false;
    }
    monitor.reset();
    warned.clear();
    long start = System.nanoTime();
    boolean timed = timing || text.startsWith(":time ");
    try {
      dispatch(text.startsWith(":time ") ? text.substring(6).strip() : text);
    } catch (EcotoneException failure) {
      new Faults(streams, options.has("--debug")).report(failure, "");
    } catch (Options.Misuse | Refusal misuse) {
      streams.message(String.valueOf(misuse.getMessage()));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError fault) {
      new Faults(streams, options.has("--debug")).reportOwn(fault, "");
    }
    if (timed && !text.equals(":time")) {
      streams.message(Digits.significant((System.nanoTime() - start) / 1e9, 2) + " s");
    }
    return true;
  }

  private void dispatch(String text) {
    Matcher help =
        Pattern.compile("(?::?help|\\?)(?:\\s+|(?<=\\?)|$)(:?[\\p{L}\\w]*)").matcher(text);
    if (help.matches() && !(text.equals("help") && names().contains("help"))) {
      streams.answer(
          help.group(1).isEmpty() || DIRECTIVES.contains(help.group(1))
              ? overview()
              : state.session().help(help.group(1)));
    } else if (text.startsWith(":")) {
      String[] words = text.split("\\s+", 2);
      directive(words[0], words.length < 2 ? "" : words[1].replaceAll("^\"(.*)\"$", "$1"));
    } else {
      change(state.session().declare(text));
      run(state.session().commands(text));
    }
  }

  private static String overview() {
    return TextFiles.resource("/org/ecotone/prompt/overview.txt").orElseThrow()
        + String.join(" ", Ecotone.helpTopics())
            .replaceAll("(.{1,76})( |$)", "  $1\n")
            .stripTrailing();
  }

  private void directive(String word, String argument) {
    if (argument.isEmpty() && List.of(":load", ":save", ":forget").contains(word)) {
      throw new Options.Misuse("Write `" + word + (word.equals(":forget") ? " NAME`." : " FILE`."));
    }

    switch (word) {
      case ":load" -> load(argument, false);
      case ":reload" ->
          load(
              state
                  .file()
                  .orElseThrow(() -> new Options.Misuse("No file has been loaded or saved yet.")),
              true);
      case ":run" -> run(state.commands());
      case ":save" ->
          save(
              Options.path(
                  argument.toLowerCase(Locale.ROOT).endsWith(".eco")
                      ? argument
                      : argument + ".eco"));
      case ":list" -> {
        String text = state.session().text(Path.of("")).stripTrailing();
        streams.answer(text.isEmpty() ? "Nothing is declared yet." : text);
      }
      case ":params" -> parameters();
      case ":explain" -> streams.answer(state.session().explain());
      case ":models" -> streams.answer(Sources.catalogue());
      case ":forget" -> change(state.session().forget(argument));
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

  private void become(State next) {
    earlier.push(state);
    if (earlier.size() > MAX_UNDO) {
      earlier.removeLast();
    }
    state = next;
  }

  private void change(Session session) {
    if (!session.equals(state.session())) {
      become(new State(session, state.file(), state.base(), state.commands()));
    }
  }

  private void run(List<Command> commands) {
    Printer printer =
        options.has("--json") ? new JsonPrinter(streams) : new TextPrinter(streams, false);
    Runner runner =
        new Runner(new Surroundings(streams, printer, options, monitor, Optional.empty()));
    runner.run(state.session(), commands);
    runner.summarise();
  }

  /**
   * Takes a file's declarations and the settings that open it. A reload keeps what was typed since,
   * unless the file has it.
   */
  private void load(String name, boolean again) {
    Ecotone model = Sources.find(name, ":models").load();
    Session base = start(model);
    become(
        new State(
            again ? state.session().reload(model, state.base()) : base,
            Optional.of(name),
            base,
            model.commands()));
    List<Command> settings =
        model.commands().stream()
            .takeWhile(
                command ->
                    command.kind() == Command.Kind.SET || command.kind() == Command.Kind.TOLERANCE)
            .toList();
    run(settings);
    if (!again) {
      options.settings().forEach(state.session()::set);
    }
    List<String> species = state.session().populations();
    streams.message(
        "Loaded "
            + name
            + (species.isEmpty() ? "" : ": " + String.join(", ", species))
            + "."
            + (settings.size() == model.commands().size() ? "" : " `:run` runs its commands."));
  }

  private void parameters() {
    Map<String, String> declared = state.session().overridden();
    state
        .session()
        .parameters()
        .forEach(
            (name, value) ->
                streams.answer(
                    name
                        + " = "
                        + value
                        + (declared.containsKey(name)
                            ? "  (set; declared as " + declared.get(name) + ")"
                            : "")));
    streams.answer("tolerance " + Digits.brief(state.session().tolerance()));
  }

  private void save(Path file) {
    String text = state.session().text(file.toAbsolutePath().resolveSibling("."));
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
    state = new State(state.session(), Optional.of(file.toString()), state.session(), List.of());
  }
}
