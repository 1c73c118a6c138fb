package org.ecotone.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.ecotone.output.Streams;
import org.ecotone.run.Failure;

/** The program's entry point. */
public final class Main {
  /** Deeply nested formulas are evaluated by recursion. */
  private static final long STACK_BYTES = 256L << 20;

  private Main() {}

  public static void main(String[] arguments) throws InterruptedException {
    Locale.setDefault(Locale.ROOT);
    System.setProperty("java.awt.headless", "true");
    Streams streams = standardStreams();
    AtomicInteger code = new AtomicInteger(Exit.NO_ANSWER.code());
    Thread work =
        new Thread(
            null,
            () -> code.set(CommandLine.run(List.of(arguments), streams)),
            "ecotone",
            STACK_BYTES);
    work.setUncaughtExceptionHandler(
        (thread, fault) -> streams.message("ecotone: " + Failure.of(fault).sentence()));
    work.start();
    work.join();
    streams.out().flush();
    System.exit(code.get());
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
