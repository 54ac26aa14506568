package org.sparkcredibility.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The folder of a result, which is whole or absent. */
public final class ResultFolder {
  private final Path target;
  private final Configuration conf;

  /** Writes the files of a result. */
  @FunctionalInterface
  public interface Content {
    /** Writes into an empty folder that nobody reads yet. */
    void writeTo(Path staging) throws IOException;
  }

  private ResultFolder(Path target, Configuration conf) {
    this.target = target;
    this.conf = conf;
  }

  /** The folder at this path. */
  public static ResultFolder at(String path, Configuration conf, List<String> inputs) {
    return new ResultFolder(new Path(path), conf);
  }

  /** The folder of the result at this path. */
  public static Path readable(String path, Configuration conf) {
    return new Path(path);
  }

  /** Writes a result, and then puts it in the place of the previous one. */
  public void publish(Content content) {
    try {
      var fs = target.getFileSystem(conf);
      Path staging = target.suffix(".staging-" + System.nanoTime());
      fs.mkdirs(staging);
      content.writeTo(staging);
      fs.create(new Path(staging, "_SUCCESS")).close();
      if (fs.exists(new Path(target, "model.json"))) {
        fs.delete(target, true);
      }
      fs.rename(staging, target);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
