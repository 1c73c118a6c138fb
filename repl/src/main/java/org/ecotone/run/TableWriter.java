package org.ecotone.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Table;
import org.ecotone.output.Journal;
import org.ecotone.output.Printer;
import org.ecotone.output.Streams;
import org.jspecify.annotations.Nullable;

/** Sends the rows of a {@code table} to the printer, or through a journal to its file. */
final class TableWriter {
  private final Task task;
  private final Table table;
  private final Streams streams;
  private final Options options;
  private @Nullable EcotoneException firstFailure;
  private long failures;

  TableWriter(Task task, Table table) {
    this.task = task;
    this.table = table;
    streams = task.around().streams();
    options = task.around().options();
  }

  Exit run() {
    Optional<Path> target = task.target("csv");
    Journal.Title title =
        new Journal.Title(
            target.isEmpty() ? "" : table.fingerprint(),
            table.size(),
            options.shard().index(),
            options.shard().count(),
            table.header());
    if (target.isEmpty()) {
      try (Printer.Rows rows = task.printer().table(table)) {
        compute(title, 0, rows);
      }
    } else {
      write(title, target.get());
    }
    if (firstFailure != null && failures == table.size()) {
      throw firstFailure;
    } else if (failures == 0) {
      return Exit.DONE;
    }
    report(
        Diagnostic.Severity.ERROR,
        failures
            + " of "
            + table.size()
            + " rows "
            + (failures == 1 ? "has" : "have")
            + " no answer, and each is marked with its cause.",
        firstFailure == null ? "" : "The first: " + Printer.sentence(firstFailure));
    return Exit.NO_ANSWER;
  }

  private void report(Diagnostic.Severity severity, String message, String hint) {
    task.progress()
        .aside(() -> streams.report(task.command().place().diagnostic(severity, message, hint)));
  }

  private void write(Journal.Title title, Path target) {
    Path part = Journal.of(target, title.shard(), title.shards());
    try (Journal journal = new Journal(part, title, options.has("--resume"))) {
      if (journal.next() > 0) {
        streams.message(
            "Resuming " + target + " after row " + journal.next() + " of " + table.size());
      }
      if (journal.isOlder()) {
        report(
            Diagnostic.Severity.WARNING,
            "`"
                + part
                + "` is of format 1, which cannot show whether data files have swapped contents since.",
            "If they may have, run without `--resume`.");
      }
      task.around()
          .executor()
          .filter(unused -> !task.address().isEmpty())
          .ifPresentOrElse(
              executor -> delegate(executor, title, journal),
              () -> compute(title, journal.next(), journal));
    }
    if (title.shards() > 1) {
      task.print(printer -> printer.wrote(part));
      return;
    }
    Journal.Merged merged = Journal.merge(List.of(part), target);
    failures = merged.failed();
    if (merged.written()) {
      task.print(printer -> printer.wrote(target));
    } else {
      task.progress().aside(() -> streams.message(Journal.kept(List.of(part), target)));
    }
  }

  private void compute(Journal.Title title, long first, Printer.Rows rows) {
    table.forEach(
        title.firstFrom(first),
        title.rows(),
        title.shards(),
        row -> {
          task.progress().aside(() -> rows.add(row));
          failures += row.failure().isPresent() ? 1 : 0;
          firstFailure = firstFailure != null ? firstFailure : row.failure().orElse(null);
        });
  }

  private void delegate(RemoteExecutor executor, Journal.Title title, Journal journal) {
    RemoteExecutor.Order order =
        new RemoteExecutor.Order(
            task.address(),
            task.session().inputs().stream()
                .filter(Files::isRegularFile)
                .map(file -> file.toAbsolutePath().toString())
                .toList(),
            options.deciding(),
            task.position(),
            title);
    Set<String> warned = new HashSet<>();
    executor.compute(
        order,
        journal.next(),
        task.around().monitor(),
        block -> {
          block.warnings().stream().filter(warned::add).forEach(streams::message);
          block.rows().forEach(journal::add);
          failures += block.rows().stream().filter(Journal::hasFailed).count();
        });
  }
}
