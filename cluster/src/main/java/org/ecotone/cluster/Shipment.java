package org.ecotone.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.SparkFiles;
import org.ecotone.output.Refusal;
import org.ecotone.run.RemoteExecutor;
import org.ecotone.run.SweepWorker;
import org.jspecify.annotations.Nullable;

/**
 * A table's order with the contents of its files. Each executor gets one copy, and rebuilds the
 * table once.
 */
final class Shipment implements Serializable {
  private static final long serialVersionUID = 1;

  private final RemoteExecutor.Order order;
  private final Map<String, byte[]> files;
  private transient @Nullable SweepWorker worker;

  private Shipment(RemoteExecutor.Order order, Map<String, byte[]> files) {
    this.order = order;
    this.files = files;
  }

  static Shipment of(RemoteExecutor.Order order) {
    Map<String, byte[]> files = new HashMap<>();
    for (String file : order.files()) {
      try {
        files.put(file, Files.readAllBytes(Path.of(file)));
      } catch (IOException e) {
        throw new Refusal("Cannot read `" + file + "`.", "");
      }
    }
    return new Shipment(order, files);
  }

  RemoteExecutor.Block rows(long from, long to) {
    return worker().rows(from, to);
  }

  private synchronized SweepWorker worker() {
    if (worker == null) {
      worker = new SweepWorker(order, unpack());
    }
    return worker;
  }

  /** Into the executor's own folder, which Spark clears up. */
  private Path unpack() {
    try {
      Path root =
          Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()).toRealPath(), "model");
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        Path copy = SweepWorker.copyOf(file.getKey(), root);
        Files.createDirectories(Objects.requireNonNull(copy.getParent()));
        Files.write(copy, file.getValue());
      }
      return root;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
