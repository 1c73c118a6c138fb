package org.ecotone.query;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.ecotone.language.eval.AlignedValues;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Operands;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Parallel;
import org.ecotone.syntax.Binding;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Modifier;
import org.ecotone.syntax.Span;

/** The data of a {@code fit} and the model's value on each row, read as {@code show} reads them. */
final class Predictions {
  /** The rounding of a formula of a few dozen operations, whose error is otherwise zero. */
  private static final double ROUNDING = 4e-15;

  /** A value and its error for each row. */
  record Column(double[] values, double[] errors) {
    static Column of(List<Num> numbers) {
      return new Column(
          numbers.stream().mapToDouble(Num::value).toArray(),
          numbers.stream()
              .mapToDouble(number -> number.error() + ROUNDING * Math.abs(number.value()))
              .toArray());
    }
  }

  /** The accuracy to work at, and the tolerance within which a value may be used. */
  record Demand(double accuracy, double tolerance) {}

  /** An observation, with its row in the data and the values that the lists bind there. */
  private record Sample(int series, int row, Num observed, List<Value> bound) {}

  private final Workspace workspace;
  private final double tolerance;
  private final Command.Fit command;
  private final Remarks remarks;
  private final Evaluator evaluator;
  private final Context context;
  private final List<Sample> samples = new ArrayList<>();
  private final Column observed;
  private final Map<Expr.Name, Value> common = new LinkedHashMap<>();
  private final Map<Binding, Value.Items> lists = new LinkedHashMap<>();
  private final List<Expr.Name> varying;

  Predictions(
      Workspace workspace, double tolerance, Command.Fit command, Context outer, Remarks remarks) {
    this.workspace = workspace;
    this.tolerance = tolerance;
    this.command = command;
    this.remarks = remarks;
    evaluator = new QueryContext(workspace, tolerance / 2, Rounding.unmoved(), remarks).evaluator();

    context =
        evaluator.modified(
            command.modifiers().stream().filter(Modifier.Without.class::isInstance).toList(),
            outer);
    for (Modifier modifier : command.modifiers()) {
      if (modifier instanceof Modifier.With with) {
        with.bindings().forEach(binding -> bind(binding, shown(binding.value(), outer)));
      }
    }
    varying = lists.keySet().stream().map(Binding::name).toList();
    for (int series = 0; series < command.data().size(); series++) {
      sample(series, outer);
    }
    observed = Column.of(data());
  }

  /** Among several series a gap drops its own value alone, whatever other columns are named. */
  private void sample(int series, Context outer) {
    Expr expr = command.data().get(series);
    Value.Items data = Operands.as(Value.Items.class, Kind.LIST, shown(expr, outer), expr.span());
    lists.forEach((binding, list) -> requireRows(list, data, binding.value().span()));
    List<Value> columns = new ArrayList<>(List.of(data));
    columns.addAll(lists.values());
    AlignedValues table = AlignedValues.of(columns, expr.span());
    boolean several = command.data().size() > 1;
    int before = samples.size();
    for (int row = 0; row < table.rows(); row++) {
      Optional<List<Value>> cells =
          several || table.isListed(row) ? table.complete(row) : Optional.empty();
      if (cells.isPresent()) {
        Num value = Operands.as(Num.class, Kind.NUMBER, cells.get().get(0), expr.span());
        samples.add(new Sample(series, row + 1, value, cells.get().subList(1, columns.size())));
      }
    }
    int missing = table.rows() - (samples.size() - before);
    if (several && missing > 0) {
      remarks.warn(
          expr.span(),
          missing
              + " of the "
              + table.rows()
              + " rows of this series "
              + (missing == 1 ? "has a gap and is" : "have a gap and are")
              + " left out.");
    }
  }

  private static void requireRows(Value.Items list, Value.Items data, Span span) {
    if (list.rows() != data.rows() && list.items().size() != data.items().size()) {
      throw Failure.invalid(
          span,
          "This has "
              + list.items().size()
              + " rows, but the data have "
              + data.items().size()
              + ".",
          "");
    }
  }

  /** The value that {@code show} would give. */
  private Value shown(Expr expr, Context where) {
    try {
      Accuracy.Result result =
          Accuracy.answer(workspace, tolerance, query -> query.value(expr, where));
      keep(result.remarks());
      return result.value();
    } catch (Failure failure) {
      throw failure.at(expr.span());
    }
  }

  private void keep(Remarks more) {
    more.warnings().forEach(warning -> remarks.warn(warning.span(), warning.message()));
  }

  private void bind(Binding binding, Value value) {
    if (command.parameters().stream().anyMatch(name -> name.id().equals(binding.name().id()))) {
      throw Failure.invalid(
          binding.name().span(),
          "`" + binding.name().id() + "` is being fitted, so it cannot be given a value too.",
          "To choose its start, `set` it before the fit.");
    } else if (value instanceof Value.Items list) {
      lists.put(binding, list);
    } else {
      common.put(binding.name(), value);
    }
  }

  List<Num> data() {
    return samples.stream().map(Sample::observed).toList();
  }

  List<Integer> series() {
    return samples.stream().map(Sample::series).toList();
  }

  Column observed() {
    return observed;
  }

  /** The Euclidean distance of these predictions from the data. */
  double misfit(double[] fitted) {
    return Vectors.norm(Vectors.sum(fitted, -1, observed.values()));
  }

  /** The declared or set values of the parameters, which need not be accurate. */
  double[] start(Context outer) {
    return command.parameters().stream()
        .mapToDouble(name -> evaluator.number(name, outer).value())
        .toArray();
  }

  /** The lists that are bound row by row. */
  Map<Expr.Name, List<Value>> across() {
    Map<Expr.Name, List<Value>> across = new LinkedHashMap<>();
    for (int j = 0; j < varying.size(); j++) {
      int column = j;
      across.put(
          varying.get(j), samples.stream().map(sample -> sample.bound().get(column)).toList());
    }
    return across;
  }

  /** The context that all rows share. */
  Context context(double[] parameters) {
    return shared(evaluator, parameters);
  }

  private Context shared(Evaluator own, double[] parameters) {
    Context inner = context;
    for (Map.Entry<Expr.Name, Value> binding : common.entrySet()) {
      inner = own.bind(binding.getKey(), binding.getValue(), inner);
    }
    for (int j = 0; j < parameters.length; j++) {
      inner = own.bind(command.parameters().get(j), Num.exact(parameters[j]), inner);
    }
    return inner;
  }

  /** Throws if any row has no value that can be used. */
  Column at(double[] parameters, Demand demand) {
    return Column.of(
        Parallel.map(
            samples.size(),
            i -> {
              Sample sample = samples.get(i);
              try {
                return predict(parameters, sample, demand);
              } catch (Failure failure) {
                throw failure
                    .at(command.predictions().get(sample.series()).span())
                    .when("row " + sample.row());
              }
            }));
  }

  private Num predict(double[] parameters, Sample sample, Demand demand) {
    Function<QueryContext, Value> question =
        query -> {
          Evaluator own = query.evaluator();
          Context inner = shared(own, parameters);
          for (int j = 0; j < varying.size(); j++) {
            inner = own.bind(varying.get(j), sample.bound().get(j), inner);
          }
          return own.number(command.predictions().get(sample.series()), inner);
        };
    Accuracy.Result result = Accuracy.onePass(workspace, demand.accuracy(), question);
    Num first = (Num) result.value();
    if (!(Double.isFinite(first.value()) && Accuracy.excess(first, demand.tolerance()) <= 1)) {
      result = Accuracy.answer(workspace, demand.tolerance(), question);
    }
    keep(result.remarks());
    return (Num) result.value();
  }

  /** Empty where the model has no answer, such as at a negative diffusion. */
  Optional<Column> attempt(double[] parameters, Demand demand) {
    try {
      return Optional.of(at(parameters, demand));
    } catch (Failure failure) {
      return Optional.empty();
    }
  }
}
