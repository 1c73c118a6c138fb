package org.ecotone.numerics.discrete;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ecotone.numerics.linear.BlockPattern;
import org.ecotone.numerics.linear.LinearSolver;

/**
 * The scalars' equations once the fields are eliminated. Each site is a block, and scalars that it
 * alone touches are private.
 */
final class ScalarSystem {
  private final BlockPattern blocks;
  private final int first;
  private final int count;

  /** By site, the position in its block of each of its scalars. */
  private final int[][] positions;

  /** By site and scalar, whether the scalar evolves and this is the site that adds its mass. */
  private final boolean[][] massive;

  ScalarSystem(List<SiteOperator> assemblers, List<DofRange> ranges, int first, int size) {
    this.first = first;
    this.count = size - first;
    int[] touches = new int[count];
    assemblers.forEach(
        assembler -> Arrays.stream(assembler.scalars).forEach(index -> touches[index - first]++));
    BitSet evolving = new BitSet();
    ranges.stream()
        .filter(range -> range.from() >= first && range.to() > range.from() && range.isPrimary())
        .forEach(range -> evolving.set(range.from()));
    int[][] lists = new int[assemblers.size()][];
    int[] privates = new int[assemblers.size()];
    positions = new int[assemblers.size()][];
    massive = new boolean[assemblers.size()][];
    for (int p = 0; p < lists.length; p++) {
      int[] scalars = assemblers.get(p).scalars;
      lists[p] = new int[scalars.length];
      positions[p] = new int[scalars.length];
      massive[p] = new boolean[scalars.length];
      int back = scalars.length;
      for (int s = 0; s < scalars.length; s++) {
        positions[p][s] = touches[scalars[s] - first] == 1 ? privates[p]++ : --back;
        lists[p][positions[p][s]] = scalars[s] - first;
        massive[p][s] = evolving.get(scalars[s]);
        evolving.clear(scalars[s]);
      }
    }
    blocks = new BlockPattern(count, lists, privates, p -> new double[] {p, 0, 0});
  }

  /** The solver works in place on the scalars' end of a whole state vector. */
  LinearSolver factor(SiteOperator.Factors[] matrices, double shift, double[] scale) {
    LinearSolver solver =
        blocks.factor(
            (p, matrix) -> {
              double[][] schur = matrices[p].schurComplement();
              for (int r = 0; r < schur.length; r++) {
                for (int s = 0; s < schur.length; s++) {
                  matrix[positions[p][r]][positions[p][s]] =
                      schur[r][s] + (r == s && massive[p][s] ? shift : 0);
                }
              }
            },
            Arrays.copyOfRange(scale, first, first + count));
    return b -> {
      double[] own = Arrays.copyOfRange(b, first, first + count);
      solver.solve(own);
      System.arraycopy(own, 0, b, first, count);
    };
  }
}
