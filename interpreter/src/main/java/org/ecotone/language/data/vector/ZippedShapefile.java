package org.ecotone.language.data.vector;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.ecotone.language.data.DataFile;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** Unpacks a Shapefile from a zip into memory. Nothing is written to disk. */
final class ZippedShapefile {
  /** The same as for any binary file that is read whole. */
  private static final int MAX_MEGABYTES = 250;

  private static final long MEGABYTE = 1_000_000;
  private static final List<String> SUFFIXES = List.of("shp", "shx", "dbf", "prj", "cpg");

  private ZippedShapefile() {}

  static Shapefile of(DataFile file) {
    try (ZipFile zip = open(Outlines.onDisk(file).toFile())) {
      Map<String, ZipEntry> members = members(file, zip);
      if (members.values().stream().mapToDouble(ZipEntry::getSize).sum()
          > MAX_MEGABYTES * MEGABYTE) {
        throw Failure.limit(
            null,
            "`"
                + file.name()
                + "` would unpack to more than the limit of "
                + MAX_MEGABYTES
                + " MB.",
            "Unzip it and name the .shp file, which is read in parts.");
      }
      Map<String, BinaryFile> unpacked = new HashMap<>();
      for (Map.Entry<String, ZipEntry> member : members.entrySet()) {
        unpacked.put(member.getKey(), unpack(file, zip, member.getValue()));
      }
      file.requireUnchanged();
      return new Shapefile(
          Objects.requireNonNull(unpacked.get("shp")),
          suffix -> Optional.ofNullable(unpacked.get(suffix)));
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      // The last is how the library reports a name or a comment that it cannot decode.
      throw damaged(file);
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  /** Names are in UTF-8, or else in some old code page, of which any will do to pair them. */
  private static ZipFile open(File file) throws IOException {
    try {
      return new ZipFile(file, StandardCharsets.UTF_8);
    } catch (ZipException notUtf8) {
      return new ZipFile(file, StandardCharsets.ISO_8859_1);
    }
  }

  private static Failure damaged(DataFile file) {
    return Failure.invalid(
        null,
        "`"
            + file.name()
            + "` cannot be unzipped: it is cut off, damaged, locked or packed in a rare way.",
        "Download it again, or unzip it and name the .shp file.");
  }

  /** The files of the chosen Shapefile, by their endings. */
  private static Map<String, ZipEntry> members(DataFile file, ZipFile zip) {
    // A Mac adds a hidden twin of each file, which holds only its icon and the like.
    List<? extends ZipEntry> entries =
        zip.stream()
            .filter(entry -> !entry.getName().matches("(?s)(.*[/\\\\])?(__MACOSX[/\\\\]|\\._).*"))
            .toList();
    List<String> stems =
        entries.stream()
            .map(ZipEntry::getName)
            .filter(name -> name.toLowerCase(Locale.ROOT).endsWith(".shp"))
            .map(name -> name.substring(0, name.lastIndexOf('.')))
            .toList();
    if (stems.isEmpty()) {
      throw Failure.invalid(
          null,
          "`" + file.name() + "` holds no Shapefile.",
          "If it holds another kind of map, unzip it and name that file.");
    }
    List<String> plain = stems.stream().map(stem -> stem.replaceAll("(?s).*[/\\\\]", "")).toList();
    List<String> layers = Set.copyOf(plain).size() == plain.size() ? plain : stems;
    String stem = stems.get(layers.indexOf(LayerChoice.of(file, layers)));
    Map<String, ZipEntry> members = new HashMap<>();
    for (String suffix : SUFFIXES) {
      entries.stream()
          .filter(entry -> entry.getName().equalsIgnoreCase(stem + "." + suffix))
          .min(Comparator.comparing(entry -> !entry.getName().startsWith(stem)))
          .ifPresent(entry -> members.put(suffix, entry));
    }
    return members;
  }

  /** No more is unpacked than the zip declares, whatever it holds. */
  private static BinaryFile unpack(DataFile file, ZipFile zip, ZipEntry entry) throws IOException {
    Request.check();
    if (entry.getSize() < 0) {
      throw damaged(file);
    }
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] bytes = new byte[(int) entry.getSize()];
      int count = in.readNBytes(bytes, 0, bytes.length);
      CRC32 sum = new CRC32();
      sum.update(bytes);
      if (count < bytes.length || sum.getValue() != entry.getCrc()) {
        throw damaged(file);
      }
      return new BinaryFile.Unpacked(file.name() + "/" + entry.getName(), ByteBuffer.wrap(bytes));
    }
  }
}
