package org.ecotone.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ecotone.data.DataFiles;
import org.ecotone.eval.Context;
import org.ecotone.output.Journal;
import org.ecotone.output.Printer;
import org.ecotone.run.Control;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.session.Display;
import org.ecotone.session.Table;
import org.ecotone.syntax.Command;
import org.jspecify.annotations.Nullable;

/** Runs a {@code table}, to the terminal or through a journal to its file. */
final class TableCommand {
  private final Task task;
  private final Command.Sweep sweep;
  private final Table table;
  private @Nullable Failure firstFailure;
  private long failures;

  TableCommand(Task task, Command.Sweep sweep) {
    this.task = task;
    this.sweep = sweep;
    this.table = new Table(task.session(), sweep);
  }

  void run() {
    long size = table.size();
    Options options = task.options();
    Optional<Path> target = task.target(sweep.target(), sweep.modifiers(), List.of("csv"));
    Journal.Title title =
        new Journal.Title(
            target.isEmpty() ? "" : fingerprint(),
            size,
            options.shard(),
            options.shards(),
            table.header());
    if (target.isEmpty()) {
      try (Printer.Rows rows = task.printer().table(table.header(), task.session().tolerance())) {
        compute(title, 0, rows);
      }
    } else {
      Path part = Journal.of(target.get(), options.shard(), options.shards());
      try (Journal journal =
          new Journal(part, title, task.session().tolerance(), options.has("--resume"))) {
        if (journal.next() > 0) {
          task.streams()
              .message("Resuming " + target.get() + " after row " + journal.next() + " of " + size);
        }
        compute(title, journal.next(), journal);
      }
      failures = options.shards() > 1 ? failures : Journal.merge(List.of(part), target.get());
      task.progress().aside(() -> task.printer().wrote(options.shards() > 1 ? part : target.get()));
    }
    if (firstFailure != null && failures == size) {
      throw firstFailure;
    } else if (failures > 0) {
      throw Failure.noAnswer(
          sweep.span(),
          failures
              + " of "
              + size
              + " rows "
              + (failures == 1 ? "has" : "have")
              + " no answer, and each is marked with its cause.",
          firstFailure == null ? "" : "The first: " + firstFailure.sentence());
    }
  }

  private void compute(Journal.Title title, long first, Printer.Rows rows) {
    try (Control.Meter meter =
        task.control().meter((title.rows() - first + title.shards() - 1) / title.shards())) {
      table.forEach(
          index -> index >= first && title.owns(index),
          row -> {
            task.progress().aside(() -> rows.add(row));
            meter.advance();
            failures += row.failure().isPresent() ? 1 : 0;
            firstFailure = firstFailure != null ? firstFailure : row.failure().orElse(null);
          });
    }
  }

  /**
   * A digest of everything that decides the rows, so that those of different sweeps are never
   * mixed.
   */
  private String fingerprint() {
    StringBuilder all =
        new StringBuilder(sweep.span().text())
            .append('\n')
            .append(Digits.full(task.session().tolerance()));
    task.program()
        .model()
        .declarations()
        .forEach(declaration -> all.append('\n').append(declaration.span().text()));
    Context context = task.session().context();
    new TreeMap<>(context.scenario().parameters())
        .forEach(
            (name, value) ->
                all.append('\n').append(name).append('=').append(Display.literal(value)));
    new TreeMap<>(context.axes())
        .forEach(
            (axis, value) -> all.append('\n').append(axis).append('=').append(Digits.full(value)));
    try {
      for (Path file : new TreeSet<>(task.session().workspace().data().files())) {
        all.append('\n')
            .append(
                Files.isRegularFile(file) && Files.size(file) < 1e6 * DataFiles.MAX_MEGABYTES
                    ? Arrays.hashCode(Files.readAllBytes(file))
                    : 0);
      }
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256")
                  .digest(all.toString().getBytes(StandardCharsets.UTF_8)),
              0,
              12);
    } catch (IOException e) {
      throw Failure.invalid(null, "A data file of this model cannot be read.", "");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
