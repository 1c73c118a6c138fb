package org.ecotone.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.ecotone.model.Model;
import org.ecotone.output.Configuration;
import org.ecotone.output.Journal;
import org.ecotone.output.JsonPrinter;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Report;
import org.ecotone.output.Streams;
import org.ecotone.output.TextPrinter;
import org.ecotone.prompt.Help;
import org.ecotone.prompt.Repl;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.session.Suspicions;
import org.ecotone.session.Validation;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Formatter;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;

/** Carries out one call of the program. */
public final class CommandLine {
  private static final List<String> VERBS =
      List.of(
          "run", "eval", "check", "compile", "explain", "report", "fmt", "models", "repl", "merge",
          "help");

  private final Streams streams;
  private final Options options;
  private final Solver solver;
  private final Optional<Farm> farm;

  private CommandLine(Streams streams, Options options, Optional<Farm> farm) {
    this.farm = farm;
    this.streams = streams;
    this.options = options;
    this.solver = new Solver(new Control(options.threads()));
  }

  /** Gives the exit code. */
  public static int run(List<String> arguments, Streams streams, Optional<Farm> farm) {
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
      return new CommandLine(streams, options, farm).dispatch().code();
    } catch (Options.Misuse misuse) {
      streams.message("ecotone: " + misuse.getMessage());
    } catch (Failure failure) {
      streams.message(("ecotone: " + failure.sentence() + " " + failure.hint()).strip());
      return Exit.of(failure).code();
    }
    return Exit.INVALID.code();
  }

  private static String usage() {
    return TextFiles.resource("/org/ecotone/cli/usage.txt").orElseThrow().stripTrailing();
  }

  private Exit dispatch() {
    String verb = options.words().isEmpty() ? "repl" : options.words().get(0);
    List<String> rest = options.words().stream().skip(1).toList();
    if (options.timeout() > 0) {
      solver.control().stopAfter(options.timeout());
    }
    return switch (verb) {
      case "run" -> run(require(rest, 1, Integer.MAX_VALUE, "run FILE…"));
      case "eval" ->
          withModel(
              require(rest, 2, Integer.MAX_VALUE, "eval FILE EXPR…").get(0),
              (program, session) -> eval(program, session, rest.subList(1, rest.size())));
      case "check" ->
          require(rest, 1, Integer.MAX_VALUE, "check FILE…").stream()
              .map(file -> withModel(file, this::check))
              .reduce(Exit.DONE, Exit::or);
      case "compile" ->
          withModel(
              require(rest, 1, 1, "compile FILE").get(0),
              (program, session) -> describe(session, Configuration::json));
      case "explain" ->
          withModel(
              require(rest, 1, 1, "explain FILE").get(0),
              (program, session) -> describe(session, Configuration::explanation));
      case "report" ->
          withModel(
              require(rest, 1, 1, "report FILE").get(0),
              (program, session) -> report(rest.get(0), program, session));
      case "fmt" ->
          require(rest, 1, Integer.MAX_VALUE, "fmt FILE…").stream()
              .map(this::format)
              .reduce(Exit.DONE, Exit::or);
      case "repl" ->
          Repl.run(
              streams, options, solver, require(rest, 0, 1, "repl [FILE]").stream().findFirst());
      case "help" -> {
        streams.answer(rest.isEmpty() ? usage() : Help.about(rest.get(0), new Model(List.of())));
        yield Exit.DONE;
      }
      case "models" -> models(require(rest, 0, 1, "models [NAME]"));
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

  private interface Job {
    Exit run(Program program, Session session) throws Program.Rejected;
  }

  /** Loads a model, applies the options to it, and reports whatever stops the job. */
  private Exit withModel(String name, Job job) {
    Sources.Found found = Sources.find(name);
    try {
      Program program = found.load();
      Set<Diagnostic> warned = new HashSet<>();
      Session session =
          options.session(
              program,
              solver,
              warning -> {
                if (warned.add(warning)) {
                  streams.report(warning);
                }
              });

      return job.run(program, session);
    } catch (Program.Rejected rejected) {
      rejected.errors().forEach(streams::report);
      return Exit.INVALID;
    } catch (Failure | StackOverflowError | OutOfMemoryError thrown) {
      streams.report(Failure.of(thrown).diagnostic(new Span(found.source(), 0, 0)));
      return Exit.of(Failure.of(thrown));
    }
  }

  private Runner runner(boolean everyDigit) {
    return new Runner(
        streams,
        options.has("--json") ? new JsonPrinter(streams) : new TextPrinter(streams, everyDigit),
        options,
        farm);
  }

  private Exit run(List<String> files) {
    Runner runner = runner(false);
    files.forEach(Sources::find);
    for (String file : files) {
      runner.fail(
          withModel(
              file,
              (program, session) -> {
                if (program.commands().isEmpty()) {
                  Exit exit = check(program, session);
                  if (exit == Exit.DONE) {
                    streams.message(
                        file
                            + " has no commands. Add one, such as `show`, or ask with `ecotone eval`.");
                  }
                  return exit;
                }
                Suspicions.of(program, session).forEach(session::warn);
                runner.run(program, session, program.commands());
                return Exit.DONE;
              }));
    }
    runner.summarise();
    return runner.exit();
  }

  private Exit eval(Program program, Session session, List<String> expressions)
      throws Program.Rejected {
    List<Command> questions = new ArrayList<>();
    for (String expression : expressions) {
      questions.addAll(program.questions(Source.of("<eval>", expression, null)));
    }
    session.captures(questions).forEach(session::warn);
    Runner runner = runner(true);
    runner.run(program, session, questions);
    return runner.exit();
  }

  private Exit check(Program program, Session session) {
    List<Diagnostic> errors = Validation.errors(session);
    (errors.isEmpty() ? Suspicions.of(program, session) : errors).forEach(streams::report);
    return errors.isEmpty() ? Exit.DONE : Exit.INVALID;
  }

  private Exit describe(Session session, Function<Configuration, String> text) {
    streams.answer(text.apply(new Configuration(session)));
    return Exit.DONE;
  }

  private Exit models(List<String> name) {
    streams.answer(
        name.isEmpty()
            ? Sources.catalogue()
            : Sources.bundled(name.get(0))
                .orElseThrow(
                    () ->
                        new Options.Misuse(
                            "There is no bundled model `"
                                + name.get(0)
                                + "`. "
                                + Sources.suggestion(name.get(0))))
                .text()
                .stripTrailing());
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

  /**
   * The page goes to a file if an output folder was named or a person is watching, and otherwise
   * down the pipe.
   */
  private Exit report(String name, Program program, Session session) {
    Report report = new Report(program, session.tolerance(), new Configuration(session), streams);
    Runner runner = new Runner(report.messages(), report, options, farm);
    Suspicions.of(program, session).forEach(session::warn);
    runner.run(program, session, program.commands());
    runner.summarise();
    if (options.has("--out") || Streams.hasConsole()) {
      String page =
          String.valueOf(Options.path(name).getFileName()).replaceFirst("(?i)\\.eco$", "")
              + ".html";
      Path file =
          new OutputFolder(options.out(), program::files)
              .resolve(page, List.of("html"), new Span(program.source(), 0, 0));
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

  private Exit format(String name) {
    Sources.Found found = Sources.find(name);
    List<Diagnostic> errors = Parser.file(found.source()).errors();
    errors.forEach(streams::report);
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
