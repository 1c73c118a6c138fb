package org.ecotone.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ecotone.api.Place;
import org.jspecify.annotations.Nullable;

/**
 * The only way in which a model writes files: figures, grids and tables, inside one folder, never
 * over an input, and whole or not at all.
 */
public record OutputFolder(Path root, Supplier<Set<Path>> inputs) {

  /** The kinds of input that never read a .prj beside them. */
  private static final Set<String> SELF_CONTAINED =
      Set.of("eco", "csv", "geojson", "json", "gpkg", "zip", "tif", "tiff");

  /** Writes a file's contents. */
  public interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  public static String suffix(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  /**
   * The file that a model means by {@code name}, which must end in one of the suffixes. Creates its
   * folder.
   */
  public Path resolve(String name, List<String> suffixes, @Nullable Place place) {
    if (!name.contains(".") || !suffixes.contains(suffix(name))) {
      throw new Refusal(
          place,
          "This command writes a file whose name ends in ." + String.join(" or .", suffixes) + ".",
          "");
    }
    try {
      Path relative = Path.of(name);
      if (relative.getRoot() != null
          || Arrays.asList(name.split("[/\\\\]", -1)).contains("..")
          || name.matches("([A-Za-z]:|\\\\).*")) {
        throw outside(name, place);
      }
      Path file = Files.createDirectories(root);
      Path home = root.toRealPath();
      for (Path part : relative.normalize()) {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
          Files.createDirectory(file);
        }
        file = file.resolve(part);
        if (Files.isSymbolicLink(file)
            && !(Files.isDirectory(file) && file.toRealPath().startsWith(home))) {
          throw outside(name, place);
        }
      }
      for (Path input : inputs.get()) {
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
          throw new Refusal(
              place,
              "`" + name + "` is an input of this model, so it is not written over.",
              "Choose another name.");
        }
      }
      if (Files.isDirectory(file)) {
        throw new Refusal(place, "`" + name + "` is a folder.", "Choose another name.");
      }
      return file.normalize();
    } catch (IOException | InvalidPathException e) {
      throw unwritable(name, e).at(place);
    }
  }

  /**
   * The .prj file that goes with an ASCII grid. A Shapefile of the same name, or another grid that
   * the model reads, would take it for its own.
   */
  public Path projectionOf(String grid, @Nullable Place place) {
    String name = grid.substring(0, grid.lastIndexOf('.')) + ".prj";
    Path file = resolve(name, List.of("prj"), place);
    Stream<Path> shapefiles =
        Stream.of(".shp", ".SHP").map(end -> file.resolveSibling(stem(file) + end));
    Stream<Path> data =
        inputs.get().stream().filter(input -> !SELF_CONTAINED.contains(suffix(input.toString())));
    for (Path other : Stream.concat(shapefiles, data).filter(Files::exists).toList()) {
      if (stem(other).equalsIgnoreCase(stem(file)) && isBeside(other, file)) {
        throw new Refusal(
            place,
            "`"
                + name
                + "` would give its coordinate system to `"
                + other.getFileName()
                + "` too, so it is not written.",
            "Choose another name, or write a .tif.");
      }
    }
    return file;
  }

  /**
   * Writes files by name, and gives their paths. If any would replace other contents, none is
   * written.
   */
  public List<Path> add(Map<String, byte[]> files) {
    Map<Path, byte[]> placed = new LinkedHashMap<>();
    files.forEach((name, bytes) -> placed.put(resolve(name, List.of(suffix(name)), null), bytes));
    placed.forEach(
        (file, bytes) -> {
          if (Files.exists(file) && !holds(file, bytes)) {
            throw new Refusal(
                "`" + file + "` is there already and differs, so nothing is written.",
                "Choose another folder with `--out`.");
          }
        });
    placed.forEach((file, bytes) -> write(file, out -> out.write(bytes)));
    return List.copyOf(placed.keySet());
  }

  private static boolean holds(Path file, byte[] bytes) {
    try {
      return Files.size(file) == bytes.length && Arrays.equals(Files.readAllBytes(file), bytes);
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private static String stem(Path file) {
    return file.getFileName().toString().replaceFirst("\\.[^.]*$", "");
  }

  private static boolean isBeside(Path one, Path other) {
    try {
      return Files.isSameFile(one.toAbsolutePath().getParent(), other.toAbsolutePath().getParent());
    } catch (IOException e) {
      throw unwritable(other, e);
    }
  }

  private static Refusal outside(String name, @Nullable Place place) {
    return new Refusal(
        place,
        "`" + name + "` leads out of the output folder.",
        "Give a plain name here, and choose the folder with `--out`.");
  }

  public static Refusal unwritable(Object file, Exception cause) {
    String reason =
        cause instanceof AccessDeniedException
            ? "permission is denied"
            : cause instanceof NoSuchFileException
                ? "its folder does not exist"
                : cause instanceof FileAlreadyExistsException
                    ? "a file stands where a folder should"
                    : cause instanceof FileSystemException system
                        ? system.getReason()
                        : cause.getMessage();
    return new Refusal("Cannot write `" + file + "`: " + reason + ".", "");
  }

  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /**
   * Writes beside the file and then renames, so that a kill or a full disk leaves the old file
   * whole.
   */
  public static void write(Path file, Contents contents) {
    Path draft =
        file.resolveSibling(
            "."
                + file.getFileName()
                + "."
                + Long.toHexString(new SplittableRandom().nextLong())
                + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
        contents.writeTo(out);
        out.flush();
        channel.force(false);
      }
      if (Files.exists(file)
          && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw unwritable(file, e);
    } finally {
      draft.toFile().delete();
    }
  }
}
