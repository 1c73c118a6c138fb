package org.ecotone.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.Ecotone;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Monitor;
import org.ecotone.api.Session;
import org.ecotone.output.Journal;
import org.ecotone.output.Json;
import org.ecotone.output.JsonPrinter;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Printer;
import org.ecotone.output.Refusal;
import org.ecotone.output.Report;
import org.ecotone.output.Streams;
import org.ecotone.output.TextPrinter;
import org.ecotone.prompt.Repl;
import org.ecotone.run.Exit;
import org.ecotone.run.Faults;
import org.ecotone.run.Options;
import org.ecotone.run.RemoteExecutor;
import org.ecotone.run.Runner;
import org.ecotone.run.Sources;
import org.ecotone.run.Surroundings;
import org.ecotone.syntax.Formatter;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;

/** Carries out one call of the program. */
public final class CommandLine {
  /** Before a message that points to no place in a model. */
  static final String PREFIX = "ecotone: ";

  private static final String LISTER = "ecotone models";

  private static final List<String> VERBS =
      List.of(
          "run", "eval", "check", "compile", "explain", "report", "fmt", "models", "copy", "repl",
          "merge", "help");

  private final Streams streams;
  private final Options options;
  private final Monitor monitor = new Monitor();
  private final Optional<RemoteExecutor> executor;

  private CommandLine(Streams streams, Options options, Optional<RemoteExecutor> executor) {
    this.executor = executor;
    this.streams = streams;
    this.options = options;
  }

  /** Gives the exit code. */
  public static int run(
      List<String> arguments, Streams streams, Optional<RemoteExecutor> executor) {
    try {
      Options options = Options.parse(arguments);
      if (options.has("--help") || options.has("--version")) {
        streams.answer(
            options.has("--help")
                ? usage()
                : "ecotone "
                    + Objects.requireNonNullElse(
                        CommandLine.class.getPackage().getImplementationVersion(), "unreleased"));
        return 0;
      }
      return new CommandLine(streams, options, executor).dispatch().code();
    } catch (Options.Misuse | Refusal misuse) {
      streams.message(PREFIX + misuse.getMessage());
    } catch (EcotoneException failure) {
      return new Faults(streams, arguments.contains("--debug")).report(failure, PREFIX).code();
    }
    return Exit.INVALID.code();
  }

  private static String usage() {
    return TextFiles.resource("/org/ecotone/cli/usage.txt").orElseThrow().stripTrailing();
  }

  private Exit dispatch() {
    String verb = options.words().isEmpty() ? "repl" : options.words().get(0);
    List<String> rest = options.words().stream().skip(1).toList();
    options
        .timeout()
        .ifPresent(seconds -> monitor.cancelAfter(Duration.ofNanos(Math.round(seconds * 1e9))));
    return switch (verb) {
      case "run" -> run(require(rest, 1, Integer.MAX_VALUE, "run FILE…"));
      case "eval" ->
          withModel(
              require(rest, 2, Integer.MAX_VALUE, "eval FILE EXPR…").get(0),
              open -> eval(open.session(), rest.subList(1, rest.size())));
      case "check" ->
          require(rest, 1, Integer.MAX_VALUE, "check FILE…").stream()
              .map(file -> withModel(file, this::check))
              .reduce(Exit.DONE, Exit::or);
      case "compile" ->
          withModel(
              require(rest, 1, 1, "compile FILE").get(0),
              open -> print(Json.write(open.session().configuration(), true)));
      case "explain" ->
          withModel(
              require(rest, 1, 1, "explain FILE").get(0), open -> print(open.session().explain()));
      case "report" -> withModel(require(rest, 1, 1, "report FILE").get(0), this::report);
      case "fmt" ->
          require(rest, 1, Integer.MAX_VALUE, "fmt FILE…").stream()
              .map(this::format)
              .reduce(Exit.DONE, Exit::or);
      case "repl" ->
          Repl.run(
              streams, options, monitor, require(rest, 0, 1, "repl [FILE]").stream().findFirst());
      case "help" ->
          print(
              rest.isEmpty()
                  ? usage()
                  : Ecotone.parse("").session(warning -> {}).help(rest.get(0)));
      case "models" -> models(require(rest, 0, 1, "models [NAME]"));
      case "copy" -> copy(require(rest, 1, 1, "copy NAME").get(0));
      case "merge" ->
          require(rest, 1, Integer.MAX_VALUE, "merge TABLE.csv…").stream()
              .map(this::merge)
              .reduce(Exit.DONE, Exit::or);
      default ->
          throw new Options.Misuse(
              "There is no call `"
                  + verb
                  + "`. "
                  + (verb.endsWith(".eco")
                      ? "Did you mean `ecotone run " + verb + "`?"
                      : Spelling.hint(verb, VERBS, "See `ecotone --help`.")));
    };
  }

  private static List<String> require(List<String> words, int least, int most, String form) {
    if (words.size() < least || words.size() > most) {
      throw new Options.Misuse("Write `ecotone " + form + "`.");
    }
    return words;
  }

  /** A model with the options applied. {@code warn} prints each warning once. */
  private record Open(
      Sources.Found found, Ecotone model, Session session, Consumer<Diagnostic> warn) {
    void lint() {
      session.warnings(model.commands()).forEach(warn);
    }
  }

  /** Loads a model, applies the options to it, and reports whatever stops the job. */
  private Exit withModel(String name, Function<Open, Exit> job) {
    Sources.Found found = Sources.find(name, LISTER);
    Set<Diagnostic> warned = new HashSet<>();
    Consumer<Diagnostic> warn =
        warning -> {
          if (warned.add(warning)) {
            streams.report(warning);
          }
        };
    try {
      Ecotone model = options.applyTo(found.load(), monitor);
      Session session = model.session(warn);
      options.settings().forEach(session::set);
      return job.apply(new Open(found, model, session, warn));
    } catch (EcotoneException failure) {
      return new Faults(streams, options.has("--debug")).report(failure, PREFIX);
    }
  }

  private Runner runner(boolean everyDigit) {
    Printer printer =
        options.has("--json") ? new JsonPrinter(streams) : new TextPrinter(streams, everyDigit);
    return new Runner(new Surroundings(streams, printer, options, monitor, executor));
  }

  private Exit eval(Session session, List<String> expressions) {
    Runner runner = runner(true);
    runner.run(
        session, expressions.stream().flatMap(text -> session.expressions(text).stream()).toList());
    return runner.exit();
  }

  private Exit check(Open open) {
    List<Diagnostic> errors = open.session().errors();
    (errors.isEmpty() ? open.session().warnings(open.model().commands()) : errors)
        .forEach(streams::report);
    return errors.isEmpty() ? Exit.DONE : Exit.INVALID;
  }

  private Exit print(String text) {
    streams.answer(text);
    return Exit.DONE;
  }

  /**
   * The page goes to a file if an output folder was named or a person is watching, and otherwise
   * down the pipe.
   */
  private Exit report(Open open) {
    Report report = new Report(open.model(), open.session(), streams);
    Runner runner =
        new Runner(new Surroundings(report.messages(), report, options, monitor, executor));
    open.lint();
    runner.run(open.found(), open.session(), open.model().commands());
    runner.summarise();
    if (options.has("--out") || Streams.hasConsole()) {
      String page =
          String.valueOf(Options.path(open.found().name()).getFileName())
                  .replaceFirst("(?i)\\.eco$", "")
              + ".html";
      Path file =
          new OutputFolder(options.out(), open.session()::inputs)
              .resolve(page, List.of("html"), null);
      if (runner.isSpoilt() && Files.exists(file)) {
        streams.message("The run failed, so the earlier " + file + " is kept.");
      } else {
        OutputFolder.write(file, report.page());
        streams.message("Wrote " + file);
      }
    } else {
      streams.answer(report.page());
    }
    return runner.exit();
  }

  private Exit run(List<String> files) {
    Runner runner = runner(false);
    files.forEach(file -> Sources.find(file, LISTER));
    for (String file : files) {
      runner.fail(
          withModel(
              file,
              open -> {
                if (open.model().commands().isEmpty()) {
                  Exit exit = check(open);
                  if (exit == Exit.DONE) {
                    streams.message(
                        file
                            + " has no commands. Add one, such as `show`, or ask with `ecotone eval`.");
                  }
                  return exit;
                }
                open.lint();
                runner.run(open.found(), open.session(), open.model().commands());
                return Exit.DONE;
              }));
    }
    runner.summarise();
    return runner.exit();
  }

  private Exit models(List<String> name) {
    streams.answer(
        name.isEmpty()
            ? Sources.catalogue()
            : Ecotone.bundledText(name.get(0))
                .orElseThrow(() -> notBundled(name.get(0)))
                .stripTrailing());
    return Exit.DONE;
  }

  private static Options.Misuse notBundled(String name) {
    return new Options.Misuse(
        "There is no bundled model `" + name + "`. " + Sources.suggestion(name, LISTER));
  }

  private Exit copy(String name) {
    Map<String, byte[]> files = Ecotone.bundledFiles(name);
    if (files.isEmpty()) {
      throw notBundled(name);
    }
    new OutputFolder(options.out(), Set::of)
        .add(files)
        .forEach(file -> streams.message("Wrote " + file));
    return Exit.DONE;
  }

  private Exit merge(String name) {
    Path table = options.out().resolve(Options.path(name)).normalize();
    List<Path> shards = Journal.shardsOf(table);
    Journal.Merged merged = Journal.merge(shards, table);
    long failed = merged.failed();
    streams.message(
        merged.written()
            ? "Wrote " + table + (failed == 0 ? "" : "; " + failed + " of its rows have no answer")
            : Journal.kept(shards, table));
    return failed == 0 ? Exit.DONE : Exit.NO_ANSWER;
  }

  private Exit format(String name) {
    Sources.Found found = Sources.find(name, LISTER);
    var errors = Parser.file(found.source()).errors();
    errors.forEach(error -> streams.report(error.render(), true));
    if (!errors.isEmpty()) {
      return Exit.INVALID;
    }
    String text = Formatter.format(found.source());
    Path file = found.file();
    if (options.has("--check")) {
      if (!text.equals(found.source().text())) {
        streams.message(name + " is not laid out; run `ecotone fmt` on it.");
        return Exit.EXPECTATION_FAILED;
      }
    } else if (file == null) {
      streams.answer(text.stripTrailing());
    } else if (!text.equals(found.source().text())) {
      try {
        OutputFolder.write(file.toRealPath(), text);
      } catch (IOException e) {
        throw OutputFolder.unwritable(file, e);
      }
    }
    return Exit.DONE;
  }
}
