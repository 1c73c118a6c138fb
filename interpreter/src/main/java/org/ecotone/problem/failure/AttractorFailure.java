package org.ecotone.problem.failure;

import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** The ways in which the search for a long-run state gives up. */
public sealed interface AttractorFailure extends Cause {
  /** The way out of most of them. */
  String ASK_ONE_TIME = "Ask about one time `with t = …`.";

  @Override
  default Failure.Kind kind() {
    return Failure.Kind.NO_ANSWER;
  }

  @Override
  default String hint() {
    return ASK_ONE_TIME;
  }

  /** Each state that is reached proves unstable, as along a heteroclinic cycle. */
  record Wandering() implements AttractorFailure {
    @Override
    public String sentence() {
      return "The populations do not settle within the limit: they keep leaving one state for another.";
    }

    @Override
    public String hint() {
      return "Ask about one time `with t = …`, or use `community`.";
    }
  }

  /** The budget of steps ran out at this time, with neither rest nor oscillation in sight. */
  record OutOfSteps(double time) implements AttractorFailure {
    @Override
    public String sentence() {
      return "The populations have not settled by t = " + Digits.significant(time, 3) + ".";
    }
  }

  /** A path to a continuum of states had not converged by the last time that doubles can follow. */
  record StillChanging(double time) implements AttractorFailure {
    @Override
    public String sentence() {
      return "The populations still change after t = "
          + Digits.significant(time, 2)
          + ", too slowly for their end to be found.";
    }
  }

  /** The state still drifts, at a rate below the rounding of its fastest terms. */
  record DriftBelowRounding() implements AttractorFailure {
    @Override
    public String sentence() {
      return "The populations change so slowly, beside their fastest rates, that their end is lost in rounding.";
    }

    @Override
    public String hint() {
      return "If one process is all but instant, put its balance into the others' formulas. Or ask about one time `with t = …`.";
    }
  }

  /** A conserved field has one steady state, but rounding hides the decay towards it. */
  record MixingBelowRounding() implements AttractorFailure {
    @Override
    public String sentence() {
      return "The population mixes so slowly that its settled state is lost in rounding.";
    }
  }

  /** An unknown that was dropped is neutral on the cycle, so it may have stopped short of zero. */
  record NeutralRemnant() implements AttractorFailure {
    @Override
    public String sentence() {
      return "A population falls very low and then neither grows nor declines, so its end cannot be found.";
    }
  }

  /** Newton's method found no root with every unknown present. */
  record NoUnstableState() implements AttractorFailure {
    @Override
    public String sentence() {
      return "An unstable steady state could not be found.";
    }

    @Override
    public String hint() {
      return "";
    }
  }
}
