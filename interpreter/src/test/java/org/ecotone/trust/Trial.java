package org.ecotone.trust;

import java.util.List;

/** A generated model, with its questions. */
record Trial(long seed, String kind, String model, double tolerance, List<Question> questions) {

  /** As a file that the command line can run. */
  String script() {
    StringBuilder text = new StringBuilder("# Seed " + seed + ": " + kind + "\n" + model);
    text.append("tolerance ").append(Draw.literal(tolerance)).append('\n');
    for (Question question : questions) {
      if (question instanceof Question.Condition condition) {
        text.append(condition.truth() ? "expect " : "expect not ").append(question.text());
      } else {
        text.append("expect (").append(question.text()).append(") == ").append(truth(question));
      }
      if (question instanceof Question.Quantity number && number.truth().value() == 0) {
        text.append(" within ").append(Draw.literal(tolerance * number.scale()));
      }
      text.append('\n');
    }
    return text.toString();
  }

  static String truth(Question question) {
    if (question instanceof Question.Quantity number) {
      return Draw.literal(number.truth().value());
    }
    if (question instanceof Question.Quantities list) {
      return list.truths().stream().map(each -> Draw.literal(each.value())).toList().toString();
    }
    return String.valueOf(((Question.Condition) question).truth());
  }
}
