package org.ecotone.language.data;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;
import org.ecotone.syntax.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * One version of a data file with the files beside it that belong to it, as a value: equal ones
 * have equal contents. Only files of the expected kind are opened, so that no message can quote
 * another.
 */
public final class DataFile {
  /** A parsed table or GeoJSON file takes some twenty times the memory of its text. */
  private static final int MAX_MEGABYTES = 50;

  /** An ASCII grid's text, or a binary file that is read whole, takes little more than its size. */
  private static final int MAX_COMPACT_MEGABYTES = 250;

  private static final long MEGABYTE = 1_000_000;

  private static final Pattern LAYERED = Pattern.compile("(?is)(.*?\\.(?:gpkg|zip)):(.*)");

  private final DataFormat format;
  private final String name;
  private final Path path;
  private final Path real;
  private final byte @Nullable [] bundled;
  private final Map<String, DataFile> siblings;
  private final List<Object> stamp;
  private final List<Object> identity;
  private final int hash;

  private DataFile(
      DataFormat format,
      String name,
      Path path,
      byte @Nullable [] bundled,
      Map<String, DataFile> siblings) {
    this.format = format;
    this.name = name;
    this.path = path;
    this.bundled = bundled;
    this.siblings = siblings;
    try {
      real = bundled == null && Files.exists(path) ? path.toRealPath() : path;
    } catch (IOException e) {
      throw unreadable(e);
    }
    stamp = stamp(path);
    // The name as written counts, since messages and equations quote it.
    identity = List.of(format, name, path, real, bundled != null, stamp, siblings);
    hash = identity.hashCode();
  }

  /** Where a name leads from the text that holds it, if it is a file name at all. */
  static Optional<Path> path(String name, Span call) {
    try {
      return Optional.of(call.source().resolve(withoutLayer(name).replace('\\', '/')));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  static String withoutLayer(String name) {
    Matcher layered = LAYERED.matcher(name);
    return layered.matches() ? layered.group(1) : name;
  }

  /** The present version of an outline's or a grid's file, outside any model. */
  public static DataFile of(Path path) {
    String name = String.valueOf(path.getFileName());
    DataFormat format = DataFormat.OUTLINE.fits(name) ? DataFormat.OUTLINE : DataFormat.RASTER;
    return onDisk(format, name, path.resolveSibling(withoutLayer(name)));
  }

  /** The present version of the file at a path, or else the bundled file of that name. */
  static DataFile locate(
      DataFormat format,
      String name,
      Path path,
      Span call,
      Function<String, Optional<byte[]>> bundled) {
    String resource =
        call.source().isBundled()
            ? path.normalize().toString().replace('\\', '/')
            : withoutLayer(name);
    Optional<byte[]> shipped =
        call.source().isBundled() || !Files.exists(path)
            ? bundled.apply(resource)
            : Optional.empty();
    DataFile file;
    if (shipped.isEmpty()) {
      file = onDisk(format, name, path);
    } else {
      Map<String, DataFile> siblings = new LinkedHashMap<>();
      for (String suffix : format.siblingSuffixes(resource)) {
        Path place = path.resolveSibling(stem(String.valueOf(path.getFileName())) + suffix);
        bundled
            .apply(stem(resource) + suffix)
            .map(bytes -> new DataFile(format, stem(name) + suffix, place, bytes, Map.of()))
            .ifPresent(sibling -> siblings.put(suffix, sibling));
      }
      file = new DataFile(format, name, path, shipped.get(), siblings);
    }
    if (format.suffixes().stream().noneMatch(file::hasSuffix)) {
      List<String> suffixes = format.suffixes();
      throw Failure.invalid(
          call,
          "`"
              + format
              + "` reads a file whose name ends in ."
              + String.join(" or .", suffixes)
              + ".",
          "");
    }
    return file;
  }

  private static DataFile onDisk(DataFormat format, String name, Path path) {
    Map<String, DataFile> siblings = new LinkedHashMap<>();
    siblings(format, path)
        .forEach(
            (suffix, place) ->
                siblings.put(
                    suffix, new DataFile(format, beside(name, place), place, null, Map.of())));
    return new DataFile(format, name, path, null, siblings);
  }

  /** The files that belong to the one at a path, by their endings in lower case. */
  static Map<String, Path> siblings(DataFormat format, Path path) {
    String file = String.valueOf(path.getFileName());
    Map<String, Path> found = new LinkedHashMap<>();
    List<String> missing = new ArrayList<>();
    for (String suffix : format.siblingSuffixes(file)) {
      Path usual = path.resolveSibling(stem(file) + suffix);
      if (Files.exists(usual)) {
        found.put(suffix, usual);
      } else {
        missing.add(suffix);
      }
    }
    List<String> others = missing.isEmpty() ? List.of() : namesakes(path, stem(file));
    for (String suffix : missing) {
      others.stream()
          .filter(other -> other.equalsIgnoreCase(stem(file) + suffix))
          .findFirst()
          .ifPresent(other -> found.put(suffix, path.resolveSibling(other)));
    }
    return found;
  }

  /** The names in a file's folder that start with a stem, in any letter case. */
  private static List<String> namesakes(Path path, String stem) {
    try (Stream<Path> all = Files.list(path.toAbsolutePath().resolveSibling(""))) {
      return all.map(other -> String.valueOf(other.getFileName()))
          .filter(other -> other.regionMatches(true, 0, stem, 0, stem.length()))
          .sorted()
          .toList();
    } catch (IOException e) {
      // The file itself reports a folder that is missing or closed, when it is read.
      return List.of();
    }
  }

  /** A name up to its last dot, with the dot. */
  private static String stem(String name) {
    return name.substring(0, name.lastIndexOf('.') + 1);
  }

  /** The name of a sibling, written with the same folders as a name. */
  static String beside(String name, Path sibling) {
    int folders = Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1;
    return name.substring(0, folders) + sibling.getFileName();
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

  /** The name as it is written in the model, less any layer. */
  public String name() {
    return withoutLayer(name);
  }

  /** What follows the colon in {@code "f.gpkg:layer"} or {@code "f.zip:layer"}. */
  public Optional<String> layer() {
    Matcher layered = LAYERED.matcher(name);
    return layered.matches() ? Optional.of(layered.group(2)) : Optional.empty();
  }

  /** Whether the real file's name has this ending, which is in lower case and has no dot. */
  public boolean hasSuffix(String suffix) {
    return DataFormat.hasSuffix(real.toString(), suffix);
  }

  /**
   * The file beside this one with another ending, in any letter case: shx, dbf, prj or cpg for a
   * Shapefile, and those of {@code Sidecars} for a grid.
   */
  public Optional<DataFile> sibling(String suffix) {
    DataFile sibling = siblings.get(suffix.toLowerCase(Locale.ROOT));
    if (sibling != null && !sibling.hasSuffix(suffix.toLowerCase(Locale.ROOT))) {
      throw sibling.unreadable("it is a link to a file of another kind");
    }
    return Optional.ofNullable(sibling);
  }

  boolean isBundled() {
    return bundled != null;
  }

  /** Whether the disk now holds another version. A file that appears replaces the bundled one. */
  boolean isStale() {
    return !stamp(path).equals(stamp)
        || (bundled == null
            && !(siblings(format, path).keySet().equals(siblings.keySet())
                && siblings.values().stream().allMatch(one -> stamp(one.path).equals(one.stamp))));
  }

  /** Otherwise one version would be remembered under the stamp of another. */
  public void requireUnchanged() {
    if (!stamp(path).equals(stamp)) {
      throw Failure.invalid(
          null, "`" + name() + "` changed while it was in use.", "Run the command again.");
    }
  }

  /** Where the file is on disk, which is checked; empty if it ships inside the program. */
  public Optional<Path> realPath() {
    if (bundled != null) {
      return Optional.empty();
    } else if (!Files.isRegularFile(path)) {
      throw unreadable(
          Files.isDirectory(path)
              ? "it is a folder"
              : Files.exists(path) ? "it is not an ordinary file" : "there is no such file");
    } else if (!Files.isReadable(path)) {
      throw unreadable("permission is denied");
    }
    requireUnchanged();
    return Optional.of(real);
  }

  public String text() {
    if (bundled != null) {
      return new String(bundled, StandardCharsets.UTF_8);
    }
    String text;
    try {
      text =
          TextFiles.read(path, format == DataFormat.RASTER ? MAX_COMPACT_MEGABYTES : MAX_MEGABYTES);
    } catch (TextFiles.UnreadableException e) {
      throw unreadable(String.valueOf(e.getMessage()));
    }
    requireUnchanged();
    return text;
  }

  /** The whole file. One that is read in parts, through {@link #channel}, may have any size. */
  public byte[] bytes() {
    if (bundled != null) {
      return bundled.clone();
    }
    try {
      if (Files.size(realPath().orElseThrow()) > MAX_COMPACT_MEGABYTES * MEGABYTE) {
        throw unreadable("it is larger than the limit of " + MAX_COMPACT_MEGABYTES + " MB");
      }
      byte[] bytes = Files.readAllBytes(real);
      requireUnchanged();
      return bytes;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** A channel for reading only, which the caller closes. */
  public SeekableByteChannel channel() {
    try {
      return bundled != null
          ? new ArrayChannel(bundled)
          : Files.newByteChannel(realPath().orElseThrow());
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Any text parses as a table of one column, so a file called .txt must have more. */
  CsvTable table(Span call) {
    CsvTable table = CsvLayout.parse(name, text());
    if (!isBundled() && hasSuffix("txt") && table.width() == 1) {
      throw Failure.invalid(
          call,
          "`" + name + "` is not a table with several columns.",
          "A table of one column needs a name that ends in .csv.");
    }
    return table;
  }

  /** The failure to throw when the system cannot read the file. */
  public Failure unreadable(IOException cause) {
    return unreadable(
        cause instanceof AccessDeniedException
            ? "permission is denied"
            : "the system reports a read error");
  }

  private Failure unreadable(String reason) {
    return Failure.invalid(
        null,
        "Cannot read `" + name() + "`: " + reason + ".",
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
