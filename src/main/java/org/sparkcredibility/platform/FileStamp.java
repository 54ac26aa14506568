package org.sparkcredibility.platform;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The size and the time by which one version of a file can be told from another.
 *
 * @param bytes negative if not known
 * @param modified in milliseconds since 1970
 */
public record FileStamp(String uri, long bytes, long modified) {
  /** For more files than this, listing their folder takes fewer requests than asking for each. */
  private static final int FEW = 10;

  /** The stamp of a file that Spark names by a URI or, as Hudi does, by a plain path. */
  public static FileStamp unknown(String file) {
    try {
      URI uri = new URI(file);
      if (uri.getQuery() == null && uri.getFragment() == null) {
        return new FileStamp(file, -1, 0);
      }
    } catch (URISyntaxException plainPath) {
      // The name has a sign that a URI would escape, such as a space.
    }
    return new FileStamp(new Path(file).toUri().toString(), -1, 0);
  }

  public boolean isKnown() {
    return bytes >= 0;
  }

  public Path path() {
    return new Path(URI.create(uri));
  }

  /** Fills in the unknown sizes and times, as far as their files can still be seen. */
  public static List<FileStamp> lookUp(List<FileStamp> files, Configuration conf) {
    Map<Path, FileStatus> seen = new HashMap<>();
    files.stream()
        .filter(file -> !file.isKnown())
        .map(FileStamp::path)
        .collect(Collectors.groupingBy(Path::getParent))
        .forEach(
            (folder, paths) ->
                statuses(folder, paths, conf).forEach(s -> seen.put(s.getPath(), s)));
    return files.stream()
        .map(
            file -> {
              FileStatus status = file.isKnown() ? null : seen.get(file.path());
              return status == null
                  ? file
                  : new FileStamp(file.uri, status.getLen(), status.getModificationTime());
            })
        .toList();
  }

  private static List<FileStatus> statuses(Path folder, List<Path> paths, Configuration conf) {
    List<FileStatus> statuses = new ArrayList<>();
    try {
      FileSystem fs = Storage.of(folder, conf);
      if (paths.size() > FEW) {
        return List.of(fs.listStatus(folder));
      }
      for (Path path : paths) {
        try {
          statuses.add(fs.getFileStatus(path));
        } catch (FileNotFoundException deletedSince) {
          // The file's stamp stays unknown.
        }
      }
    } catch (IOException | RuntimeException outOfSight) {
      // A connector may read with credentials of its own. That is no reason to lose the result.
    }
    return statuses;
  }
}
