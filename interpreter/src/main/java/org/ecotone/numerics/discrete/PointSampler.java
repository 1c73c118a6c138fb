package org.ecotone.numerics.discrete;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.mesh.CellGradient;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.problem.FluxSize;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Evaluates a formula of known fields and their fluxes at single points. The size of a flux has a
 * kink at zero, so it is formed at the point, and never interpolated. It remembers the cells that
 * it has read, so each thread needs its own.
 */
public final class PointSampler {
  /**
   * A value at a point.
   *
   * @param truncation the error that the modes left out of the fields may cause
   * @param magnitude the size of the formula's parts there, before they cancel
   */
  public record Reading(double value, double truncation, double magnitude) {}

  private record Cell(Unknown field, int index) {}

  private final Term term;
  private final FluxSize.Masked masked;
  private final Shape shape;
  private final Solution known;
  private final double time;
  private final Map<Cell, CellGradient> gradients = new HashMap<>();

  public PointSampler(Term formula, Site site, Solution known, double time) {
    this.term = Cellwise.wrap(known.insert(formula));
    this.masked = FluxSize.masked(term);
    this.shape = site.shape();
    this.known = known;
    this.time = time;
  }

  /** {@code near} is the point moved just inside, which says from which side of an edge to read. */
  public double value(double[] point, double[] near) {
    return term.evaluate(symbol -> valueOf(symbol, point, near));
  }

  public Reading read(double[] point, double[] near) {
    ToDoubleFunction<Symbol> plain = symbol -> valueOf(symbol, point, near);
    Map<Symbol, Double> values = new HashMap<>();
    Map<Symbol, Double> errors = new LinkedHashMap<>();
    for (Symbol symbol : masked.term().symbols()) {
      Term size = masked.sizes().get(symbol);
      values.put(symbol, size == null ? plain.applyAsDouble(symbol) : size.evaluate(plain));
      errors.put(symbol, size == null ? errorOf(symbol, near) : errorOfSize(size, plain, near));
    }
    double value = term.evaluate(plain);
    double truncation = 0;
    for (Map.Entry<Symbol, Double> error : errors.entrySet()) {
      double moved =
          masked
              .term()
              .evaluate(
                  symbol ->
                      requireNonNull(values.get(symbol))
                          + (symbol.equals(error.getKey()) ? error.getValue() : 0));
      truncation += Math.abs(moved - value);
    }
    double magnitude = FluxSize.magnitude(term, shape).evaluate(plain);
    return new Reading(value, truncation, Double.isFinite(magnitude) ? magnitude : Math.abs(value));
  }

  /** The size of the formula's parts at a point, were each field at its peak there. */
  public double scale(double[] point, double[] near) {
    return FluxSize.magnitude(term, shape)
        .evaluate(
            symbol ->
                symbol instanceof Unknown unknown
                    ? field(unknown).peak()
                    : valueOf(symbol, point, near));
  }

  /** Errors that would cancel in the flux, or lie across it, count in full. */
  private double errorOfSize(Term size, ToDoubleFunction<Symbol> plain, double[] near) {
    Term parts = FluxSize.magnitude(size, shape);
    double raised =
        parts.evaluate(
            symbol ->
                Unknown.behind(symbol) == null
                    ? plain.applyAsDouble(symbol)
                    : Math.abs(plain.applyAsDouble(symbol)) + errorOf(symbol, near));
    return Math.abs(raised - parts.evaluate(plain));
  }

  private double errorOf(Symbol symbol, double[] near) {
    if (symbol instanceof Gradient gradient) {
      return gradientAt(gradient.of(), near).map(CellGradient::truncation).orElse(0.0);
    }
    return symbol instanceof Unknown unknown
        ? field(unknown).truncation(field(unknown).mesh().cellAt(near))
        : 0;
  }

  private double valueOf(Symbol symbol, double[] point, double[] near) {
    if (symbol instanceof Gradient gradient) {
      return gradientAt(gradient.of(), near)
          .map(cell -> cell.at(gradient.axis(), point, near))
          .orElse(0.0);
    } else if (symbol instanceof Unknown unknown) {
      double value = field(unknown).at(point, near);
      return unknown.isPrimary() ? Math.max(0, value) : value;
    }
    return symbol == Axis.T
        ? time
        : Cellwise.valueAt(symbol, symbol instanceof Axis ? point : near);
  }

  private ElementFunction field(Unknown unknown) {
    return (ElementFunction) requireNonNull(known.fields().get(unknown));
  }

  private Optional<CellGradient> gradientAt(Unknown unknown, double[] near) {
    ElementFunction field = field(unknown);
    int cell = field.mesh().cellAt(near);
    return field.covers(cell)
        ? Optional.of(
            gradients.computeIfAbsent(
                new Cell(unknown, cell), key -> new CellGradient(field, cell)))
        : Optional.empty();
  }
}
