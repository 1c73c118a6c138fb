package org.ecotone.language.data.crs;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ecotone.syntax.TextFiles;

/**
 * The systems and datums of the EPSG dataset, which {@code interpreter/tools/epsg_tables.py}
 * writes. Each table is read when it is first needed.
 */
final class EpsgTables {
  private static final String FOLDER = "/org/ecotone/language/data/crs/";

  /** The columns of {@code systems.tsv}. */
  private enum SystemColumn {
    CODE,
    NAME,
    DATUM,
    DEFINITION
  }

  /** The columns of {@code datums.tsv}. */
  private enum DatumColumn {
    CODE,
    NAME,
    SEMI_MAJOR,
    INVERSE_FLATTENING,
    MERIDIAN,
    ON_GREENWICH,
    NAMES,
    SHIFTS
  }

  private static final class Systems {
    static final Map<Integer, String> ROWS = rows("systems.tsv");
  }

  private static final class Datums {
    static final Map<Integer, String> ROWS = rows("datums.tsv");
  }

  /** A shift with the box of longitudes and latitudes that it was published for. */
  private record Published(double west, double south, double east, double north, Helmert shift) {
    static Published of(String text) {
      List<Double> all = Arrays.stream(text.split(" ")).map(Double::valueOf).toList();
      return new Published(
          all.get(0), all.get(1), all.get(2), all.get(3), Helmert.of(all.subList(4, all.size())));
    }

    double width() {
      return east > west ? east - west : east - west + Degrees.TURN;
    }

    boolean covers(Degrees place) {
      double middle = west + width() / 2;
      return Math.abs(Degrees.near(place.longitude(), middle) - middle) <= width() / 2
          && south <= place.latitude()
          && place.latitude() <= north;
    }
  }

  private EpsgTables() {}

  private static Map<Integer, String> rows(String file) {
    Map<Integer, String> rows = new LinkedHashMap<>();
    for (String line : TextFiles.resource(FOLDER + file).orElseThrow().lines().toList()) {
      if (!line.startsWith("#")) {
        rows.put(Integer.parseInt(line, 0, line.indexOf('\t'), 10), line);
      }
    }
    return rows;
  }

  @SuppressWarnings("EnumOrdinal") // The constants are in the order of the columns.
  private static String cell(String row, Enum<?> column) {
    return row.split("\t", -1)[column.ordinal()];
  }

  /** A compound system gives its horizontal part. */
  static Optional<CoordinateSystem> system(int code) {
    String row = Systems.ROWS.get(code);
    if (row == null) {
      return Optional.empty();
    }
    String definition = cell(row, SystemColumn.DEFINITION);
    if (definition.startsWith("=")) {
      return system(Integer.parseInt(definition.substring(1)));
    } else if (definition.startsWith("!")) {
      throw Names.unsupported("EPSG:" + code, definition.substring(1));
    }
    Datum datum = datum(Integer.parseInt(cell(row, SystemColumn.DATUM))).orElseThrow();
    return Optional.of(
        new ProjString("EPSG:" + code, definition)
            .on(datum)
            .named(cell(row, SystemColumn.NAME), Optional.of(code)));
  }

  /** The codes of the systems on a datum whose definitions start with one of these methods. */
  static Stream<Integer> systemsOn(int datum, List<String> methods) {
    List<String> starts =
        Datums.ROWS.values().stream()
            .filter(row -> Integer.parseInt(cell(row, DatumColumn.ON_GREENWICH)) == datum)
            .map(row -> "\t" + cell(row, DatumColumn.CODE) + "\tproj=")
            .flatMap(column -> methods.stream().map(method -> column + method))
            .toList();
    return Systems.ROWS.entrySet().stream()
        .filter(row -> starts.stream().anyMatch(row.getValue()::contains))
        .map(Map.Entry::getKey);
  }

  static Optional<Datum> datum(int code) {
    return code == Datum.WGS84_CODE
        ? Optional.of(Datum.WGS84)
        : Optional.ofNullable(Datums.ROWS.get(code)).map(EpsgTables::datum);
  }

  /** By its name in the dataset, or by one that ESRI or GDAL gives it. */
  static Optional<Datum> datumNamed(String name) {
    String key = Names.key(name);
    return Stream.of(key, key + "ensemble")
        .flatMap(
            wanted ->
                Datums.ROWS.values().stream()
                    .filter(row -> row.contains(wanted))
                    .filter(
                        row -> List.of(cell(row, DatumColumn.NAMES).split(" ")).contains(wanted)))
        .findFirst()
        .map(EpsgTables::datum);
  }

  private static Datum datum(String row) {
    return new Datum(
        cell(row, DatumColumn.NAME),
        Optional.of(Integer.valueOf(cell(row, DatumColumn.ON_GREENWICH))),
        Ellipsoid.of(
            Double.parseDouble(cell(row, DatumColumn.SEMI_MAJOR)),
            Double.parseDouble(cell(row, DatumColumn.INVERSE_FLATTENING))),
        Double.parseDouble(cell(row, DatumColumn.MERIDIAN)),
        Optional.empty());
  }

  /** The most accurate shift that is published for a place, or else that for the largest area. */
  static Optional<Helmert> shift(int datum, Degrees place) {
    List<Published> all =
        Stream.ofNullable(Datums.ROWS.get(datum))
            .flatMap(row -> Arrays.stream(cell(row, DatumColumn.SHIFTS).split(";")))
            .filter(text -> !text.isEmpty())
            .map(Published::of)
            .toList();
    return all.stream()
        .filter(published -> published.covers(place))
        .findFirst()
        .or(
            () ->
                all.stream()
                    .max(Comparator.comparing(one -> one.width() * (one.north - one.south))))
        .map(Published::shift);
  }
}
