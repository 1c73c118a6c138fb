package org.ecotone.output;

import java.nio.file.Path;
import java.util.List;
import org.ecotone.eval.Value;
import org.ecotone.figure.Figure;
import org.ecotone.session.Table;
import org.ecotone.session.Verdict;
import org.ecotone.syntax.Command;

/** Presents the results of commands. */
public interface Printer {
  /** {@code labelled} is false where the value should stand alone. */
  void value(String label, Value value, double tolerance, boolean labelled);

  void verdict(Command.Expect expect, Verdict verdict, double tolerance);

  /** Starts a table; its rows go to the result, which is then closed. */
  Rows table(List<String> header, double tolerance);

  /** Lines of prose, such as a verdict on a community. */
  void note(String text);

  /** A figure that has no file to go to. */
  void figure(Figure figure);

  void wrote(Path file);

  /** Whether figures and tables belong in this output even where the command names a file. */
  default boolean embedsFiles() {
    return false;
  }

  /** Called before each command. */
  default void begin(Command command) {}

  void summary(int passed, int failed);

  /** Takes a table's rows as they are computed. */
  interface Rows extends AutoCloseable {
    void add(Table.Row row);

    @Override
    default void close() {}
  }
}
