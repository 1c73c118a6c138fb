package org.ecotone.problem.failure;

import java.util.Optional;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;

/** Why a problem could not be put on the cells of its grids. */
public sealed interface GridFailure extends Cause {

  /** Dividing the cells once more would pass the limit of unknowns. */
  record TooFine(long unknowns, long limit) implements GridFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "The grid's cells, divided again, would make "
          + unknowns
          + " unknowns, which is more than the limit of "
          + limit
          + ".";
    }
  }

  /** The cells, with the division that an error estimate needs, do not fit. */
  record TooManyCells(long cells, long bytes) implements GridFailure {
    private static final double GIGABYTE = 1e9;

    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "The "
          + cells
          + " cells of the grid under this patch need about "
          + Digits.significant(bytes / GIGABYTE, 2)
          + " GB, which is more than the heap allows.";
    }

    @Override
    public String hint() {
      return "Resample the grid in a GIS, or give Java more with ECOTONE_JAVA_OPTIONS=-Xmx….";
    }
  }

  /** Outlines, curved grids or narrow features part the cells into too many pieces. */
  record TooManyPieces(int limit) implements GridFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "Outlines, other grids and narrow features cut the grid's cells into more pieces than the limit of "
          + limit
          + ".";
    }

    @Override
    public String hint() {
      return "Simplify the outlines, or warp all grids to one true-to-scale system in a GIS.";
    }
  }

  /** A source or an integral in the equations reads a gradient in a way that cells cannot. */
  record GradientInSource() implements GridFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "On a large grid, growth and integrals in the equations cannot depend on a gradient.";
    }
  }

  /** A formula of place and time has a feature that the cells would miss. */
  record NarrowMovingFeature(double cell) implements GridFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "A formula of place and time has a feature that is narrower than the grid's cells, which are "
          + Digits.significant(cell, 2)
          + " wide.";
    }

    @Override
    public String hint() {
      return "Widen the feature, or resample the grid finer.";
    }
  }

  /** An edge rule needs the gradient of a field on the edge, which cells do not hold. */
  record GradientOnEdge(Span span, Unknown unknown) implements GridFailure {
    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "On a large grid, the `slope` rule of `"
          + unknown.owner()
          + "` cannot be joined with movement that follows another density.";
    }

    @Override
    public String hint() {
      return "Use a rule on the whole flux, such as `reflecting` or `outflow`.";
    }
  }
}
