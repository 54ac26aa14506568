package org.sparkcredibility.output.folder;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.platform.Storage;

/**
 * The folder of a result, which is whole or absent.
 *
 * <p>A run writes into a {@link Workspace} beside the folder and then has it {@link Swap swapped}
 * in. What a dead run left half done, the next one undoes.
 */
public final class ResultFolder {
  private final FileSystem fs;
  private final Path target;

  /** Writes the files of a result. */
  @FunctionalInterface
  public interface Content {
    /** Writes into an empty folder that nobody reads yet. */
    void writeTo(Path staging) throws IOException;
  }

  private ResultFolder(String path, Configuration conf) throws IOException {
    fs = Storage.of(new Path(path), conf);
    target = real(fs, new Path(path));
  }

  /**
   * Checks, before any work is done, that a result may be written here.
   *
   * @throws InvalidJobException if that would destroy an input, or anything but an earlier result
   */
  public static ResultFolder at(String path, Configuration conf, List<String> inputs) {
    try {
      ResultFolder folder = new ResultFolder(path, conf);
      folder.checkPlace(inputs);
      if (!Workspace.beside(folder.fs, folder.target).isEmpty() || !folder.looksReplaceable()) {
        // Another run may be, or may have died, in the middle of its swap.
        folder.inWorkspace(workspace -> new Swap(workspace).tidy());
      }
      return folder;
    } catch (IOException e) {
      throw failure("write", path, e);
    }
  }

  /**
   * The complete result at this path, or the previous one if a run was killed while replacing it.
   *
   * @throws InvalidJobException if there is none
   */
  public static Path readable(String path, Configuration conf) {
    try {
      ResultFolder folder = new ResultFolder(path, conf);
      FileSystem fs = folder.fs;
      List<Path> candidates = new ArrayList<>(List.of(folder.target));
      if (!Inventory.isComplete(fs, folder.target)) {
        for (Path run : Workspace.beside(fs, folder.target)) {
          if (Swap.isUnfinished(fs, run)) {
            candidates.add(Swap.previous(run));
          }
        }
        // A swap may have ended meanwhile.
        candidates.add(folder.target);
      }
      for (Path candidate : candidates) {
        if (Inventory.isComplete(fs, candidate) && Inventory.isResult(fs, candidate)) {
          return candidate;
        }
      }
      throw new InvalidJobException(
          fs.exists(folder.target)
              ? Storage.show(folder.target)
                  + " is no complete result: it needs the model.json and _SUCCESS that fit writes."
              : "There is no result at " + Storage.show(folder.target) + ".");
    } catch (IOException e) {
      throw failure("read", path, e);
    }
  }

  /** Writes a result, and only then puts it in the place of the previous one. */
  public void publish(Content content) {
    try {
      inWorkspace(
          workspace -> {
            Swap swap = new Swap(workspace);
            Permissions.createFolder(fs, swap.staging());
            Permissions.restrict(fs, swap.staging(), target);
            content.writeTo(swap.staging());
            swap.commit();
          });
    } catch (IOException e) {
      throw failure("write", target.toString(), e);
    }
  }

  private interface Work {
    void doIn(Workspace workspace) throws IOException;
  }

  private void inWorkspace(Work work) throws IOException {
    try (Workspace workspace = new Workspace(fs, target)) {
      workspace.open();
      work.doIn(workspace);
    }
  }

  private boolean looksReplaceable() throws IOException {
    try {
      return Inventory.objection(fs, target) == null;
    } catch (FileNotFoundException movedMeanwhile) {
      return false;
    }
  }

  private void checkPlace(List<String> inputs) throws IOException {
    if (target.isRoot()) {
      throw refusal(target, "is the root of a file system");
    }
    for (String input : inputs) {
      Path path;
      try {
        path = new Path(input);
      } catch (IllegalArgumentException noPath) {
        // The name of a table or a database, which no folder can hold.
        continue;
      }
      String scheme = path.toUri().getScheme();
      if (scheme == null || scheme.equals(target.toUri().getScheme())) {
        Path real = real(fs, path);
        if (holds(target, real)
            || holds(target, path.makeQualified(fs.getUri(), fs.getWorkingDirectory()))) {
          throw refusal(target, "holds the input " + Storage.show(path));
        }
        if (holds(real, target) && !target.getName().matches("[_.].*")) {
          throw refusal(
              target, "lies in the input " + Storage.show(path) + ", and would be read with it");
        }
      }
    }
    Path above = target.getParent();
    while (!above.isRoot() && !fs.exists(above)) {
      above = above.getParent();
    }
    if (!above.isRoot() && !fs.getFileStatus(above).isDirectory()) {
      throw refusal(target, "lies under the file " + Storage.show(above));
    }
  }

  private static boolean holds(Path folder, Path path) {
    return path.equals(folder) || (!path.isRoot() && holds(folder, path.getParent()));
  }

  /** The full path, with links resolved on a local disk. */
  private static Path real(FileSystem fs, Path path) throws IOException {
    return fs instanceof RawLocalFileSystem local
        ? fs.makeQualified(new Path(null, null, local.pathToFile(path).getCanonicalPath()))
        : path.makeQualified(fs.getUri(), fs.getWorkingDirectory());
  }

  static InvalidJobException refusal(Path target, String objection) {
    return new InvalidJobException(
        "output.path: %s %s. Nothing there was changed; choose another folder."
            .formatted(Storage.show(target), objection));
  }

  private static UncheckedIOException failure(String verb, String path, IOException cause) {
    return new UncheckedIOException(
        Secrets.mask("Cannot %s the result at %s: %s".formatted(verb, path, cause.getMessage())),
        cause);
  }
}
