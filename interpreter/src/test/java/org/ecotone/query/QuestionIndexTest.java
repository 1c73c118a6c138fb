package org.ecotone.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** What every question owes the checker and the help. */
class QuestionIndexTest {
  @Test
  void noTwoQuestionsShareAName() {
    assertEquals(Question.class.getPermittedSubclasses().length, QuestionIndex.all().size());
  }

  @Test
  void eachIsFiledUnderTheNameInItsSignature() {
    QuestionIndex.all()
        .forEach((name, question) -> assertEquals(name, question.signature().name()));
  }

  @Test
  void eachHasHelpThatShowsItInUse() {
    QuestionIndex.all()
        .forEach(
            (name, question) -> {
              Help help = question.help();
              assertTrue(help.form().startsWith(name + "("), name);
              assertFalse(help.meaning().isBlank(), name);
              assertTrue(help.example().contains(name + "("), name);
            });
  }
}
