package org.ecotone.language.data.crs;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/** A projection that Proj4J computes. Units, axes, meridians and datums are not left to it. */
final class Proj4jProjector implements Projector {
  /** Some of its projections keep their working in fields, so each use holds its lock. */
  private final org.locationtech.proj4j.proj.Projection library;

  Proj4jProjector(Projection projection, String system) {
    Method method = projection.method();
    List<String> words = new ArrayList<>();
    // Its plain `tmerc` is a short series, which fails far from the central meridian.
    words.add("+proj=" + (method == Method.TRANSVERSE_MERCATOR ? "etmerc" : method.projName()));
    words.add(word("a", projection.figure().semiMajor()));
    words.add(word("b", projection.figure().semiMinor()));
    for (Parameter parameter : projection.values().keySet()) {
      if (parameter.unit() != Parameter.Unit.LENGTH && parameter != Parameter.LON_0) {
        words.add(word(parameter.projName(), projection.get(parameter)));
      }
    }
    try {
      library =
          new CRSFactory().createFromParameters("", words.toArray(String[]::new)).getProjection();
    } catch (Proj4jException e) {
      throw Names.unusable(system, "has parameters that make no map");
    }
  }

  private static String word(String name, double value) {
    return "+" + name + "=" + BigDecimal.valueOf(value).toPlainString();
  }

  @Override
  public synchronized Pair forward(double longitude, double latitude) {
    try {
      ProjCoordinate image =
          library.projectRadians(
              new ProjCoordinate(longitude + library.getProjectionLongitude(), latitude),
              new ProjCoordinate());
      return new Pair(image.x - library.getFalseEasting(), image.y - library.getFalseNorthing());
    } catch (Proj4jException outside) {
      return Pair.NONE;
    }
  }

  @Override
  public synchronized Pair estimate(double x, double y) {
    try {
      ProjCoordinate place =
          library.inverseProjectRadians(
              new ProjCoordinate(x + library.getFalseEasting(), y + library.getFalseNorthing()),
              new ProjCoordinate());
      return new Pair(place.x - library.getProjectionLongitude(), place.y);
    } catch (Proj4jException outside) {
      return Pair.NONE;
    }
  }
}
