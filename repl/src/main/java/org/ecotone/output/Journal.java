package org.ecotone.output;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ecotone.api.Answer;
import org.ecotone.api.Table;

/**
 * The finished rows of a sweep, appended to a file as they come so that a kill loses none. The CSV
 * file is made from one journal, or from those of all shards. docs/sweeps.md gives the format.
 */
public final class Journal implements Printer.Rows {
  private static final String MAGIC = "ecotone-sweep";
  private static final CSVFormat CSV = CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

  /**
   * Which sweep a journal belongs to, and which of its rows: those whose index leaves {@code shard}
   * − 1 on division by {@code shards}.
   */
  public record Title(String fingerprint, long rows, int shard, int shards, List<String> header)
      implements Serializable {
    /** In format 2, joins the digest of format 1 to one that tells the data files apart. */
    private static final String JOINT = "-";

    /** The first of its rows at or after this index. */
    public long firstFrom(long index) {
      return index + Math.floorMod(shard - 1 - index, shards);
    }

    private String version() {
      return fingerprint.contains(JOINT) ? "2" : "1";
    }

    /** Whether both are of one sweep, as far as the older of their formats can tell. */
    private boolean sameSweep(Title other) {
      return (fingerprint.equals(other.fingerprint)
              || fingerprint.startsWith(other.fingerprint + JOINT)
              || other.fingerprint.startsWith(fingerprint + JOINT))
          && rows == other.rows
          && shards == other.shards
          && header.equals(other.header);
    }

    private String line() {
      return Journal.line(
          Stream.concat(
                  Stream.of(
                      MAGIC,
                      version(),
                      fingerprint,
                      String.valueOf(rows),
                      String.valueOf(shard),
                      String.valueOf(shards)),
                  header.stream())
              .toList());
    }
  }

  private final Path file;
  private final FileChannel channel;
  private long next;
  private boolean older;

  /** With {@code resume}, keeps the rows that an earlier run of the same sweep finished. */
  public Journal(Path file, Title title, boolean resume) {
    this.file = file;
    try {
      long kept = 0;
      if (resume && Files.exists(file) && Files.size(file) > 0) {
        try (Reading old = new Reading(file)) {
          if (!old.title.sameSweep(title) || old.title.shard() != title.shard()) {
            throw new Refusal(
                "`" + file + "` holds rows of another model, or of other settings.",
                "Run without `--resume` to start again.");
          }
          for (List<String> row = old.next(); !row.isEmpty(); row = old.next()) {
            next = Long.parseLong(row.get(0)) + 1;
          }
          kept = old.bytes;
          older = !old.title.version().equals(title.version());
        }
      }
      channel =
          FileChannel.open(
              file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
      channel.truncate(kept).position(kept);
      if (kept == 0) {
        append(title.line());
      }
    } catch (IOException e) {
      throw OutputFolder.unwritable(file, e);
    }
  }

  /** Where the journal of a table, or of one shard of it, is kept. */
  public static Path of(Path table, int shard, int shards) {
    return table.resolveSibling(
        table.getFileName() + (shards == 1 ? "" : "." + shard + "-of-" + shards) + ".part");
  }

  /** The index of the first row that is not finished. */
  public long next() {
    return next;
  }

  /** Whether the kept rows are of a format that cannot tell this sweep's data files apart. */
  public boolean isOlder() {
    return older;
  }

  /** One line of CSV. */
  public static String line(List<String> fields) {
    return CSV.format(
            fields.stream().map(field -> Streams.printable(field).replace('\n', ' ')).toArray())
        + "\n";
  }

  /** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
  public static String inert(String text) {
    return !text.isEmpty()
            && "=+-@\t".indexOf(text.stripLeading().isEmpty() ? ' ' : text.stripLeading().charAt(0))
                >= 0
        ? "'" + text
        : text;
  }

  /** A row as the journal holds it: index, cause of failure, cells. */
  public static List<String> fields(Table.Row row) {
    List<String> fields =
        new ArrayList<>(
            List.of(String.valueOf(row.index()), row.failure().map(Printer::sentence).orElse("")));
    fields.addAll(cells(row));
    return fields;
  }

  /** A row's cells as a CSV file holds them. */
  public static List<String> cells(Table.Row row) {
    return row.cells().stream()
        .map(
            cell ->
                cell.map(
                        answer ->
                            answer.kind() == Answer.Kind.STRING
                                ? inert(answer.toString())
                                : answer.toString())
                    .orElse(""))
        .toList();
  }

  public static boolean hasFailed(List<String> fields) {
    return !fields.get(1).isEmpty();
  }

  @Override
  public void add(Table.Row row) {
    add(fields(row));
  }

  public void add(List<String> fields) {
    try {
      append(line(fields));
    } catch (IOException e) {
      throw OutputFolder.unwritable(file, e);
    }
  }

  private void append(String line) throws IOException {
    ByteBuffer bytes = StandardCharsets.UTF_8.encode(line);
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw OutputFolder.unwritable(file, e);
    }
  }

  /** How many rows failed, and whether the table was written. */
  public record Merged(long failed, boolean written) {}

  /**
   * Writes the table from complete journals and deletes them. If every row failed and the table
   * exists, all the files stay as they are.
   */
  public static Merged merge(List<Path> journals, Path table) {
    AtomicLong failed = new AtomicLong();
    try {
      Title title = forEachRow(journals, row -> failed.addAndGet(hasFailed(row) ? 1 : 0));
      if (failed.get() > 0 && failed.get() == title.rows() && Files.exists(table)) {
        return new Merged(failed.get(), false);
      }
      OutputFolder.write(
          table,
          out -> {
            BiFunction<List<String>, String, byte[]> bytes =
                (cells, cause) ->
                    line(failed.get() == 0
                            ? cells
                            : Stream.concat(cells.stream(), Stream.of(cause)).toList())
                        .getBytes(StandardCharsets.UTF_8);
            out.write(bytes.apply(title.header().stream().map(Journal::inert).toList(), "failure"));
            forEachRow(
                journals,
                row -> out.write(bytes.apply(row.subList(2, row.size()), inert(row.get(1)))));
          });
      for (Path journal : journals) {
        Files.delete(journal);
      }
    } catch (IOException e) {
      throw OutputFolder.unwritable(table, e);
    }
    return new Merged(failed.get(), true);
  }

  /** What to say of a table that was not written. */
  public static String kept(List<Path> journals, Path table) {
    return "Every row failed, so the earlier "
        + table
        + " is kept. The rows and their causes are in "
        + journals.get(0)
        + (journals.size() > 1 ? " and the other shards." : ".");
  }

  private interface RowVisitor {
    void visit(List<String> row) throws IOException;
  }

  private static Title forEachRow(List<Path> journals, RowVisitor visitor) throws IOException {
    List<Reading> parts = new ArrayList<>();
    try {
      for (Path journal : journals) {
        Reading part = new Reading(journal);
        parts.add(part);
        // Agreement is not transitive: one of format 1 agrees with two of format 2 that differ.
        for (int i = 0; i < parts.size() - 1; i++) {
          if (!part.title.sameSweep(parts.get(i).title)) {
            throw new Refusal(
                "`"
                    + journal
                    + "` and `"
                    + journals.get(i)
                    + "` come from different models or settings.",
                "Run the shards again with the same model.");
          }
        }
      }
      for (long index = 0; index < parts.get(0).title.rows(); index++) {
        int shard = (int) (index % parts.size());
        List<String> row = parts.get(shard).next();
        if (row.isEmpty() || !row.get(0).equals(String.valueOf(index))) {
          throw new Refusal(
              "`" + journals.get(shard) + "` is not finished.", "Run it again with `--resume`.");
        }
        visitor.visit(row);
      }
      return parts.get(0).title;
    } finally {
      for (Reading part : parts) {
        part.close();
      }
    }
  }

  /** Reads the whole lines of a journal; a last line that a kill cut short does not count. */
  private static final class Reading implements AutoCloseable {
    private final InputStream in;
    private final Title title;
    private long bytes;

    Reading(Path file) throws IOException {
      in = new BufferedInputStream(Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS));
      List<String> first = next();
      if (first.size() < 6
          || !first.get(0).equals(MAGIC)
          || !List.of("1", "2").contains(first.get(1))
          || !String.join("", first.subList(3, 6)).matches("\\d{3,18}")) {
        in.close();
        throw new Refusal(
            "`" + file + "` is not a sweep that this version can read.",
            "Run without `--resume` to start again.");
      }
      title =
          new Title(
              first.get(2),
              Long.parseLong(first.get(3)),
              Integer.parseInt(first.get(4)),
              Integer.parseInt(first.get(5)),
              first.subList(6, first.size()));
    }

    List<String> next() throws IOException {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int b = in.read(); b != '\n'; b = in.read()) {
        if (b < 0) {
          return List.of();
        }
        line.write(b);
      }
      String text = line.toString(StandardCharsets.UTF_8);
      if (bytes > 0 && !text.matches("\\d{1,18},.*")) {
        return List.of();
      }
      bytes += line.size() + 1;
      if (text.indexOf('"') < 0) {
        return List.of(text.split(",", -1));
      }
      try (CSVParser parser = CSVParser.parse(text, CSV)) {
        return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
      } catch (UncheckedIOException e) {
        return List.of();
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  /** The journals of all shards of a table, in order. */
  public static List<Path> shardsOf(Path table) {
    Pattern part =
        Pattern.compile(
            Pattern.quote(String.valueOf(table.getFileName())) + "\\.\\d+-of-(\\d{1,4})\\.part");
    String[] names = table.toAbsolutePath().resolveSibling(".").toFile().list();
    Set<Integer> counts =
        Arrays.stream(names == null ? new String[0] : names)
            .map(part::matcher)
            .filter(Matcher::matches)
            .map(name -> Integer.valueOf(name.group(1)))
            .collect(Collectors.toSet());
    if (counts.size() != 1) {
      throw new Refusal(
          "There are "
              + (counts.isEmpty() ? "no shards" : "shards of several splits")
              + " of `"
              + table
              + "`.",
          counts.isEmpty()
              ? "Make them with `ecotone run --shard i/n`."
              : "Delete those of the earlier split.");
    }
    int shards = counts.iterator().next();
    List<Integer> missing =
        IntStream.rangeClosed(1, shards)
            .filter(shard -> !Files.exists(of(table, shard, shards)))
            .boxed()
            .toList();
    if (!missing.isEmpty()) {
      throw new Refusal(
          "Of the "
              + shards
              + " shards of `"
              + table
              + "`, these are missing: "
              + missing.stream().map(String::valueOf).collect(Collectors.joining(", "))
              + ".",
          "");
    }
    return IntStream.rangeClosed(1, shards).mapToObj(shard -> of(table, shard, shards)).toList();
  }
}
