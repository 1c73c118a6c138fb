package org.ecotone.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.ecotone.output.Streams;
import org.ecotone.run.Faults;
import org.ecotone.run.RemoteExecutor;
import org.ecotone.syntax.DeepStack;

/** The program's entry point. */
public final class Main {

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(List.of(arguments), Optional.empty()));
  }

  /** Carries out a call on the standard streams, and gives its exit code. */
  public static int run(List<String> arguments, Optional<RemoteExecutor> executor) {
    Locale.setDefault(Locale.ROOT);
    System.setProperty("java.awt.headless", "true");
    Streams streams = standardStreams();
    try {
      return DeepStack.call(() -> CommandLine.run(arguments, streams, executor));
    } catch (RuntimeException | Error fault) {
      return new Faults(streams, arguments.contains("--debug"))
          .reportOwn(fault, CommandLine.PREFIX)
          .code();
    } finally {
      streams.out().flush();
    }
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  private static Streams standardStreams() {
    String term = Objects.requireNonNullElse(System.getenv("TERM"), "");
    boolean live = Boolean.getBoolean("ecotone.terminal") && !term.equals("dumb");
    boolean colour = live && Objects.requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty();
    return new Streams(
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        colour,
        live,
        Math.max(40, Integer.getInteger("ecotone.columns", 80)));
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), false, StandardCharsets.UTF_8);
  }
}
