package org.ecotone.syntax;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The text of a model, with the name that messages call it by. Compared by identity. */
public final class Source {
  private enum Origin {
    USER,
    BUNDLED,
    LIBRARY
  }

  private final String name;
  private final String text;
  private final @Nullable Path folder;
  private final Origin origin;

  private Source(String name, String text, @Nullable Path folder, Origin origin) {
    this.name = name;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    this.folder = folder;
    this.origin = origin;
  }

  /** Text whose relative paths start from {@code folder}, or from the current one if null. */
  public static Source of(String name, String text, @Nullable Path folder) {
    return new Source(name, text, folder, Origin.USER);
  }

  /** Text that ships with the program. Errors in it are reported at the line that called it. */
  public static Source library(String name, String text) {
    return new Source(name, text, null, Origin.LIBRARY);
  }

  /** A model that ships with the program. Its paths lead to other bundled files. */
  public static Source bundled(String name, String text) {
    return new Source(name, text, Path.of(name).getParent(), Origin.BUNDLED);
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  public boolean isLibrary() {
    return origin == Origin.LIBRARY;
  }

  public boolean isBundled() {
    return origin == Origin.BUNDLED;
  }

  /** The file that a path written in this text refers to. */
  public Path resolve(String path) {
    return folder == null ? Path.of(path) : folder.resolve(path);
  }
}
