package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.cos;
import static java.lang.Math.hypot;
import static java.lang.Math.pow;
import static java.lang.Math.sin;

import java.util.ArrayList;
import java.util.List;

/**
 * Manufactured solutions: a source is chosen so that u = 2 + cos(k·x + φ − ωt) solves the model.
 * Mortality is high enough to keep the source positive and the solution attracting.
 */
final class Manufactured {
  /** The wave at the time asked about, in units of km. */
  private record Wave(double kx, double ky, double kz, double phase) {
    double density(double x, double y, double z) {
      return 2 + cos(kx * x + ky * y + kz * z + phase);
    }

    /** Over a box with a corner at the origin; a side along which nothing varies should be 1. */
    double boxTotal(double a, double b, double c) {
      double middle = density(a / 2, b / 2, c / 2) - 2;
      return a * b * c * (2 + middle * sinc(kx * a / 2) * sinc(ky * b / 2) * sinc(kz * c / 2));
    }

    double diskTotal(double radius) {
      double k = hypot(kx, ky);
      return 2 * PI * radius * (radius + cos(phase) * Bessel.value(1, k * radius) / k);
    }

    /** By Green's theorem, for corners in anticlockwise order. */
    double polygonTotal(double[][] corners) {
      double sum = 0;
      for (int i = 0; i < corners.length; i++) {
        double[] from = corners[i];
        double[] to = corners[(i + 1) % corners.length];
        double dx = to[0] - from[0];
        double dy = to[1] - from[1];
        double x = from[0] + dx / 2;
        double y = from[1] + dy / 2;
        sum += dy * (2 * x + sin(kx * x + ky * y + phase) * sinc((kx * dx + ky * dy) / 2) / kx);
      }
      return sum;
    }

    private static double sinc(double a) {
      return a == 0 ? 1 : sin(a) / a;
    }
  }

  private Manufactured() {}

  static void interval(Draw d) {
    manufacture(d, 1, d.chance(0.7));
  }

  static void plane(Draw d) {
    manufacture(d, 2, false);
  }

  static void planeInTime(Draw d) {
    d.loosen();
    manufacture(d, 2, true);
  }

  static void box(Draw d) {
    manufacture(d, 3, false);
  }

  private static void manufacture(Draw d, int dimension, boolean moving) {
    if (dimension > 1) {
      d.noTighterThanDefault();
    }
    double kx = d.uniform("kx", 0.5, dimension == 1 ? 6 : 2);
    double ky = d.param("ky", dimension > 1 ? d.uniform(-2, 2) : 0);
    double kz = d.param("kz", dimension > 2 ? d.uniform(-1, 1) : 0);
    double frequency = d.param("omega", moving ? d.uniform(0.5, 4) : 0);
    double time = moving ? d.uniform("t1", 0.2, 2) : 0;
    Wave wave = new Wave(kx, ky, kz, d.uniform("phi", 0, 6) - frequency * time);
    double crowding = d.param("b", d.chance(0.4) ? d.uniform(0.1, 0.5) : 0);
    double drift = d.param("c", dimension < 3 && d.chance(0.4) ? d.uniform(-2, 2) : 0);
    double k2 = kx * kx + ky * ky + kz * kz;
    d.param("m", Math.ceil(k2 * (1 + 3 * crowding) + abs(drift) * kx + frequency));
    double total = declareShape(d, dimension, wave);
    String place = List.of("kx*x", "kx*x + ky*y", "kx*x + ky*y + kz*z").get(dimension - 1);
    d.model(
        """
        let angle = (%s)/km + phi%s
        let U = 2 + cos(angle)
        let k2 = kx^2 + ky^2 + kz^2
        let source = (omega - c*kx)*sin(angle) + k2*((1 + b*U)*cos(angle) - b*sin(angle)^2) + m*U + U^2
        species u { diffusion %s*km^2/yr; %s growth (K*source - m*u - u^2/K)/yr; boundary value(K*U); initial %s }
        """,
        place,
        moving ? " - omega*t/yr" : "",
        crowding == 0 ? "1" : "(1 + b*u/K)",
        drift == 0 ? "" : dimension == 1 ? "drift c*km/yr;" : "drift (c*km/yr, 0);",
        moving ? "K*(2 + cos((" + place + ")/km + phi))" : "K");
    String point =
        String.join(", ", List.of("x = 0.3*km", "y = 0.2*km", "z = 0.4*km").subList(0, dimension));
    d.ask(
        "total(u)" + (moving ? " with t = t1*yr" : ""),
        Estimate.rounded(total, 20),
        d.density * pow(d.km, dimension));
    d.ask(
        "u with " + (moving ? "t = t1*yr, " : "") + point, wave.density(0.3, 0.2, 0.4), d.density);
  }

  /** Every shape holds the point that is asked about. Returns the total over it. */
  private static double declareShape(Draw d, int dimension, Wave wave) {
    double a = d.uniform("La", 1, 2.5);
    double b = d.uniform("Lb", 1, 2);
    String shape;
    double total;
    switch (dimension == 2 ? d.whole(0, 3) : 3 + dimension) {
      case 0 -> {
        shape = "rectangle(La, Lb)";
        total = wave.boxTotal(a, b, 1);
      }
      case 1 -> {
        shape = "disk(La)";
        total = wave.diskTotal(a);
      }
      case 2 -> {
        shape = "disk(La) and not disk(0.25)";
        total = wave.diskTotal(a) - wave.diskTotal(0.25);
      }
      case 3 -> {
        double[][] corners = new double[d.whole(4, 8)][];
        List<String> text = new ArrayList<>();
        for (int i = 0; i < corners.length; i++) {
          double angle = 2 * PI * (i + d.uniform(-0.2, 0.2)) / corners.length;
          double radius = d.uniform(0.9, 1.8);
          corners[i] =
              new double[] {
                Math.rint(100 * radius * cos(angle)) / 100,
                Math.rint(100 * radius * sin(angle)) / 100
              };
          text.add("(" + corners[i][0] + ", " + corners[i][1] + ")");
        }
        shape = "polygon(" + String.join(", ", text) + ")";
        total = wave.polygonTotal(corners);
      }
      case 4 -> {
        shape = "interval(La)";
        total = wave.boxTotal(a, 1, 1);
      }
      default -> {
        shape = "box(La, Lb, 1)";
        total = wave.boxTotal(a, b, 1);
      }
    }
    d.model("patch land = scale(%s, km)", shape);
    return total;
  }
}
