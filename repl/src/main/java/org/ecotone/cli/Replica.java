package org.ecotone.cli;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.ecotone.output.Journal;
import org.ecotone.output.Streams;
import org.ecotone.output.TextPrinter;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.session.Table;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Command;

/** A table rebuilt on another machine, from copies of the model's files. */
public final class Replica {
  private final Farm.Order order;
  private final Table table;
  private final double tolerance;
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();

  /** Each of the order's files must stand under {@code root}, where {@link #copyOf} says. */
  public Replica(Farm.Order order, Path root) {
    this.order = order;
    Options options = Options.parse(order.options());
    Path model = Path.of(order.model());
    try {
      Program program =
          Sources.find(model.isAbsolute() ? copyOf(order.model(), root).toString() : order.model())
              .load();
      Session session =
          options.session(
              program,
              new Solver(new Control(1)),
              warning -> warnings.add(warning.render().replace(root.toString(), "")));
      session.prepare(program.commands());
      replay(program, session, options, root);
      Command.Sweep sweep = (Command.Sweep) program.commands().get(order.command());
      session.prepare(List.of(sweep));
      if (!Fingerprint.of(program, session, sweep).equals(order.title().fingerprint())) {
        throw differs();
      }
      table = new Table(session, sweep);
      tolerance = session.tolerance();
      warnings.clear();
    } catch (Program.Rejected | Options.Misuse e) {
      throw differs();
    }
  }

  public static Path copyOf(String file, Path root) {
    Path path = Path.of(file).normalize();
    return root.resolve(path.subpath(0, path.getNameCount()));
  }

  private static Failure differs() {
    return Failure.invalid(
        null,
        "Another machine read this model or its data differently.",
        "Name files by relative paths, and use one version of Ecotone everywhere.");
  }

  /** Runs again, unheard, the earlier commands that change later answers. */
  private void replay(Program program, Session session, Options options, Path root) {
    Streams silent = Streams.plain(Writer.nullWriter(), Writer.nullWriter());
    new Runner(
            silent,
            new TextPrinter(silent, false),
            options.writingTo(root.resolve("unused")),
            Optional.empty())
        .run(
            program,
            session,
            program.commands().subList(0, order.command()).stream()
                .filter(Runner::changesLaterAnswers)
                .toList());
  }

  /** The order's rows with an index from {@code from} up to, but not including, {@code to}. */
  public Farm.Block rows(long from, long to) {
    List<List<String>> rows = new ArrayList<>();
    table.forEach(from, to, order.title()::owns, row -> rows.add(Journal.fields(row, tolerance)));
    List<String> raised = new ArrayList<>();
    for (String warning = warnings.poll(); warning != null; warning = warnings.poll()) {
      raised.add(warning);
    }
    return new Farm.Block(rows, raised);
  }
}
