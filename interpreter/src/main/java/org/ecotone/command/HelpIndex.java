package org.ecotone.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ecotone.language.model.Library;
import org.ecotone.language.model.Model;
import org.ecotone.query.Help;
import org.ecotone.query.QuestionIndex;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;

/**
 * What {@code help NAME} says: questions from their classes, library entries from their own
 * comments, and all else from a text.
 */
public final class HelpIndex {
  private static final String EXAMPLE = "Example: ";

  /** A topic. */
  public record Entry(String name, Help help) {
    Entry(String name, String form, String meaning, String example) {
      this(name, new Help(form, meaning, example));
    }

    String text() {
      return help.form() + "\n\n" + help.meaning().indent(2) + "\nExample:\n  " + help.example();
    }
  }

  private HelpIndex() {}

  public static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    QuestionIndex.all().forEach((name, question) -> entries.add(new Entry(name, question.help())));
    String text = TextFiles.resource("/org/ecotone/command/help.txt").orElseThrow();
    for (String paragraph : text.split("\n\n", -1)) {
      List<String> lines = paragraph.lines().toList();
      String example =
          lines
              .get(lines.size() - 1)
              .replace("@vole ", Help.VOLE)
              .replace("@lake ", Help.LAKE)
              .replace("@plots ", Help.PLOTS)
              .replace("@allee ", Help.ALLEE);
      int colon = lines.get(0).indexOf(": ");
      for (String name : lines.get(0).substring(0, colon).split(" ", -1)) {
        entries.add(
            new Entry(
                name,
                lines.get(0).substring(colon + 2),
                String.join("\n", lines.subList(1, lines.size() - 1)),
                example));
      }
    }
    for (Declaration.Callable callable : Library.entries()) {
      List<String> comment = Library.comment(callable);
      entries.add(
          new Entry(
              callable.name().id(),
              callable.span().text(),
              String.join("\n", comment.subList(0, comment.size() - 1)),
              comment.get(comment.size() - 1).substring(EXAMPLE.length())));
    }
    return entries;
  }

  public static String about(String name, Model model) {
    List<String> texts = new ArrayList<>();
    model.all(Declaration.Named.class).stream()
        .filter(own -> own.name().id().equals(name))
        .forEach(own -> texts.add(Draft.text(own, Path.of(""))));
    entries().stream()
        .filter(entry -> entry.name().equals(name))
        .forEach(entry -> texts.add(entry.text()));
    if (texts.isEmpty()) {
      throw Failure.invalid(
          null,
          "There is no help on `" + name + "`.",
          Spelling.hint(
              name,
              entries().stream().map(Entry::name).toList(),
              "`help` alone lists the topics."));
    }
    return String.join("\n\n", texts);
  }
}
