package org.ecotone.run;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.ecotone.api.Monitor;
import org.ecotone.output.Journal;

/** Other machines, to which the rows of a table can be handed out. */
public interface RemoteExecutor {
  /**
   * All that a {@link SweepWorker} needs to rebuild a table.
   *
   * @param model the absolute path of the model, or its bundled name
   * @param files the absolute paths of the files that it reads
   * @param options those of the call that decide answers
   * @param command which of the model's commands is the table
   */
  record Order(
      String model, List<String> files, List<String> options, int command, Journal.Title title)
      implements Serializable {}

  /** Finished rows as a journal holds them, and the warnings that they raised. */
  record Block(List<List<String>> rows, List<String> warnings) implements Serializable {}

  /** Computes the order's rows from index {@code first} on, and hands them over in order. */
  void compute(Order order, long first, Monitor monitor, Consumer<Block> finished);
}
