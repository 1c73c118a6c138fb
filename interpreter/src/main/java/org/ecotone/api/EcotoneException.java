package org.ecotone.api;

/**
 * A wrong model or question, or one with no answer. The message is the one that the command line
 * prints.
 */
public final class EcotoneException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean badInput;

  EcotoneException(String message, boolean badInput) {
    super(message);
    this.badInput = badInput;
  }

  /**
   * True where the command line would exit with 2; false where the question has no answer, and it
   * would exit with 3.
   */
  public boolean isBadInput() {
    return badInput;
  }
}
