package org.ecotone.language.data.vector;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.ecotone.language.data.DataFile;
import org.ecotone.runtime.Cancelled;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.SQLiteLimits;

/** Opens an SQLite database so that nothing in its folder is made, locked or changed. */
final class Sqlite {
  private static final byte[] MAGIC = "SQLite format 3\0".getBytes(StandardCharsets.US_ASCII);

  /** A query is asked after so many of its steps whether to stop, which is each millisecond. */
  private static final int STEPS_BETWEEN_CHECKS = 10_000;

  /** The longest value: a feature with heights, measures and the most vertices allowed. */
  private static final int MAX_VALUE_BYTES = 4 * Double.BYTES * Layer.MAX_VERTICES;

  /** Work on an open database. */
  interface Query<T> {
    T run(Connection connection) throws SQLException;
  }

  private Sqlite() {}

  static <T> T reading(DataFile file, Query<T> query) {
    Path path = Outlines.onDisk(file);
    requireDatabase(file, path);
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    // Merely read-only, SQLite would make two files beside a database in WAL mode.
    String address = "jdbc:sqlite:" + path.toUri() + "?immutable=1";
    try (Connection connection = config.createConnection(address)) {
      ((SQLiteConnection) connection).setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES);
      ProgressHandler.setHandler(connection, STEPS_BETWEEN_CHECKS, new Interrupter());
      T result = query.run(connection);
      file.requireUnchanged();
      return result;
    } catch (SQLException e) {
      Request.check();
      throw e instanceof SQLiteException known
              && known.getResultCode() == SQLiteErrorCode.SQLITE_TOOBIG
          ? Layer.tooManyVertices(file.name())
          : damaged(file);
    }
  }

  static Failure damaged(DataFile file) {
    return Failure.invalid(
        null,
        "`" + file.name() + "` cannot be read as a GeoPackage: it is cut off or damaged.",
        "Download it again, or export it again from a GIS.");
  }

  private static void requireDatabase(DataFile file, Path path) {
    boolean database =
        new BinaryFile.Stored(file)
            .reading(
                bytes ->
                    bytes.size() >= MAGIC.length
                        && bytes.read(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC)));
    if (!database) {
      throw Failure.invalid(null, "`" + file.name() + "` is not a GeoPackage.", "");
    }
    // The file alone would give the map as it was before those changes.
    Path log = path.resolveSibling(path.getFileName() + "-wal");
    if (log.toFile().length() > 0) {
      throw Failure.invalid(
          null,
          "`"
              + file.name()
              + "` may have changes that are as yet only in `"
              + log.getFileName()
              + "`.",
          "Close it in your GIS, which writes them into the file. If it is closed, open and close it.");
    }
  }

  /** Stops a query when its request is cancelled. */
  private static final class Interrupter extends ProgressHandler {
    @Override
    protected int progress() {
      try {
        Request.check();
        return 0;
      } catch (Cancelled cancelled) {
        return 1;
      }
    }
  }

  /** A name as an SQL identifier, whatever it holds. */
  static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /** The first column of a query's result, as text. The arguments are bound, never spliced. */
  static List<String> texts(Connection connection, String sql, String... arguments)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      try (ResultSet rows = statement.executeQuery()) {
        List<String> texts = new ArrayList<>();
        while (rows.next()) {
          texts.add(Objects.requireNonNullElse(rows.getString(1), ""));
        }
        return texts;
      }
    }
  }
}
