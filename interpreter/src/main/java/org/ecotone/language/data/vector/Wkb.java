package org.ecotone.language.data.vector;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.ecotone.runtime.Failure;
import org.locationtech.jts.geom.Coordinate;

/**
 * A geometry of a GeoPackage: a header, and then well-known binary (ISO 13249-3). JTS cannot read
 * the curved types, in which ArcGIS and QGIS often store polygons whose edges are all straight.
 */
final class Wkb {
  private static final int HEADER = 8;
  private static final int FLAGS_AT = 3;

  /** Three bits of the flags say how many numbers the header's box has. */
  private static final List<Integer> BOX_NUMBERS = List.of(0, 4, 6, 6, 8);

  private static final int BOX_MASK = 0b111;

  /** The thousands of a type say whether a point has a height (1), a measure (2) or both (3). */
  private static final int THOUSAND = 1000;

  /** Older writers set one of these two bits of the type for a height or a measure. */
  private static final int EXTRA_BITS = 0xC0000000;

  /** Real collections are nested once or twice. */
  private static final int MAX_DEPTH = 32;

  /** The types, in the order of their codes. */
  private enum Type {
    GEOMETRY,
    POINT,
    LINE_STRING,
    POLYGON,
    MULTI_POINT,
    MULTI_LINE_STRING,
    MULTI_POLYGON,
    COLLECTION,
    CIRCULAR_STRING,
    COMPOUND_CURVE,
    CURVE_POLYGON,
    MULTI_CURVE,
    MULTI_SURFACE,
    CURVE,
    SURFACE,
    POLYHEDRAL_SURFACE,
    TIN,
    TRIANGLE
  }

  private record Header(Type type, int pointBytes) {}

  private final String name;
  private final int row;
  private final ByteBuffer bytes;
  private long vertices;

  Wkb(String name, int row, byte[] blob) {
    this.name = name;
    this.row = row;
    bytes = ByteBuffer.wrap(blob);
  }

  void read(Feature.Builder found) {
    require(bytes.remaining() > HEADER && bytes.get(0) == 'G' && bytes.get(1) == 'P');
    int box = (bytes.get(FLAGS_AT) >> 1) & BOX_MASK;
    require(box < BOX_NUMBERS.size());
    skip(HEADER + Double.BYTES * BOX_NUMBERS.get(box));
    geometry(found, 0);
  }

  private void require(boolean sound) {
    if (!sound) {
      throw Feature.damaged(name, row);
    }
  }

  private void skip(int length) {
    require(length <= bytes.remaining());
    bytes.position(bytes.position() + length);
  }

  /** A count of things that each take at least so many bytes. */
  private int count(int each) {
    require(bytes.remaining() >= Integer.BYTES);
    int count = bytes.getInt();
    require(count >= 0 && count <= bytes.remaining() / each);
    return count;
  }

  private Header header() {
    require(bytes.remaining() > Integer.BYTES);
    bytes.order(bytes.get() == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int code = bytes.getInt();
    int plain = code & ~EXTRA_BITS;
    require(plain < 4 * THOUSAND && plain % THOUSAND < Type.values().length);
    int extra = Integer.bitCount(code & EXTRA_BITS) + Integer.bitCount(plain / THOUSAND);
    return new Header(Type.values()[plain % THOUSAND], Double.BYTES * (2 + extra));
  }

  private void geometry(Feature.Builder found, int depth) {
    require(depth < MAX_DEPTH);
    Header header = header();
    switch (header.type) {
      case POINT -> {
        skip(header.pointBytes);
        found.skip(Feature.POINTS);
      }
      case LINE_STRING, CIRCULAR_STRING -> {
        skip(header.pointBytes * count(header.pointBytes));
        found.skip(Feature.LINES);
      }
      case POLYGON, TRIANGLE, CURVE_POLYGON -> {
        List<Coordinate[]> rings = new ArrayList<>();
        for (int left = count(Integer.BYTES); left > 0; left--) {
          List<Coordinate> ring = new ArrayList<>();
          curve(
              header.type == Type.CURVE_POLYGON
                  ? header()
                  : new Header(Type.LINE_STRING, header.pointBytes),
              ring,
              depth);
          rings.add(ring.toArray(new Coordinate[0]));
        }
        found.add(rings, true);
      }
      case GEOMETRY, CURVE, SURFACE -> require(false);
      default -> {
        for (int left = count(Integer.BYTES); left > 0; left--) {
          geometry(found, depth + 1);
        }
      }
    }
  }

  private void curve(Header header, List<Coordinate> points, int depth) {
    require(depth < MAX_DEPTH);
    switch (header.type) {
      case LINE_STRING -> {
        int count = count(header.pointBytes);
        vertices += count + 1;
        Layer.requireFewVertices(name, vertices);
        for (int i = 0; i < count; i++) {
          points.add(new Coordinate(bytes.getDouble(), bytes.getDouble()));
          skip(header.pointBytes - 2 * Double.BYTES);
        }
      }
      case COMPOUND_CURVE -> {
        for (int left = count(Integer.BYTES); left > 0; left--) {
          curve(header(), points, depth + 1);
        }
      }
      case CIRCULAR_STRING ->
          throw Failure.invalid(
              null,
              "Feature " + (row + 1) + " of `" + name + "` has curved edges, which are not read.",
              "Make them straight in a GIS, or with `ogr2ogr -nlt CONVERT_TO_LINEAR`.");
      default -> require(false);
    }
  }
}
