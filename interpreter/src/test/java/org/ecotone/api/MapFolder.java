package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.io.WKTReader;
import org.sqlite.SQLiteConfig;

/** Writes small files of outlines by their specifications, and asks about them. */
final class MapFolder {
  static final int POLYGON = 5;
  static final String UTM = CoordinateSystem.ofEpsg(32_633).wkt();
  private static final int NAME_BYTES = 24;
  private static final int CODE_BYTES = 6;

  /** A feature of a Shapefile. Each ring is x and y in turn. */
  record Row(String name, String code, double[]... rings) {}

  final Path folder;
  final List<String> warnings = new ArrayList<>();

  MapFolder(Path folder) {
    this.folder = folder;
  }

  static double[] square(double west, double south, double side) {
    double east = west + side;
    double north = south + side;
    return new double[] {west, south, west, north, east, north, east, south, west, south};
  }

  void write(String name, String text) throws IOException {
    write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  void write(String name, byte[] bytes) throws IOException {
    Files.write(folder.resolve(name), bytes);
  }

  byte[] read(String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }

  void delete(String name) throws IOException {
    Files.delete(folder.resolve(name));
  }

  List<Result> run(String model, String command) throws IOException {
    write("m.eco", model + "\n" + command);
    Ecotone loaded = Ecotone.load(folder.resolve("m.eco"));
    Session session = loaded.session(warning -> warnings.add(warning.message()));
    List<Result> results = new ArrayList<>();
    session.run(loaded.commands().get(0), results::add);
    return results;
  }

  Answer answer(String model, String expression) throws IOException {
    return ((NamedAnswer) run(model, "show " + expression).get(0)).answer();
  }

  double ask(String expression) throws IOException {
    return answer("", expression).value();
  }

  /** The message must be of bad input, point into the model, and hold all these words. */
  void assertRefused(String expression, String... words) {
    EcotoneException refusal = assertThrows(EcotoneException.class, () -> answer("", expression));
    String message = String.valueOf(refusal.getMessage());
    assertTrue(refusal.isBadInput() && message.contains("m.eco:2:"), message);
    assertTrue(Arrays.stream(words).allMatch(message::contains), message);
  }

  void assertWarned(String words) {
    assertTrue(warnings.stream().anyMatch(warning -> warning.contains(words)), warnings::toString);
  }

  /** The .shp, .shx, .dbf and .prj, with the columns NAME and code. */
  void shapefile(String stem, int type, Charset charset, Row... rows) throws IOException {
    List<byte[]> records = Arrays.stream(rows).map(row -> record(type, row.rings)).toList();
    ByteBuffer shapes = header(type, records.stream().mapToInt(one -> 8 + one.length).sum());
    ByteBuffer index = header(type, 8 * rows.length);
    for (int i = 0; i < rows.length; i++) {
      index.putInt(shapes.position() / 2).putInt(records.get(i).length / 2);
      shapes.putInt(i + 1).putInt(records.get(i).length / 2).put(records.get(i));
    }
    write(stem + ".shp", shapes.array());
    write(stem + ".shx", index.array());
    write(stem + ".dbf", table(charset, rows));
    write(stem + ".prj", UTM);
  }

  private static ByteBuffer header(int type, int rest) {
    return ByteBuffer.allocate(100 + rest)
        .putInt(0, 9994)
        .putInt(24, (100 + rest) / 2)
        .putInt(28, Integer.reverseBytes(1000))
        .putInt(32, Integer.reverseBytes(type))
        .position(100);
  }

  /** A type above 10 has heights or measures after the points. */
  private static byte[] record(int type, double[][] rings) {
    int points = Arrays.stream(rings).mapToInt(ring -> ring.length / 2).sum();
    ByteBuffer bytes =
        ByteBuffer.allocate(44 + 4 * rings.length + 16 * points + (type > 10 ? 16 + 8 * points : 0))
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(rings.length == 0 ? 0 : type).position(36).putInt(rings.length).putInt(points);
    int first = 0;
    for (double[] ring : rings) {
      bytes.putInt(first);
      first += ring.length / 2;
    }
    Arrays.stream(rings).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
    return bytes.array();
  }

  private static byte[] table(Charset charset, Row[] rows) {
    int length = 1 + NAME_BYTES + CODE_BYTES;
    byte[] all = new byte[97 + length * rows.length];
    Arrays.fill(all, 97, all.length, (byte) ' ');
    ByteBuffer bytes = ByteBuffer.wrap(all).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(new byte[] {3, 124, 1, 1}).putInt(rows.length);
    bytes.putShort((short) 97).putShort((short) length).put(96, (byte) 0x0D);
    bytes.put(32, "NAME".getBytes(charset)).put(43, (byte) 'C').put(48, (byte) NAME_BYTES);
    bytes.put(64, "code".getBytes(charset)).put(75, (byte) 'N').put(80, (byte) CODE_BYTES);
    for (int i = 0; i < rows.length; i++) {
      bytes.put(98 + i * length, rows[i].name.getBytes(charset));
      bytes.put(98 + i * length + NAME_BYTES, rows[i].code.getBytes(charset));
    }
    return all;
  }

  /** {@code members} gives, for each name in the zip, the file of this folder that it holds. */
  void zip(String name, Map<String, String> members) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      for (String member : members.keySet().stream().sorted().toList()) {
        out.putNextEntry(new ZipEntry(member));
        out.write(read(members.getOrDefault(member, "")));
      }
    }
  }

  private Connection open(String name) throws SQLException {
    return new SQLiteConfig().createConnection("jdbc:sqlite:" + folder.resolve(name));
  }

  void sql(String name, String script) throws SQLException {
    try (Connection database = open(name);
        Statement statement = database.createStatement()) {
      statement.executeUpdate("PRAGMA synchronous = OFF; " + script);
    }
  }

  /** Adds a layer in UTM to a GeoPackage. Its features are called f1, f2 and so on. */
  void layer(String name, String layer, String... shapes) throws SQLException, ParseException {
    String table = '"' + layer.replace("\"", "\"\"") + '"';
    sql(
        name,
        """
        CREATE TABLE IF NOT EXISTS gpkg_contents (table_name, data_type);
        CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (table_name, column_name, srs_id INTEGER);
        CREATE TABLE IF NOT EXISTS gpkg_spatial_ref_sys
          (srs_name, srs_id INTEGER PRIMARY KEY, organization, organization_coordsys_id, definition);
        REPLACE INTO gpkg_spatial_ref_sys VALUES ('UTM', 7, 'EPSG', 32633, 'undefined');
        INSERT INTO gpkg_contents VALUES ('%1$s', 'features');
        INSERT INTO gpkg_geometry_columns VALUES ('%1$s', 'geom', 7);
        CREATE TABLE %2$s (fid INTEGER PRIMARY KEY, geom, name)
        """
            .formatted(layer.replace("'", "''"), table));
    try (Connection database = open(name);
        PreparedStatement insert =
            database.prepareStatement("INSERT INTO " + table + " VALUES (?, ?, ?)")) {
      for (int i = 0; i < shapes.length; i++) {
        byte[] shape = new WKBWriter().write(new WKTReader().read(shapes[i]));
        ByteBuffer blob = ByteBuffer.allocate(8 + shape.length);
        blob.put(new byte[] {'G', 'P', 0, 0}).putInt(7).put(shape);
        // The keys have gaps, as they do once features have been deleted.
        insert.setInt(1, 10 * (i + 1));
        insert.setBytes(2, blob.array());
        insert.setString(3, "f" + (i + 1));
        insert.executeUpdate();
      }
    }
  }
}
