package org.ecotone.run;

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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ecotone.api.Ecotone;
import org.ecotone.api.Monitor;
import org.ecotone.syntax.Digits;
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
    OptionalDouble timeout,
    Shard shard,
    Set<String> flags) {
  private static final List<String> FLAGS =
      List.of("--json", "--help", "--version", "--resume", "--check", "--debug");

  /** The range of tolerances that the interpreter accepts, checked here to name the option. */
  private static final double TIGHTEST = 1e-12;

  private static final double LOOSEST = 0.5;
  private static final List<String> VALUED =
      List.of("--set", "--tolerance", "--out", "--threads", "--timeout", "--shard");

  /** A call that makes no sense. */
  public static final class Misuse extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Misuse(String message) {
      super(message);
    }
  }

  /** The {@code index}-th of so many parts of each table, counted from 1. */
  public record Shard(int index, int count) {}

  /** The model with the tolerance and the threads of this call. */
  public Ecotone applyTo(Ecotone model, Monitor monitor) {
    Ecotone watched = model.withThreads(threads).withMonitor(monitor);
    return tolerance.isPresent() ? watched.withTolerance(tolerance.getAsDouble()) : watched;
  }

  /** Whether a flag, or an option with a value, was given. */
  public boolean has(String flag) {
    return flags.contains(flag);
  }

  /** The options that decide answers, as words again. */
  List<String> deciding() {
    return Stream.concat(
            settings.stream().map(setting -> "--set=" + setting),
            tolerance.stream().mapToObj(value -> "--tolerance=" + value))
        .toList();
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
    Shard shard = shard(values.getOrDefault("--shard", "1/1"));
    double threads =
        number(values, "--threads", 1, 1024).orElse(Runtime.getRuntime().availableProcessors());
    if (threads % 1 != 0) {
      throw new Misuse("`--threads` takes a whole number.");
    }
    return new Options(
        words,
        settings,
        number(values, "--tolerance", TIGHTEST, LOOSEST),
        path(values.getOrDefault("--out", "")),
        (int) threads,
        number(values, "--timeout", 1e-3, 1e9),
        shard,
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

  private static Shard shard(String text) {
    Matcher parts = Pattern.compile("(\\d{1,4})/(\\d{1,4})").matcher(text);
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : null;
    if (shard == null || shard.index() < 1 || shard.index() > shard.count()) {
      throw new Misuse("`--shard` takes i/n with i from 1 to n, not `" + text + "`.");
    }
    return shard;
  }
}
