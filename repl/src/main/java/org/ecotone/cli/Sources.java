package org.ecotone.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ecotone.model.Loader;
import org.ecotone.models.BundledModels;
import org.ecotone.session.Program;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/** Finds a model by its path or, failing that, by its bundled name. */
public final class Sources {
  private Sources() {}

  /** A model's text, and its file unless it is bundled. */
  public record Found(Source source, @Nullable Path file) {
    public Program load() throws Program.Rejected {
      return Program.load(source, file, Sources::bundled);
    }
  }

  public static Optional<Source> bundled(String name) {
    return BundledModels.text(name)
        .map(text -> Source.bundled(name.contains(".") ? name : name + ".eco", text));
  }

  public static Found find(String name) {
    Path file = Options.path(name);
    Optional<Source> shipped = Files.isRegularFile(file) ? Optional.empty() : bundled(name);
    if (shipped.isPresent()) {
      return new Found(shipped.get(), null);
    }
    try {
      return new Found(Loader.read(file), file);
    } catch (TextFiles.UnreadableException e) {
      throw new Options.Misuse(
          "Cannot read `" + name + "`: " + e.getMessage() + ". " + suggestion(name));
    }
  }

  static String suggestion(String name) {
    if (Files.isRegularFile(Path.of(name + ".eco"))) {
      return "Did you mean `" + name + ".eco`?";
    }
    List<String> near =
        BundledModels.names().stream()
            .filter(one -> one.startsWith(name + "/") || one.endsWith("/" + name))
            .toList();
    return near.isEmpty()
        ? Spelling.hint(name, BundledModels.names(), "`ecotone models` lists the bundled models.")
        : "Did you mean "
            + near.stream().map(one -> "`" + one + "`").collect(Collectors.joining(" or "))
            + "?";
  }

  /** The bundled models, each with the first line of its comment. */
  public static String catalogue() {
    List<String> names = BundledModels.names();
    int width = names.stream().mapToInt(String::length).max().orElse(0);
    return names.stream()
        .map(
            name ->
                name
                    + " ".repeat(width + 2 - name.length())
                    + BundledModels.text(name)
                        .orElseThrow()
                        .lines()
                        .findFirst()
                        .orElse("#")
                        .substring(1)
                        .strip())
        .collect(Collectors.joining("\n"));
  }
}
