package org.ecotone.numerics.time;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.problem.Problem;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Cancelled;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Stored trajectories: their values, their rescaling, and their sharing between requests. */
@Timeout(120)
class TrajectoryTest {
  /** It keeps its steps short for ever, and changes its mesh on the way. */
  private static final String FORCED_FRONT =
      "patch p = interval(20); species u { diffusion 1; growth u*(1 + sin(t) - u); "
          + "boundary absorbing; initial exp(-x^2) }";

  private static Trajectory trajectory(Problem problem, int level) {
    return Trajectory.fromStart(problem, new Resolution(level), 1, null);
  }

  /** The value of the only unknown, at the first node of the first cell. */
  private static double value(Trajectory trajectory, double time) {
    return values(trajectory, time)[0][0];
  }

  private static double[][] values(Trajectory trajectory, double time) {
    return ((ElementFunction) trajectory.at(time).fields().values().iterator().next()).values();
  }

  /** Starts a request for a time that is never reached, and waits until it has made some steps. */
  private static Future<Solution> extendForEver(Trajectory trajectory, Supervision supervision) {
    long before = trajectory.bytes();
    FutureTask<Solution> call =
        new FutureTask<>(() -> Request.run(new Cache(), 1, supervision, () -> trajectory.at(1e12)));
    Thread thread = new Thread(call);
    thread.setDaemon(true);
    thread.start();
    while (trajectory.bytes() < 2 * before && !call.isDone()) {
      Thread.onSpinWait();
    }
    return call;
  }

  private static void cancel(Future<Solution> call, Supervision supervision) {
    supervision.cancel("Stopped.");
    assertInstanceOf(Cancelled.class, assertThrows(ExecutionException.class, call::get).getCause());
  }

  @Test
  void timesBetweenStepsAreAccurateAndDoNotDependOnTheOrderOfAsking() {
    Problem problem = Models.problem("species u { growth u*(1 - u); initial 0.01 }");
    Trajectory forwards = trajectory(problem, 1);
    Trajectory backwards = trajectory(problem, 1);
    backwards.at(10);
    for (double time = 0; time < 10; time += 0.37) {
      double exact = 1 / (1 + 99 * Math.exp(-time));
      assertEquals(exact, value(forwards, time), 1e-6 * exact);
      assertEquals(value(forwards, time), value(backwards, time));
    }
    assertTrue(forwards.stepsUntil(9).length < 50);
  }

  @Test
  void anUnknownRecoversFromBelowTheRangeOfDoubles() {
    // log u = t² − 60t, which is −900 at its lowest.
    Trajectory trajectory = trajectory(Models.problem("species u { growth (2*t - 60)*u }"), 0);
    assertEquals(-500, Math.log(value(trajectory, 10)), 0.05);
    assertEquals(0, value(trajectory, 30));
    assertEquals(0, Math.log(value(trajectory, 60)), 0.05);
    assertTrue(trajectory.stepsUntil(60).length < 5000);
  }

  @Test
  void anEndlessDecayIsNotFollowedForEver() {
    Trajectory trajectory = trajectory(Models.problem("species u { mortality 1 }"), 0);
    assertEquals(0, value(trajectory, 1e9));
    assertTrue(trajectory.stepsUntil(1e9).length < 2000);
  }

  @Test
  void aFailureLeavesEarlierTimesReadable() {
    Trajectory trajectory = trajectory(Models.problem("species u { growth u^2 }"), 1);
    assertThrows(Failure.class, () -> trajectory.at(2));
    assertEquals(2, value(trajectory, 0.5), 1e-6);
    assertThrows(Failure.class, () -> trajectory.at(1.5));
  }

  @Test
  void aPathFollowsACoarserOneOnlyWhileTheyAreAlike() {
    Problem problem = Models.problem("species u { growth u*(1 - u); initial 0.01 }");
    Problem faster = Models.problem("species u { growth 3*u*(1 - u); initial 0.01 }");
    Trajectory same = Trajectory.fromStart(problem, new Resolution(1), 1, trajectory(problem, 0));
    Trajectory apart = Trajectory.fromStart(problem, new Resolution(1), 1, trajectory(faster, 0));
    assertEquals(value(same, 30), value(apart, 30));
    assertTrue(same.followsCoarser(30));
    assertFalse(apart.followsCoarser(30));
    assertTrue(apart.followsCoarser(0.1));
  }

  @Test
  void cancellationsChangeNoDigit() {
    Problem problem = Models.problem(FORCED_FRONT);
    Trajectory cancelled = trajectory(problem, 0);
    for (int round = 0; round < 4; round++) {
      Supervision supervision = new Supervision();
      cancel(extendForEver(cancelled, supervision), supervision);
    }
    double[] recorded = cancelled.stepsUntil(1e12);
    double later = recorded[recorded.length - 1] + 5;
    Trajectory undisturbed = trajectory(problem, 0);
    assertArrayEquals(values(undisturbed, later), values(cancelled, later));
    assertArrayEquals(undisturbed.stepsUntil(later), cancelled.stepsUntil(later));
    assertEquals(undisturbed.roundingAt(later), cancelled.roundingAt(later));
  }

  @Test
  void waitingForAnotherRequestCanBeCancelled() {
    Trajectory trajectory = trajectory(Models.problem(FORCED_FRONT), 0);
    Supervision working = new Supervision();
    Future<Solution> call = extendForEver(trajectory, working);
    Supervision waiting = new Supervision();
    waiting.cancel("Stopped.");
    try {
      assertThrows(
          Cancelled.class,
          () -> Request.run(new Cache(), 1, waiting, () -> trajectory.roundingAt(0)));
    } finally {
      cancel(call, working);
    }
  }
}
