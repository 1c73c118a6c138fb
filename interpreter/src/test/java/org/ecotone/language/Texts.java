package org.ecotone.language;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ecotone.language.model.Loader;
import org.ecotone.language.model.Model;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.jspecify.annotations.Nullable;

/** Builds the language's own stages from text, with nothing that solves. */
public final class Texts {
  private Texts() {}

  public static Loader.Loaded load(String text, @Nullable Path folder) {
    return Loader.load(
        Parser.file(Source.of("test", text, folder)), null, name -> Optional.empty());
  }

  /** A model that knows no questions. */
  public static Model model(Loader.Loaded loaded) {
    assertEquals(List.of(), loaded.errors());
    return new Model(loaded.declarations(), Map.of());
  }
}
