package org.ecotone.output;

import java.nio.file.Path;
import org.ecotone.api.Answer;
import org.ecotone.api.Command;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Expectation;
import org.ecotone.api.Figure;
import org.ecotone.api.Table;

/** Presents the results of commands. */
public interface Printer {
  /** {@code labelled} is false where the value should stand alone. */
  void value(String label, Answer answer, boolean labelled);

  void verdict(Command command, Expectation expectation);

  /** Starts a table; its rows go to the result, which is then closed. */
  Rows table(Table table);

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

  /** What went wrong, without its place or a hint. */
  static String sentence(EcotoneException failure) {
    return failure.diagnostics().get(0).message();
  }

  /** Takes a table's rows as they are computed. */
  interface Rows extends AutoCloseable {
    void add(Table.Row row);

    @Override
    default void close() {}
  }
}
