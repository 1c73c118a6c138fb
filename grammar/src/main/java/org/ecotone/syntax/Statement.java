package org.ecotone.syntax;

/** One statement of a file or of the prompt. */
public sealed interface Statement permits Declaration, Command {
  Span span();
}
