package org.ecotone.mesh;

import java.util.List;
import java.util.Optional;
import org.ecotone.geometry.Side;
/**
 * Cells of one degree that cover a shape, or the part of it that symmetry leaves. Weights count the whole shape. Points
 * always have three coordinates. Meshes are immutable.
 */
public interface Mesh {
  /** What lies beyond a face on the shape's edge. */
  int WALL = -1;

  /** What lies beyond a face on a plane or centre of symmetry. */
  int MIRROR = -2;

  /** The number of axes along which a function varies. */
  int dimension();

  int degree();

  int cellCount();

  int nodeCount();

  int nodesPerCell();

  int facesPerCell();

  int[] nodes(int cell);

  /** Whether no other cell has this local node. */
  boolean isInner(int local);

  /** The cell across a face, or {@link #WALL} or {@link #MIRROR}. */
  int neighbour(int cell, int face);

  /** The side that a face looks towards, if it lies along an axis. */
  Optional<Side> side(int cell, int face);

  Quadrature interior(int cell);

  Quadrature face(int cell, int face);

  /** The cell's nodes as points to evaluate at; the weights are of no use. */
  Quadrature atNodes(int cell);

  /** A local node's coordinates in the reference cell. */
  double[] reference(int local);

  double[] position(int cell, double[] reference);

  double[] centre(int cell);

  /** The nearest point of the reference cell. */
  double[] clamp(double[] reference);

  /** The cell that holds a point, or the nearest one. */
  int cellAt(double[] point);

  double[] referenceOf(int cell, double[] point);

  double interpolate(double[] nodal, double[] reference);

  /** The number of ways in which a cell can be halved. */
  int directions();

  double width(int cell, int direction);

  /** The length against which widths in a direction are small or large. */
  double extent(int direction);

  /** How well the polynomial with these nodal values resolves a function. */
  Tail tail(double[] nodal, int direction);

  /** Halves the marked cells; gives this mesh if there is nothing to halve. */
  Mesh split(Marker marker);

  Mesh withDegree(int degree);

  /** A mesh of this degree that resolves what both do. */
  Mesh covering(Mesh other);

  /** This mesh with the same nodes in the same order, moved to fit a first mesh of a slightly changed problem, if it can be. */
  Optional<Mesh> carriedTo(Mesh plan);

  /** The disturbances that this mesh's symmetry cannot represent. */
  List<Mode> hiddenModes();

  /** Says which cells to halve. */
  interface Marker {
    boolean marks(int cell, int direction);
  }

  /** The size of the two highest Legendre modes, and its ratio to that of the two before. */
  record Tail(double size, double decay) {
    public static Tail of(double highest, double before) {
      return new Tail(highest, highest < before ? highest / before : 1);
    }
  }

  /**
   * A class of disturbances: those that change sign across the mirrors in the bit mask {@code odd} and, on a disk or a
   * ball, go round it with −Δ = {@code angular}/r².
   */
  record Mode(int odd, double angular) {
    public static final Mode SYMMETRIC = new Mode(0, 0);

    /** Odd across a mirror that no mesh has: the fields alone, with every scalar held still. */
    public static final Mode LOCAL = new Mode(8, 0);
  }
}
