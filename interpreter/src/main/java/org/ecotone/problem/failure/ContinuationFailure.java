package org.ecotone.problem.failure;

import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** The ways in which the continuation of steady states gives up. */
public sealed interface ContinuationFailure extends Cause {
  @Override
  default Failure.Kind kind() {
    return Failure.Kind.NO_ANSWER;
  }

  /** No step succeeds from this value of the parameter, or the branch takes too many. */
  record Stalled(String parameter, double value) implements ContinuationFailure {
    @Override
    public String sentence() {
      return "A branch of steady states cannot be followed past "
          + parameter
          + " = "
          + Digits.brief(value)
          + ".";
    }

    @Override
    public String hint() {
      return "The model may jump or be singular there. Try a range that stops short of it.";
    }
  }

  /** A mesh of triangles can be carried to neither side of a value of the parameter. */
  record TrianglesDeform(String parameter) implements ContinuationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.INVALID;
    }

    @Override
    public String sentence() {
      return "Branches cannot be followed along `"
          + parameter
          + "`, because it changes the form of a shape in the plane.";
    }

    @Override
    public String hint() {
      return "Vary a rate, or the size of the patch and its zones together with `scale`; or `plot` the settled density.";
    }
  }

  /** Meshes that were planned anew partway along a branch cannot be carried on either. */
  record RemeshingFails(String parameter) implements ContinuationFailure {
    @Override
    public String sentence() {
      return "Branches cannot be followed while `"
          + parameter
          + "` changes the form of a polygon or of a curved shape.";
    }

    @Override
    public String hint() {
      return "It may change the size, as `scale` does.";
    }
  }

  /** A complex pair comes within rounding of the imaginary axis, and leaves on the same side. */
  record GrazingPair(String parameter, double value) implements ContinuationFailure {
    @Override
    public String sentence() {
      return "Near "
          + parameter
          + " = "
          + Digits.brief(value)
          + " an oscillation is neutral to within rounding, so there may be two Hopf points or none.";
    }

    @Override
    public String hint() {
      return "If one species is far faster than the others, slow it down; or use a range that stops short of there.";
    }
  }

  /**
   * A test function changes sign near this value, but its zero cannot be interpolated.
   *
   * @param point the name of the kind of bifurcation
   */
  record ZeroNotFound(String point, String parameter, double value) implements ContinuationFailure {
    /** The value is that of a nearby sample, so more digits would mislead. */
    private static final int DIGITS = 4;

    @Override
    public String sentence() {
      return "The "
          + point
          + " near "
          + parameter
          + " = "
          + Digits.significant(value, DIGITS)
          + " cannot be located exactly.";
    }

    @Override
    public String hint() {
      return "The model may not be smooth there, or two special points may nearly coincide.";
    }
  }

  /**
   * A bifurcation is left out of a diagram, since its place is unknown or too uncertain.
   *
   * @param point the name of the kind of bifurcation
   */
  record PointOmitted(String point) implements ContinuationFailure {
    @Override
    public String sentence() {
      return "A " + point + " could not be located.";
    }
  }

  /** Branch switching stopped with junctions still to try. */
  record TooManyBranches(int limit) implements ContinuationFailure {
    @Override
    public String sentence() {
      return "There are more than " + limit + " branches.";
    }
  }
}
