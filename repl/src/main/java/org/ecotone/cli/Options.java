package org.ecotone.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ecotone.query.Accuracy;
import org.ecotone.query.Workspace;
import org.ecotone.run.Digits;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Spelling;

/**
 * The words of a call. They are read by hand because an expression such as {@code -a} must not pass
 * for an option.
 */
public record Options(
    List<String> words,
    List<String> settings,
    OptionalDouble tolerance,
    Path out,
    int threads,
    double timeout,
    int shard,
    int shards,
    Set<String> flags) {
  private static final List<String> FLAGS =
      List.of("--json", "--help", "--version", "--resume", "--check");
  private static final List<String> VALUED =
      List.of("--set", "--tolerance", "--out", "--threads", "--timeout", "--shard");

  /** A call that makes no sense. */
  public static final class Misuse extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Misuse(String message) {
      super(message);
    }
  }

  /** Whether a flag, or an option with a value, was given. */
  public boolean has(String flag) {
    return flags.contains(flag);
  }

  /** A session on a model, with the tolerance and the settings of this call. */
  Session session(Program program, Solver solver, Consumer<Diagnostic> warnings)
      throws Program.Rejected {
    Session session =
        new Session(new Workspace(program.model(), solver, Sources::bundled), warnings);
    tolerance.ifPresent(value -> session.setTolerance(value, null));
    for (String setting : settings) {
      Command assignment = program.assignment("--set", setting);
      session.begin(assignment);
      session.run((Command.Assign) assignment);
    }
    session.prepare(List.of());
    return session;
  }

  /** The options that decide answers, as words again. */
  List<String> deciding() {
    return Stream.concat(
            settings.stream().map(setting -> "--set=" + setting),
            tolerance.stream().mapToObj(value -> "--tolerance=" + value))
        .toList();
  }

  Options writingTo(Path folder) {
    return new Options(words, settings, tolerance, folder, threads, timeout, shard, shards, flags);
  }

  public static Options parse(List<String> arguments) {
    List<String> words = new ArrayList<>();
    List<String> settings = new ArrayList<>();
    Set<String> flags = new HashSet<>();
    Map<String, String> values = new HashMap<>();
    for (Iterator<String> next = arguments.iterator(); next.hasNext(); ) {
      String argument = next.next();
      int equals = argument.indexOf('=');
      String name = equals < 0 ? argument : argument.substring(0, equals);
      if (argument.equals("--")) {
        next.forEachRemaining(words::add);
      } else if (FLAGS.contains(argument) || argument.equals("-h")) {
        flags.add(argument.equals("-h") ? "--help" : argument);
      } else if (VALUED.contains(name)) {
        if (equals < 0 && !next.hasNext()) {
          throw new Misuse("`" + name + "` needs a value after it.");
        }
        values.put(name, equals < 0 ? next.next() : argument.substring(equals + 1));
        flags.add(name);
        if (name.equals("--set")) {
          settings.add(values.get(name));
        }
      } else if (argument.startsWith("--")) {
        throw new Misuse(
            "There is no option `"
                + name
                + "`. "
                + Spelling.hint(
                    name,
                    Stream.concat(FLAGS.stream(), VALUED.stream()).toList(),
                    "See `ecotone --help`."));
      } else {
        words.add(argument);
      }
    }
    int[] shard = shard(values.getOrDefault("--shard", "1/1"));
    double threads =
        number(values, "--threads", 1, 1024).orElse(Runtime.getRuntime().availableProcessors());
    if (threads % 1 != 0) {
      throw new Misuse("`--threads` takes a whole number.");
    }
    return new Options(
        words,
        settings,
        number(values, "--tolerance", Accuracy.TIGHTEST, Accuracy.LOOSEST),
        path(values.getOrDefault("--out", "")),
        (int) threads,
        number(values, "--timeout", 1e-3, 1e9).orElse(0),
        shard[0],
        shard[1],
        flags);
  }

  public static Path path(String text) {
    try {
      return Path.of(text.isEmpty() ? "." : text);
    } catch (InvalidPathException e) {
      throw new Misuse("`" + text + "` is not a file name.");
    }
  }

  private static OptionalDouble number(
      Map<String, String> values, String option, double least, double most) {
    String text = values.get(option);
    if (text == null) {
      return OptionalDouble.empty();
    }
    double value =
        text.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? Double.parseDouble(text)
            : Double.NaN;
    if (!(value >= least && value <= most)) {
      throw new Misuse(
          "`"
              + option
              + "` takes a number from "
              + Digits.brief(least)
              + " to "
              + Digits.brief(most)
              + ", not `"
              + text
              + "`.");
    }
    return OptionalDouble.of(value);
  }

  private static int[] shard(String text) {
    int slash = text.indexOf('/');
    int[] parts =
        text.matches("\\d{1,4}/\\d{1,4}")
            ? new int[] {
              Integer.parseInt(text.substring(0, slash)),
              Integer.parseInt(text.substring(slash + 1))
            }
            : new int[2];
    if (parts[0] < 1 || parts[0] > parts[1]) {
      throw new Misuse("`--shard` takes i/n with i from 1 to n, not `" + text + "`.");
    }
    return parts;
  }
}
