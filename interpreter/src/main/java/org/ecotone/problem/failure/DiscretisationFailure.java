package org.ecotone.problem.failure;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.problem.Guard;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Notation;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;

/** Why a problem could not be meshed, or has no admissible value on its meshes. */
public sealed interface DiscretisationFailure extends Cause {

  /** A point of a site. */
  record Location(Site site, double[] point) {
    /** As in " at x = 1, y = 2"; empty where a site has no places. */
    public String phrase() {
      String coordinates =
          IntStream.range(0, site.dimension())
              .mapToObj(d -> Axis.SPACE.get(d) + " = " + Digits.brief(point[d]))
              .collect(Collectors.joining(", "));
      return (coordinates.isEmpty() ? "" : " at " + coordinates)
          + (site.member() == Site.ALONE ? "" : " on `" + site + "`");
    }
  }

  /** No triangle lies inside the shape. */
  record EmptyShape() implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "The shape is empty.";
    }
  }

  /** The borders fall into more connected sets than the triangulator takes. */
  record TooManyOutlines(int limit) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "The shape and its zones have more than " + limit + " separate outlines.";
    }

    @Override
    public String hint() {
      return "Merge or leave out the smallest pieces.";
    }
  }

  /** The map of a curved triangle has a negative Jacobian at this point. */
  record InvertedCell(double x, double y) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.NO_ANSWER;
    }

    @Override
    public String sentence() {
      return "The shape cannot be meshed near x = "
          + Digits.brief(x)
          + ", y = "
          + Digits.brief(y)
          + ", where two borders only just touch.";
    }

    @Override
    public String hint() {
      return "Make them overlap a little, or move them apart.";
    }
  }

  /** A ball has only radial meshes, and the problem is not radial. */
  record NotRadial(Site site) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "On `" + site + "` the model must be the same in every direction from the centre.";
    }
  }

  /** The site has only tensor meshes, and a jump does not lie across an axis. */
  record NotAligned(Site site) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "On `" + site + "` the model must be cut only along the axes.";
    }
  }

  /** A table has more rows within a patch than the edges of triangles can follow. */
  record TooManyLines(Span span, int lines, int limit) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      return "With this table the formulas jump or bend along "
          + lines
          + " lines, which is more than the limit of "
          + limit
          + " for a mesh of triangles.";
    }

    @Override
    public String hint() {
      return "Use fewer rows, or give the values as a `raster`.";
    }
  }

  /** The edges of triangles cannot follow the curve on which this step changes. */
  record CurvedJump(Term step) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "The condition `"
          + Notation.write(step)
          + "` changes along a curve that is neither straight nor a circle.";
    }

    @Override
    public String hint() {
      return "Draw the region as a `polygon`, or build it from shapes.";
    }
  }

  /** A formula's narrow features need more cells than the limit. */
  record TooManyCells(int limit) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "A formula varies so finely that more than "
          + limit
          + " cells would be needed to follow it.";
    }

    @Override
    public String hint() {
      return "Use a smaller patch, or widen the formula's narrowest features.";
    }
  }

  /** The dispersion relation leaves too many modes round a disk or a ball in question. */
  record TooManyAngularModes(Site site, int limit) implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "More than "
          + limit
          + " patterns round `"
          + site
          + "` would have to be tested for stability.";
    }

    @Override
    public String hint() {
      return "Use a smaller patch.";
    }
  }

  /** The system has more unknowns than {@code limit}, or else would not fit in memory. */
  record TooLarge(Span span, double unknowns, double bytes, int limit)
      implements DiscretisationFailure {
    private static final double BYTES_PER_GIGABYTE = 1e9;

    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      return "This needs "
          + Digits.significant(unknowns, 2)
          + " unknowns and about "
          + Digits.significant(bytes / BYTES_PER_GIGABYTE, 2)
          + " GB, which is more than "
          + (unknowns > limit
              ? "the limit of " + limit + " unknowns."
              : "the memory that Java was given.");
    }

    @Override
    public String hint() {
      return "Loosen the tolerance, or use fewer or simpler patches.";
    }
  }

  /** A face of the boundary has no boundary condition. */
  record UncoveredEdge(Span span, Unknown unknown, Location location)
      implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      return "No boundary rule of `"
          + unknown.owner()
          + "` covers the edge"
          + location.phrase()
          + ".";
    }

    @Override
    public String hint() {
      return "Start with a rule for the whole edge; later lines override it where they apply.";
    }
  }

  /** An initial value is negative or not finite. */
  record BadInitialValue(Span span, Unknown unknown, double value, Location location)
      implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      return "The initial density of `"
          + unknown.owner()
          + "` is "
          + Digits.brief(value)
          + location.phrase()
          + ", but must be zero or more.";
    }
  }

  /** A guarded quantity is out of its bounds at a node. */
  record BrokenGuard(Guard guard, double value, Location location)
      implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(guard.span());
    }

    @Override
    public String sentence() {
      return guard.violation(value, location.phrase()).sentence();
    }
  }

  /** An unknown is below zero, and its own equation pushes it there. */
  record DrivenNegative(Span span, Driver driver, Unknown unknown, double time)
      implements DiscretisationFailure {
    /** What does the pushing. */
    public enum Driver {
      SOURCE,
      BOUNDARY
    }

    @Override
    public Failure.Kind kind() {
      return Failure.Kind.NO_ANSWER;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      String subject =
          switch (driver) {
            case SOURCE -> "This term";
            case BOUNDARY -> "A boundary rule";
          };
      return subject + " drives `" + unknown + "` below zero" + about(time);
    }

    @Override
    public String hint() {
      return "A loss must vanish where the density does; make it proportional to `"
          + unknown.owner()
          + "` when that is small.";
    }
  }

  /** One source term is not finite at a node. */
  record UndefinedTerm(Span span, double value, Location location, double time)
      implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      return "This term is " + Digits.brief(value) + location.phrase() + when(time);
    }

    @Override
    public String hint() {
      return whereToLook();
    }
  }

  /** An equation's residual is not finite, though each of its source terms is. */
  record UndefinedEquation(Span span, Unknown unknown, double time)
      implements DiscretisationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(span);
    }

    @Override
    public String sentence() {
      return "The equation for `" + unknown + "` has no finite value" + when(time);
    }

    @Override
    public String hint() {
      return whereToLook();
    }
  }

  private static String about(double time) {
    return " at about t = " + Digits.significant(time, 3) + ".";
  }

  private static String when(double time) {
    return time == 0 ? " at the start." : about(time);
  }

  private static String whereToLook() {
    return "Look for a division by zero, or the root or logarithm of a negative number.";
  }
}
