package org.ecotone.numerics.cells;

import java.util.List;
import java.util.function.UnaryOperator;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * What two neighbouring cells gain from one field's flux between them, per unit of face. Each
 * cell's half has its own coefficients, and the halves conduct in series, which is exact across a
 * jump (Eymard, Gallouët and Herbin 2000, section 2.3).
 */
final class LinkFormulas {
  /** A field or a coefficient in the cell on the low side, which is 0, or on the high one. */
  record Sided(Symbol of, int side) implements Symbol {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Sided that && side == that.side && of.equals(that.of);
    }

    @Override
    public int hashCode() {
      return 2 * of.hashCode() + side;
    }
  }

  /** The distance from a cell's centre to the face. */
  enum HalfWidth implements Symbol {
    LOW,
    HIGH
  }

  private final CellEquations equations;
  private final int f;
  private final Term low = HalfWidth.LOW.term();
  private final Term high = HalfWidth.HIGH.term();
  private final Term distance = low.plus(high);

  /** The low cell's gain and the high cell's. */
  final List<Term> gains;

  /** Whether the one is the other's loss, and in proportion to the difference of the values. */
  final boolean diffusive;

  LinkFormulas(CellEquations equations, int f, int axis) {
    this.equations = equations;
    this.f = f;
    FluxParts flux = equations.flux(f, axis).map(Coefficient::hoisted);
    Term first = in(flux.conductance(), 0);
    Term second = in(flux.conductance(), 1);
    Term resistance = FluxParts.positive(low.times(second).plus(high.times(first)));
    boolean even = first.equals(second);
    Term transmissibility = even ? first.over(distance) : first.times(second).over(resistance);
    Term lowShare = even ? low.over(distance) : low.times(second).over(resistance);
    Term highShare = even ? high.over(distance) : high.times(first).over(resistance);
    UnaryOperator<Term> mean =
        term -> lowShare.times(in(term, 0)).plus(highShare.times(in(term, 1)));
    // A gradient in the source is the transpose of a drift, and is treated as that.
    Term carried = mean.apply(Coefficient.hoisted(equations.carried(f, f, axis)));
    Term velocity = mean.apply(flux.velocity()).minus(carried);
    Term across =
        FluxParts.between(value(f, 0), value(f, 1), transmissibility, velocity)
            .plus(mean.apply(flux.rest()));
    Term lowGain = across.plus(carried.times(value(f, 0))).negate();
    Term highGain = across.plus(carried.times(value(f, 1)));
    for (int g = 0; g < equations.fieldCount(); g++) {
      Term factor = g == f ? Term.ZERO : Coefficient.hoisted(equations.carried(f, g, axis));
      lowGain = lowGain.plus(low.times(in(factor, 0)).times(difference(g)));
      highGain = highGain.plus(high.times(in(factor, 1)).times(difference(g)));
    }
    gains = List.of(lowGain, highGain);
    diffusive = highGain.equals(transmissibility.times(value(f, 0).minus(value(f, 1))));
  }

  private Term value(int g, int side) {
    return new Sided(equations.fields().get(g).unknown(), side).term();
  }

  /** A field has no gradient across the edge of its own zone. */
  private Term difference(int g) {
    Term slope = value(g, 1).minus(value(g, 0)).over(distance);
    Term support = equations.fields().get(g).support();
    if (support.equals(equations.fields().get(f).support())) {
      return slope;
    }
    Term present = Coefficient.hoisted(support);
    return Term.choose(in(present, 0).and(in(present, 1)), slope, Term.ZERO);
  }

  /**
   * A term in one cell's half. Densities that are continuous are taken at the face, so that
   * diffusion which vanishes with them can still enter an empty cell.
   */
  private Term in(Term term, int side) {
    List<Unknown> unknowns = equations.unknowns();
    return term.substitute(
        symbol -> {
          Unknown unknown = Unknown.behind(symbol);
          int g = unknown == null ? -1 : unknowns.indexOf(unknown);
          if (g < 0) {
            return symbol instanceof Coefficient ? new Sided(symbol, side).term() : null;
          } else if (symbol instanceof Gradient) {
            return difference(g);
          }
          boolean shared =
              equations.fields().get(g).isContinuous()
                  || unknowns.get(g).owner().equals(unknowns.get(f).owner());
          Term density = shared ? value(g, 0).plus(value(g, 1)).over(Term.of(2)) : value(g, side);
          return unknowns.get(g).isPrimary() ? Term.apply(Op.MAX, Term.ZERO, density) : density;
        });
  }
}
