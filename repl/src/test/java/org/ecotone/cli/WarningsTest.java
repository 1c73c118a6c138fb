package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ecotone.api.Ecotone;
import org.ecotone.models.BundledModels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run says of a model that is legal, but probably not what was meant. */
class WarningsTest {
  private static final String KERNEL =
      """
      patch p = rectangle(2, 1)
      species u { diffusion 1; growth 1 - u; boundary reflecting }
      let K(s) = total(exp(-abs(x - s))*u)
      """;

  @TempDir Path folder;

  private String warnings(String model) throws IOException {
    Call call = Call.running(folder, model);
    call.succeeded();
    return call.err();
  }

  private String checked(String model) throws IOException {
    Call call = Call.of("check", Files.writeString(folder.resolve("model.eco"), model));
    call.succeeded();
    return call.err();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "show K(x)",
        "show K(2*y)",
        "let here = x + 1; let J(q) = K(q/2); show J(here)",
        "let w(s) = (y - s)^2; let M(s) = mean(w(s)); plot M(y)",
        "let M(s) = peak(x*s); show M(x)",
        "let M(s, v) = lowest(abs(x - s)*v); show M(x, u)",
        "let M(s) = total(s*u); species v { growth M(x) - v }",
        "show total(K(x)) with x = 1",
        "show [total(x - s) for s in [x]]"
      })
  void aCapturedCoordinateIsNamed(String use) throws IOException {
    assertTrue(checked(KERNEL + use).contains("` is captured by `"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "show K(1), K(mean(x))",
        "show K(x) with x = 1",
        "set x = 1; show K(x)",
        "plot K(x) for x in 0..2",
        "let spread(f) = peak(f) - lowest(f); plot u/spread(x)",
        "let moment(w) = total(w*u); show moment(x^2)",
        "let weighted(f) = mean(x*f); show weighted(x*u)",
        "let k(a, b) = a - b; show total(k(x, y)*u)"
      })
  void aCoordinateThatIsFixedOrMeantToBeIntegratedIsNot(String use) throws IOException {
    assertEquals("", checked(KERNEL + use));
  }

  @Test
  void everyDoorWarnsOfACapture() throws IOException {
    assertTrue(warnings(KERNEL + "show K(x)").contains("model.eco:4:8: warning: This `x`"));
    assertTrue(Call.of("eval", folder.resolve("model.eco"), "K(y)").err().contains("This `y`"));
    assertEquals(1, Ecotone.parse(KERNEL).evaluate("K(x)").warnings().size());
  }

  @Test
  void aRunGivesTheWarningsOfACheck() throws IOException {
    for (Path model : Call.models(Call.RESOURCES.resolve("messages"))) {
      if (model.getFileName().toString().startsWith("check-")) {
        String text = Files.readString(model) + "\nshow 1";
        assertEquals(checked(text), warnings(text));
      }
    }
  }

  @Test
  void aModelThatIsWrongOnlyForUnusedValuesStillRuns() throws IOException {
    assertEquals(
        "",
        warnings(
            "param L = -1; patch p = interval(L); zone z = x < 1; species u { growth 1 - u }\nshow area(z) with L = 2"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "patch p = interval(10); zone z = interval(12, 14)",
        "patch p = interval(10); zone z = interval(10, 14)",
        "patch p = interval(10); zone z = x > 20",
        "patch p = disk(2) and not disk(1); zone z = disk(0.5)",
        "patch p[n in 1..3] = interval(n); zone z in p = x > 3"
      })
  void aZoneOutsideItsPatchIsNamed(String model) throws IOException {
    assertTrue(warnings(model + "\nshow 1").contains("The zone `z` lies outside `p`"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "patch p = interval(10); zone z = interval(9.9999, 14)",
        "patch p = interval(10); zone z = 3 < x < 3.0001",
        "patch p = interval(10); zone z = interval(0)",
        "patch p = square(2); zone z = disk(0.01)",
        "patch p[n in 1..3] = interval(n); zone z in p = x > 2.5"
      })
  void aZoneThatReachesItsPatchOrHasNoSizeIsNot(String model) throws IOException {
    assertEquals("", warnings(model + "\nshow 1"));
  }

  @Test
  void bundledModelsAreAboveSuspicion() {
    BundledModels.names().forEach(name -> assertEquals("", Call.of("check", name).err()));
  }
}
