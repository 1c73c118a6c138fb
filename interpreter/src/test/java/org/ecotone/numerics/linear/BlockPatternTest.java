package org.ecotone.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The direct and iterative solvers, on systems whose solution is chosen first. */
class BlockPatternTest {
  /** A grid of blocks, each with two private unknowns and {@code depth} at each corner. */
  @ParameterizedTest
  @CsvSource({
    "1, 40, 2, 0, false",
    "5, 5, 1, 0, false",
    "45, 45, 3, 6, false",
    "12, 12, 2, 12, true"
  })
  void solves(int columns, int rows, int depth, double diagonal, boolean iterative) {
    int shared = (columns + 1) * (rows + 1) * depth;
    int[][] unknowns = new int[columns * rows][];
    Arrays.setAll(
        unknowns,
        b ->
            IntStream.concat(
                    IntStream.of(shared + 2 * b, shared + 2 * b + 1),
                    IntStream.range(0, 4 * depth)
                        .map(
                            k ->
                                ((b / columns + k % 4 / 2) * (columns + 1) + b % columns + k % 2)
                                        * depth
                                    + k / 4))
                .toArray());
    int size = shared + 2 * unknowns.length;
    int[] privates = new int[unknowns.length];
    Arrays.fill(privates, 2);
    BlockPattern.Entries entries =
        (block, matrix) -> {
          SplittableRandom random = new SplittableRandom(block);
          for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
              matrix[i][j] += i == j ? diagonal : random.nextDouble(-1, 1);
            }
          }
        };
    double[] solution = Vectors.noise(size);
    double[] b = new double[size];
    for (int block = 0; block < unknowns.length; block++) {
      double[][] matrix = new double[unknowns[block].length][unknowns[block].length];
      entries.fill(block, matrix);
      double[] local = Arrays.stream(unknowns[block]).mapToDouble(i -> solution[i]).toArray();
      for (int i = 0; i < local.length; i++) {
        b[unknowns[block][i]] += Vectors.dot(matrix[i], local);
      }
    }
    double[] scale = new double[size];
    Arrays.fill(scale, 1);
    BlockPattern blocks =
        new BlockPattern(
            size,
            unknowns,
            privates,
            block -> new double[] {block % columns, Math.floorDiv(block, columns), 0});
    (iterative ? blocks.precondition(entries, scale) : blocks.factor(entries, scale)).solve(b);
    assertArrayEquals(solution, b, 1e-7);
  }
}
