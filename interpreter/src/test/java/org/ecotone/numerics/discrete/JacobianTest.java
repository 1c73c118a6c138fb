package org.ecotone.numerics.discrete;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ecotone.Models;
import org.ecotone.numerics.linear.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The factorised σM − J must undo central differences of the residual, for every kind of term and
 * element.
 */
class JacobianTest {
  static Stream<String> models() {
    String two =
        "species u { diffusion %s; growth u*(1 - u - v^2); boundary outflow(u*v); boundary value(1 + v^2) at left } \n species v { diffusion 1 + x; growth exp(u) - v; boundary slope(-u*v) }";
    return Stream.of(
        "species u { growth u*sqrt(v) - tanh(u) }; species v { growth log(1 + u)/v - min(u, 5)^v }",
        "patch p = interval(2); " + two.formatted("1 + u*v"),
        "patch p = interval(2); " + two.formatted("(if x < 1 then 1 else 2)*(1 + u) as ecological"),
        "patch p = interval(2); " + two.formatted("1 + u as nondivergent"),
        "patch p = interval(2); "
            + two.formatted("1; drift u; taxis v toward v^2; preference 1 + x"),
        "patch p = rectangle(2, 1); " + two.formatted("1 + u; drift (v, x)"),
        "patch p = box(1, 1, 2); " + two.formatted("1 + v"),
        "patch p = square(2) and not shift(disk(0.5), 1, 1); "
            + two.formatted("1 + u; taxis 1 toward v"),
        "patch p = interval(1); zone z in p = interval(0.5); species u in z { growth u*(1 - v) }; species v { diffusion 1 + mean(u); growth total(u*v) - v; boundary value(mean(v)^2) }",
        "patch p[n in 1..3] = square(n); species u { diffusion 1; growth u*(1 - u); boundary leaky(mean(u)) }; foragers f over p { total 3; immigration n; emigration 1/mean(u)^2; fast };"
            + "foragers g over p { airborne 2; immigration mean(u); emigration 1 + total(f) }; f eats u by holling2(1, 1); g eats u by beddington_deangelis(1, 1, 1)");
  }

  @ParameterizedTest
  @MethodSource("models")
  void matchesFiniteDifferences(String model) {
    DiscreteSystem system = Models.system(model);
    double[] state = Vectors.scaled(0.02, Vectors.noise(system.size()));
    Arrays.setAll(state, i -> 0.7 + state[i]);
    double[] direction = Arrays.copyOf(Vectors.noise(system.size() + 1), system.size());
    double h = 1e-5;
    double shift = 30;
    double[] change =
        Vectors.sum(
            system.residual(Vectors.sum(state, h, direction), 0, false),
            -1,
            system.residual(Vectors.sum(state, -h, direction), 0, false));
    double[] image =
        Vectors.sum(Vectors.scaled(shift, system.mass(direction)), -1 / (2 * h), change);
    system.factor(Linearisation.steady(state, shift)).solve(image);
    assertArrayEquals(direction, image, 1e-6);
  }
}
