package org.ecotone.numerics.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.linear.BlockPattern;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.Quadrature;
import org.ecotone.problem.Equation;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Side;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * Numbers one site's unknowns, field by field, and finds the faces and nodes that edge rules
 * govern.
 */
final class DofMap {
  /** In {@link Face#rules}, for a field that has no flux through the face to add. */
  static final int NO_RULE = -1;

  /** A face of the edge, with the flux rule that each field obeys there. */
  record Face(int cell, Quadrature quadrature, double[] middle, int[] rules) {
    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(this);
    }
  }

  /** A node whose equation is a fixed rule. */
  record DirichletConstraint(Face face, int point, int rule) {}

  final Mesh mesh;

  /** The first unknown of each field, and one past the last. */
  final int[] starts;

  /** By cell, field and local node, the unknown; no entries where the field is absent. */
  final int[][][] unknowns;

  final List<Face> faces = new ArrayList<>();
  final Map<Integer, DirichletConstraint> constraints = new LinkedHashMap<>();
  private final List<Equation.Field> fields;
  private @Nullable Pattern pattern;

  DofMap(List<Equation.Field> fields, Mesh mesh) {
    this.fields = fields;
    this.mesh = mesh;
    starts = new int[fields.size() + 1];
    unknowns = new int[mesh.cellCount()][fields.size()][];
    for (int f = 0; f < fields.size(); f++) {
      starts[f + 1] = number(f, starts[f]);
    }
    for (int c = 0; c < mesh.cellCount(); c++) {
      for (int face = 0; face < mesh.facesPerCell(); face++) {
        findRules(c, face);
      }
    }
  }

  int size() {
    return starts[fields.size()];
  }

  boolean has(int cell, int field) {
    return unknowns[cell][field].length > 0;
  }

  private int number(int f, int first) {
    Equation.Field field = fields.get(f);
    int[] byNode = new int[field.isContinuous() ? mesh.nodeCount() : 0];
    Arrays.fill(byNode, -1);
    int next = first;
    for (int c = 0; c < mesh.cellCount(); c++) {
      boolean inside = holds(field.support(), c) && holds(field.traits().reachable(), c);
      int[] numbers = inside ? mesh.nodes(c).clone() : new int[0];
      boolean joined = inside && moves(c, f);
      for (int local = 0; local < numbers.length; local++) {
        if (joined && byNode[numbers[local]] < 0) {
          byNode[numbers[local]] = next++;
        }
        numbers[local] = joined ? byNode[numbers[local]] : next++;
      }
      unknowns[c][f] = numbers;
    }
    return next;
  }

  private boolean holds(Term condition, int cell) {
    return condition.is(1) || Cellwise.valueAt(condition, mesh.centre(cell)) == 1;
  }

  /**
   * Where its diffusion is zero, a field is a barrier to itself, and may jump at the cell's edge.
   */
  boolean moves(int cell, int f) {
    Equation.Field field = fields.get(f);
    Term diffusivity = field.traits().diffusivity();
    if (!field.isContinuous()
        || diffusivity instanceof Term.Const
        || !field.traits().drift().stream().allMatch(Term::isZero)) {
      return field.isContinuous();
    }
    double[] centre = mesh.centre(cell);
    return diffusivity.evaluate(
                symbol -> Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, centre) : 1)
            != 0
        || !field.flux().stream().allMatch(flux -> Cellwise.around(flux, centre).isZero());
  }

  private void findRules(int cell, int side) {
    int beyond = mesh.neighbour(cell, side);
    Face face = null;
    int offset = 0;
    for (int f = 0; f < fields.size(); f++) {
      Equation.Field field = fields.get(f);
      if (has(cell, f)
          && (beyond == Mesh.WALL
              || (beyond >= 0 && !has(beyond, f) && !holds(field.support(), beyond)))
          && moves(cell, f)) {
        if (face == null) {
          Quadrature quadrature = mesh.face(cell, side);
          face =
              new Face(
                  cell,
                  quadrature,
                  quadrature.points()[quadrature.middle()],
                  new int[fields.size()]);
          Arrays.fill(face.rules(), NO_RULE);
          faces.add(face);
        }
        int rule = ruleAt(field, face, mesh.side(cell, side));
        boolean essential =
            switch (field.edge().get(rule).kind()) {
              case DIRICHLET -> true;
              case FLUX -> false;
            };
        if (essential) {
          constrain(face, f, offset + rule);
        } else {
          face.rules()[f] = offset + rule;
        }
      }
      offset += field.edge().size();
    }
  }

  private int ruleAt(Equation.Field field, Face face, Optional<Side> side) {
    for (int rule = field.edge().size() - 1; rule >= 0; rule--) {
      double holds =
          field
              .edge()
              .get(rule)
              .where()
              .evaluate(
                  symbol ->
                      symbol instanceof Side
                          ? (side.equals(Optional.of(symbol)) ? 1 : 0)
                          : Cellwise.valueAt(
                              symbol,
                              symbol instanceof Axis ? face.middle() : mesh.centre(face.cell())));
      if (holds == 1) {
        return rule;
      }
    }
    throw new DiscretisationFailure.UncoveredEdge(
            field.span(),
            field.unknown(),
            new DiscretisationFailure.Location(field.site(), face.middle()))
        .failure();
  }

  private void constrain(Face face, int field, int rule) {
    for (int q = 0; q < face.quadrature().size(); q++) {
      constraints.merge(
          unknowns[face.cell()][field][face.quadrature().node(q)],
          new DirichletConstraint(face, q, rule),
          (old, fresh) -> fresh.rule() > old.rule() ? fresh : old);
    }
  }

  /** The unknowns of continuous fields on the mirrors across which a mode changes sign. */
  Set<Integer> onMirrors(Mesh.Mode mode) {
    Set<Integer> found = new HashSet<>();
    for (int c = 0; c < mesh.cellCount() && mode.breaksSymmetry(); c++) {
      for (int side = 0; side < mesh.facesPerCell(); side++) {
        if (mesh.neighbour(c, side) == Mesh.MIRROR && mode.isOddAcross(side / 2)) {
          Quadrature face = mesh.face(c, side);
          for (int f = 0; f < fields.size(); f++) {
            for (int q = 0; q < face.size() && has(c, f) && fields.get(f).isContinuous(); q++) {
              found.add(unknowns[c][f][face.node(q)]);
            }
          }
        }
      }
    }
    return found;
  }

  /** The cells as dense blocks, and by cell, field and local node the position in the block. */
  record Pattern(BlockPattern blocks, int[][][] positions) {}

  Pattern pattern() {
    if (pattern == null) {
      pattern = analyse();
    }
    return pattern;
  }

  /** By unknown, the number of cells that have it. */
  private int[] cellsOfEach() {
    int[] counts = new int[size()];
    for (int[][] cell : unknowns) {
      for (int[] own : cell) {
        for (int unknown : own) {
          counts[unknown]++;
        }
      }
    }
    return counts;
  }

  private Pattern analyse() {
    // A field tied to an algebraic one at a shared node needs that node's equation to pivot on.
    boolean tied = fields.stream().anyMatch(field -> !field.unknown().isPrimary());
    // In the plane, a node on the edge that only one cell has need not widen the skeleton.
    int[] owners = mesh.dimension() == 2 && !tied ? cellsOfEach() : new int[0];
    int[][] lists = new int[mesh.cellCount()][];
    int[] privates = new int[lists.length];
    int[][][] positions = new int[lists.length][fields.size()][];
    for (int c = 0; c < lists.length; c++) {
      int count = 0;
      for (int f = 0; f < fields.size(); f++) {
        positions[c][f] = new int[unknowns[c][f].length];
        count += unknowns[c][f].length;
      }
      lists[c] = new int[count];
      int next = 0;
      for (boolean inner : new boolean[] {true, false}) {
        for (int local = 0; local < mesh.nodesPerCell(); local++) {
          for (int f = 0; f < fields.size(); f++) {
            if (has(c, f)
                && inner
                    == (mesh.isInner(local)
                        || (owners.length > 0 && owners[unknowns[c][f][local]] == 1)
                        || !(tied || fields.get(f).isContinuous()))) {
              positions[c][f][local] = next;
              lists[c][next++] = unknowns[c][f][local];
            }
          }
        }
        privates[c] = inner ? next : privates[c];
      }
    }
    return new Pattern(new BlockPattern(size(), lists, privates, mesh::centre), positions);
  }
}
