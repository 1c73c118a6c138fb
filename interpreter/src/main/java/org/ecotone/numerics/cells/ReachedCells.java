package org.ecotone.numerics.cells;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.PiecewiseConstant;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;

/** The cells to which a field can spread from where it starts or has a source. */
public record ReachedCells(CellMesh mesh, BitSet cells) implements PiecewiseConstant {
  @Override
  public double at(double[] point) {
    return cells.get(mesh.cellAt(point)) ? 1 : 0;
  }

  /** None of its own: it changes only at edges and barriers. */
  @Override
  public List<Border> borders(Shape.Box window) {
    return List.of();
  }

  @Override
  public Range range() {
    return Range.TRUTH;
  }

  /** By owner, the condition on place for its cells: 1 if it reaches all, and 0 if none. */
  public static Map<String, Term> of(List<Equation.Field> fields, CellMesh mesh) {
    if (fields.stream()
        .allMatch(field -> !field.unknown().isPrimary() || Support.of(field.initial()).is(1))) {
      return fields.stream()
          .collect(
              Collectors.toMap(
                  field -> field.unknown().owner(), field -> Term.ONE, (first, second) -> first));
    }
    Map<String, BitSet> reached = new HashMap<>();
    fields.forEach(field -> reached.put(field.unknown().owner(), new BitSet()));
    List<Spread> spreads =
        fields.stream().map(field -> new Spread(field, fields, mesh, reached)).toList();
    boolean grown = true;
    while (grown) {
      grown = false;
      for (Spread spread : spreads) {
        grown |= spread.grow();
      }
    }
    Map<String, Term> conditions = new HashMap<>();
    for (Spread spread : spreads) {
      BitSet cells = spread.own;
      boolean all =
          IntStream.range(0, mesh.grid.size())
              .allMatch(cell -> cells.get(cell) || !spread.region.covers(cell));
      conditions.put(
          spread.field.unknown().owner(),
          all ? Term.ONE : cells.isEmpty() ? Term.ZERO : new ReachedCells(mesh, cells).term());
    }
    return conditions;
  }

  /** Adds the parts in which one field is seeded to its owner's cells. */
  private static final class Spread {
    private final Equation.Field field;
    private final List<Equation.Field> all;
    private final Map<String, BitSet> reached;
    private final BitSet own;
    private final CellRegion region;
    private final Components parts;
    private final List<EdgeFaces.Face> faces;

    /** By the fields that are absent from a cell, where this one has a seed. */
    private final Map<BitSet, CellRegion> seeds = new HashMap<>();

    Spread(
        Equation.Field field,
        List<Equation.Field> all,
        CellMesh mesh,
        Map<String, BitSet> reached) {
      this.field = field;
      this.all = all;
      this.reached = reached;
      own = requireNonNull(reached.get(field.unknown().owner()));
      region = CellRegion.of(mesh, field.support());
      parts = new Components(field, region);
      faces = new EdgeFaces(field, region).faces;
    }

    /** True if it gained a cell. */
    boolean grow() {
      Request.check();
      int size = region.mesh.grid.size();
      BitSet seeded = new BitSet();
      for (int cell = 0; cell < size; cell++) {
        if (region.covers(cell)
            && !own.get(cell)
            && !seeded.get(parts.root(cell))
            && seeds.computeIfAbsent(absent(cell), this::seedsWithout).covers(cell)) {
          seeded.set(parts.root(cell));
        }
      }
      for (EdgeFaces.Face face : faces) {
        int cell = face.wall().cell();
        if (!own.get(cell)
            && !seeded.get(parts.root(cell))
            && !Cellwise.around(
                    clearing(absent(cell)).apply(field.edge().get(face.rule()).term()), face.near())
                .isZero()) {
          seeded.set(parts.root(cell));
        }
      }
      IntStream.range(0, seeded.isEmpty() ? 0 : size)
          .filter(cell -> seeded.get(parts.root(cell)))
          .forEach(own::set);
      return !seeded.isEmpty();
    }

    private BitSet absent(int cell) {
      BitSet absent = new BitSet();
      for (int f = 0; f < all.size(); f++) {
        absent.set(f, !requireNonNull(reached.get(all.get(f).unknown().owner())).get(cell));
      }
      return absent;
    }

    private UnaryOperator<Term> clearing(BitSet absent) {
      return Problem.clearing(
          absent.stream().mapToObj(f -> all.get(f).unknown()).collect(Collectors.toSet()));
    }

    private CellRegion seedsWithout(BitSet absent) {
      Term seed =
          Stream.concat(Stream.of(field.initial(), field.source()), field.flux().stream())
              .map(clearing(absent))
              .map(Support::of)
              .reduce(Term.ZERO, Term::or);
      return CellRegion.of(region.mesh, Term.choose(field.support(), seed, Term.ZERO));
    }
  }
}
