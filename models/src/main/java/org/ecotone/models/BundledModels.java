package org.ecotone.models;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The models that ship with the program, by names such as {@code cronin2024/exclusion}. */
public final class BundledModels {
  private static final String ROOT = "org/ecotone/models/";
  private static final String SUFFIX = ".eco";

  private BundledModels() {}

  public static List<String> names() {
    return paths().stream()
        .filter(path -> path.endsWith(SUFFIX))
        .map(path -> path.substring(0, path.length() - SUFFIX.length()))
        .sorted(
            Comparator.comparing((String name) -> name.contains("/"))
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /**
   * A model and all that it reads, by their names within its folder, the model first. Empty if
   * there is no such model.
   */
  public static Map<String, byte[]> files(String name) {
    String model = name.endsWith(SUFFIX) ? name : name + SUFFIX;
    String folder = model.substring(0, model.lastIndexOf('/') + 1);
    List<String> beside =
        paths().stream()
            .filter(path -> path.startsWith(folder))
            .map(path -> path.substring(folder.length()))
            .sorted()
            .toList();
    Map<String, byte[]> files = new LinkedHashMap<>();
    collect(folder, model.substring(folder.length()), beside, files);
    return files;
  }

  /** A model needs the files that it quotes, and a data file its namesakes, such as a .prj. */
  private static void collect(
      String folder, String file, List<String> beside, Map<String, byte[]> files) {
    if (!beside.contains(file) || files.containsKey(file)) {
      return;
    }
    byte[] bytes = bytes(folder + file).orElseThrow();
    files.put(file, bytes);
    String text = new String(bytes, StandardCharsets.UTF_8);
    String stem = file.substring(0, file.lastIndexOf('.') + 1);
    for (String other : beside) {
      if (file.endsWith(SUFFIX)
          ? text.contains('"' + other + '"')
          : other.startsWith(stem) && !other.endsWith(SUFFIX)) {
        collect(folder, other, beside, files);
      }
    }
  }

  private static List<String> paths() {
    try {
      Path home =
          Path.of(BundledModels.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(home)) {
        try (Stream<Path> files = Files.walk(home)) {
          return underRoot(files.map(file -> home.relativize(file).toString().replace('\\', '/')));
        }
      }
      try (ZipFile jar = new ZipFile(home.toFile())) {
        return underRoot(jar.stream().map(ZipEntry::getName));
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("The bundled models cannot be listed", e);
    }
  }

  private static List<String> underRoot(Stream<String> paths) {
    return paths
        .filter(path -> path.startsWith(ROOT))
        .map(path -> path.substring(ROOT.length()))
        .toList();
  }

  /** A model by name, with or without its suffix; or a data file beside one. */
  public static Optional<String> text(String name) {
    return bytes(name).map(bytes -> new String(bytes, StandardCharsets.UTF_8));
  }

  /** The same, as it is stored. */
  public static Optional<byte[]> bytes(String name) {
    if (name.contains("..")) {
      return Optional.empty();
    }
    try (InputStream in =
        BundledModels.class.getResourceAsStream(
            "/" + ROOT + (name.contains(".") ? name : name + SUFFIX))) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
