package org.ecotone.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The one place where files are read: finds the encoding, and words what goes wrong. */
public final class TextFiles {
  /** Far more than anyone writes; a larger file is data under the wrong name. */
  private static final int MODEL_MEGABYTES = 2;

  private static final long MEGABYTE = 1_000_000;

  /** The two bytes of the byte-order mark U+FEFF in UTF-16. */
  private static final byte MARK_HIGH = (byte) 0xFE;

  private static final byte MARK_LOW = (byte) 0xFF;

  private TextFiles() {}

  /** A model file as a source. */
  public static Source model(Path file) throws UnreadableException {
    String text = read(file, MODEL_MEGABYTES);
    try {
      if (Files.isSymbolicLink(file)
          && !file.toRealPath().toString().toLowerCase(Locale.ROOT).endsWith(".eco")) {
        throw new UnreadableException("it is a link to a file that is no model");
      }
    } catch (IOException e) {
      throw new UnreadableException("it is a broken link");
    }
    return Source.of(file.toString(), text, file.getParent());
  }

  /** A file that cannot be read as text; the message completes "Cannot read FILE: ". */
  public static final class UnreadableException extends Exception {
    private static final long serialVersionUID = 1;

    public UnreadableException(String reason) {
      super(reason);
    }
  }

  /** Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
  public static String read(Path path, int maxMegabytes) throws UnreadableException {
    if (!Files.isRegularFile(path)) {
      throw new UnreadableException(
          Files.isDirectory(path)
              ? "it is a folder"
              : Files.exists(path) ? "it is not an ordinary file" : "there is no such file");
    }
    try {
      if (Files.size(path) > maxMegabytes * MEGABYTE) {
        throw new UnreadableException("it is larger than the limit of " + maxMegabytes + " MB");
      }
      String text = decode(Files.readAllBytes(path));
      if (text.indexOf('\0') >= 0) {
        throw new UnreadableException("it is not a text file");
      }
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (IOException e) {
      throw new UnreadableException(
          e instanceof AccessDeniedException
              ? "permission is denied"
              : "the system reports a read error");
    }
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      // Without a mark, UTF-16 shows in the zero byte of a first character that is Latin.
      byte first = bytes[0];
      byte second = bytes[1];
      if ((first == MARK_LOW && second == MARK_HIGH) || (first != 0 && second == 0)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
      if ((first == MARK_HIGH && second == MARK_LOW) || (first == 0 && second != 0)) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    // This is many times quicker than a strict decoder, and marks whatever is not UTF-8.
    String lenient = new String(bytes, StandardCharsets.UTF_8);
    if (lenient.indexOf('\uFFFD') < 0) {
      return lenient;
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** A text that ships inside the program. */
  public static Optional<String> resource(String path) {
    try (InputStream in = TextFiles.class.getResourceAsStream(path)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
