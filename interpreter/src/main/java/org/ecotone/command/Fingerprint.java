package org.ecotone.command;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.SelectedRows;
import org.ecotone.language.eval.Sheet;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Digits;

/**
 * A digest of everything that decides a table's rows, so that those of different sweeps are never
 * mixed.
 */
final class Fingerprint {
  /** In format 2 of journals, joins the digest of format 1 to the one that tells files apart. */
  private static final String JOINT = "-";

  /** Stored journals hold so much of the digest. */
  private static final int DIGEST_BYTES = 12;

  private static final int PIECE_BYTES = 1 << 16;

  private Fingerprint() {}

  /** One digest; with several data files, a second one that says which is which. */
  static String of(Session session, Command.Sweep sweep) {
    Map<Path, String> names = session.workspace().data().names();
    Map<Path, String> contents = new HashMap<>();
    names.keySet().forEach(file -> contents.put(file, contents(file)));
    String unordered = unordered(session, sweep, contents.values());
    if (names.size() < 2) {
      return unordered;
    }
    // Names count as written, since the files may stand elsewhere on another machine. Equal names
    // from different folders stay in the order of their mention.
    StringBuilder roles = new StringBuilder();
    names.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEach(file -> roles.append(file.getValue() + "=" + contents.get(file.getKey()) + "\n"));
    new TreeMap<>(session.context().scenario().parameters())
        .forEach(
            (name, value) ->
                tables(value).forEach(table -> roles.append(name + "=" + table + "\n")));
    return unordered + JOINT + digest(roles.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static Stream<String> tables(Value value) {
    return value instanceof Value.Items list
        ? list.items().stream().flatMap(Fingerprint::tables)
        : value instanceof Value.Table table ? Stream.of(table.sheet().name()) : Stream.empty();
  }

  /** The rows that were picked from a table, which its printed form does not show. */
  private static String rowsOf(Value value) {
    StringBuilder rows = new StringBuilder();
    if (value instanceof Value.Items list) {
      list.items().forEach(item -> rows.append(rowsOf(item)));
    } else if (value instanceof Value.Table table) {
      for (Sheet sheet = table.sheet(); sheet instanceof SelectedRows some; sheet = some.whole()) {
        rows.append(some.picked());
      }
    }
    return rows.toString();
  }

  /** The whole fingerprint of format 1. Stored journals hold it, so it must not change. */
  private static String unordered(
      Session session, Command.Sweep sweep, Collection<String> contents) {
    StringBuilder all =
        new StringBuilder(sweep.span().text())
            .append('\n')
            .append(Digits.full(session.tolerance()));
    session
        .workspace()
        .model()
        .declarations()
        .forEach(declaration -> all.append('\n').append(declaration.span().text()));
    Context context = session.context();
    new TreeMap<>(context.scenario().parameters())
        .forEach(
            (name, value) ->
                all.append('\n')
                    .append(name)
                    .append('=')
                    .append(Display.literal(value))
                    .append(rowsOf(value)));
    new TreeMap<>(context.axes())
        .forEach(
            (axis, value) -> all.append('\n').append(axis).append('=').append(Digits.full(value)));
    if (!session.workspace().data().hasOwnFrame(sweep)) {
      all.append('\n').append(session.workspace().data().frame().name());
    }
    contents.stream().distinct().sorted().forEach(hash -> all.append('\n').append(hash));
    return digest(all.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** A grid may be far larger than memory, so it is read in pieces. */
  private static String contents(Path file) {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    MessageDigest digest = sha256();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] piece = new byte[PIECE_BYTES];
      for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
        Request.check();
        digest.update(piece, 0, count);
      }
    } catch (IOException e) {
      throw Failure.invalid(null, "Cannot read `" + file + "`.", "");
    }
    return HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
  }

  private static String digest(byte[] bytes) {
    return HexFormat.of().formatHex(sha256().digest(bytes), 0, DIGEST_BYTES);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
