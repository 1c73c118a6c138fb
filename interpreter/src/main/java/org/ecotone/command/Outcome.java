package org.ecotone.command;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ecotone.command.plot.PlacedGrid;
import org.ecotone.figure.Figure;
import org.ecotone.query.Survey;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;

/** What a command gives. */
public sealed interface Outcome {
  /** What to make of each kind of outcome. A new kind does not compile until every user has one. */
  record Cases<T>(
      Function<Answered, T> answered,
      Function<Expectation, T> expectation,
      Function<Rows, T> rows,
      Function<Drawn, T> drawn,
      Function<Mapped, T> mapped,
      Function<Diagram, T> diagram,
      Function<Fitted, T> fitted,
      Function<Surveyed, T> surveyed) {}

  <T> T map(Cases<T> cases);

  /** One value of a {@code show}. */
  record Answered(String label, Shown answer) implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.answered().apply(this);
    }
  }

  /** If it rests on a comparison, {@code sides} holds the values of its {@code operands}. */
  record Expectation(
      Command.Expect command,
      boolean passed,
      List<Expr> operands,
      List<Shown> sides,
      OptionalDouble within)
      implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.expectation().apply(this);
    }
  }

  /** A cell is empty if it has no value; if that is for a failure, the first is given. */
  record Row(long index, List<Optional<Shown>> cells, Optional<Failure> failure) {}

  /** A table, whose rows may be computed only when they are asked for. */
  non-sealed interface Rows extends Outcome {
    @Override
    default <T> T map(Cases<T> cases) {
      return cases.rows().apply(this);
    }

    List<String> header();

    long size();

    double tolerance();

    /** A digest of all that decides the rows; empty if they are computed already. */
    String fingerprint();

    /** Hands over, in order, every {@code step}-th row from {@code from} up to {@code to}. */
    void forEach(long from, long to, int step, Consumer<Row> consumer);
  }

  /** A figure. */
  record Drawn(Figure figure) implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.drawn().apply(this);
    }
  }

  /** A grid for a GIS. */
  record Mapped(PlacedGrid grid) implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.mapped().apply(this);
    }
  }

  /** A bifurcation, by its kind and the value of the parameter. */
  record Located(String kind, String parameter, Shown value) {}

  /** A bifurcation diagram. In the plane of two parameters, it has curves and no points. */
  record Diagram(List<Located> points, Rows rows, Figure figure) implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.diagram().apply(this);
    }
  }

  /** A parameter that has no standard error is missing from {@code standardErrors}. */
  record Fitted(
      Map<String, Shown> estimates,
      Map<String, Shown> standardErrors,
      Shown sumOfSquares,
      Rows residuals)
      implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.fitted().apply(this);
    }
  }

  /** The subcommunities, and the same in words. */
  record Surveyed(Survey survey, double tolerance, String text) implements Outcome {
    @Override
    public <T> T map(Cases<T> cases) {
      return cases.surveyed().apply(this);
    }
  }
}
