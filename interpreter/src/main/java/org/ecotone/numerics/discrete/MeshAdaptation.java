package org.ecotone.numerics.discrete;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The loop of adaptive finite elements: solve, estimate, mark, refine (Verfürth 2013, chapter 2).
 * Its result is one for which no finer meshes are asked, unless {@link #MAX_ROUNDS} pass first; the
 * comparison of resolutions then shows what is left.
 */
public final class MeshAdaptation {
  /** Each round halves cells, and about 35 halvings reach the narrowest cell that a mesh allows. */
  private static final int MAX_ROUNDS = 100;

  private MeshAdaptation() {}

  /**
   * Refines and solves again until the meshes resolve the result.
   *
   * @param finer the meshes that a result asks for, or nothing if its own resolve it
   * @param solve the result on other meshes, starting from an earlier one
   */
  public static <T> T untilResolved(
      T first, Function<T, Optional<Meshes>> finer, BiFunction<T, Meshes, T> solve) {
    T result = first;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<Meshes> meshes = finer.apply(result);
      if (meshes.isEmpty()) {
        break;
      }
      result = solve.apply(result, meshes.get());
    }
    return result;
  }
}
