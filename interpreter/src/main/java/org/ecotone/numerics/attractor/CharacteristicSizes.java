package org.ecotone.numerics.attractor;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * The sizes that matter to a field: a typical one, and those at which its source changes sign with
 * the others at theirs. They come from a scan at a few places, so a close pair can be missed.
 */
final class CharacteristicSizes {
  /** The scan covers this many decades either way, which any choice of units falls within. */
  private static final int DECADES = 45;

  /** Its samples are about a fifth apart. */
  private static final int PER_DECADE = 12;

  /** A source below this share of its gross terms has a sign that rounding could have made. */
  private static final double CANCELLED = 1e-6;

  /** The places scanned, as shares of the site's diagonal: the middle, and near each end. */
  private static final List<Double> PLACES = List.of(0.1, 0.5, 0.9);

  private final Map<Unknown, Double> typical;

  /** {@code known} is some long-run state, or empty, in which case the starts are typical. */
  CharacteristicSizes(List<Equation.Field> fields, Solution known) {
    typical = new HashMap<>(known.scalars());
    for (Equation.Field field : fields) {
      MeshFunction values = known.fields().get(field.unknown());
      double start =
          field.initial() instanceof Term.Const level && level.value() > 0 ? level.value() : 1;
      typical.put(field.unknown(), values != null && values.peak() > 0 ? values.peak() : start);
    }
  }

  /** Those of one of the fields, ascending. */
  List<Double> of(Equation.Field field) {
    double own = requireNonNull(typical.get(field.unknown()));
    Set<Double> found = new TreeSet<>(List.of(own));
    for (double share : field.site().dimension() == 0 ? PLACES.subList(0, 1) : PLACES) {
      addSignChanges(sourceAt(field, share), own, found);
    }
    return List.copyOf(found);
  }

  /** The field's source at a place, as a function of the field alone. */
  private Term sourceAt(Equation.Field field, double share) {
    Shape.Box box = field.site().shape().bounds().orElseThrow();
    double[] place = new double[3];
    Arrays.setAll(place, d -> d < box.dimension() ? box.low().get(d) + share * box.length(d) : 0);
    return Term.sum(field.traits().sources().stream().map(Guard::term).toList())
        .substitute(
            symbol -> symbol.equals(field.unknown()) ? null : Term.of(valueOf(symbol, place)));
  }

  private double valueOf(Symbol symbol, double[] place) {
    if (Cellwise.isPlace(symbol)) {
      return Cellwise.valueIfAny(symbol, place);
    }
    return symbol instanceof Unknown other ? typical.getOrDefault(other, 0.0) : 0;
  }

  private static void addSignChanges(Term source, double middle, Set<Double> found) {
    Term gross = Calculus.magnitude(source);
    double sign = 0;
    for (int k = -DECADES * PER_DECADE; k <= DECADES * PER_DECADE; k++) {
      double size = middle * Math.pow(10, (double) k / PER_DECADE);
      double change = source.evaluate(symbol -> size);
      if (Math.abs(change) > CANCELLED * gross.evaluate(symbol -> size)) {
        if (sign * change < 0) {
          found.add(size);
        }
        sign = Math.signum(change);
      }
    }
  }
}
