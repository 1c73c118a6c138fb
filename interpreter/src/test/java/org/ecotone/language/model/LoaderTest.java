package org.ecotone.language.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.ecotone.language.Texts;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What `use` brings. */
class LoaderTest {
  private static List<String> names(Loader.Loaded loaded) {
    return loaded.declarations().stream()
        .map(declaration -> ((Declaration.Named) declaration).name().id())
        .toList();
  }

  @Test
  void eachFileGivesItsDeclarationsOnceAndNoCommands(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("sub"));
    Files.writeString(folder.resolve("a.eco"), "use \"sub/b.eco\"; param a = 1; show a");
    Files.writeString(folder.resolve("sub/b.eco"), "use \"../a.eco\"; param b = 1");
    Loader.Loaded loaded =
        Texts.load("use \"a.eco\"; use \"sub/b.eco\"; param c = 1; show c", folder);
    assertEquals(List.of(), loaded.errors());
    assertEquals(List.of("b", "a", "c"), names(loaded));
    assertEquals(1, loaded.commands().size());
  }

  @Test
  void aFileOnDiskHidesABundledOne(@TempDir Path folder) throws IOException {
    Supplier<List<String>> loading =
        () ->
            names(
                Loader.load(
                    Parser.file(Source.of("m", "use \"a.eco\"", folder)),
                    null,
                    name -> Optional.of(Source.bundled(name, "param bundled = 1"))));
    assertEquals(List.of("bundled"), loading.get());
    Files.writeString(folder.resolve("a.eco"), "param own = 1");
    assertEquals(List.of("own"), loading.get());
  }

  @Test
  void aMissingFileIsOneErrorHoweverManyNamesItHeld(@TempDir Path folder) {
    Loader.Loaded loaded = Texts.load("use \"gone.eco\"; show a + f(b)", folder);
    assertEquals(1, loaded.errors().size());
    assertEquals(
        List.of(), Checker.check(new Model(loaded.declarations(), Map.of()), loaded.commands()));
  }
}
