package org.ecotone.numerics.continuation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.ecotone.command.Program;
import org.ecotone.command.Session;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.continuation.BifurcationPoint.Kind;
import org.ecotone.numerics.continuation.Branch.Node;
import org.ecotone.numerics.continuation.Branch.Stability;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.ContinuationFailure;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.query.QueryContext;
import org.ecotone.query.Workspace;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.Test;

/** Follows the normal forms, whose branches and bifurcations are known exactly. */
class ContinuationTest {
  private static final Unknown U = Unknown.primary("u", Site.ALONE);

  private static ParameterRange range(String species, double from, double to)
      throws Program.Rejected {
    Source source = Source.of("test", "param p = 1\npatch pond = mixed(1)\n" + species, null);
    Program program = Program.load(source, null, name -> Optional.empty());
    Session session =
        new Session(new Workspace(program.model(), name -> Optional.empty()), warning -> {});
    QueryContext query = session.pass();
    Expr.Name p = program.model().all(Declaration.Param.class).get(0).name();
    return new ParameterRange(
        value -> {
          query.evaluator().renewBudget();
          return query
              .compiler(query.evaluator().bind(p, Num.exact(value), session.context()).scenario())
              .everything();
        },
        "p",
        new Range(from, to),
        new TreeSet<>());
  }

  private static ParameterRange scalar(String growth, double from, double to)
      throws Program.Rejected {
    return range("species u in pond { growth " + growth + " }", from, to);
  }

  /** The branch through the state in which every unknown has this value. */
  private static BranchSet follow(
      ParameterRange range, Detection detection, double p, double state) {
    Problem problem = range.problemAt(p);
    DiscreteSystem system =
        new DiscreteSystem(
            problem, Meshes.plan(problem, Solution.EMPTY, new Resolution(0), true), Solution.EMPTY);
    BranchSet branches = new BranchSet(detection);
    branches.add(
        BranchSwitching.atSteadyState(range, p, system.solution(system.uniform(state)))
            .orElseThrow());
    return branches;
  }

  private static List<Node> nodes(BranchSet branches) {
    return branches.branches().stream().flatMap(branch -> branch.nodes().stream()).toList();
  }

  /** The nodes other than those that stand for bifurcations. */
  private static List<Node> regular(BranchSet branches) {
    return nodes(branches).stream().filter(node -> node.stability() != Stability.CRITICAL).toList();
  }

  private static double place(BifurcationPoint point) {
    return point.at(new Resolution(0)).value();
  }

  private static void assertOnly(BranchSet branches, Kind kind, double place) {
    assertEquals(
        List.of(kind), branches.bifurcations().stream().map(BifurcationPoint::kind).toList());
    assertEquals(place, place(branches.bifurcations().get(0)), 1e-9);
  }

  private static void assertAtMost(int samples, BranchSet branches) {
    assertTrue(nodes(branches).size() <= samples, nodes(branches).size() + " samples");
  }

  private static void assertStableIf(boolean stable, Node node) {
    assertEquals(stable ? Stability.STABLE : Stability.UNSTABLE, node.stability());
  }

  @Test
  void aBranchTurnsAtAFoldAndLosesItsStability() throws Program.Rejected {
    BranchSet branches = follow(scalar("p - 0.3 - (u - 2)^2", -1, 1), Detection.ALL, 0.55, 2.5);
    assertOnly(branches, Kind.FOLD, 0.3);
    for (Node node : regular(branches)) {
      double u = node.sample().mean(U);
      assertEquals(0.3 + (u - 2) * (u - 2), node.sample().value(), 1e-8);
      assertStableIf(u > 2, node);
    }
    assertEquals(
        2 - Math.sqrt(0.7), nodes(branches).get(nodes(branches).size() - 1).sample().mean(U), 1e-8);
    assertAtMost(70, branches);
  }

  @Test
  void aClosedBranchEndsAndNeedsNoEigenvaluesForItsFolds() throws Program.Rejected {
    BranchSet branches = follow(scalar("0.25 - p^2 - (u - 2)^2", -1, 1), Detection.FOLDS, 0.3, 2.4);
    List<BifurcationPoint> folds = branches.branches().get(0).bifurcations();
    assertEquals(2, folds.size());
    assertEquals(0.5, place(folds.get(0)), 1e-9);
    assertEquals(-0.5, place(folds.get(1)), 1e-9);
    assertTrue(
        regular(branches).stream().allMatch(node -> node.stability() == Stability.NOT_COMPUTED));
    assertAtMost(200, branches);
  }

  /** The Brusselator's trace is p − 2 at its steady state (1, p). */
  @Test
  void aComplexPairCrossesAtAHopfPoint() throws Program.Rejected {
    ParameterRange range =
        range(
            "species u in pond { growth 1 - (p + 1)*u + u^2*v }\nspecies v in pond { growth p*u - u^2*v }",
            0.5,
            3.1);
    BranchSet branches = follow(range, Detection.ALL, 1, 1);
    assertOnly(branches, Kind.HOPF, 2);
    regular(branches).forEach(node -> assertStableIf(node.sample().value() < 2, node));
    assertAtMost(70, branches);
  }

  @Test
  void aBranchEndsWhereItsUnknownReachesZero() throws Program.Rejected {
    BranchSet branches =
        follow(scalar("u*(p - 0.3 - u - u^2)", 0, 1.5), Detection.FOLDS, 1.05, 0.5);
    assertOnly(branches, Kind.THRESHOLD, 0.3);
    assertEquals(0, branches.bifurcations().get(0).sample().mean(U));
    assertAtMost(70, branches);
  }

  @Test
  void theZeroBranchHandsOverItsStabilityAtATranscriticalPoint() throws Program.Rejected {
    BranchSet branches = new BranchSet(Detection.ALL);
    branches.add(
        BranchSwitching.atSteadyState(
                scalar("u*(p - 0.3 - u)", 0, 1), 0.1, Solution.EMPTY.withZeros(Set.of(U)))
            .orElseThrow());
    assertOnly(branches, Kind.THRESHOLD, 0.3);
    regular(branches).forEach(node -> assertStableIf(node.sample().value() < 0.3, node));
    branches.switchBranches();
    List<Node> positive =
        regular(branches).stream().filter(node -> node.sample().zeros().isEmpty()).toList();
    for (Node node : positive) {
      assertEquals(node.sample().value() - 0.3, node.sample().mean(U), 1e-8);
      assertStableIf(true, node);
    }
    assertEquals(
        1, positive.stream().mapToDouble(node -> node.sample().value()).max().orElseThrow(), 1e-9);
    assertAtMost(400, branches);
  }

  @Test
  void bothArmsOfAPitchforkAreFollowed() throws Program.Rejected {
    BranchSet branches =
        follow(scalar("(p - 0.3)*(u - 2) - (u - 2)^3", 0, 1), Detection.ALL, 0.1, 2);
    assertOnly(branches, Kind.CROSSING, 0.3);
    branches.switchBranches();
    double[] atEnd =
        nodes(branches).stream()
            .filter(node -> node.sample().value() > 1 - 1e-9)
            .mapToDouble(node -> node.sample().mean(U))
            .sorted()
            .toArray();
    assertEquals(3, atEnd.length);
    for (int arm = 0; arm < 3; arm++) {
      assertEquals(2 + (arm - 1) * Math.sqrt(0.7), atEnd[arm], 1e-8);
    }
    assertEquals(List.of(), branches.failures());
    assertAtMost(170, branches);
  }

  @Test
  void aStartOnAKnownBranchAddsNothing() throws Program.Rejected {
    BranchSet branches = follow(scalar("p - u", 1, 2), Detection.FOLDS, 1.5, 1.5);
    branches.add(branches.branches().get(0).nodes().get(3).sample());
    assertEquals(2, branches.branches().size());
  }

  @Test
  void aJumpIsReportedWithItsPlace() throws Program.Rejected {
    ParameterRange range = scalar("(if p < 0.6 then 1 else 3) - u", 0, 1);
    Failure failure = assertThrows(Failure.class, () -> follow(range, Detection.FOLDS, 0.2, 1));
    assertEquals(
        0.6,
        assertInstanceOf(ContinuationFailure.Stalled.class, failure.reason().orElseThrow()).value(),
        1e-5);
  }
}
