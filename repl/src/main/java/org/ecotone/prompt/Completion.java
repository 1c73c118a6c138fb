package org.ecotone.prompt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ecotone.api.Ecotone;

/** What may complete the text before the cursor. */
public final class Completion {
  private static final Pattern WORD = Pattern.compile("(^\\s*:)?[\\p{L}\\p{M}\\w]*$");
  private static final Pattern PATH =
      Pattern.compile(
          "^\\s*:(?:load|save)\\s+\"?([^\"]*)$|^[^\"]*(?:\"[^\"]*\"[^\"]*)*\"([^\"]*)$");

  private Completion() {}

  /** Where the word being typed starts. */
  public static int start(String typed) {
    Matcher path = PATH.matcher(typed);
    if (path.matches()) {
      return path.start(path.group(1) != null ? 1 : 2);
    }
    Matcher word = WORD.matcher(typed);
    return word.find() ? typed.length() - word.group().stripLeading().length() : typed.length();
  }

  /** Whole words that start with the one being typed, in order. */
  public static List<String> candidates(String typed, List<String> declared) {
    String word = typed.substring(start(typed));
    Set<String> all = new TreeSet<>();
    if (PATH.matcher(typed).matches()) {
      all.addAll(files(word));
      all.addAll(typed.strip().matches("(:load|use)\\b.*") ? Ecotone.bundledNames() : List.of());
    } else if (word.startsWith(":")) {
      all.addAll(Prompt.DIRECTIVES);
    } else {
      all.addAll(declared);
      all.addAll(Ecotone.helpTopics());
      all.addAll(
          List.of(
              "help",
              "true",
              "false",
              "then",
              "else",
              "where",
              "toward",
              "fickian",
              "ecological",
              "nondivergent",
              "left",
              "right",
              "bottom",
              "top",
              "front",
              "back"));
    }
    return all.stream().filter(candidate -> candidate.startsWith(word)).toList();
  }

  private static List<String> files(String typed) {
    String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
    try (Stream<Path> files = Files.list(Path.of(folder.isEmpty() ? "." : folder))) {
      return files
          .map(file -> folder + file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
          .filter(name -> !name.startsWith(folder + ".") || typed.startsWith(folder + "."))
          .toList();
    } catch (IOException | InvalidPathException e) {
      return List.of();
    }
  }
}
