package org.ecotone.language.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Source;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * One version of a data file, as a value: equal ones have equal contents. Only files of the
 * expected kind are opened, so that no message can quote another.
 */
final class DataFile {
  static final int MAX_MEGABYTES = 50;

  private final String name;
  private final Path path;
  private final String realName;
  private final Optional<String> bundledText;
  private final List<Object> stamp;
  private final List<Object> identity;
  private final int hash;

  private DataFile(
      DataFormat format, String name, Path path, String realName, Optional<String> bundledText) {
    this.name = name;
    this.path = path;
    this.realName = realName;
    this.bundledText = bundledText;
    stamp = stamp(path);
    // The name as written counts, since messages and equations quote it.
    identity = List.of(format, name, path, realName, bundledText, stamp);
    hash = identity.hashCode();
  }

  /** Where a name leads from the text that holds it, if it is a file name at all. */
  static Optional<Path> path(String name, Span call) {
    try {
      return Optional.of(call.source().resolve(name.replace('\\', '/')));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** The present version of the file at a path, or else the bundled file of that name. */
  static DataFile locate(
      DataFormat format,
      String name,
      Path path,
      Span call,
      Function<String, Optional<Source>> bundled) {
    Optional<Source> shipped =
        call.source().isBundled()
            ? bundled.apply(path.normalize().toString().replace('\\', '/'))
            : Files.exists(path) ? Optional.empty() : bundled.apply(name);
    String realName;
    try {
      realName = (shipped.isEmpty() && Files.exists(path) ? path.toRealPath() : path).toString();
    } catch (IOException e) {
      throw unreadable(name, "the system reports a read error", call);
    }
    if (format.suffixes().stream().noneMatch(suffix -> DataFormat.hasSuffix(realName, suffix))) {
      throw Failure.invalid(
          call,
          "`"
              + format
              + "` reads a file whose name ends in ."
              + String.join(" or .", format.suffixes())
              + ".",
          "");
    }
    return new DataFile(format, name, path, realName, shipped.map(Source::text));
  }

  /** The attributes that change when a file is written or replaced; none if it is not there. */
  private static List<Object> stamp(Path path) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      return List.of(file.lastModifiedTime(), file.size(), Optional.ofNullable(file.fileKey()));
    } catch (IOException e) {
      return List.of();
    }
  }

  String name() {
    return name;
  }

  boolean isBundled() {
    return bundledText.isPresent();
  }

  /** Whether the disk now holds another version. A file that appears replaces the bundled one. */
  boolean isStale() {
    return !stamp(path).equals(stamp);
  }

  String text(Span call) {
    if (bundledText.isPresent()) {
      return bundledText.get();
    }
    String text;
    try {
      text = TextFiles.read(path, MAX_MEGABYTES);
    } catch (TextFiles.UnreadableException e) {
      throw unreadable(name, String.valueOf(e.getMessage()), call);
    }
    // Otherwise one version would be remembered under the stamp of another.
    if (isStale()) {
      throw Failure.invalid(
          call, "`" + name + "` changed while it was in use.", "Run the command again.");
    }
    return text;
  }

  /** Any text parses as a table of one column, so a file called .txt must have more. */
  CsvTable table(Span call) {
    CsvTable table = CsvLayout.parse(name, text(call));
    if (!isBundled() && DataFormat.hasSuffix(realName, "txt") && table.header().size() == 1) {
      throw Failure.invalid(
          call,
          "`" + name + "` is not a table with several columns.",
          "A table of one column needs a name that ends in .csv.");
    }
    return table;
  }

  private static Failure unreadable(String name, String reason, Span call) {
    return Failure.invalid(
        call,
        "Cannot read `" + name + "`: " + reason + ".",
        "A path starts from the folder of the file that names it.");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof DataFile that && identity.equals(that.identity));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
