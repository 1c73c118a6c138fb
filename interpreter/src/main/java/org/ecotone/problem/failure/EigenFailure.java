package org.ecotone.problem.failure;

import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;

/** The ways in which an eigenvalue method gives up. */
public sealed interface EigenFailure extends Cause {
  @Override
  default Failure.Kind kind() {
    return Failure.Kind.NO_ANSWER;
  }

  /** No shift makes the resolvent positive. */
  record NotPositive() implements EigenFailure {
    @Override
    public String sentence() {
      return "There is no principal eigenvalue: the equations of a rare population do not keep it positive.";
    }
  }

  /** Inverse iteration ended on a value that is not finite. */
  record Breakdown() implements EigenFailure {
    @Override
    public String sentence() {
      return "The linear equations of a rare population could not be solved.";
    }
  }

  /** A coefficient in the linear equations of {@code owner} is infinite. */
  record InfiniteCoefficient(String owner) implements EigenFailure {
    @Override
    public String sentence() {
      return "The growth rate of `" + owner + "` when rare is infinite.";
    }
  }

  /** A coefficient in the linear equations of {@code owner} is not a number. */
  record UndefinedCoefficient(String owner) implements EigenFailure {
    @Override
    public String sentence() {
      return "The growth rate of `" + owner + "` when rare is undefined.";
    }
  }

  /** The shifted Jacobian of a steady state cannot be solved with. */
  record UnsolvableJacobian() implements EigenFailure {
    @Override
    public String sentence() {
      return "The stability of the steady state cannot be judged: its linearised equations have no solution.";
    }

    @Override
    public String hint() {
      return "Look for a formula that has no slope at the densities reached.";
    }
  }
}
