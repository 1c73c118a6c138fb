package org.ecotone.runtime;

import java.util.Optional;
import org.ecotone.syntax.Span;

/**
 * Why a numerical method gave up, as data. Methods throw one and callers may tell them apart by
 * type; the words for the user stand with the record, outside the numerics.
 */
public interface Cause {
  Failure.Kind kind();

  String sentence();

  default String hint() {
    return "";
  }

  /** The part of the model that is to blame, if one is known. */
  default Optional<Span> place() {
    return Optional.empty();
  }

  default Failure failure() {
    return Failure.because(this);
  }
}
