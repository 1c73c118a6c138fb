package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import org.ecotone.language.data.DataFile;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Digits;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/**
 * The union of the picked features, as valid polygons in their file's coordinates.
 *
 * @param warnings what the user must know of how it was made
 */
record Region(Geometry polygons, Optional<Longitudes> longitudes, List<String> warnings) {
  /** The language allows a repair that changes the area by less than this share. */
  private static final double MAX_REPAIR = 1e-3;

  /** A smaller change of area is rounding. */
  private static final double NO_CHANGE = 1e-12;

  private static final double PERCENT = 100;
  private static final GeometryFactory FACTORY = new GeometryFactory();

  static Region of(DataFile file, Layer layer, Pick pick) {
    List<Feature.Part> parts = new ArrayList<>();
    LongAdder vertices = new LongAdder();
    Selection selection =
        Selection.read(
            file,
            layer,
            pick,
            false,
            part -> {
              part.rings().forEach(ring -> vertices.add(ring.length));
              Layer.requireFewVertices(file.name(), vertices.sum());
              parts.add(part);
            });
    List<String> warnings = new ArrayList<>();
    if (pick.name().isPresent() && selection.rows().size() > 1) {
      warnings.add(
          selection.rows().size()
              + " features of `"
              + file.name()
              + "` match `"
              + pick.name().orElseThrow()
              + "`, so this is their union: "
              + Names.listed(new AttributeTable(file, layer).labels(selection.rows()))
              + ". Pick one by its number, or by a column and a value.");
    }
    Optional<Longitudes> longitudes = Longitudes.of(selection.system());
    List<Polygon> polygons =
        longitudes.map(round -> joined(parts, round)).orElse(parts).stream()
            .flatMap(part -> polygons(part).stream())
            .toList();
    UnaryOperator<Coordinate> asWritten =
        longitudes.map(round -> asWritten(parts, round)).orElse(UnaryOperator.identity());
    List<Polygon> valid = repaired(file.name(), polygons, asWritten, warnings);
    return new Region(Dissolver.union(valid, longitudes), longitudes, warnings);
  }

  static List<Polygon> polygons(Feature.Part part) {
    List<LinearRing> rings = part.rings().stream().map(FACTORY::createLinearRing).toList();
    return part.nested()
        ? List.of(
            FACTORY.createPolygon(
                rings.get(0), rings.subList(1, rings.size()).toArray(new LinearRing[0])))
        : RingNesting.polygons(rings);
  }

  private static List<Feature.Part> joined(List<Feature.Part> parts, Longitudes longitudes) {
    OptionalDouble west =
        longitudes.west(
            parts.stream()
                .flatMap(part -> part.rings().stream())
                .map(CoordinateArrays::envelope)
                .toList());
    if (west.isEmpty()) {
      return parts;
    }
    UnaryOperator<Coordinate[]> move =
        ring ->
            longitudes.moved(
                ring, longitudes.turnsTo(west.getAsDouble(), CoordinateArrays.envelope(ring)));
    return parts.stream()
        .map(part -> new Feature.Part(part.rings().stream().map(move).toList(), part.nested()))
        .toList();
  }

  /** Undoes the joining, so that a message gives a place as a GIS shows it. */
  private static UnaryOperator<Coordinate> asWritten(
      List<Feature.Part> parts, Longitudes longitudes) {
    boolean signed = parts.stream().anyMatch(part -> part.rings().get(0)[0].x < 0);
    double west = signed ? -longitudes.turn() / 2 : 0;
    return at ->
        new Coordinate(at.x + longitudes.turn() * longitudes.turnsTo(west, new Envelope(at)), at.y);
  }

  private static List<Polygon> repaired(
      String name,
      List<Polygon> given,
      UnaryOperator<Coordinate> asWritten,
      List<String> warnings) {
    List<Polygon> valid = new ArrayList<>();
    double change = 0;
    double largest = -1;
    String worst = "";
    for (Polygon polygon : given) {
      Request.check();
      TopologyValidationError fault = new IsValidOp(polygon).getValidationError();
      Geometry fixed = fault == null ? polygon : GeometryFixer.fix(polygon);
      valid.addAll(Dissolver.parts(fixed));
      double own = fault == null ? 0 : Math.abs(fixed.getArea() - polygon.getArea());
      change += own;
      if (fault != null && own > largest && !isHarmless(polygon, fixed)) {
        largest = own;
        TopologyValidationError shown =
            new TopologyValidationError(
                fault.getErrorType(), asWritten.apply(fault.getCoordinate()));
        worst = "The outline in `" + name + "` " + Outline.describe(shown);
      }
    }
    double share = change / valid.stream().mapToDouble(Polygon::getArea).sum();
    if (valid.isEmpty()) {
      throw Failure.invalid(null, "The outline is empty: its corners lie on one line.", "");
    } else if (!(share < MAX_REPAIR)) {
      throw Failure.invalid(
          null,
          worst + ".",
          "A repair would change its area by " + percent(share) + ", so mend it in a GIS.");
    } else if (!worst.isEmpty()) {
      warnings.add(
          worst
              + ". It is repaired, which "
              + (share < NO_CHANGE
                  ? "keeps its area."
                  : "changes its area by " + percent(share) + "."));
    }
    return valid;
  }

  /** Rings that only touch, as a Shapefile's may, lose neither area nor edge. */
  private static boolean isHarmless(Polygon given, Geometry fixed) {
    return Math.abs(fixed.getArea() - given.getArea()) <= NO_CHANGE * fixed.getArea()
        && Math.abs(fixed.getLength() - given.getLength()) <= NO_CHANGE * fixed.getLength();
  }

  private static String percent(double share) {
    return Digits.significant(PERCENT * share, 2) + "%";
  }
}
