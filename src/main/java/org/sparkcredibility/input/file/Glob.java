package org.sparkcredibility.input.file;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/**
 * Matches Hadoop's patterns. Hadoop's own search fails on any name with a colon that it comes
 * across.
 */
final class Glob {
  private Glob() {}

  /** The files and folders that a qualified pattern matches, each once and in order. */
  static List<FileStatus> matches(FileSystem fs, Path pattern) throws IOException {
    Map<Path, FileStatus> found = new TreeMap<>();
    Path root = new Path(pattern, "/");
    for (String plain : GlobExpander.expand(pattern.toUri().getPath())) {
      search(fs, root, List.of(plain.replaceFirst("^/+", "").split("/+")), found);
    }
    return new ArrayList<>(found.values());
  }

  private static void search(
      FileSystem fs, Path folder, List<String> names, Map<Path, FileStatus> found)
      throws IOException {
    List<String> rest = names.subList(1, names.size());
    GlobFilter filter = new GlobFilter(names.get(0));
    try {
      if (!filter.hasPattern()) {
        Path child = new Path(folder, "./" + names.get(0).replaceAll("\\\\(.)", "$1"));
        if (rest.isEmpty()) {
          found.put(child, fs.getFileStatus(child));
        } else {
          search(fs, child, rest, found);
        }
        return;
      }
      for (FileStatus child : fs.listStatus(folder)) {
        // A file lists itself.
        if (filter.accept(child.getPath()) && child.getPath().depth() > folder.depth()) {
          if (rest.isEmpty()) {
            found.put(child.getPath(), child);
          } else if (child.isDirectory()) {
            search(fs, child.getPath(), rest, found);
          }
        }
      }
    } catch (FileNotFoundException noMatch) {
      // Only some of the folders that match need have what is named below them.
    }
  }
}
