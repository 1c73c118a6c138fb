package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables that are resumed or split give the file that one run gives. */
class SweepsTest {
  private static final String MODEL =
      "param L = 4; patch p = interval(L); species u { diffusion 1; growth u*(1 - u); boundary absorbing }\ntable invasion(u), mean(u) for L in -1..8 to \"t.csv\"";

  private static final String TWO_FILES =
      "let a = csv(\"a.csv\"); let b = csv(\"b.csv\")\ntable k*sum(a.v) - sum(b.v) as \"e\" for k in 1..4 to \"t.csv\"";
  private static final String TEN_K_LESS_ONE = "k,e\n1,9\n2,19\n3,29\n4,39\n";

  @TempDir Path folder;

  private void data(int a, int b) throws IOException {
    Files.writeString(folder.resolve("a.csv"), "v\n" + a + "\n");
    Files.writeString(folder.resolve("b.csv"), "v\n" + b + "\n");
  }

  private void storedShard(int shard, int shards) throws IOException {
    String name = "t.csv." + shard + "-of-" + shards + ".part";
    Files.copy(Call.RESOURCES.resolve("format-1").resolve(name), folder.resolve(name));
  }

  private Call merge() {
    return Call.of("merge", "t.csv", "--out", folder);
  }

  @Test
  void dataFilesThatSwappedContentsNeitherMergeNorResume() throws IOException {
    data(10, 1);
    storedShard(1, 3);
    Call.running(folder, TWO_FILES, "--shard", "2/3").succeeded();
    data(1, 10);
    Call.running(folder, TWO_FILES, "--shard", "3/3").succeeded();
    assertTrue(merge().err().contains("come from different models"));
    assertEquals(2, Call.running(folder, TWO_FILES, "--shard", "2/3", "--resume").exit());
  }

  /** The third stored shard was killed before its only row. */
  @Test
  void storedShardsResumeAndMergeWithNewOnes() throws IOException {
    data(10, 1);
    storedShard(1, 3);
    storedShard(3, 3);
    Call.running(folder, TWO_FILES, "--shard", "2/3").succeeded();
    assertTrue(merge().err().contains("is not finished"));
    assertTrue(
        Call.running(folder, TWO_FILES, "--shard", "3/3", "--resume").err().contains("format 1"));
    merge().succeeded();
    assertEquals(TEN_K_LESS_ONE, Files.readString(folder.resolve("t.csv")));
  }

  private String whole() throws IOException {
    assertEquals(3, Call.running(folder, MODEL).exit());
    String table = Files.readString(folder.resolve("t.csv"));
    Files.delete(folder.resolve("t.csv"));
    return table;
  }

  @Test
  void aFailedRowIsMarkedAndTheRestGoOn() throws IOException {
    List<String> lines = whole().lines().toList();
    assertEquals(
        List.of(
            "L,invasion(u),mean(u),failure",
            "-1,,,\"The size of `p` is -1, but must be positive.\""),
        lines.subList(0, 2));
    assertEquals("2,-1.467401,0,", lines.get(4));
  }

  @Test
  void shardsMergeIntoTheSameTable() throws IOException {
    String expected = whole();
    Call.running(folder, MODEL, "--shard", "1/3");
    Call.running(folder, MODEL, "--shard", "3/3");
    assertTrue(Call.of("merge", "t.csv", "--out", folder).err().contains("missing: 2"));
    Call.running(folder, MODEL, "--shard", "2/3");
    assertEquals(3, Call.of("merge", "t.csv", "--out", folder).exit());
    assertEquals(expected, Files.readString(folder.resolve("t.csv")));
  }

  /**
   * The file is one of format 1 as a kill left it, cut in mid-line; its first row is marked, to
   * show that it is kept.
   */
  @Test
  void aStoredJournalResumes() throws IOException {
    String expected = whole();
    Files.copy(Call.RESOURCES.resolve("format-1.part"), folder.resolve("t.csv.part"));
    assertEquals(2, Call.running(folder, MODEL, "--resume", "--tolerance", "1e-5").exit());
    assertTrue(Call.running(folder, MODEL, "--resume").err().contains("after row 4 of 10"));
    assertEquals(
        expected.replace("\"The size of `p` is -1, but must be positive.\"", "kept"),
        Files.readString(folder.resolve("t.csv")));
    assertFalse(Files.exists(folder.resolve("t.csv.part")));
  }
}
