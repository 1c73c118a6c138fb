package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.mesh.Tessellation;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.TableRead;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * Traces a formula without a value to a table that it reads beyond its ends. Only the places and
 * the times that a solver reaches are looked at.
 */
public final class TableRanges {
  /** Triangles must fit between neighbouring lines, so their number grows as its square. */
  private static final int MAX_LINES = 500;

  private TableRanges() {}

  /** Throws if these formulas read a table, and cross a triangle mesh in too many lines. */
  static void requireFewLines(List<Term> formulas, int lines) {
    Optional<TableRead> read =
        formulas.stream()
            .filter(formula -> lines > MAX_LINES)
            .flatMap(formula -> TableRead.in(Cellwise.unwrap(formula)).stream())
            .filter(one -> one.argument().mentions(symbol -> symbol == Axis.X || symbol == Axis.Y))
            .findFirst();
    if (read.isPresent()) {
      throw new DiscretisationFailure.TooManyLines(read.get().table().span(), lines, MAX_LINES)
          .failure();
    }
  }

  /** Throws if the equations have no value in this state, and a table is the cause. */
  static void check(DiscreteSystem system, double[] state, double time) {
    if (readsTable(system.problem())
        && !Double.isFinite(Vectors.peak(system.residual(state, time, true)))) {
      Optional<Failure> fault = fault(system, state, time);
      if (fault.isPresent()) {
        throw fault.get();
      }
    }
  }

  private static boolean readsTable(Problem problem) {
    for (Equation equation : problem.equations()) {
      for (Term term : equation.terms()) {
        if (TableRead.occursIn(term)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The first table of the equations that is read beyond its ends in this state. */
  static Optional<Failure> fault(DiscreteSystem system, double[] state, double time) {
    if (!readsTable(system.problem())) {
      return Optional.empty();
    }
    Solution known = system.solution(state).plus(system.background());
    List<Use> uses = new ArrayList<>();
    for (Equation equation : system.problem().equations()) {
      if (equation instanceof Equation.Field field) {
        field.terms().forEach(term -> uses.add(new Use(term, field.support(), field.site())));
      } else {
        for (Equation.Share share : ((Equation.Scalar) equation).shares()) {
          uses.add(new Use(share.term(), Term.ONE, share.integrated() ? share.site() : Site.WHOLE));
        }
      }
    }
    return uses.stream()
        .flatMap(
            use -> {
              Tessellation mesh =
                  system.meshes().bySite().containsKey(use.site())
                      ? system.meshes().of(use.site())
                      : MeshPlanner.plan(use.site(), List.of(), new Resolution(0));
              return fault(use.term(), use.support(), use.site(), mesh, known, time).stream();
            })
        .findFirst();
  }

  private record Use(Term term, Term support, Site site) {}

  /** The same for one formula, at the nodes of a mesh where {@code support} holds. */
  public static Optional<Failure> fault(
      Term formula, Term support, Site site, Tessellation mesh, Solution known, double time) {
    for (TableRead read : TableRead.in(Cellwise.unwrap(formula))) {
      Term argument =
          known
              .insert(read.argumentWhereRead())
              .substitute(
                  symbol ->
                      symbol instanceof Unknown unknown && !known.fields().containsKey(unknown)
                          ? Term.ZERO
                          : null);
      Optional<MeshFunction.NodalValue> fault =
          Sampler.sample(argument, true, support, site, mesh, known, time)
              .firstFailing(value -> !read.isOutside(value));
      if (fault.isPresent()) {
        String place = new DiscretisationFailure.Location(site, fault.get().point()).phrase();
        boolean timed = time > 0 || argument.mentions(symbol -> symbol == Axis.T);
        String where =
            (argument instanceof Term.Const || argument.symbols().equals(Set.of(Axis.T))
                    ? ""
                    : place)
                + (timed ? " when t = " + Digits.brief(time) : "");
        return Optional.of(read.table().outside(fault.get().value(), where));
      }
    }
    return Optional.empty();
  }
}
