package org.ecotone.prompt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Drives the real REPL through a pseudo-terminal, which util-linux's {@code script} provides. */
@EnabledOnOs(OS.LINUX)
class TerminalTest {
  private final StringBuffer screen = new StringBuffer();
  private Process process;
  private int seen;

  private void start(Path folder, String colour) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
                "script",
                "-qfec",
                // A build that runs in the background would pass on its deafness to Ctrl-C.
                "stty rows 40 cols 120; exec env --default-signal=INT '"
                    + java
                    + "' -Decotone.terminal=true org.ecotone.cli.Main",
                "/dev/null")
            .directory(folder.toFile())
            .redirectErrorStream(true);
    builder
        .environment()
        .putAll(
            Map.of(
                "CLASSPATH",
                System.getProperty("java.class.path"),
                "TERM",
                "xterm",
                "ECOTONE_HISTORY",
                folder.resolve("history").toString(),
                "NO_COLOR",
                colour,
                "SHELL",
                "/bin/sh"));
    process = builder.start();
    InputStreamReader in = new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8);
    Thread reader =
        new Thread(
            () -> {
              try {
                for (int c = in.read(); c >= 0; c = in.read()) {
                  screen.append((char) c);
                }
              } catch (IOException e) {
                screen.append(e);
              }
            });
    reader.setDaemon(true);
    reader.start();
    await("eco>");
  }

  private void await(String text) {
    for (long end = System.nanoTime() + 90_000_000_000L;
        screen.indexOf(text, seen) < 0;
        LockSupport.parkNanos(20_000_000)) {
      assertTrue(System.nanoTime() < end, "no `" + text + "` in:\n" + screen.substring(seen));
    }
    seen = screen.indexOf(text, seen) + text.length();
  }

  private void type(String keys, String... awaited) throws IOException {
    process.getOutputStream().write(keys.getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    Arrays.stream(awaited).forEach(this::await);
  }

  @Test
  void aWholeSitting(@TempDir Path folder) throws IOException, InterruptedException {
    try {
      start(folder, "");
      type("param size = 4; patch meadow = interval(size)\r", "\n", "eco>");
      type("species vole {\r", "...>");
      type("diffusion 1; growth vole*(1 - vole); boundary absorbing }\r", "\n", "eco>");
      type("invas\t", "ion");
      type("(vo\t", "le");
      type(")\r", "0.3831497", "eco>");
      type("mean(vol)\r", "Did you mean `vole`?", "eco>");
      type("table mean(vole) for size in 4..9 points 1e7 to \"long.csv\"\r", "%, about", " left");
      type("\u0003", "Interrupted.", "eco>");
      type("set size = 2*pi\r", "\n", "eco>");
      type(":save kept\r", "Saved kept.eco", "eco>");
      Files.writeString(
          folder.resolve("kept.eco"),
          Files.readString(folder.resolve("kept.eco")).replace("diffusion 1", "diffusion 2"));
      type(":reload\r", "Loaded", "eco>");
      type("1000*invasion(vole)\r", "500", "eco>");
      type(":quit\r");
      assertEquals(0, process.waitFor());
      assertTrue(screen.toString().contains("\033[1;31merror"));

      screen.setLength(0);
      seen = 0;
      start(folder, "1");
      type("\u0012mean(vol)", "i-search");
      type("\r", "Unknown name", "eco>");
      type("\u0004");
      assertEquals(0, process.waitFor());
      assertFalse(Pattern.compile("\033\\[[\\d;]*3\\dm").matcher(screen).find());
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
