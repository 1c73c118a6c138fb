package org.ecotone.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.ecotone.api.Command;
import org.ecotone.api.Ecotone;
import org.ecotone.api.EcotoneException;
import org.ecotone.api.Monitor;
import org.ecotone.api.Result;
import org.ecotone.api.Session;
import org.ecotone.api.Table;
import org.ecotone.output.Journal;
import org.ecotone.output.Refusal;

/** A table rebuilt on another machine, from copies of the model's files. */
public final class SweepWorker {
  private final RemoteExecutor.Order order;
  private final Table table;

  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();

  /** Each of the order's files must stand under {@code root}, where {@link #copyOf} says. */
  public SweepWorker(RemoteExecutor.Order order, Path root) {
    this.order = order;
    Options options = Options.parse(order.options());
    Path model = Path.of(order.model());
    List<Result> results = new ArrayList<>();
    try {
      Ecotone copy =
          options
              .applyTo(
                  Sources.find(
                          model.isAbsolute()
                              ? copyOf(order.model(), root).toString()
                              : order.model(),
                          "")
                      .load(),
                  new Monitor())
              .withThreads(1);
      Session session =
          copy.session(warning -> warnings.add(warning.toString().replace(root.toString(), "")));
      options.settings().forEach(session::set);
      List<Command> commands = copy.commands();
      session.prepare(commands);
      commands.subList(0, order.command()).stream()
          .filter(Runner::changesLaterAnswers)
          .forEach(command -> session.run(command, unheard -> {}));
      session.run(commands.get(order.command()), results::add);
    } catch (EcotoneException | Options.Misuse e) {
      throw differs();
    }
    table = (Table) results.get(0);
    if (!table.fingerprint().equals(order.title().fingerprint())) {
      throw differs();
    }
    warnings.clear();
  }

  public static Path copyOf(String file, Path root) {
    Path path = Path.of(file).normalize();
    return root.resolve(path.subpath(0, path.getNameCount()));
  }

  private static Refusal differs() {
    return new Refusal(
        "Another machine read this model or its data differently.",
        "Name files by relative paths, and use one version of Ecotone everywhere.");
  }

  /** The order's rows with an index from {@code from} up to, but not including, {@code to}. */
  public RemoteExecutor.Block rows(long from, long to) {
    List<List<String>> rows = new ArrayList<>();
    table.forEach(
        order.title().firstFrom(from),
        to,
        order.title().shards(),
        row -> rows.add(Journal.fields(row)));
    List<String> raised = new ArrayList<>();
    for (String warning = warnings.poll(); warning != null; warning = warnings.poll()) {
      raised.add(warning);
    }
    return new RemoteExecutor.Block(rows, raised);
  }
}
