package org.sparkcredibility.input.jobfile;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.file.Encoding;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.platform.StorageRefusal;

/** Reads a job file and the files that it includes, from any Hadoop URI. */
public final class JobFiles {
  private static final List<String> PATHS =
      List.of(
          "input.path", "claims.path", "renewal.path", "output.path", "score.model", "previous");
  private static final int LARGEST = 4 << 20;
  private static final int DEEPEST = 20;

  private final Configuration hadoop;
  private final List<Path> read = new ArrayList<>();

  private JobFiles(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  /** The job of a command line: keys checked, substitutions made and paths absolute. */
  public static Settings read(List<String> arguments, Configuration hadoop) {
    List<String> names = arguments.stream().filter(word -> !Overrides.isOne(word)).toList();
    if (names.size() > 1) {
      throw new InvalidJobException(
          "Give one job file at most, and everything else as key=value; found " + names + ".");
    }
    JobFiles files = new JobFiles(hadoop);
    Config file = files.named(arguments);
    Config overrides = Overrides.parse(arguments);
    Config given = overrides.withFallback(file).resolve();
    Settings job = Settings.of(given.root(), JobFiles::origin);
    for (String key : PATHS) {
      if (given.hasPath(key)) {
        Path folder =
            overrides.resolve().hasPath(key)
                ? Locations.workingDirectory()
                : files.folderOf(given.getValue(key));
        job = job.with(key, Locations.resolve(folder, job.text(key)));
      }
    }
    return job;
  }

  /**
   * The output.path of a command line, whatever else is wrong with the job. Empty if it is left to
   * the default, or to a job file that cannot be parsed.
   */
  public static Optional<String> outputPath(List<String> arguments, Configuration hadoop) {
    String key = "output.path";
    List<String> direct =
        arguments.stream().filter(word -> word.matches("(?s)output(\\.path)?\\s*=.*")).toList();
    try {
      Config overrides = Overrides.parse(direct).resolve();
      if (overrides.hasPath(key)) {
        return Optional.of(Locations.resolve(overrides.getString(key)));
      }
      JobFiles files = new JobFiles(hadoop);
      Config given =
          Overrides.parse(arguments)
              .withFallback(files.named(arguments))
              .resolve(ConfigResolveOptions.defaults().setAllowUnresolved(true));
      return given.hasPath(key)
          ? Optional.of(
              Locations.resolve(files.folderOf(given.getValue(key)), given.getString(key)))
          : Optional.empty();
    } catch (ConfigException | InvalidJobException shownWhenTheJobIsRead) {
      return Optional.empty();
    }
  }

  /** The job file among a command line's arguments; empty without one. */
  private Config named(List<String> arguments) {
    return arguments.stream()
        .filter(word -> !Overrides.isOne(word))
        .findFirst()
        .map(this::parse)
        .orElse(ConfigFactory.empty());
  }

  /** The folder of the file that sets a value; the job file's for one from the environment. */
  private Path folderOf(ConfigValue value) {
    return read.stream()
        .filter(file -> value.origin().description().contains(file + ": "))
        .max(Comparator.comparingInt(file -> file.toString().length()))
        .orElse(read.get(0))
        .getParent();
  }

  private static String origin(ConfigValue value) {
    String origin = value.origin().description();
    return origin.contains(Overrides.ORIGIN)
        ? Overrides.ORIGIN
        : Locations.shown(origin).replaceFirst(": (\\d+).*", ", line $1");
  }

  private Config parse(String name) {
    // spark-submit --files puts a job in the working directory, whatever Hadoop's default is.
    boolean local = name.startsWith("/") && new File(name).exists();
    String location = local ? "file:" + name : Locations.resolve(name);
    return parse(new Path(location), 0);
  }

  private Config parse(Path file, int depth) {
    if (depth > DEEPEST) {
      throw new InvalidJobException("The job file " + shown(file) + " includes itself.");
    }
    try {
      FileSystem fs = Storage.of(file, hadoop);
      Path whole = fs.makeQualified(file);
      if (!fs.exists(whole) || fs.getFileStatus(whole).isDirectory()) {
        throw new InvalidJobException("There is no job file " + shown(whole) + ".");
      }
      read.add(whole);
      return ConfigFactory.parseString(
          text(fs, whole),
          ConfigParseOptions.defaults()
              .setSyntax(ConfigSyntax.CONF)
              .setOriginDescription(whole.toString())
              .setIncluder(new Includer(whole.getParent(), depth + 1)));
    } catch (IOException e) {
      throw StorageRefusal.orRetry("Cannot read the job file " + shown(file), e);
    }
  }

  private static String text(FileSystem fs, Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = fs.open(file)) {
      bytes = in.readNBytes(LARGEST + 1);
    }
    if (bytes.length > LARGEST) {
      throw new InvalidJobException(
          shown(file) + " is too large for a job file; data goes in input.path=FILE.");
    }
    return new String(bytes, Encoding.of(new ByteArrayInputStream(bytes), LARGEST, null).name());
  }

  private static String shown(Path file) {
    return Locations.shown(file.toString());
  }

  /** Includes files. Unlike HOCON's own, it refuses a missing one, which would change premiums. */
  private final class Includer implements ConfigIncluder, ConfigIncluderFile {
    private final Path folder;
    private final int depth;

    Includer(Path folder, int depth) {
      this.folder = folder;
      this.depth = depth;
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      String file = FilenameUtils.getName(name).contains(".") ? name : name + ".conf";
      return parse(new Path(Locations.resolve(folder, file)), depth).root();
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File file) {
      return include(context, file.getPath());
    }
  }
}
