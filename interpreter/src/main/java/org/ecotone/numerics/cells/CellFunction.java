package org.ecotone.numerics.cells;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.PiecewiseSmooth;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * A formula of place and of fields on cells, where a condition holds. It is evaluated when read.
 */
public final class CellFunction implements MeshFunction {
  private final CellRegion region;
  private final Term formula;

  /** The level of the quadrature, which for a formula of place alone is not that of the mesh. */
  private final int level;

  private volatile @Nullable FieldFormula compiled;
  private volatile CellQuadrature.@Nullable Summary summary;

  private CellFunction(CellRegion region, Term formula, int level) {
    this.region = region;
    this.formula = formula;
    this.level = level;
  }

  static CellFunction of(CellField field) {
    return new CellFunction(field.region, field.term(), field.region.mesh.level());
  }

  /**
   * A term of place, time and known fields. With {@code clip} it sees zero where a primary field
   * has undershot.
   */
  public static CellFunction of(
      Term term,
      Term support,
      CellMesh mesh,
      int level,
      Map<Unknown, MeshFunction> known,
      double time,
      boolean clip) {
    Term formula =
        inserting(mesh, known, clip)
            .apply(term)
            .substitute(symbol -> symbol == Axis.T ? Term.of(time) : null);
    return new CellFunction(CellRegion.of(mesh, support), formula, level);
  }

  /** Puts the known fields, and their gradients, into terms as formulas on a mesh. */
  static UnaryOperator<Term> inserting(
      CellMesh mesh, Map<Unknown, MeshFunction> known, boolean clip) {
    Map<Unknown, Term> formulas = new HashMap<>();
    return term ->
        term.substitute(
            symbol -> {
              Unknown unknown = Unknown.behind(symbol);
              MeshFunction function = unknown == null ? null : known.get(unknown);
              if (unknown == null || function == null) {
                return null;
              }
              Term own = formulas.computeIfAbsent(unknown, unused -> formulaOn(function, mesh));
              if (symbol instanceof Gradient gradient) {
                return derivative(own, gradient.axis());
              }
              return clip && unknown.isPrimary() ? Term.apply(Op.MAX, Term.ZERO, own) : own;
            });
  }

  /** Any function as a formula on a mesh, which is zero outside its support. */
  static Term formulaOn(MeshFunction function, CellMesh mesh) {
    if (!(function instanceof CellFunction own)) {
      return CellField.of(
              CellRegion.of(mesh, Term.ONE),
              () -> point -> function.at(point, point),
              function.smooth())
          .term();
    }
    Map<CellField, CellField> moved = new HashMap<>();
    Term formula =
        own.formula.substitute(
            symbol -> {
              if (!(symbol instanceof FieldReading reading)) {
                return null;
              }
              CellField field = moved.computeIfAbsent(reading.field(), old -> old.on(mesh));
              return reading instanceof FieldReading.Slope slope
                  ? new FieldReading.Slope(field, slope.axis()).term()
                  : field.term();
            });
    return own.field().isPresent()
        ? formula
        : Term.choose(own.region.condition(), formula, Term.ZERO);
  }

  private static Term derivative(Term formula, int axis) {
    return Calculus.derivative(
        formula,
        symbol ->
            symbol instanceof CellField field
                ? new FieldReading.Slope(field, axis).term()
                : symbol == Axis.SPACE.get(axis) ? Term.ONE : Term.ZERO);
  }

  /** The field that it is, if it is nothing else. */
  private Optional<CellField> field() {
    return formula instanceof Term.Var v
            && v.symbol() instanceof CellField field
            && field.region.equals(region)
        ? Optional.of(field)
        : Optional.empty();
  }

  private List<CellField> fields() {
    return formula.symbols().stream()
        .filter(FieldReading.class::isInstance)
        .map(symbol -> ((FieldReading) symbol).field())
        .distinct()
        .toList();
  }

  @Override
  public CellMesh mesh() {
    return region.mesh;
  }

  /** That of the slowest of its fields. */
  public CellConvergence convergence() {
    return fields().stream()
        .map(CellField::convergence)
        .reduce(CellConvergence.plain(region.mesh), CellConvergence::and);
  }

  public int level() {
    return level;
  }

  @Override
  public boolean smooth() {
    return field().filter(CellField::isSmooth).isPresent();
  }

  private FieldFormula compiled() {
    FieldFormula known = compiled;
    if (known == null) {
      known = new FieldFormula(region.mesh, formula);
      compiled = known;
    }
    return known;
  }

  private CellQuadrature quadrature() {
    return new CellQuadrature(region, formula, compiled(), level);
  }

  private CellQuadrature.Summary summary() {
    CellQuadrature.Summary known = summary;
    if (known == null) {
      known = quadrature().summary();
      summary = known;
    }
    return known;
  }

  @Override
  public PiecewiseSmooth pieces() {
    return new CellPieces(region, compiled());
  }

  @Override
  public double peak() {
    return summary().peak();
  }

  @Override
  public Sums sums() {
    return summary().sums();
  }

  @Override
  public Optional<NodalValue> firstFailing(DoublePredicate test) {
    return quadrature().firstFailing(test);
  }

  @Override
  public double at(double[] point, double[] near) {
    return region
        .inside(near)
        .map(at -> compiled().new Reader().at(region.mesh.cellAt(at), point[0], point[1], at))
        .orElse(0.0);
  }

  /** The fields' own errors, as shares of their values, stand for the formula's. */
  @Override
  public double truncationAt(double[] near) {
    int cell = region.mesh.cellAt(region.inside(near).orElse(near));
    double share = 0;
    for (CellField field : fields()) {
      double truncation = field.truncation(cell);
      share += truncation == 0 ? 0 : truncation / Math.max(truncation, Math.abs(field.mean(cell)));
    }
    return share == 0 ? 0 : share * Math.abs(at(region.mesh.centre(cell), near));
  }

  @Override
  public Extreme extreme(double sign) {
    return new CellExtremum(region, formula, compiled(), level, sign)
        .find()
        .map(found -> new Extreme(found.value(), truncationAt(found.point())))
        .orElse(new Extreme(Double.NaN, 0));
  }

  @Override
  public CellFunction magnitude(double factor) {
    return field()
        .map(field -> of(field.magnitude(factor)))
        .orElseGet(
            () ->
                new CellFunction(
                    region, Term.of(factor).times(Term.apply(Op.ABS, formula)), level));
  }

  @Override
  public long bytes() {
    return (long) Double.BYTES * region.mesh.grid.size() * fields().size();
  }
}
