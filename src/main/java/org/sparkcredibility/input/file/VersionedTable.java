package org.sparkcredibility.input.file;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.platform.Storage;

/**
 * A table that keeps replaced files beside current ones, so that only its connector can read it.
 */
public record VersionedTable(Kind kind, Path root) {
  private static final Pattern HIVE_FOLDER =
      Pattern.compile("(base|(delete_)?delta)_\\d{7,}(_\\w+)?");

  /**
   * A table format.
   *
   * @param format its name for Spark; empty if Spark has no reader for it
   * @param folder the folder in a table's root that gives it away
   * @param content a glob of what must be in that folder, if its name is too common
   */
  record Kind(String name, String format, String connector, String folder, String content) {}

  private static final Kind HIVE = new Kind("Hive ACID", "", "Hive Warehouse Connector", "", "");
  private static final List<Kind> KINDS =
      List.of(
          new Kind("Delta", "delta", "delta-spark", "_delta_log", ""),
          new Kind("Hudi", "hudi", "hudi-spark-bundle", ".hoodie", ""),
          new Kind("Iceberg", "iceberg", "iceberg-spark-runtime", "metadata", "*.metadata.json*"),
          new Kind("Paimon", "paimon", "paimon-spark", "snapshot", "{LATEST,snapshot-[0-9]*}"));

  /** The table to whose bookkeeping this folder belongs, if any. */
  static @Nullable VersionedTable shownBy(FileSystem fs, Path folder) throws IOException {
    for (Kind kind : KINDS) {
      if (folder.getName().equals(kind.folder)
          && fs.exists(folder)
          && (kind.content.isEmpty()
              || fs.listStatus(folder, new GlobFilter(kind.content)).length > 0)) {
        return new VersionedTable(kind, folder.getParent());
      }
    }
    return HIVE_FOLDER.matcher(folder.getName()).matches()
        ? new VersionedTable(HIVE, folder.getParent())
        : null;
  }

  /**
   * The table that a file is a part of. A CSV file or a workbook in a table's folder is not.
   *
   * @param searched the folders that are known to be no table's root, to which this adds
   */
  static @Nullable VersionedTable around(FileSystem fs, Path file, Set<Path> searched)
      throws IOException {
    VersionedTable table = shownBy(fs, file.getParent());
    Path above = file.getName().matches("(?s).*\\.(parquet|orc|avro)") ? file.getParent() : null;
    try {
      for (; above != null && searched.add(above); above = above.getParent()) {
        // A glob may match thousands of partitions, so only the first few are searched.
        boolean skip = above.getName().contains("=") && searched.size() > file.depth();
        for (Kind kind : KINDS) {
          table = table != null || skip ? table : shownBy(fs, new Path(above, kind.folder));
        }
      }
    } catch (AccessDeniedException | AccessControlException outsideOfTheUsersRights) {
      return table;
    }
    return table;
  }

  /** Reads the table through its connector, or else says what that would need. */
  public <T> T read(boolean allowed, Function<String, T> connector, String source) {
    try {
      if (allowed && !kind.format.isEmpty()) {
        return connector.apply(kind.format);
      }
    } catch (Exception e) {
      if (!(e instanceof ClassNotFoundException)) {
        throw e;
      }
    }
    throw new InvalidJobException(
        "%s.path has files of the %s table %s, among which may be deleted and replaced rows. Add its connector (%s) to Spark, %s, and select rows with %1$s.where."
            .formatted(
                source,
                kind.name,
                Storage.show(root),
                kind.connector,
                kind.format.isEmpty()
                    ? "read the table through that"
                    : "name the whole table with format = " + kind.format));
  }
}
