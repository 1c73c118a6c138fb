package org.ecotone.problem.geometry;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/**
 * How a conformal map of the WGS 84 ellipsoid stretches the ground. It is a value. In the map's own
 * coordinates, u = (x − x₀)/unit and v = (y − y₀)/unit, Mercator's v is the isometric latitude ψ,
 * and on a polar map the distance from the pole is exp(−ψ).
 */
public final class Metric {
  /** The sorts of map. */
  public enum Kind {
    FLAT,
    MERCATOR,
    POLAR
  }

  public static final Metric FLAT = new Metric(Kind.FLAT, 0, 0, 1, 1);

  /**
   * The radius of a parallel is a·c·P(c²), where c = sech ψ is the cosine of the conformal
   * latitude. These are P's coefficients, a Chebyshev interpolant that is good to 1e-13.
   */
  private static final double[] PARALLEL = {
    0.9966546735238865,
    0.003321134146435561,
    2.3965250379899704e-05,
    2.245958682897893e-07,
    2.4833734062136e-09
  };

  /** The nodes of the five-point Gauss rule on [0, 1]. */
  private static final double[] NODES = {
    0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415, 0.953089922969332
  };

  private static final double[] WEIGHTS = {
    0.11846344252809454,
    0.23931433524968324,
    0.28444444444444444,
    0.23931433524968324,
    0.11846344252809454
  };

  /** Over a panel of this width in u and v, that rule integrates the scale to rounding. */
  private static final double PANEL = 0.1;

  /** And over this angle, it integrates cos² θ to 1e-14. */
  private static final double ANGULAR_PANEL = 0.4;

  /** A Runge-Kutta step of this length in u and v follows a geodesic to 1e-10 of its length. */
  private static final double STEP = 0.005;

  /** Central differences of this step in u and v give the scale's slope to 1e-10. */
  private static final double DIFFERENCE = 1e-5;

  /** Enough to go round the Earth many times; only a path into the map's infinity needs more. */
  private static final int MAX_PIECES = 10_000;

  private final Kind kind;
  private final double x0;
  private final double y0;
  private final double unit;
  private final double gain;
  private final Term scale;

  private Metric(Kind kind, double x0, double y0, double unit, double gain) {
    this.kind = kind;
    this.x0 = x0;
    this.y0 = y0;
    this.unit = unit;
    this.gain = gain;
    scale = formula();
  }

  /** Mercator's map, with the equator at this y, and {@code unit} to a radian of longitude. */
  public static Metric mercator(double equator, double unit, double semiMajorAxis) {
    return new Metric(Kind.MERCATOR, 0, equator, unit, semiMajorAxis / unit);
  }

  /** The stereographic map with a pole at this point, and the equator {@code unit} away. */
  public static Metric polar(double x, double y, double unit, double semiMajorAxis) {
    return new Metric(Kind.POLAR, x, y, unit, semiMajorAxis / unit);
  }

  public Kind kind() {
    return kind;
  }

  public boolean isFlat() {
    return kind == Kind.FLAT;
  }

  /** The true length of a unit of x or y, as a smooth formula of place. */
  public Term scale() {
    return scale;
  }

  /** The true area of a unit square. */
  public Term areaScale() {
    return scale.power(Term.of(2));
  }

  /** A term of an equation on this map as it reads on the ground, where the scale is 1. */
  public Term onGround(Term term) {
    return withScale(term, Term.ONE);
  }

  /** A term with something else wherever it holds {@link #scale}. */
  public Term withScale(Term term, Term other) {
    return isFlat() ? term : term.rewrite(part -> part.equals(scale) ? other : null);
  }

  /** The least and greatest scale in a box. It falls away from the equator, or from the pole. */
  public Range range(Shape.Box box) {
    if (isFlat()) {
      return new Range(1, 1);
    }
    double west = box.low().get(0);
    double east = box.high().get(0);
    double south = box.low().get(1);
    double north = box.high().get(1);
    return new Range(
        at(x0 - west > east - x0 ? west : east, y0 - south > north - y0 ? south : north),
        at(Math.max(west, Math.min(east, x0)), Math.max(south, Math.min(north, y0))));
  }

  /** A length on the map over which the scale changes by no more than a factor of about e. */
  public double smoothLength() {
    return isFlat() ? Double.POSITIVE_INFINITY : unit;
  }

  private Term formula() {
    if (kind == Kind.FLAT) {
      return Term.ONE;
    }
    Term two = Term.of(2);
    Term v = Axis.Y.term().minus(Term.of(y0)).times(Term.of(1 / unit));
    Term spherical;
    Term cosineSquared;
    if (kind == Kind.MERCATOR) {
      Term growth = Term.apply(Op.EXP, v);
      spherical = two.over(growth.plus(Term.ONE.over(growth)));
      cosineSquared = spherical.power(two);
    } else {
      Term u = Axis.X.term().minus(Term.of(x0)).times(Term.of(1 / unit));
      Term square = u.power(two).plus(v.power(two));
      spherical = two.over(Term.ONE.plus(square));
      cosineSquared = square.times(spherical.power(two));
    }
    Term sum = Term.ZERO;
    for (int k = PARALLEL.length - 1; k >= 0; k--) {
      sum = Term.of(gain * PARALLEL[k]).plus(cosineSquared.times(sum));
    }
    return spherical.times(sum);
  }

  /** The value of {@link #scale} at a point. */
  public double at(double x, double y) {
    if (kind == Kind.FLAT) {
      return 1;
    }
    double u = (x - x0) / unit;
    double v = (y - y0) / unit;
    double square = kind == Kind.MERCATOR ? 1 : u * u + v * v;
    double spherical = kind == Kind.MERCATOR ? 2 / (Math.exp(v) + Math.exp(-v)) : 2 / (1 + square);
    double sum = 0;
    for (int k = PARALLEL.length - 1; k >= 0; k--) {
      sum = PARALLEL[k] + square * spherical * spherical * sum;
    }
    return gain * spherical * sum;
  }

  /**
   * The metric of a shape after {@link Shape#mapped}. It moves with the shape, so that true lengths
   * grow by exactly {@code factor}.
   */
  public Metric mapped(double factor, List<Double> offset) {
    return isFlat()
        ? this
        : new Metric(
            kind,
            kind == Kind.MERCATOR ? 0 : factor * x0 + (offset.isEmpty() ? 0 : offset.get(0)),
            factor * y0 + (offset.size() < 2 ? 0 : offset.get(1)),
            factor * unit,
            gain);
  }

  /** The metric of a shape after {@link Shape#rounded}. */
  public Metric rounded() {
    return isFlat()
        ? this
        : new Metric(
            kind,
            Coordinates.rounded(x0),
            Coordinates.rounded(y0),
            Coordinates.rounded(unit),
            gain);
  }

  /** The true length of a segment that is straight on the map. */
  public double length(double x1, double y1, double x2, double y2) {
    double onMap = Math.hypot(x2 - x1, y2 - y1);
    return isFlat() ? onMap : onMap * mean(onMap, s -> at(x1 + s * (x2 - x1), y1 + s * (y2 - y1)));
  }

  /**
   * The true area between a segment and the line x = {@code base}, with a sign. Summed round a ring
   * it gives the area inside, positive if the ring runs anticlockwise (Green's theorem). A base
   * near the ring keeps the rounding small.
   */
  public double sweptArea(double base, double x1, double y1, double x2, double y2) {
    if (isFlat()) {
      return (y2 - y1) * ((x1 - base) + (x2 - base)) / 2;
    }
    return (y2 - y1)
        * mean(
            Math.hypot(x2 - x1, y2 - y1), s -> strip(base, x1 + s * (x2 - x1), y1 + s * (y2 - y1)));
  }

  /** The true area of a rectangle along the axes. */
  public double area(double west, double south, double east, double north) {
    return sweptArea(west, east, south, east, north);
  }

  private double strip(double from, double to, double y) {
    if (kind == Kind.POLAR && Math.abs(to - from) > unit) {
      return longStrip(from, to, y);
    }
    DoubleUnaryOperator squared = s -> Math.pow(at(from + s * (to - from), y), 2);
    return (to - from)
        * (kind == Kind.MERCATOR ? squared.applyAsDouble(0) : mean(Math.abs(to - from), squared));
  }

  /** With x − x₀ = h tan θ, the integrand is nearly cos² θ, however far the strip reaches. */
  private double longStrip(double from, double to, double y) {
    double h = Arc.norm(unit, y - y0);
    double first = Math.atan((from - x0) / h);
    double angle = Math.atan((to - x0) / h) - first;
    DoubleUnaryOperator squared =
        s -> {
          double tangent = Math.tan(first + s * angle);
          return Math.pow(at(x0 + h * tangent, y), 2) * (1 + tangent * tangent);
        };
    return h * angle * mean(Math.abs(angle) * unit * PANEL / ANGULAR_PANEL, squared);
  }

  /** The mean over [0, 1] of a function along a path with this length on the map. */
  public double mean(double length, DoubleUnaryOperator function) {
    int panels = isFlat() ? 1 : (int) Math.min(MAX_PIECES, 1 + length / (PANEL * unit));
    double sum = 0;
    for (int panel = 0; panel < panels; panel++) {
      for (int k = 0; k < NODES.length; k++) {
        sum += WEIGHTS[k] * function.applyAsDouble((panel + NODES[k]) / panels);
      }
    }
    return sum / panels;
  }

  /**
   * The point (x, y) at a true distance along the geodesic that leaves a point at this angle,
   * anticlockwise from the x axis. The map keeps angles, so a buffer's edge is at right angles.
   */
  public double[] travel(double x, double y, double angle, double distance) {
    if (isFlat()) {
      return new double[] {x + distance * Math.cos(angle), y + distance * Math.sin(angle)};
    }
    Ray ray = new Ray(x, y, angle);
    double left = distance;
    for (int step = 0; left != 0 && step < MAX_PIECES; step++) {
      double h = Math.copySign(Math.min(Math.abs(left), STEP * unit * at(ray.x, ray.y)), left);
      Ray k1 = slope(ray);
      Ray k2 = slope(ray.plus(h / 2, k1));
      Ray k3 = slope(ray.plus(h / 2, k2));
      Ray k4 = slope(ray.plus(h, k3));
      ray = ray.plus(h / 2 / 3, k1.plus(2, k2).plus(2, k3).plus(1, k4));
      left -= h;
    }
    return left == 0 ? new double[] {ray.x, ray.y} : new double[] {Double.NaN, Double.NaN};
  }

  private record Ray(double x, double y, double angle) {
    Ray plus(double factor, Ray other) {
      return new Ray(x + factor * other.x, y + factor * other.y, angle + factor * other.angle);
    }
  }

  /** A geodesic bends towards the side on which the scale is larger. */
  private Ray slope(Ray ray) {
    double cosine = Math.cos(ray.angle);
    double sine = Math.sin(ray.angle);
    double here = at(ray.x, ray.y);
    double h = DIFFERENCE * unit;
    double leftward =
        (at(ray.x - h * sine, ray.y + h * cosine) - at(ray.x + h * sine, ray.y - h * cosine))
            / (2 * h);
    return new Ray(cosine / here, sine / here, leftward / (here * here));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Metric that && scale.equals(that.scale);
  }

  @Override
  public int hashCode() {
    return scale.hashCode();
  }
}
