package org.ecotone.problem.failure;

import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** The ways in which a search for roots or extrema gives up. */
public sealed interface SearchFailure extends Cause {
  @Override
  default Failure.Kind kind() {
    return Failure.Kind.NO_ANSWER;
  }

  /** The function still had unresolved intervals after {@code budget} samples. */
  record TooManySamples(int budget) implements SearchFailure {
    @Override
    public String sentence() {
      return "This changes too often over the range to be searched with " + budget + " samples.";
    }

    @Override
    public String hint() {
      return "Search a shorter range.";
    }
  }

  /** From {@code near} onwards, a large error rather than a small value leaves the sign open. */
  record UnknownSign(double near) implements SearchFailure {
    @Override
    public String sentence() {
      return "The sign is not known near "
          + Digits.brief(near)
          + ", so a root could be missed there.";
    }

    @Override
    public String hint() {
      return "Ask for the value there to see why.";
    }
  }
}
