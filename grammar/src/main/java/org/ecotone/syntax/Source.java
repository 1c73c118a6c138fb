package org.ecotone.syntax;

import org.jspecify.annotations.Nullable;
import java.nio.file.Path;
/** The text of a model, with the name that messages call it by. Compared by identity. */
public final class Source {
  private final String name;
  private final String text;
  private final @Nullable Path folder;
  private final boolean library;

  private Source(String name, String text, @Nullable Path folder, boolean library) {
    this.name = name;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    this.folder = folder;
    this.library = library;
  }

  /** Text whose relative paths start from {@code folder}, or from the current one if null. */
  public static Source of(String name, String text, @Nullable Path folder) {
    return new Source(name, text, folder, false);
  }

  /** Text that ships with the program. Errors in it are blamed on the line that called it. */
  public static Source library(String name, String text) {
    return new Source(name, text, null, true);
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  public boolean isLibrary() {
    return library;
  }

  /** The file that a path written in this text refers to. */
  public Path resolve(String path) {
    return folder == null ? Path.of(path) : folder.resolve(path);
  }
}
