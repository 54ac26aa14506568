package org.sparkcredibility.platform;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.sparkcredibility.InvalidJobException;

/** Finds the file system of a path. */
public final class Storage {
  /** Settings that keep Hadoop from looking for .crc files, which fails on a name with a colon. */
  public static final Map<String, String> WITHOUT_CHECKSUM_FILES =
      Map.of(
          "fs.file.impl", RawLocalFileSystem.class.getName(), "fs.file.impl.disable.cache", "true");

  /**
   * The option that, if false, keeps Spark from taking a path for a glob. Safe for one path only.
   */
  public static final String GLOB_PATHS = "__globPaths__";

  private static final Set<String> ATOMIC_RENAME =
      Set.of("file", "hdfs", "webhdfs", "swebhdfs", "viewfs", "maprfs");

  private Storage() {}

  /** Whether a folder is known to be renamed in one step, and not copied as in an object store. */
  public static boolean renamesAtOnce(FileSystem fs) {
    return ATOMIC_RENAME.contains(fs.getUri().getScheme());
  }

  /** A path's file system; on a local disk, the one that neither writes nor checks .crc files. */
  public static FileSystem of(Path path, Configuration conf) throws IOException {
    try {
      FileSystem fs = path.getFileSystem(conf);
      return fs instanceof LocalFileSystem local ? local.getRaw() : fs;
    } catch (UnsupportedFileSystemException e) {
      throw noConnector(path, e);
    } catch (RuntimeException e) {
      throw e.getCause() instanceof ClassNotFoundException ? noConnector(path, e) : e;
    }
  }

  /** A path as its owner would write it, without secrets. */
  public static String show(Path path) {
    return "file".equals(path.toUri().getScheme())
        ? path.toUri().getPath()
        : Secrets.mask(path.toString());
  }

  private static InvalidJobException noConnector(Path path, Exception cause) {
    return new InvalidJobException(
        "Cannot open %s: this Spark has no connector for '%s'. Check the scheme, or add its jar."
            .formatted(show(path), path.toUri().getScheme()),
        cause);
  }
}
