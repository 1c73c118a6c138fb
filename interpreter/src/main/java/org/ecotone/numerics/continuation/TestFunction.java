package org.ecotone.numerics.continuation;

import java.util.List;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Unknown;

/** A function along a branch that changes sign at a bifurcation (Kuznetsov 2004, section 10.2). */
sealed interface TestFunction {
  double at(BranchSample sample, Precision precision);

  /** The parameter's entry in the tangent, which is zero at a fold. */
  enum ParameterSlope implements TestFunction {
    INSTANCE;

    @Override
    public double at(BranchSample sample, Precision precision) {
      return sample.point().parameterSlope();
    }
  }

  /** The real part of an eigenvalue of one mode, numbered from the right. */
  record RealPart(Mesh.Mode mode, int rank) implements TestFunction {
    /** A system with no eigenvalue is stable, as any negative number says. */
    private static final double STABLE = -1;

    @Override
    public double at(BranchSample sample, Precision precision) {
      List<ShiftInvertArnoldi.Eigen> spectrum = sample.stability().spectrum(mode, precision);
      return spectrum.isEmpty()
          ? STABLE
          : spectrum.get(Math.min(rank, spectrum.size() - 1)).growth();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof RealPart that && mode.equals(that.mode) && rank == that.rank;
    }

    @Override
    public int hashCode() {
      return mode.hashCode() + rank;
    }
  }

  /** The growth rate of a small perturbation in an unknown that is zero on the branch. */
  record TransverseRate(Unknown unknown) implements TestFunction {
    @Override
    public double at(BranchSample sample, Precision precision) {
      return TransverseStability.principal(sample, unknown).value();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof TransverseRate that && unknown.equals(that.unknown);
    }

    @Override
    public int hashCode() {
      return unknown.hashCode();
    }
  }

  /** The mean of an unknown, which is zero where the branch leaves the non-negative states. */
  record Mean(Unknown unknown) implements TestFunction {
    @Override
    public double at(BranchSample sample, Precision precision) {
      return sample.mean(unknown);
    }
  }
}
