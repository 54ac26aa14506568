package org.sparkcredibility.output.folder;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.platform.Storage;

/**
 * Puts a new result in the place of the previous one, so that at every moment one of the two is
 * whole in some folder. Its notes in the workspace tell readers where, and tell the next run how
 * far a dead one got.
 */
abstract sealed class Swap permits RenameSwap, CopySwap {
  /** The note that exists from before the first change to the target until it is whole again. */
  static final String UNDER_WAY = "under-way";

  final FileSystem fs;
  final FileChanges change;
  final Path target;

  Swap(FileSystem fs, Path target) {
    this.fs = fs;
    this.change = new FileChanges(fs);
    this.target = target;
  }

  static Swap at(FileSystem fs, Path target) {
    return Storage.renamesAtOnce(fs) ? new RenameSwap(fs, target) : new CopySwap(fs, target);
  }

  static Path staging(Path run) {
    return new Path(run, "new");
  }

  static Path previous(Path run) {
    return new Path(run, "previous");
  }

  static boolean isUnfinished(FileSystem fs, Path run) throws IOException {
    return fs.exists(new Path(run, UNDER_WAY));
  }

  /** Moves the workspace's staged files, which are these, to the target. */
  abstract void replace(Workspace own, List<String> files) throws IOException;

  /** Brings a whole result to the target, which has none. It may be repeated. */
  abstract void repair(Workspace own, Path dead) throws IOException;

  /** The folder with a whole result while this run's swap is unfinished. */
  abstract Optional<Path> wholeDuring(Path run) throws IOException;

  /**
   * Waits for the sole right to change the target, clears up after dead runs, and checks that the
   * target may be replaced.
   */
  final void tidy(Workspace own) throws IOException {
    for (Path dead : own.takeTurn()) {
      Workspace.unlessDenied(
          dead,
          () -> {
            if (isUnfinished(fs, dead)) {
              if (!Inventory.isComplete(fs, target)) {
                repair(own, dead);
              }
              change.delete(new Path(dead, UNDER_WAY));
            }
            own.discard(dead);
          });
    }
    String objection = Inventory.objection(fs, target);
    if (objection != null) {
      throw ResultFolder.refusal(target, objection);
    }
  }

  final void commit(Workspace own) throws IOException {
    Path staging = staging(own.folder);
    List<String> files = new ArrayList<>();
    for (String file : Inventory.files(fs, staging)) {
      if (file.matches("(.*/)?\\.[^/]*\\.crc")) {
        change.delete(new Path(staging, file));
      } else {
        files.add(file);
      }
    }
    replace(own, files);
    change.delete(new Path(own.folder, UNDER_WAY));
  }
}
