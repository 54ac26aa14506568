package org.sparkcredibility.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.sparkcredibility.input.jobfile.JobFiles;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.platform.Storage;

/** Carries the exit status to a submitter that Spark does not tell, as in cluster deploy mode. */
record StatusFile(Path path, Configuration hadoop) {

  /**
   * The file that a command line names, or else the one beside its result if that is wanted. It is
   * found before anything is checked, so that no mistake leaves an earlier run's status standing.
   */
  static Optional<StatusFile> of(
      List<String> arguments, boolean besideResult, Supplier<Configuration> hadoop) {
    return named(arguments)
        .or(() -> besideResult ? besideResult(arguments, hadoop.get()) : Optional.empty())
        .map(location -> new StatusFile(new Path(Locations.resolve(location)), hadoop.get()));
  }

  private static Optional<String> named(List<String> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (word.startsWith(Command.STATUS_FILE + "=")) {
        return Optional.of(word.substring(word.indexOf('=') + 1)).filter(path -> !path.isEmpty());
      }
      if (word.equals(Command.STATUS_FILE) && i + 1 < arguments.size()) {
        return Optional.of(arguments.get(i + 1)).filter(path -> path.matches("(?s)[^-].*"));
      }
    }
    return Optional.empty();
  }

  private static Optional<String> besideResult(List<String> arguments, Configuration hadoop) {
    List<String> job = arguments.stream().skip(1).filter(word -> !word.startsWith("-")).toList();
    return JobFiles.outputPath(job, hadoop)
        .map(path -> path.replaceFirst("/+$", "") + ".status.json");
  }

  /** Writes the status. A run first writes 1, so that a kill leaves no earlier run's standing. */
  void write(int status, String message, Map<String, Object> found) throws IOException {
    Map<String, Object> entries = new TreeMap<>(found);
    entries.putAll(Map.of("exit", status, "message", message));
    try (OutputStream out = create()) {
      out.write(new ObjectMapper().writeValueAsBytes(entries));
    }
  }

  /** Creates the file; on a local disk without Hadoop, which would ignore the umask. */
  private OutputStream create() throws IOException {
    FileSystem fs = Storage.of(path, hadoop);
    if (!(fs instanceof RawLocalFileSystem local)) {
      return fs.create(path, true);
    }
    return FileUtils.openOutputStream(local.pathToFile(path));
  }
}
