package org.ecotone.prompt;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ecotone.api.Monitor;
import org.ecotone.output.Refusal;
import org.ecotone.output.Streams;
import org.ecotone.run.Exit;
import org.ecotone.run.Options;
import org.ecotone.syntax.Parser;

/** Feeds the prompt from a keyboard or from a pipe. */
public final class Repl {
  private static final Pattern CONTINUES =
      Pattern.compile("\\s*(then|else|for|with|without|within|by|to)\\b.*");

  private Repl() {}

  public static Exit run(Streams streams, Options options, Monitor monitor, Optional<String> file) {
    Prompt prompt = new Prompt(streams, options, monitor);
    boolean keyboard = Streams.hasConsole();
    if (keyboard) {
      streams.message("Ecotone. Type `help` to begin, `:models` for examples, `:quit` to leave.");
    }
    file.ifPresent(name -> prompt.enter(":load " + name));
    try {
      if (keyboard) {
        LineEditor.run(prompt, streams.colour());
      } else {
        read(new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)), prompt);
      }
    } catch (IOException e) {
      throw new Refusal("The input cannot be read: " + e.getMessage() + ".", "");
    }
    return Exit.DONE;
  }

  /**
   * A statement is run once it is whole and the next line, if that has come, does not continue it.
   */
  public static void read(BufferedReader in, Prompt prompt) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      boolean directive = line.stripLeading().startsWith(":");
      if (!text.isEmpty()
          && (directive || !(isUnfinished(text.toString()) || CONTINUES.matcher(line).matches()))
          && !flush(text, prompt)) {
        return;
      }
      text.append(line).append('\n');
      if (!in.ready() && !isUnfinished(text.toString()) && !flush(text, prompt)) {
        return;
      }
    }
    flush(text, prompt);
  }

  static boolean isUnfinished(String text) {
    return !text.matches("(?s)\\s*(:|\\?|help\\s).*") && Parser.isUnfinished(text);
  }

  private static boolean flush(StringBuilder text, Prompt prompt) {
    String input = text.toString().replace("\uFEFF", "");
    text.setLength(0);
    return prompt.enter(input);
  }
}
