package org.ecotone.numerics.discrete;

import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;

/** Evaluates formulas of place, time and known fields at the nodes of a mesh. */
public final class Sampler {
  private Sampler() {}

  /** The term where {@code support} holds. Its unknowns must be fields of the solution. */
  public static ElementFunction sample(
      Term term, Term support, Site site, Mesh mesh, Solution known, double time) {
    // Undershoots cancel in a linear term. Any other sees zero there, as the equations do.
    return sample(
        term,
        !(term instanceof Term.Var) && !isLinearInFields(Cellwise.wrap(term)),
        support,
        site,
        mesh,
        known,
        time);
  }

  private static ElementFunction sample(
      Term term, boolean clip, Term support, Site site, Mesh mesh, Solution known, double time) {
    SiteEquations local =
        new SiteEquations(
            site,
            List.of(),
            List.of(new Equation.Share(site, term, true)),
            List.of(new Unknown("", 0, "sample")));
    SiteAssembler part = new SiteAssembler(local, mesh, known);
    QuadratureEvaluator probe =
        new QuadratureEvaluator(part, part.volume, new double[0], time, clip);
    double[][] values = new double[mesh.cellCount()][];
    for (int c = 0; c < values.length; c++) {
      if (Cellwise.valueAt(support, mesh.centre(c)) != 1) {
        values[c] = ElementFunction.ABSENT;
        continue;
      }
      if (Double.isNaN(Vectors.peak(part.constants[c]))) {
        // Where a map has no value, this throws if the term reads it.
        double[] centre = mesh.middle(c);
        term.evaluate(symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueAt(symbol, centre) : 1);
      }
      Quadrature nodes = mesh.atNodes(c);
      values[c] = new double[nodes.size()];
      probe.enter(c, part.constants[c]);
      for (int q = 0; q < nodes.size(); q++) {
        probe.move(nodes, q);
        values[c][q] = probe.evaluate()[0];
      }
    }
    return new ElementFunction(mesh, values, false);
  }

  /**
   * Samples on a mesh that holds the known fields and is refined until it resolves the term too.
   */
  public static ElementFunction resolve(
      Term term, Term support, Site site, Solution known, double time, Resolution resolution) {
    Term fields = known.insert(term);
    Mesh mesh = MeshPlanner.plan(site, List.of(fields, support), resolution);
    for (Mesh other : known.meshesIn(List.of(fields))) {
      mesh = other.covering(mesh);
    }
    boolean plain = isLinear(fields);
    ResponseCells responses = new ResponseCells(plain ? List.of() : List.of(fields), known, time);
    mesh = responses.resolving(mesh);
    ElementFunction profile = sample(fields, support, site, mesh, known, time);
    for (int round = 0; round < 40 && !plain && mesh.nodeCount() < 400_000; round++) {
      // Halving for one edge of a band may leave the other in a cell whose nodes miss it.
      Mesh finer =
          responses.resolving(
              mesh.split(profile.roughness(resolution.roughness(mesh.dimension()))));
      if (finer.equals(mesh)) {
        break;
      }
      mesh = finer;
      profile = sample(fields, support, site, mesh, known, time);
    }
    return profile;
  }

  /** A linear term of fields is as well resolved as they are. */
  private static boolean isLinear(Term term) {
    Term wrapped = Cellwise.wrap(term);
    return !wrapped.mentions(symbol -> symbol instanceof Axis)
        && Breakpoints.steps(
                wrapped.substitute(symbol -> symbol instanceof PiecewiseConstant ? Term.ONE : null))
            .isEmpty()
        && isLinearInFields(wrapped);
  }

  public static boolean isLinearInFields(Term term) {
    return term.symbols().stream()
        .allMatch(
            symbol ->
                Cellwise.isPlace(symbol) || Cellwise.isOfPlace(Calculus.derivative(term, symbol)));
  }

  /**
   * The first node at which a profile fails a test, as its three coordinates and then its value.
   */
  public static Optional<double[]> firstFailing(ElementFunction profile, DoublePredicate test) {
    Mesh mesh = profile.mesh();
    for (int c = 0; c < mesh.cellCount(); c++) {
      for (int local = 0; local < profile.values()[c].length; local++) {
        if (!test.test(profile.values()[c][local])) {
          double[] point = mesh.position(c, mesh.reference(local));
          return Optional.of(
              new double[] {point[0], point[1], point[2], profile.values()[c][local]});
        }
      }
    }
    return Optional.empty();
  }

  /** Throws if any guard of a system is broken in this state. */
  public static void checkGuards(DiscreteSystem system, double[] state, double time) {
    Solution known = null;
    for (Equation equation : system.problem().equations()) {
      for (Guard guard : equation.guards()) {
        known = known == null ? system.solution(state).plus(system.background()) : known;
        Site site = equation instanceof Equation.Field field ? field.site() : Site.WHOLE;
        Mesh mesh =
            equation instanceof Equation.Field
                ? system.meshes().of(site)
                : MeshPlanner.plan(site, List.of(), new Resolution(0));
        ElementFunction values =
            sample(
                known.insert(guard.term()),
                !guard.strict(),
                equation instanceof Equation.Field field ? field.support() : Term.ONE,
                site,
                mesh,
                known,
                time);
        // A coefficient that vanishes at some density inherits the field's small overshoots.

        double slack = guard.term().mentions(symbol -> symbol instanceof Unknown) ? 1e-2 : 1e-14;
        double allowed =
            guard.strict() || !Double.isFinite(values.peak()) ? 0 : slack * values.peak();
        Optional<double[]> fault = firstFailing(values, value -> guard.admits(value + allowed));
        if (fault.isPresent()) {
          throw guard.violation(fault.get()[3], SitePoints.at(site, fault.get()));
        }
      }
    }
  }
}
