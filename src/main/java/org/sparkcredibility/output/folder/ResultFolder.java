package org.sparkcredibility.output.folder;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.function.FailableConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.platform.StorageRefusal;

/**
 * The folder of a result, which is whole or absent.
 *
 * <p>A run writes into a {@link Workspace} beside the folder and then has it {@link Swap swapped}
 * in. What a dead run left half done, the next one repairs.
 */
public final class ResultFolder {
  private final FileSystem fs;
  private final Path target;
  private final Swap swap;

  /** Writes the files of a result. */
  @FunctionalInterface
  public interface Content {
    /**
     * Writes into an empty folder that nobody reads yet. Each folder in it is a table.
     *
     * @param scratch an empty folder that is never published
     */
    void writeTo(Path staging, Path scratch) throws IOException;
  }

  private ResultFolder(String path, Configuration conf) throws IOException {
    fs = Storage.of(new Path(path), conf);
    target = real(fs, new Path(path));
    swap = Swap.at(fs, target);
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
      String unreachable = DriverDisk.objection(folder.fs, folder.target, conf);
      if (unreachable != null) {
        throw refusal(folder.target, unreachable);
      }
      if (!Workspace.beside(folder.fs, folder.target).isEmpty() || !folder.looksReplaceable()) {
        // Another run may be, or may have died, in the middle of its swap.
        folder.inWorkspace(folder.swap::tidy);
      }
      return folder;
    } catch (IOException e) {
      throw failure("write", path, e);
    }
  }

  /**
   * The folder that holds the whole result of this path. While a run replaces the result, and after
   * it was killed in that, this is a folder in its workspace, with the previous result or the new
   * one. Read it before {@link #at} is called for the same path, which moves or removes such a
   * folder.
   *
   * @throws InvalidJobException if there is none
   */
  public static Path readable(String path, Configuration conf) {
    try {
      ResultFolder folder = new ResultFolder(path, conf);
      FileSystem fs = folder.fs;
      Path whole = folder.whole();
      if (whole != null && Inventory.isResult(fs, whole)) {
        return whole;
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

  private @Nullable Path whole() throws IOException {
    if (Inventory.isComplete(fs, target)) {
      return target;
    }
    for (Path run : Workspace.beside(fs, target)) {
      Optional<Path> whole = Swap.isUnfinished(fs, run) ? swap.wholeDuring(run) : Optional.empty();
      if (whole.isPresent()) {
        return whole.get();
      }
    }
    // A swap may have ended meanwhile.
    return Inventory.isComplete(fs, target) ? target : null;
  }

  /** Writes a result, and only then puts it in the place of the previous one. */
  public void publish(Content content) {
    try {
      inWorkspace(
          workspace -> {
            Path staging = Swap.staging(workspace.folder);
            Path scratch = new Path(workspace.folder, "scratch");
            for (Path folder : List.of(staging, scratch)) {
              Permissions.createFolder(fs, folder);
              Permissions.restrict(fs, folder, target);
            }
            content.writeTo(staging, scratch);
            swap.commit(workspace);
          });
    } catch (IOException e) {
      throw failure("write", target.toString(), e);
    }
  }

  private void inWorkspace(FailableConsumer<Workspace, IOException> work) throws IOException {
    try (Workspace workspace = new Workspace(fs, target)) {
      workspace.open();
      work.accept(workspace);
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
        // The input is a table or a database, which no folder can hold.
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
    for (Path above = target.getParent(); !above.isRoot(); above = above.getParent()) {
      try {
        if (!fs.getFileStatus(above).isDirectory()) {
          throw refusal(target, "lies under the file " + Storage.show(above));
        }
        return;
      } catch (FileNotFoundException yetToBeMade) {
        // Then the folder above it decides.
      }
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

  private static RuntimeException failure(String verb, String path, IOException cause) {
    return StorageRefusal.orRetry("Cannot %s the result at %s".formatted(verb, path), cause);
  }
}
