package org.ecotone.language.data;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;

/**
 * The files that a model has named, and the version of each that it is using. A version stays in
 * use until {@link #refresh}, so that one command sees one state of a file. Threads may share it.
 */
final class FileRegister {
  private final Function<String, Optional<byte[]>> bundled;
  private final Map<List<?>, DataFile> inUse = new ConcurrentHashMap<>();
  private final Map<Path, String> names = new LinkedHashMap<>();

  FileRegister(Function<String, Optional<byte[]>> bundled) {
    this.bundled = bundled;
  }

  DataFile open(DataFormat format, String name, Span call) {
    Path path =
        DataFile.path(name, call)
            .orElseThrow(() -> Failure.invalid(call, "`" + name + "` is no file name.", ""));
    List<?> key = List.of(format, name, path, call.source().isBundled());
    DataFile known = inUse.get(key);
    if (known != null) {
      return known;
    }
    DataFile file = DataFile.locate(format, name, path, call, bundled);
    if (!file.isBundled()) {
      note(format, path, name);
    }
    return Objects.requireNonNullElse(inUse.putIfAbsent(key, file), file);
  }

  /** Lets go of the versions that the disk no longer holds; true if there were any. */
  boolean refresh() {
    return inUse.values().removeIf(DataFile::isStale);
  }

  /** Notes a file, and those beside it that belong to it. */
  synchronized void note(DataFormat format, Path path, String name) {
    String file = DataFile.withoutLayer(name);
    names.putIfAbsent(path, file);
    DataFile.siblings(format, path)
        .values()
        .forEach(sibling -> names.putIfAbsent(sibling, DataFile.beside(file, sibling)));
  }

  /** In the order of their first mention, each with its name as written there. */
  synchronized Map<Path, String> names() {
    return new LinkedHashMap<>(names);
  }
}
