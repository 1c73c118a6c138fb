package org.ecotone.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The journal of a sweep, without any model behind it. */
class JournalTest {
  private static final Journal.Title TITLE = new Journal.Title("abc", 2, 1, 1, List.of("k", "v"));

  @TempDir Path folder;

  @Test
  void aLineThatWasCutShortIsWrittenAgain() throws IOException {
    Path table = folder.resolve("t.csv");
    Path part = Journal.of(table, 1, 1);
    try (Journal journal = new Journal(part, TITLE, false)) {
      journal.add(List.of("0", "", "1", "a,b"));
    }
    Files.writeString(part, "1,,2,", StandardOpenOption.APPEND);
    assertThrows(Refusal.class, () -> Journal.merge(List.of(part), table));
    try (Journal journal = new Journal(part, TITLE, true)) {
      assertEquals(1, journal.next());
      journal.add(List.of("1", "", "2", "c"));
    }
    Journal.merge(List.of(part), table);
    assertEquals("k,v\n1,\"a,b\"\n2,c\n", Files.readString(table));
  }

  @Test
  void aShardStartsAtItsOwnNextRow() {
    Journal.Title second = new Journal.Title("abc", 10, 2, 3, List.of("k"));
    assertEquals(
        List.of(1L, 1L, 4L, 4L, 4L), LongStream.range(0, 5).mapToObj(second::firstFrom).toList());
  }
}
