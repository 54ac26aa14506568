package org.sparkcredibility.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.platform.Storage;

/** Carries the exit status to a submitter that Spark does not tell, as in cluster deploy mode. */
record StatusFile(Path path, Configuration hadoop) {

  static StatusFile at(String location, Configuration hadoop) {
    return new StatusFile(new Path(Locations.resolve(location)), hadoop);
  }

  /** At the start this says 1, which stands if the run is killed and is never an earlier run's. */
  void write(int status, String message) throws IOException {
    try (OutputStream out = create()) {
      out.write(
          new ObjectMapper()
              .writeValueAsBytes(new TreeMap<>(Map.of("exit", status, "message", message))));
    }
  }

  /** On a local disk Hadoop would ignore the umask. */
  private OutputStream create() throws IOException {
    FileSystem fs = Storage.of(path, hadoop);
    if (!(fs instanceof RawLocalFileSystem local)) {
      return fs.create(path, true);
    }
    return FileUtils.openOutputStream(local.pathToFile(path));
  }
}
