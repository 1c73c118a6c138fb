package org.ecotone.language.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Parser;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Statement;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/** Reads a text and, once each, the files that it uses. */
public final class Loader {
  /** Far deeper than any model nests its files; it bounds the recursion. */
  public static final int MAX_DEPTH = 32;

  /**
   * Declarations with each {@code use} replaced by what it brings, and the commands of the first
   * text alone.
   */
  public record Loaded(
      List<Declaration> declarations,
      List<Command> commands,
      List<Diagnostic> errors,
      Set<Path> files) {}

  private final Loaded loaded =
      new Loaded(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new HashSet<>());
  private final Function<String, Optional<Source>> bundled;
  private final Set<String> seen = new HashSet<>();

  private Loader(Function<String, Optional<Source>> bundled) {
    this.bundled = bundled;
  }

  /**
   * {@code file} is where the text came from, if anywhere; {@code bundled} finds a model by name.
   */
  public static Loaded load(
      Parser.Parsed parsed, @Nullable Path file, Function<String, Optional<Source>> bundled) {
    Loader loader = new Loader(bundled);
    if (file != null) {
      loader.isNew(file);
    }
    loader.take(parsed, 0);
    return loader.loaded;
  }

  private void take(Parser.Parsed parsed, int depth) {
    loaded.errors.addAll(parsed.errors());
    for (Statement statement : parsed.statements()) {
      if (statement instanceof Declaration.Use use) {
        follow(use, depth + 1);
      } else if (statement instanceof Declaration declaration) {
        loaded.declarations.add(declaration);
      } else if (depth == 0) {
        loaded.commands.add((Command) statement);
      }
    }
  }

  private boolean isNew(Path file) {
    try {
      boolean unread = loaded.files.add(file.toRealPath());
      loaded.files.add(file.toAbsolutePath().normalize());
      return unread;
    } catch (IOException e) {
      return true;
    }
  }

  private void follow(Declaration.Use use, int depth) {
    if (depth > MAX_DEPTH) {
      fail(use, "Files use each other more than " + MAX_DEPTH + " deep.", "");
      return;
    }
    try {
      Source from = use.span().source();
      Path file = from.resolve(use.path());
      boolean inBundle = from.isBundled();
      Optional<Source> shipped =
          inBundle || !Files.exists(file)
              ? bundled.apply(
                  inBundle ? file.normalize().toString().replace('\\', '/') : use.path())
              : Optional.empty();
      if (shipped.isPresent()) {
        if (seen.add(shipped.get().name())) {
          take(Parser.file(shipped.get()), depth);
        }
      } else if (!use.path().toLowerCase(Locale.ROOT).endsWith(".eco")) {
        // Parsing another kind of file would quote its lines in the errors.
        fail(
            use,
            "`use` takes a model file, whose name ends in `.eco`.",
            "Read a table with `csv(\"file\")`.");
      } else if (isNew(file)) {
        take(Parser.file(TextFiles.model(file)), depth);
      }
    } catch (TextFiles.UnreadableException | InvalidPathException e) {
      fail(
          use,
          "Cannot read `"
              + use.path()
              + "`: "
              + (e instanceof InvalidPathException ? "this is no file name" : e.getMessage())
              + ".",
          "A path starts from the folder of the file that names it.");
    }
  }

  private void fail(Declaration.Use use, String message, String hint) {
    loaded.errors.add(Diagnostic.error(use.span(), message, hint));
    loaded.declarations.add(
        new Declaration.Unreadable(new Expr.Name(Checker.ANY_NAME, use.span()), use.span()));
  }
}
