package org.ecotone.runtime;

/**
 * Unwinds a request that was cancelled. It is no {@link Failure}, so nothing that recovers from a
 * failure, or remembers one, ever sees it.
 */
public final class Cancelled extends RuntimeException {
  private static final long serialVersionUID = 1;

  Cancelled(String reason) {
    super(reason, null, false, false);
  }
}
