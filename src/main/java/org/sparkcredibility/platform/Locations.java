package org.sparkcredibility.platform;

import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.InvalidJobException;

/** Makes the paths of a job absolute. */
public final class Locations {
  private static final Pattern ABSOLUTE = Pattern.compile("(?s)/.*|[A-Za-z][\\w+.-]*:[/\\\\].*");

  private Locations() {}

  /** The process's working directory, on the local disk whatever Hadoop's default is. */
  public static Path workingDirectory() {
    return new Path("file", null, java.nio.file.Path.of("").toAbsolutePath().toString());
  }

  /** Takes a relative path as relative to the working directory. */
  public static String resolve(String path) {
    return resolve(workingDirectory(), path);
  }

  public static String resolve(Path folder, String path) {
    if (path.startsWith("\\\\")) {
      throw new InvalidJobException(
          path + " is a Windows share, which Spark cannot open. Map it to a drive, or mount it.");
    }
    // The leading dot keeps a colon in a file's name from being taken for a scheme.
    return ABSOLUTE.matcher(path).matches()
        ? path
        : new Path(folder, new Path("./" + path)).toString();
  }

  /** A location as a person would type it here. */
  public static String shown(String location) {
    String here = workingDirectory() + "/";
    String text = location.startsWith(here) ? location.substring(here.length()) : location;
    return Secrets.mask(text.replaceFirst("^file:(?=/[^/])", ""));
  }
}
