package org.ecotone.problem.symbolic;

/** Combines hash codes without the boxing of {@code Objects.hash}. */
public final class Hashes {
  private static final int SMALL_PRIME = 31;
  private static final int LARGE_PRIME = 92821;

  private Hashes() {}

  public static int combine(int first, int second) {
    return SMALL_PRIME * first + second;
  }

  /**
   * For codes that differ by little, such as indices, which would collide under {@link #combine}.
   */
  public static int spread(int first, int second) {
    return LARGE_PRIME * first + second;
  }
}
