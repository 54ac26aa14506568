package org.sparkcredibility.output;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.platform.FileStamp;
import org.sparkcredibility.platform.Storage;

/**
 * Where a result goes, and what the caller knows of its origin.
 *
 * @param job the resolved job, with its secrets still in it
 * @param inputs paths, which the result must not replace, or names of tables
 * @param files the single files that were read
 */
public record Destination(
    String path,
    boolean csv,
    Map<String, Object> job,
    List<String> inputs,
    List<String> warnings,
    List<FileStamp> files) {

  /** Also adds to the inputs the files that lie below none of them. */
  public Destination withFiles(List<FileStamp> read) {
    Set<String> all = new LinkedHashSet<>(inputs);
    for (FileStamp file : read) {
      if (Stream.iterate(file.path(), Objects::nonNull, Path::getParent)
          .noneMatch(above -> all.contains(above.toString()) || isLocalInput(above, all))) {
        all.add(file.path().toString());
      }
    }
    return new Destination(path, csv, job, List.copyOf(all), warnings, read);
  }

  private static boolean isLocalInput(Path path, Set<String> inputs) {
    return "file".equals(path.toUri().getScheme()) && inputs.contains(Storage.show(path));
  }
}
