package org.ecotone.problem.failure;

import java.util.Optional;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Span;

/** Why an integration in time, or over a period, gave up. */
public sealed interface IntegrationFailure extends Cause {
  @Override
  default Failure.Kind kind() {
    return Failure.Kind.NO_ANSWER;
  }

  /** An unknown grows for ever. */
  record Unbounded(Unknown unknown, Span equation) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "`" + unknown + "` grows without bound.";
    }

    @Override
    public String hint() {
      return "Give it a limit such as a carrying capacity, or ask `invasion("
          + unknown.owner()
          + ")`, or its density `with t = …`.";
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(equation);
    }
  }

  /** An unknown becomes infinite at a finite time. */
  record BlowUp(Unknown unknown, Span equation, double time) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "`"
          + unknown
          + "` grows without bound: it blows up at t = "
          + Digits.significant(time, 4)
          + ".";
    }

    @Override
    public String hint() {
      return "Give it a limit such as a carrying capacity, or ask about an earlier time.";
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(equation);
    }
  }

  /** No step, however short, meets the tolerance, and no formula was found at fault. */
  record StepTooShort(Span equation, double time) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "The populations cannot be followed past t = " + Digits.significant(time, 4) + ".";
    }

    @Override
    public String hint() {
      return "Look for a formula that jumps or is singular at the densities reached.";
    }

    @Override
    public Optional<Span> place() {
      return Optional.of(equation);
    }
  }

  /** A step failed after an instability had magnified the errors, which may be the cause. */
  record ErrorsMagnified(double time) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "The populations cannot be followed past t = "
          + Digits.significant(time, 3)
          + ": they linger by an unstable state, which magnifies every error.";
    }

    @Override
    public String hint() {
      return "If that state is a level density, write the model in terms of the difference from it.";
    }
  }

  /** A trajectory has used all its steps by this time. */
  record TooManySteps(int limit, double time) implements IntegrationFailure {
    @Override
    public Failure.Kind kind() {
      return Failure.Kind.LIMIT;
    }

    @Override
    public String sentence() {
      return "Following the populations takes more than "
          + limit
          + " steps by t = "
          + Digits.brief(time)
          + ".";
    }

    @Override
    public String hint() {
      return "Ask about an earlier time, or use `average`.";
    }
  }

  /** A single period has used all its steps. */
  record TooManyStepsInPeriod(int limit) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "One period takes more than " + limit + " time steps.";
    }
  }

  /** The map over a period has no positive, finite leading multiplier. */
  record NoFiniteExponent() implements IntegrationFailure {
    @Override
    public String sentence() {
      return "The growth rate when rare has no finite value.";
    }
  }

  /** The equations of {@code owner} depend on time, and no period is declared. */
  record NoDeclaredPeriod(String owner) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "`" + owner + "` depends on `t`, so it has no settled state.";
    }

    @Override
    public String hint() {
      return "Ask about one time `with t = …`, or declare the period with `season`.";
    }
  }

  /** The equations of {@code owner} at this time differ from those some periods later. */
  record NotPeriodic(String owner, double period, double time) implements IntegrationFailure {
    @Override
    public String sentence() {
      return "The season's length is "
          + Digits.brief(period)
          + ", but the formulas of `"
          + owner
          + "` do not repeat after it: they differ near t = "
          + Digits.significant(time, 3)
          + ".";
    }

    @Override
    public String hint() {
      return "A wave with the period T is `sin(2*pi*t/T)`. For a model with no period, ask about one time `with t = …`.";
    }
  }

  /** The long run is asked about, but time carries the argument of a table beyond its ends. */
  record TableEnds(Span span, Range domain) implements IntegrationFailure {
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
      return "This table runs only from "
          + Digits.brief(domain.low())
          + " to "
          + Digits.brief(domain.high())
          + ", and time passes its end, so the model has no long run.";
    }

    @Override
    public String hint() {
      return "Ask about one time, `with t = …`; or declare `season T` and read the table at `t - T*floor(t/T)`.";
    }
  }
}
