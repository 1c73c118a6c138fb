package org.ecotone.models;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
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
    try {
      Path home =
          Path.of(BundledModels.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(home)) {
        try (Stream<Path> files = Files.walk(home)) {
          return names(files.map(file -> home.relativize(file).toString().replace('\\', '/')));
        }
      }
      try (ZipFile jar = new ZipFile(home.toFile())) {
        return names(jar.stream().map(ZipEntry::getName));
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("The bundled models cannot be listed", e);
    }
  }

  private static List<String> names(Stream<String> paths) {
    return paths
        .filter(path -> path.startsWith(ROOT) && path.endsWith(SUFFIX))
        .map(path -> path.substring(ROOT.length(), path.length() - SUFFIX.length()))
        .sorted(
            Comparator.comparing((String name) -> name.contains("/"))
                .thenComparing(Comparator.naturalOrder()))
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
