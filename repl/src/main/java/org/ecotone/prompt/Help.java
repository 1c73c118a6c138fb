package org.ecotone.prompt;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ecotone.model.Library;
import org.ecotone.model.Model;
import org.ecotone.run.Failure;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Spelling;
import org.ecotone.syntax.TextFiles;

/**
 * What {@code help NAME} says: built-in names from a text, library entries from their own comments.
 */
public final class Help {
  private static final String EXAMPLE = "Example: ";

  /** How something is written, what it means, and a line that runs at an empty prompt. */
  public record Entry(String name, String form, String meaning, String example) {
    String text() {
      return form + "\n\n" + meaning.indent(2) + "\nExample:\n  " + example;
    }
  }

  private Help() {}

  public static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    String text = TextFiles.resource("/org/ecotone/prompt/help.txt").orElseThrow();
    Map<String, String> models = new LinkedHashMap<>();
    for (String paragraph : text.split("\n\n", -1)) {
      List<String> lines = paragraph.lines().toList();
      if (paragraph.startsWith("@")) {
        lines.forEach(
            line ->
                models.put(
                    line.substring(0, line.indexOf(' ')), line.substring(line.indexOf(' ') + 1)));
        continue;
      }
      String example = lines.get(lines.size() - 1);
      for (Map.Entry<String, String> model : models.entrySet()) {
        example = example.replace(model.getKey(), model.getValue());
      }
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

  static String overview() {
    String names =
        entries().stream().map(Entry::name).distinct().sorted().collect(Collectors.joining(" "));
    return TextFiles.resource("/org/ecotone/prompt/overview.txt").orElseThrow()
        + names.replaceAll("(.{1,76})( |$)", "  $1\n").stripTrailing();
  }
}
