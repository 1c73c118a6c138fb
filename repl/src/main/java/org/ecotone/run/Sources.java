package org.ecotone.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ecotone.api.Ecotone;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/** Finds a model by its path or, failing that, by its bundled name. */
public final class Sources {
  private Sources() {}

  /** A model's name as it was given, its text, and its file unless it is bundled. */
  public record Found(String name, Source source, @Nullable Path file) {
    public Ecotone load() {
      return file == null ? Ecotone.bundled(name) : Ecotone.load(file);
    }

    /** A name by which any process on this machine finds it. */
    String address() {
      return file == null ? name : file.toAbsolutePath().toString();
    }
  }

  /** {@code lister} is what the user types to list the bundled models. */
  public static Found find(String name, String lister) {
    Path file = Options.path(name);
    Optional<String> shipped =
        Files.isRegularFile(file) ? Optional.empty() : Ecotone.bundledText(name);
    if (shipped.isPresent()) {
      return new Found(name, Source.of(name, shipped.get(), null), null);
    }
    try {
      return new Found(name, TextFiles.model(file), file);
    } catch (TextFiles.UnreadableException e) {
      throw new Options.Misuse(
          "Cannot read `" + name + "`: " + e.getMessage() + ". " + suggestion(name, lister));
    }
  }

  public static String suggestion(String name, String lister) {
    if (Files.isRegularFile(Path.of(name + ".eco"))) {
      return "Did you mean `" + name + ".eco`?";
    }
    List<String> near =
        Ecotone.bundledNames().stream()
            .filter(one -> one.startsWith(name + "/") || one.endsWith("/" + name))
            .toList();
    return near.isEmpty()
        ? Spelling.hint(name, Ecotone.bundledNames(), "`" + lister + "` lists the bundled models.")
        : "Did you mean "
            + near.stream().map(one -> "`" + one + "`").collect(Collectors.joining(" or "))
            + "?";
  }

  /** The bundled models, each with the first line of its comment. */
  public static String catalogue() {
    List<String> names = Ecotone.bundledNames();
    int width = names.stream().mapToInt(String::length).max().orElse(0);
    return names.stream()
        .map(
            name ->
                name
                    + " ".repeat(width + 2 - name.length())
                    + Ecotone.bundledText(name)
                        .orElseThrow()
                        .lines()
                        .findFirst()
                        .orElse("#")
                        .substring(1)
                        .strip())
        .collect(Collectors.joining("\n"));
  }
}
