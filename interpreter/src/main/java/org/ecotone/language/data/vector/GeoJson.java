package org.ecotone.language.data.vector;

import static org.ecotone.language.data.vector.JsonTree.member;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.eval.Value;
import org.ecotone.syntax.Digits;
import org.locationtech.jts.geom.Coordinate;

/** A GeoJSON file (RFC 7946), which may state a system as the specification of 2008 allowed. */
final class GeoJson implements Layer {
  /** The column for the features' own `id` members, if a property has taken that name. */
  static final String FEATURE_ID = "feature id";

  private final String name;
  private final Object root;
  private final List<?> features;
  private final List<String> header;
  private final boolean hasIds;
  private final long bytes;

  GeoJson(String name, String text) {
    this.name = name;
    // Coordinates take less room than their text, and properties more.
    bytes = 2L * text.length();
    root = JsonTree.parse(name, text);
    if (type(root).equals("topology")) {
      throw JsonTree.malformed(name, "it is TopoJSON, which a GIS can convert");
    } else if (type(root).isEmpty()) {
      throw JsonTree.malformed(name, "it has no `type`");
    }
    features =
        type(root).equals("featurecollection") ? list(member(root, "features")) : List.of(root);
    Set<String> names = new LinkedHashSet<>();
    features.forEach(
        feature -> properties(feature).keySet().forEach(key -> names.add((String) key)));
    hasIds = features.stream().anyMatch(feature -> !member(feature, "id").equals(""));
    List<String> columns = new ArrayList<>(names);
    if (hasIds) {
      columns.add(names.stream().anyMatch("id"::equalsIgnoreCase) ? FEATURE_ID : "id");
    }
    header = List.copyOf(columns);
  }

  private static String type(Object object) {
    return member(object, "type") instanceof String type ? type.toLowerCase(Locale.ROOT) : "";
  }

  private static Map<?, ?> properties(Object feature) {
    return member(feature, "properties") instanceof Map<?, ?> map ? map : Map.of();
  }

  private List<?> list(Object value) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw JsonTree.malformed(
        name, "a list of features or coordinates is missing, or nested to the wrong depth");
  }

  @Override
  public int size() {
    return features.size();
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public List<Optional<Value>> column(int index) {
    boolean ids = hasIds && index == header.size() - 1;
    return features.stream()
        .map(one -> cell(ids ? member(one, "id") : member(properties(one), header.get(index))))
        .toList();
  }

  private static Optional<Value> cell(Object value) {
    if (value instanceof Double number) {
      return Cells.number(number);
    } else if (value instanceof Boolean truth) {
      return Cells.truth(truth);
    }
    return value instanceof String text ? Cells.text(text) : Optional.empty();
  }

  @Override
  public void read(List<Integer> rows, Consumer<Feature> reader) {
    Map<String, CoordinateSystem> systems = new HashMap<>();
    for (int row : rows) {
      Object feature = features.get(row);
      Object geometry = type(feature).equals("feature") ? member(feature, "geometry") : feature;
      String stated = stated(feature, stated(root, ""));
      reader.accept(
          Feature.of(
              row, Optional.empty(), found -> collect(row, geometry, stated, systems, found)));
    }
  }

  /** The name of the system that an object states, or else that of the object round it. */
  private static String stated(Object object, String outer) {
    Object crs = member(object, "crs");
    Object properties = member(crs, "properties");
    if (member(properties, "code") instanceof Double code) {
      return "EPSG:" + Digits.full(code);
    }
    return Stream.of(
            crs,
            member(properties, "name"),
            member(properties, "urn"),
            member(properties, "code"),
            member(properties, "href"))
        .filter(value -> value instanceof String text && !text.isBlank())
        .map(value -> value.toString().strip())
        .map(text -> text.matches("\\d+") ? "EPSG:" + text : text)
        .findFirst()
        .orElse(outer);
  }

  private void collect(
      int row,
      Object geometry,
      String outer,
      Map<String, CoordinateSystem> systems,
      Feature.Builder found) {
    String stated = stated(geometry, outer);
    Object coordinates = member(geometry, "coordinates");
    switch (type(geometry)) {
      case "polygon", "multipolygon" -> {
        if (!found.state(systems.computeIfAbsent(stated, GeoJson::system))) {
          throw Selection.mixedSystems(name);
        }
        for (Object polygon :
            type(geometry).equals("polygon") ? List.of(coordinates) : list(coordinates)) {
          found.add(list(polygon).stream().map(ring -> ring(row, ring)).toList(), true);
        }
      }
      case "geometrycollection" ->
          list(member(geometry, "geometries"))
              .forEach(part -> collect(row, part, stated, systems, found));
      case "point", "multipoint" -> found.skip(Feature.POINTS);
      case "linestring", "multilinestring" -> found.skip(Feature.LINES);
      default -> {
        if (!geometry.equals("")) {
          throw JsonTree.malformed(
              name, "the geometry of feature " + (row + 1) + " has no known `type`");
        }
      }
    }
  }

  private static CoordinateSystem system(String stated) {
    return stated.isEmpty() ? CoordinateSystem.wgs84() : CoordinateSystem.ofName(stated);
  }

  private Coordinate[] ring(int row, Object value) {
    if (value instanceof double[] xy && Arrays.stream(xy).allMatch(Double::isFinite)) {
      Coordinate[] ring = new Coordinate[xy.length / 2];
      Arrays.setAll(ring, i -> new Coordinate(xy[2 * i], xy[2 * i + 1]));
      return ring;
    } else if (value instanceof double[] || !list(value).isEmpty()) {
      throw JsonTree.malformed(
          name, "a position in feature " + (row + 1) + " is not a pair of numbers");
    }
    return new Coordinate[0];
  }

  @Override
  public long bytes() {
    return bytes;
  }
}
