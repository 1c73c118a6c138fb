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
import org.ecotone.cli.Farm;
import org.ecotone.cli.Replica;
import org.ecotone.run.DeepStack;
import org.ecotone.run.Failure;
import org.jspecify.annotations.Nullable;

/**
 * A table's order with the contents of its files. Each executor gets one copy, and rebuilds the
 * table once.
 */
final class Shipment implements Serializable {
  private static final long serialVersionUID = 1;

  private final Farm.Order order;
  private final Map<String, byte[]> files;
  private transient @Nullable Replica replica;

  private Shipment(Farm.Order order, Map<String, byte[]> files) {
    this.order = order;
    this.files = files;
  }

  static Shipment of(Farm.Order order) {
    Map<String, byte[]> files = new HashMap<>();
    for (String file : order.files()) {
      try {
        files.put(file, Files.readAllBytes(Path.of(file)));
      } catch (IOException e) {
        throw Failure.invalid(null, "Cannot read `" + file + "`.", "");
      }
    }
    return new Shipment(order, files);
  }

  Farm.Block rows(long from, long to) {
    return DeepStack.call(() -> replica().rows(from, to));
  }

  private synchronized Replica replica() {
    if (replica == null) {
      replica = new Replica(order, unpack());
    }
    return replica;
  }

  /** Into the executor's own folder, which Spark clears up. */
  private Path unpack() {
    try {
      Path root =
          Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()).toRealPath(), "model");
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        Path copy = Replica.copyOf(file.getKey(), root);
        Files.createDirectories(Objects.requireNonNull(copy.getParent()));
        Files.write(copy, file.getValue());
      }
      return root;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
