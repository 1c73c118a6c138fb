package org.ecotone.output;

import java.util.concurrent.locks.LockSupport;
import org.ecotone.api.Monitor;

/** A bar with the time left, on a terminal only, once work has gone on for a second. */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 24;

  private final Streams streams;
  private final long started = System.nanoTime();
  private final Thread painter = new Thread(this::paint, "ecotone-progress");
  private final Monitor monitor;
  private volatile boolean closed;

  public Progress(Streams streams, Monitor monitor) {
    this.streams = streams;
    this.monitor = monitor;
    if (streams.live()) {
      painter.setDaemon(true);
      painter.start();
    }
  }

  /** The line shown after so many seconds. */
  public static String line(double share, double seconds) {
    if (!(share > 0)) {
      int at = Math.abs((int) (seconds * 8) % (2 * WIDTH - 6) - (WIDTH - 3));
      return "["
          + " ".repeat(WIDTH - 3 - at)
          + "==="
          + " ".repeat(at)
          + "] "
          + clock(seconds)
          + " so far";
    }
    int done = (int) (WIDTH * Math.min(1, share));
    return "["
        + "=".repeat(done)
        + " ".repeat(WIDTH - done)
        + "] "
        + (int) (100 * share)
        + "%, about "
        + clock(Math.ceil(seconds * (1 - share) / share))
        + " left";
  }

  private static String clock(double seconds) {
    return seconds < 100
        ? (long) seconds + " s"
        : seconds < 6000 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
  }

  private void paint() {
    while (!closed) {
      LockSupport.parkNanos(150_000_000);
      double seconds = (System.nanoTime() - started) / 1e9;
      synchronized (this) {
        if (seconds > 1 && !closed) {
          streams.err().print("\r" + line(monitor.progress().orElse(0), seconds) + "\033[K");
          streams.err().flush();
        }
      }
    }
  }

  /** Takes the bar off the line while something is printed. */
  public synchronized void aside(Runnable printing) {
    if (streams.live() && System.nanoTime() - started > 1e9) {
      streams.err().print("\r\033[K");
      streams.err().flush();
    }
    printing.run();
  }

  @Override
  public void close() {
    aside(() -> closed = true);
  }
}
