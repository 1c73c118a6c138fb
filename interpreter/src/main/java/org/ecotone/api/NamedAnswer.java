package org.ecotone.api;

import org.ecotone.command.Shown;

/** One value of a {@code show}, or one special point of a diagram. */
public final class NamedAnswer implements Result {
  private final String name;
  private final Answer answer;

  NamedAnswer(String name, Shown answer) {
    this.name = name;
    this.answer = new Answer(answer);
  }

  /** The expression as it was written, or words such as {@code fold at r}. */
  public String name() {
    return name;
  }

  public Answer answer() {
    return answer;
  }

  @Override
  public String toString() {
    return name + " = " + answer;
  }
}
