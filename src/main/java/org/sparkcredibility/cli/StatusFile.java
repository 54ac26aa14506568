package org.sparkcredibility.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Carries the exit status to a submitter that Spark does not tell, as in cluster deploy mode. */
record StatusFile(Path path, Configuration hadoop) {

  static StatusFile at(String location, Configuration hadoop) {
    return new StatusFile(
        new Path(Locations.resolve(Locations.workingDirectory(), location)), hadoop);
  }

  /** At the start this says 1, which stands if the run is killed and is never an earlier run's. */
  void write(int status, String message) throws IOException {
    try (OutputStream out = path.getFileSystem(hadoop).create(path, true)) {
      out.write(
          new ObjectMapper()
              .writeValueAsBytes(new TreeMap<>(Map.of("exit", status, "message", message))));
    }
  }
}
