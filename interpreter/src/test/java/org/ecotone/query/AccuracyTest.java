package org.ecotone.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Made-up questions whose errors follow the working accuracy, or do not. */
class AccuracyTest {
  private static final double TOLERANCE = 1e-6;

  private final Workspace workspace =
      new Workspace(QuestionIndex.model(List.of()), name -> Optional.empty());
  private int passes;

  private Value answer(DoubleFunction<Value> atAccuracy) {
    return Accuracy.answer(
            workspace,
            TOLERANCE,
            query -> {
              passes++;
              return atAccuracy.apply(query.accuracy());
            })
        .value();
  }

  @Test
  void aWellConditionedAnswerTakesOnePass() {
    Num found = (Num) answer(accuracy -> new Num(1, accuracy, 1));
    assertTrue(found.error() <= TOLERANCE);
    assertEquals(1, passes);
  }

  @Test
  void aCancellationInAnyItemTakesOneMore() {
    Value.Items found =
        (Value.Items)
            answer(accuracy -> new Value.Items(List.of(Num.exact(1), new Num(0.01, accuracy, 1))));
    assertTrue(((Num) found.items().get(1)).error() <= TOLERANCE * 0.01);
    assertEquals(2, passes);
  }

  @Test
  void whatCannotBeToldFromZeroIsZero() {
    Num found = (Num) answer(accuracy -> new Num(accuracy / 3, accuracy, 1));
    assertEquals(0, found.value());
    assertTrue(found.error() > 0 && found.error() <= TOLERANCE);
    assertTrue(passes <= 4, passes + " passes");
  }

  @Test
  void aSmallValueKeepsItsOwnDigits() {
    Num found = (Num) answer(accuracy -> new Num(1e-30, accuracy * 1e-30, 1));
    assertEquals(1e-30, found.value());
  }

  @Test
  void anErrorThatStaysIsRefusedWithAToleranceThatWouldDo() {
    Failure failure = assertThrows(Failure.class, () -> answer(accuracy -> new Num(2, 6e-4, 2)));
    assertEquals(Failure.Kind.NO_ANSWER, failure.kind());
    assertEquals("A tolerance of 0.001 would accept it.", failure.hint());
    assertTrue(passes <= 4, passes + " passes");
  }

  @Test
  void anInfiniteAnswerIsRefused() {
    assertThrows(Failure.class, () -> answer(accuracy -> Num.exact(Double.POSITIVE_INFINITY)));
  }

  @Test
  void anUnsureConditionIsAskedAgain() {
    assertEquals(Value.Truth.of(true), answer(accuracy -> new Value.Truth(true, accuracy < 1e-8)));
    assertEquals(2, passes);
  }

  @Test
  void anErrorThatWasDroppedOnTheWayIsPutBack() {
    Num input = new Num(3, 1e-4, 3);
    Function<Rounding, Value> square = rounding -> Num.exact(Math.pow(rounding.plain(input), 2));
    Num found = (Num) LostErrors.restored(square.apply(Rounding.unmoved()), square);
    assertEquals(9, found.value());
    double carried = 2 * input.value() * input.error();
    assertTrue(found.error() >= carried && found.error() <= 4 * carried, found.toString());
  }
}
