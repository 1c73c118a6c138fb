package org.ecotone.language.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;

/** The polygons of a GeoJSON file (RFC 7946), by feature. */
public final class GeoJson {
  private static final double RIGHT_ANGLE = 90;
  private static final double HALF_TURN = 180;
  private static final double FULL_TURN = 360;

  /** A hint names at most this many features, to stay readable. */
  private static final int FEATURES_LISTED = 30;

  /** About the size of an array of two numbers with its place in a list. */
  private static final long POSITION_BYTES = 40;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  /**
   * Names of coordinate systems in degrees. Any other that a file declares is taken as projected.
   */
  private static final Pattern GEOGRAPHIC =
      Pattern.compile("(?i).*(CRS:?8[34]|CRS27|EPSG\\D*([\\d.]*[:/])?(4\\d{3}|7844|6318)|WGS ?84)");

  /** {@code names} starts with the feature's own; its other text properties will do too. */
  private record Feature(List<String> names, List<List<List<double[]>>> polygons) {}

  private final String name;
  private final List<Feature> features = new ArrayList<>();
  private final boolean geographic;
  private long positions;

  public GeoJson(String name, String text) {
    this.name = name;
    Object root;
    try (JsonParser parser = FACTORY.createParser(text)) {
      root = read(parser, parser.nextToken());
      if (parser.nextToken() != null) {
        throw malformed("it holds more than one JSON value");
      }
    } catch (IOException e) {
      // Jackson's own message would quote the file.
      JsonLocation at = e instanceof JsonProcessingException json ? json.getLocation() : null;
      throw malformed(
          "it is not valid JSON"
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
    }
    Object system = member(root, "crs");
    String declared =
        system instanceof String code
            ? code
            : member(member(system, "properties"), "code") instanceof Double code
                ? "EPSG:" + Digits.full(code)
                : member(member(system, "properties"), "name").toString();
    geographic = declared.isEmpty() || GEOGRAPHIC.matcher(declared).matches();
    for (Object feature :
        type(root).equals("featurecollection") ? list(member(root, "features")) : List.of(root)) {
      List<List<List<double[]>>> polygons = new ArrayList<>();
      collect(type(feature).equals("feature") ? member(feature, "geometry") : feature, polygons);
      if (!polygons.isEmpty()) {
        features.add(new Feature(names(feature), polygons));
      }
    }
    if (features.isEmpty()) {
      throw Failure.invalid(
          null,
          "`" + name + "` holds no Polygon or MultiPolygon, so its shape is empty.",
          "Lines and points have no area.");
    }
  }

  private Failure malformed(String reason) {
    return Failure.invalid(null, "`" + name + "` is not GeoJSON: " + reason + ".", "");
  }

  /** Maps, lists, doubles and strings; null is the empty string. */
  private static Object read(JsonParser parser, @Nullable JsonToken token) throws IOException {
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        object.put(parser.currentName().toLowerCase(Locale.ROOT), read(parser, parser.nextToken()));
      }
      return object;
    } else if (token == JsonToken.START_ARRAY) {
      List<Object> array = new ArrayList<>(2);
      for (JsonToken next = parser.nextToken();
          next != JsonToken.END_ARRAY;
          next = parser.nextToken()) {
        array.add(read(parser, next));
      }
      return array;
    }
    return token == null || token == JsonToken.VALUE_NULL
        ? ""
        : token.isNumeric() ? parser.getDoubleValue() : parser.getText();
  }

  private static Object member(Object object, String key) {
    return Objects.requireNonNullElse(object instanceof Map<?, ?> map ? map.get(key) : null, "");
  }

  private static String type(Object object) {
    return member(object, "type").toString().toLowerCase(Locale.ROOT);
  }

  private List<?> list(Object value) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw malformed("a list of features or coordinates is missing, or nested to the wrong depth");
  }

  private static List<String> names(Object feature) {
    Object properties = member(feature, "properties");
    Stream<?> others =
        properties instanceof Map<?, ?> map
            ? map.values().stream().filter(String.class::isInstance)
            : Stream.empty();
    return Stream.concat(
            Stream.of(member(properties, "name")),
            Stream.concat(others, Stream.of(member(feature, "id"), member(properties, "id"))))
        .map(
            value ->
                value instanceof Double number
                    ? Digits.full(number)
                    : Normalizer.normalize(value.toString().strip(), Normalizer.Form.NFC))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private void collect(Object geometry, List<List<List<double[]>>> polygons) {
    switch (type(geometry)) {
      case "polygon" -> polygons.add(rings(member(geometry, "coordinates")));
      case "multipolygon" ->
          list(member(geometry, "coordinates")).forEach(polygon -> polygons.add(rings(polygon)));
      case "geometrycollection" ->
          list(member(geometry, "geometries")).forEach(part -> collect(part, polygons));
      default -> {}
    }
    polygons.removeIf(List::isEmpty);
  }

  private List<List<double[]>> rings(Object polygon) {
    return list(polygon).stream()
        .map(ring -> list(ring).stream().map(this::position).toList())
        .toList();
  }

  private double[] position(Object value) {
    List<?> numbers = list(value);
    if (numbers.size() < 2
        || !(numbers.get(0) instanceof Double x)
        || !(numbers.get(1) instanceof Double y)
        || !Double.isFinite(x + y)) {
      throw malformed("a position is not a pair of numbers");
    } else if (geographic && (Math.abs(y) >= RIGHT_ANGLE || Math.abs(x) > FULL_TURN)) {
      throw Failure.invalid(
          null,
          "("
              + Digits.coordinate(x)
              + ", "
              + Digits.coordinate(y)
              + ") in `"
              + name
              + "` cannot be a longitude and a latitude.",
          Math.abs(x) < RIGHT_ANGLE && Math.abs(y) <= HALF_TURN
              ? "GeoJSON puts longitude first."
              : "If the coordinates are projected, the file must say so in a `crs` member.");
    }
    positions++;
    return new double[] {x, y};
  }

  public long bytes() {
    return POSITION_BYTES * positions;
  }

  public boolean isGeographic() {
    return geographic;
  }

  /** The named feature, or all of them together, in the file's own coordinates. */
  public Outline outline(Optional<String> feature) {
    List<List<List<double[]>>> polygons =
        feature.map(this::named).orElse(features).stream()
            .flatMap(one -> one.polygons().stream())
            .toList();
    return Outline.of(geographic ? unwrapped(polygons) : polygons);
  }

  /** A feature's own name counts first, then its other names, then those in another case. */
  private List<Feature> named(String feature) {
    String wanted = Normalizer.normalize(feature.strip(), Normalizer.Form.NFC);
    List<Predicate<List<String>>> tests =
        List.of(
            names -> names.indexOf(wanted) == 0,
            names -> names.contains(wanted),
            names -> names.stream().anyMatch(wanted::equalsIgnoreCase));
    for (Predicate<List<String>> test : tests) {
      List<Feature> found = features.stream().filter(one -> test.test(one.names())).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    List<String> known =
        features.stream()
            .flatMap(one -> one.names().stream().limit(1))
            .distinct()
            .limit(FEATURES_LISTED)
            .toList();
    throw Failure.invalid(
        null,
        "`" + name + "` has no feature `" + wanted + "`.",
        known.isEmpty()
            ? "Its features have no names; leave the name out."
            : "Its features are " + String.join(", ", known) + ".");
  }

  /**
   * Longitudes within half a turn of the first, since a shape may lie across the 180th meridian.
   */
  private static List<List<List<double[]>>> unwrapped(List<List<List<double[]>>> polygons) {
    double first =
        polygons.stream()
            .flatMap(List::stream)
            .flatMap(List::stream)
            .findFirst()
            .map(point -> point[0])
            .orElse(0.0);
    UnaryOperator<double[]> near =
        point ->
            new double[] {
              point[0] - FULL_TURN * Math.rint((point[0] - first) / FULL_TURN), point[1]
            };
    return polygons.stream()
        .map(rings -> rings.stream().map(ring -> ring.stream().map(near).toList()).toList())
        .toList();
  }
}
