package org.ecotone.language.data.vector;

import static org.ecotone.language.data.vector.Sqlite.quoted;
import static org.ecotone.language.data.vector.Sqlite.texts;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/**
 * A layer of a GeoPackage (OGC 12-128). Only stored tables and columns are read, so no query of the
 * file's own is ever run.
 */
final class GeoPackage implements Layer {
  private static final List<String> CATALOGUE =
      List.of("gpkg_contents", "gpkg_geometry_columns", "gpkg_spatial_ref_sys");

  /** The standard's numbers for coordinates on an unknown plane, and in unknown degrees. */
  private static final List<String> UNDEFINED_SYSTEMS = List.of("-1", "0");

  /** Only a stored table has pages of its own. */
  private static final String STORED =
      "SELECT rootpage > 0 AND sql LIKE 'CREATE TABLE%' FROM sqlite_master"
          + " WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE";

  private final DataFile file;
  private final String table;
  private final Optional<String> geometry;
  private final List<String> header;
  private final Optional<CoordinateSystem> system;
  private final long[] ids;

  private GeoPackage(DataFile file, Connection database) throws SQLException {
    this.file = file;
    for (String name : CATALOGUE) {
      if (!isStored(database, name) || !computed(database, name).isEmpty()) {
        throw Failure.invalid(
            null,
            "`" + file.name() + "` is not a GeoPackage with layers of features.",
            "Grids are read from GeoTIFF files, with `raster`.");
      }
    }
    table = chosen(database);
    String own = " FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE";
    geometry = texts(database, "SELECT column_name" + own, table).stream().findFirst();
    header =
        texts(database, "SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 2", table).stream()
            .filter(name -> geometry.filter(name::equalsIgnoreCase).isEmpty())
            .toList();
    if (computed(database, table).stream().anyMatch(geometry.orElse("")::equalsIgnoreCase)) {
      throw notStored();
    }
    List<String> number = texts(database, "SELECT srs_id" + own, table);
    system = number.isEmpty() ? Optional.empty() : system(database, number.get(0));
    ids = ids(database);
    Layer.requireFewFeatures(file.name(), ids.length);
  }

  static GeoPackage of(DataFile file) {
    return Sqlite.reading(file, database -> new GeoPackage(file, database));
  }

  private long[] ids(Connection database) throws SQLException {
    String sql = "SELECT _rowid_ FROM " + quoted(table) + " ORDER BY 1 LIMIT " + (MAX_FEATURES + 1);
    try (PreparedStatement statement = database.prepareStatement(sql);
        ResultSet rows = statement.executeQuery()) {
      LongStream.Builder all = LongStream.builder();
      while (rows.next()) {
        all.add(rows.getLong(1));
      }
      return all.build().toArray();
    }
  }

  /** Whether it is neither a view nor a virtual table. */
  private static boolean isStored(Connection database, String name) throws SQLException {
    return texts(database, STORED, name).equals(List.of("1"));
  }

  /** The columns that a formula fills whenever they are read. */
  private static List<String> computed(Connection database, String table) throws SQLException {
    return texts(database, "SELECT name FROM pragma_table_xinfo(?) WHERE hidden = 2", table);
  }

  /** A table without geometry, such as the one in which QGIS keeps styles, must be named. */
  private String chosen(Connection database) throws SQLException {
    List<String> layers =
        texts(
            database,
            "SELECT table_name FROM gpkg_contents WHERE lower(data_type) IN ('features', ?) ORDER BY 1",
            file.layer().isPresent() ? "attributes" : "features");
    if (layers.isEmpty()) {
      throw Failure.invalid(null, "`" + file.name() + "` has no layer of features.", "");
    }
    String layer = LayerChoice.of(file, layers);
    if (!isStored(database, layer)) {
      throw notStored();
    }
    return layer;
  }

  private Failure notStored() {
    return Failure.invalid(
        null,
        "This layer of `" + file.name() + "` is a view, or is not stored in the file.",
        "Export it from a GIS as a layer of its own.");
  }

  private Optional<CoordinateSystem> system(Connection database, String number)
      throws SQLException {
    if (UNDEFINED_SYSTEMS.contains(number)) {
      return Optional.empty();
    }
    String sql = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      statement.setString(1, number);
      try (ResultSet row = statement.executeQuery()) {
        if (!row.next()) {
          throw Sqlite.damaged(file);
        }
        String code = row.getString("organization") + ":" + row.getInt("organization_coordsys_id");
        Optional<String> text = definition(row);
        if (String.valueOf(row.getString("srs_name")).startsWith("Undefined")) {
          return Optional.empty();
        }
        return Optional.of(described(code, text));
      }
    }
  }

  /** A system that the older form of WKT cannot describe is in a column of its own. */
  private static Optional<String> definition(ResultSet row) throws SQLException {
    for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
      String text = String.valueOf(row.getString(i));
      if (row.getMetaData().getColumnName(i).startsWith("definition") && text.contains("[")) {
        return Optional.of(text);
      }
    }
    return Optional.empty();
  }

  /** The description comes first, since it may hold a datum shift of the file's own. */
  private static CoordinateSystem described(String code, Optional<String> text) {
    try {
      return text.map(CoordinateSystem::ofWkt).orElseGet(() -> CoordinateSystem.ofName(code));
    } catch (Failure unknown) {
      if (text.isEmpty() || !code.toUpperCase(Locale.ROOT).startsWith("EPSG:")) {
        throw unknown;
      }
      return CoordinateSystem.ofName(code);
    }
  }

  @Override
  public int size() {
    return ids.length;
  }

  @Override
  public List<String> header() {
    return header;
  }

  /** Qualified by its table, since SQLite takes an unknown name in quotes for a text. */
  private String select(String column) {
    return "SELECT layer." + quoted(column) + " FROM " + quoted(table) + " AS layer";
  }

  @Override
  public List<Optional<Value>> column(int index) {
    return Sqlite.reading(
        file,
        database -> {
          String sql = select(header.get(index)) + " ORDER BY _rowid_ LIMIT " + ids.length;
          try (PreparedStatement statement = database.prepareStatement(sql);
              ResultSet rows = statement.executeQuery()) {
            List<Optional<Value>> cells = new ArrayList<>();
            while (rows.next()) {
              cells.add(cell(rows.getObject(1)));
            }
            if (cells.size() < ids.length) {
              throw Sqlite.damaged(file);
            }
            return cells;
          }
        });
  }

  private static Optional<Value> cell(@Nullable Object value) {
    if (value instanceof Number number) {
      return Cells.number(number.doubleValue());
    }
    return value instanceof String text ? Cells.text(text) : Optional.empty();
  }

  @Override
  public void read(List<Integer> rows, Consumer<Feature> reader) {
    if (geometry.isEmpty()) {
      return;
    }
    Sqlite.reading(
        file,
        database -> {
          String sql = select(geometry.orElseThrow()) + " WHERE _rowid_ = ?";
          try (PreparedStatement statement = database.prepareStatement(sql)) {
            for (int row : rows) {
              statement.setLong(1, ids[row]);
              reader.accept(feature(statement, row));
            }
            return rows;
          }
        });
  }

  private Feature feature(PreparedStatement statement, int row) throws SQLException {
    try (ResultSet result = statement.executeQuery()) {
      if (!result.next()) {
        throw Sqlite.damaged(file);
      }
      Optional<byte[]> blob = Optional.ofNullable(result.getBytes(1));
      return Feature.of(
          row,
          system,
          found -> blob.ifPresent(bytes -> new Wkb(file.name(), row, bytes).read(found)));
    }
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * ids.length;
  }
}
