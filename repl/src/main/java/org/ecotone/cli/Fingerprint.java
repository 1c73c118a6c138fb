package org.ecotone.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.TreeMap;
import org.ecotone.data.DataFiles;
import org.ecotone.eval.Context;
import org.ecotone.run.Digits;
import org.ecotone.run.Failure;
import org.ecotone.session.Display;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.syntax.Command;

/**
 * A digest of everything that decides a table's rows, so that those of different sweeps are never
 * mixed.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(Program program, Session session, Command.Sweep sweep) {
    StringBuilder all =
        new StringBuilder(sweep.span().text())
            .append('\n')
            .append(Digits.full(session.tolerance()));
    program
        .model()
        .declarations()
        .forEach(declaration -> all.append('\n').append(declaration.span().text()));
    Context context = session.context();
    new TreeMap<>(context.scenario().parameters())
        .forEach(
            (name, value) ->
                all.append('\n').append(name).append('=').append(Display.literal(value)));
    new TreeMap<>(context.axes())
        .forEach(
            (axis, value) -> all.append('\n').append(axis).append('=').append(Digits.full(value)));
    // Contents alone count, since the files may stand elsewhere on another machine.
    session.workspace().data().files().stream()
        .map(Fingerprint::contents)
        .distinct()
        .sorted()
        .forEach(hash -> all.append('\n').append(hash));
    return digest(all.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static String contents(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) < 1e6 * DataFiles.MAX_MEGABYTES
          ? digest(Files.readAllBytes(file))
          : "";
    } catch (IOException e) {
      throw Failure.invalid(null, "Cannot read `" + file + "`.", "");
    }
  }

  private static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 12);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
