package org.ecotone.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.output.Journal;
import org.ecotone.output.Printer;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.session.Table;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Source;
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

  void run(Optional<Farm> farm) {
    long size = table.size();
    Options options = task.options();
    Optional<Path> target = task.target(sweep.target(), sweep.modifiers(), List.of("csv"));
    Journal.Title title =
        new Journal.Title(
            target.isEmpty() ? "" : Fingerprint.of(task.program(), task.session(), sweep),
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
        if (journal.isOlder()) {
          task.session()
              .warn(
                  Diagnostic.warning(
                      sweep.span(),
                      "`"
                          + part
                          + "` is of format 1, which cannot show whether data files have swapped contents since.",
                      "If they may have, run without `--resume`."));
        }
        farm.ifPresentOrElse(
            machines -> delegate(machines, title, journal),
            () -> compute(title, journal.next(), journal));
      }
      if (options.shards() > 1) {
        task.progress().aside(() -> task.printer().wrote(part));
      } else {
        publish(part, target.get());
      }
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

  private void publish(Path part, Path target) {
    Journal.Merged merged = Journal.merge(List.of(part), target);
    failures = merged.failed();
    task.progress()
        .aside(
            merged.written()
                ? () -> task.printer().wrote(target)
                : () -> task.streams().message(Journal.kept(List.of(part), target)));
  }

  private void compute(Journal.Title title, long first, Printer.Rows rows) {
    try (Control.Meter meter =
        task.control().meter((title.rows() - first + title.shards() - 1) / title.shards())) {
      table.forEach(
          first,
          title.rows(),
          title::owns,
          row -> {
            task.progress().aside(() -> rows.add(row));
            meter.advance();
            failures += row.failure().isPresent() ? 1 : 0;
            firstFailure = firstFailure != null ? firstFailure : row.failure().orElse(null);
          });
    }
  }

  private void delegate(Farm farm, Journal.Title title, Journal journal) {
    Source source = task.program().source();
    Farm.Order order =
        new Farm.Order(
            source.isBundled() ? source.name() : Path.of(source.name()).toAbsolutePath().toString(),
            task.inputs().stream()
                .filter(Files::isRegularFile)
                .map(file -> file.toAbsolutePath().toString())
                .toList(),
            task.options().deciding(),
            task.program().commands().indexOf(sweep),
            title);
    Set<String> warned = new HashSet<>();
    farm.compute(
        order,
        journal.next(),
        task.control(),
        block -> {
          block.warnings().stream().filter(warned::add).forEach(task.streams()::message);
          block.rows().forEach(journal::add);
          failures += block.rows().stream().filter(Journal::hasFailed).count();
        });
  }
}
