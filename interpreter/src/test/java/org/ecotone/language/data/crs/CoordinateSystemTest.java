package org.ecotone.language.data.crs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.TextFiles;
import org.junit.jupiter.api.Test;

/** The references are PROJ's, from {@code interpreter/tools/crs_references.py}. */
class CoordinateSystemTest {
  private static final double MILLIMETRE = 1e-3;
  private static final double DEGREE_METRES = 111_000;

  private static List<String[]> rows(String file) {
    return TextFiles.resource("/org/ecotone/language/data/crs/" + file)
        .orElseThrow()
        .lines()
        .map(line -> line.split("\t", -1))
        .toList();
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private static double metresApart(Degrees one, Degrees other) {
    return DEGREE_METRES
        * Math.hypot(
            (one.near(other.longitude()).longitude() - other.longitude())
                * Math.cos(Math.toRadians(one.latitude())),
            one.latitude() - other.latitude());
  }

  @Test
  void projectsAsProjDoes() {
    List<String[]> rows = rows("points.tsv");
    assertTrue(rows.size() > 600);
    for (String[] row : rows) {
      CoordinateSystem system = CoordinateSystem.ofName(row[0]);
      double[] all = numbers(row[1]);
      for (int i = 0; i < all.length; i += 4) {
        Degrees place = new Degrees(all[i], all[i + 1]).near(system.centralMeridian());
        double[] expected = {all[i + 2], all[i + 3]};
        assertArrayEquals(expected, system.point(place), MILLIMETRE / system.unit(), row[0]);
        assertEquals(
            0, metresApart(system.place(expected[0], expected[1]), place), MILLIMETRE, row[0]);
      }
    }
  }

  /** PROJ leaves out this system's turn, so the reference is its successor, EPSG:31370. */
  @Test
  void turnsTheBelgianConic() {
    assertArrayEquals(
        new double[] {251_763.205, 153_034.176},
        CoordinateSystem.ofEpsg(31_300).point(new Degrees(5.807370278, 50.6795725)),
        0.1);
  }

  @Test
  void everySpellingIsTheSameSystem() {
    for (String[] row : rows("spellings.tsv")) {
      CoordinateSystem listed = CoordinateSystem.ofEpsg(Integer.parseInt(row[0]));
      CoordinateSystem spelt = CoordinateSystem.ofWkt(row[1]);
      assertTrue(spelt.isLike(listed), row[1]);
      assertTrue(spelt.epsg().isPresent(), row[1]);
      assertTrue(CoordinateSystem.ofEpsg(spelt.epsg().orElseThrow()).isLike(listed), row[1]);
      assertTrue(CoordinateSystem.ofWkt(spelt.wkt()).isLike(listed), spelt.wkt());
    }
  }

  /** Where several shifts are published, PROJ may take another, which differs by a few metres. */
  @Test
  void shiftsDatumsAsProjDoes() {
    for (String[] row : rows("shifts.tsv")) {
      CoordinateSystem system = CoordinateSystem.ofEpsg(Integer.parseInt(row[0]));
      double[] all = numbers(row[1]);
      Degrees place = new Degrees(all[0], all[1]);
      Optional<DatumShift> shift = DatumShift.between(Datum.WGS84, system.datum(), place);
      Degrees moved = shift.map(known -> known.apply(place)).orElse(place);
      assertEquals(0, metresApart(moved, system.place(all[2], all[3])), 3, row[0]);
      assertEquals(
          0, metresApart(place, shift.map(s -> s.undo(moved)).orElse(moved)), 1e-5, row[0]);
    }
  }

  /** On the equator at Greenwich, a shift along the Earth's y axis is eastward. */
  @Test
  void aFilesOwnShiftComesFirst() {
    String ellipsoid = "SPHEROID[\"Airy 1830\",6377563.396,299.3249646]";
    String base = "GEOGCS[\"g\",DATUM[\"OSGB_1936\"," + ellipsoid + "%s],UNIT[\"d\",0.0174532925]]";
    String bound =
        "BOUNDCRS[SOURCECRS["
            + base.formatted("")
            + "],ABRIDGEDTRANSFORMATION[\"t\",METHOD[\"Geocentric translations\"],"
            + "PARAMETER[\"X\",0],PARAMETER[\"Y\",1000],PARAMETER[\"Z\",0]]]";
    for (String text : List.of(base.formatted(",TOWGS84[0,1000,0,0,0,0,0]"), bound)) {
      Degrees origin = new Degrees(0, 0);
      Degrees moved =
          DatumShift.between(CoordinateSystem.ofWkt(text).datum(), Datum.WGS84, origin)
              .orElseThrow()
              .apply(origin);
      assertEquals(Math.toDegrees(Math.atan(1000 / 6_377_563.396)), moved.longitude(), 1e-12);
    }
  }

  @Test
  void readsNamesAndCompoundSystems() {
    String utm = CoordinateSystem.ofEpsg(32_633).wkt();
    for (String name :
        List.of(
            "EPSG:32633",
            "epsg:32633+5773",
            "urn:ogc:def:crs:EPSG::32633",
            "urn:ogc:def:crs:EPSG:6.6:32633",
            "urn:ogc:def:crs,crs:EPSG::32633,crs:EPSG::5773",
            "http://www.opengis.net/def/crs/EPSG/0/32633",
            "http://www.opengis.net/gml/srs/epsg.xml#32633",
            "+proj=utm +zone=33 +datum=WGS84 +units=m +no_defs",
            "Projection    UTM\r\nZone 33\r\nDatum WGS84\r\nUnits METERS\r\nParameters\r\n",
            "COMPD_CS[\"both\"," + utm + ",VERT_CS[\"h\",VERT_DATUM[\"d\",2005]]]",
            utm + ",VERTCS[\"h\",VDATUM[\"d\"]]")) {
      assertEquals(OptionalInt.of(32_633), CoordinateSystem.ofWkt(name).epsg(), name);
    }
    assertEquals(OptionalInt.of(27_700), CoordinateSystem.ofEpsg(7405).epsg());
    assertEquals(OptionalInt.of(3857), CoordinateSystem.ofName("EPSG:900913").epsg());
    assertEquals(
        CoordinateSystem.wgs84(), CoordinateSystem.ofName("urn:ogc:def:crs:OGC:1.3:CRS84"));
    assertTrue(CoordinateSystem.ofEpsg(6668).isGeographic());
    assertFalse(CoordinateSystem.ofEpsg(4087).isGeographic());
  }

  @Test
  void aCodeThatAnEditLeftBehindIsNotBelieved() {
    CoordinateSystem edited =
        CoordinateSystem.ofWkt(CoordinateSystem.ofEpsg(32_633).wkt().replace("\",15]", "\",21]"));
    assertEquals(OptionalInt.of(32_634), edited.epsg());
  }

  @Test
  void whatCannotBeComputedIsRefusedByName() {
    for (String name :
        List.of("EPSG:99999", "EPSG:4978", "EPSG:8441", "Bob's grid", "ESRI:54030")) {
      Failure failure = assertThrows(Failure.class, () -> CoordinateSystem.ofName(name));
      assertTrue(failure.sentence().contains(name), failure.sentence());
    }
    String robinson = CoordinateSystem.ofProj("+proj=moll").wkt().replace("Mollweide", "Robinson");
    assertTrue(
        assertThrows(Failure.class, () -> CoordinateSystem.ofWkt(robinson))
            .sentence()
            .contains("`Robinson`"));
  }

  @Test
  void damagedTextFailsCleanly() {
    List<String> texts = rows("spellings.tsv").stream().map(row -> row[1]).toList();
    List<String> pieces = List.of("", "0", "-", "9", "e9", "]", "[", ",", "\"", "90", "1e99");
    SplittableRandom random = new SplittableRandom(1);
    int read = 0;
    for (int trial = 0; trial < 1500 * Integer.getInteger("fuzz", 1); trial++) {
      StringBuilder text = new StringBuilder(texts.get(random.nextInt(texts.size())));
      for (int change = random.nextInt(3); change >= 0; change--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(12), pieces.get(random.nextInt(pieces.size())));
      }
      try {
        CoordinateSystem system = CoordinateSystem.ofWkt(text.toString());
        Shape.Box box = new Shape.Box(List.of(4e5, 2e5), List.of(5e5, 3e5));
        Footprint grid = Footprint.ofGrid("g", Optional.of(system), box);
        Frame.of(List.of(grid)).transform(grid).toFrame(4e5, 2e5);
        assertFalse(system.wkt().isEmpty());
        read++;
      } catch (Failure failure) {
        assertTrue(failure.sentence().endsWith("."), failure.sentence());
      } catch (RuntimeException crash) {
        throw new AssertionError(text.toString(), crash);
      }
    }
    assertTrue(read > 100);
  }
}
