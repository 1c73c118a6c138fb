package org.ecotone.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ecotone.api.Ecotone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bundled model is copied with all that it reads, and over nothing of the user's. */
class CopyTest {
  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @Test
  void aShapefileComesWithItsSiblings(@TempDir Path folder) throws IOException {
    Call.of("copy", "landscapes/restoration.eco", "--out", folder).succeeded();
    assertEquals(
        List.of(
            "made-up-cover.tif",
            "made-up-reserve.dbf",
            "made-up-reserve.prj",
            "made-up-reserve.shp",
            "made-up-reserve.shx",
            "restoration.eco"),
        names(folder));
  }

  @Test
  void everyCopyFindsItsInputsBesideIt(@TempDir Path root) {
    for (String name : Ecotone.bundledNames()) {
      Path folder = root.resolve(name);
      Call.of("copy", name, "--out", folder).succeeded();
      Ecotone model = Ecotone.load(folder.resolve(folder.getFileName() + ".eco"));
      var session = model.session(warning -> {});
      session.prepare(model.commands());
      session.inputs().forEach(input -> assertTrue(Files.exists(input), input.toString()));
    }
  }

  @Test
  void anEditedFileStopsTheWholeCopy(@TempDir Path folder) throws IOException {
    Path edited = Files.writeString(folder.resolve("model.eco"), "# mine");
    Call call = Call.of("copy", "cronin2024/hump", "--out", folder);
    assertEquals(2, call.exit());
    assertTrue(call.err().contains("model.eco` is there already"), call.err());
    assertEquals(List.of("model.eco"), names(folder));
    assertEquals("# mine", Files.readString(edited));
  }

  @Test
  void twoModelsMayShareAFile(@TempDir Path folder) throws IOException {
    Call.of("copy", "cronin2024/hump", "--out", folder).succeeded();
    Call.of("copy", "cronin2024/exclusion", "--out", folder).succeeded();
    assertEquals(List.of("exclusion.eco", "hump.eco", "model.eco"), names(folder));
  }

  @Test
  void aShortNameGetsTheFullOne(@TempDir Path folder) {
    Call call = Call.of("copy", "restoration", "--out", folder);
    assertEquals(2, call.exit());
    assertTrue(call.err().contains("Did you mean `landscapes/restoration`?"), call.err());
  }
}
