package org.ecotone.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;

/** What must hold of any layered habitat, on seeded random ones. */
class InvariantsTest {
  private record Layer(double width, double diffusion, double growth) {}

  /** Layers from left to right, with a leak at each end. */
  private record Habitat(List<Layer> layers, double left, double right) {
    /** In units in which lengths, times and densities are so many times larger. */
    List<String> declarations(double length, double time, double density) {
      String diffusion = "";
      String growth = "";
      double edge = 0;
      for (Layer layer : layers) {
        edge += layer.width() * length;
        diffusion +=
            "if x < " + edge + " then " + layer.diffusion() * length * length / time + " else ";
        growth += "if x < " + edge + " then " + layer.growth() / time + " else ";
      }
      return List.of(
          "patch land = interval(" + edge + ")",
          "let spread = " + diffusion + "1",
          "let rate = " + growth + "0",
          "param extra = 0, loss = 1",
          "species u { diffusion spread; growth u*(rate + extra - u/"
              + density * time
              + "); boundary leaky(loss*"
              + left * length / time
              + ") at left; boundary leaky("
              + right * length / time
              + ") at right }");
    }

    Ecotone model() {
      return Ecotone.parse(String.join("\n", declarations(1, 1, 1)));
    }

    /**
     * Whether the solution from the left end, carried by transfer matrices, stays positive and
     * meets the right end with room to spare.
     */
    boolean isAbove(double rate) {
      double value = 1;
      double flux = left;
      for (Layer layer : layers) {
        double square = (rate - layer.growth()) / layer.diffusion();
        double k = Math.sqrt(Math.abs(square));
        double even = square > 0 ? Math.cosh(k * layer.width()) : Math.cos(k * layer.width());
        double odd =
            k == 0
                ? layer.width()
                : (square > 0 ? Math.sinh(k * layer.width()) : Math.sin(k * layer.width())) / k;
        double next = even * value + odd * flux / layer.diffusion();
        flux = layer.diffusion() * square * odd * value + even * flux;
        value = next;
        if (value <= 0 || (square < 0 && k * layer.width() >= Math.PI)) {
          return false;
        }
      }
      return flux + right * value > 0;
    }
  }

  @Provide
  Arbitrary<Habitat> habitats() {
    return Arbitraries.longs()
        .map(
            seed -> {
              SplittableRandom random = new SplittableRandom(seed);
              DoubleSupplier decades = () -> Math.pow(10, random.nextDouble(-1.3, 0.7));
              return new Habitat(
                  IntStream.range(0, random.nextInt(1, 7))
                      .mapToObj(
                          i ->
                              new Layer(
                                  decades.getAsDouble(),
                                  decades.getAsDouble(),
                                  random.nextDouble(-3, 5)))
                      .toList(),
                  decades.getAsDouble(),
                  decades.getAsDouble());
            });
  }

  private static void assertSameAnswer(Answer expected, double factor, Answer actual) {
    assertEquals(
        factor * expected.value(),
        actual.value(),
        factor * expected.error() + actual.error() + 1e-13 * Math.abs(actual.value()));
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void theInvasionRateIsThatOfTransferMatrices(@ForAll("habitats") Habitat habitat) {
    Answer rate = habitat.model().evaluate("invasion(u)");
    assertEquals(
        new BisectionSolver(1e-14).solve(200, trial -> habitat.isAbove(trial) ? 1 : -1, -400, 6),
        rate.value(),
        rate.error() + 1e-13);
  }

  @Property(tries = 40, seed = "2", shrinking = ShrinkingMode.OFF)
  void unitsDoNotMatter(
      @ForAll("habitats") Habitat habitat,
      @ForAll @IntRange(min = -9, max = 9) int length,
      @ForAll @IntRange(min = -9, max = 9) int time,
      @ForAll @IntRange(min = -12, max = 12) int density) {
    Ecotone other =
        Ecotone.parse(
            String.join(
                "\n",
                habitat.declarations(
                    Math.pow(10, length), Math.pow(10, time), Math.pow(10, density))));
    assertSameAnswer(
        habitat.model().evaluate("invasion(u)"),
        Math.pow(10, -time),
        other.evaluate("invasion(u)"));
    assertSameAnswer(
        habitat.model().evaluate("mean(u)"), Math.pow(10, density), other.evaluate("mean(u)"));
  }

  @Property(tries = 30, seed = "3", shrinking = ShrinkingMode.OFF)
  void aMirrorImageHasTheSameAnswers(@ForAll("habitats") Habitat habitat) {
    List<Layer> reversed = new ArrayList<>(habitat.layers());
    Collections.reverse(reversed);
    for (String question : List.of("invasion(u)", "mean(u)", "peak(u)")) {
      assertSameAnswer(
          habitat.model().evaluate(question),
          1,
          new Habitat(reversed, habitat.right(), habitat.left()).model().evaluate(question));
    }
  }

  @Property(tries = 30, seed = "4", shrinking = ShrinkingMode.OFF)
  void namesAndOrderDoNotMatter(@ForAll("habitats") Habitat habitat, @ForAll long seed) {
    List<String> lines = new ArrayList<>(habitat.declarations(1, 1, 1));
    Collections.shuffle(lines, new Random(seed));
    Ecotone renamed =
        Ecotone.parse(
            String.join("\n", lines)
                .replaceAll("\\bu\\b", "plot")
                .replace("rate", "λ")
                .replace("land", "growth")
                .replace("spread", "e"));
    assertSameAnswer(habitat.model().evaluate("mean(u)"), 1, renamed.evaluate("mean(plot)"));
  }

  @Property(tries = 30, seed = "5", shrinking = ShrinkingMode.OFF)
  void growthHelpsAndEdgeLossHurts(@ForAll("habitats") Habitat habitat) {
    Answer rate = habitat.model().evaluate("invasion(u)");
    Answer leakier = habitat.model().with("loss", 3).evaluate("invasion(u)");
    assertTrue(habitat.model().with("extra", 0.1).evaluate("invasion(u)").value() > rate.value());
    assertTrue(leakier.value() - leakier.error() <= rate.value() + rate.error());
  }
}
