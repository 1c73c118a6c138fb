package org.ecotone.prompt;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.ecotone.syntax.Lexeme;
import org.ecotone.syntax.Source;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** The prompt on a terminal, through JLine: editing, completion, colours and history. */
final class LineEditor {
  private LineEditor() {}

  static void run(Prompt prompt, boolean colour) throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder()
            .system(true)
            .dumb(true)
            .encoding(StandardCharsets.UTF_8)
            .build()) {
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .appName("ecotone")
              .parser(LineEditor::parse)
              .completer(
                  (unused, line, candidates) ->
                      Completion.candidates(line.line().substring(0, line.cursor()), prompt.names())
                          .forEach(
                              word ->
                                  candidates.add(
                                      new Candidate(word, word, null, null, null, null, false))))
              .highlighter(colour ? new Colours() : new DefaultHighlighter())
              .variable(LineReader.HISTORY_FILE, history())
              .variable(LineReader.SECONDARY_PROMPT_PATTERN, "...> ")
              .variable(LineReader.COMPLETION_STYLE_STARTING, colour ? "fg:cyan" : "bold")
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
              .option(LineReader.Option.COMPLETE_MATCHER_TYPO, false)
              .build();
      // JLine's own bindings for closing brackets would end a search of the history.
      Objects.requireNonNull(reader.getKeyMaps().get(LineReader.MAIN))
          .bind(new Reference(LineReader.SELF_INSERT), ")", "]", "}");
      terminal.handle(Terminal.Signal.INT, signal -> prompt.interrupt());
      for (boolean going = true; going; ) {
        try {
          going = prompt.enter(reader.readLine(colour ? "\033[1;32meco>\033[0m " : "eco> "));
        } catch (UserInterruptException e) {
          // Ctrl-C while typing only clears the line.
        } catch (EndOfFileException e) {
          going = false;
        }
      }
    }
  }

  private static Path history() {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return Path.of(
        Objects.requireNonNullElse(
            System.getenv("ECOTONE_HISTORY"), Path.of(home, ".ecotone_history").toString()));
  }

  /** Two blank lines end even an unfinished input, so that nobody is trapped in a bracket. */
  private static ParsedLine parse(String line, int cursor, Parser.ParseContext context) {
    if (context == Parser.ParseContext.ACCEPT_LINE
        && Repl.isUnfinished(line)
        && !line.endsWith("\n\n")) {
      throw new EOFError(-1, -1, "unfinished");
    }
    int at = Math.min(cursor, line.length());
    return new Word(line, at, line.substring(Completion.start(line.substring(0, at)), at));
  }

  private record Word(String line, int cursor, String word) implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }

  private static final class Colours extends DefaultHighlighter {
    @Override
    public AttributedString highlight(LineReader reader, String buffer) {
      if (reader.getSearchTerm() != null || buffer.contains("\r")) {
        return super.highlight(reader, buffer);
      }
      AttributedStringBuilder text = new AttributedStringBuilder().tabs(2);
      int done = 0;
      for (Lexeme lexeme : Lexeme.of(Source.of("", buffer, null))) {
        AttributedStyle style =
            switch (lexeme.part()) {
              case KEYWORD -> AttributedStyle.BOLD.foreground(AttributedStyle.BLUE);
              case NUMBER -> AttributedStyle.DEFAULT.foreground(AttributedStyle.MAGENTA);
              case STRING -> AttributedStyle.DEFAULT.foreground(AttributedStyle.GREEN);
              case COMMENT -> AttributedStyle.DEFAULT.faint();
            };
        text.append(buffer, done, lexeme.start())
            .styled(style, buffer.substring(lexeme.start(), lexeme.end()));
        done = lexeme.end();
      }
      return text.append(buffer, done, buffer.length()).toAttributedString();
    }
  }
}
