package org.sparkcredibility.output.folder;

import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Puts a new result in the place of the previous one, or undoes an attempt to.
 *
 * <p>Where folders are renamed at once, that takes two renames. An object store copies file by
 * file, so there _SUCCESS leaves first and arrives last, and notes in the workspace tell whoever
 * has to undo the swap how far it got.
 */
final class Swap {
  private static final Set<String> ATOMIC_RENAME =
      Set.of("file", "hdfs", "webhdfs", "swebhdfs", "viewfs", "maprfs");

  /** Exists from the first change to the target until the swap is done or undone. */
  private static final String UNDER_WAY = "under-way";

  /** Exists while whatever is at the target belongs to the new result. */
  private static final String VACATED = "vacated";

  private static final String PREVIOUS_SUCCESS = "previous-success";

  private final Workspace workspace;
  private final FileSystem fs;
  private final Path target;
  private final Path success;
  private final boolean atomic;

  Swap(Workspace workspace) {
    this.workspace = workspace;
    this.fs = workspace.fs;
    this.target = workspace.target;
    this.success = new Path(target, Inventory.SUCCESS);
    this.atomic = ATOMIC_RENAME.contains(fs.getUri().getScheme());
  }

  static Path previous(Path workspace) {
    return new Path(workspace, "previous");
  }

  static boolean isUnfinished(FileSystem fs, Path workspace) throws IOException {
    return fs.exists(new Path(workspace, UNDER_WAY));
  }

  Path staging() {
    return new Path(workspace.folder, "new");
  }

  /**
   * Waits for the sole right to change the target, clears up after dead runs, and checks that the
   * target may be replaced.
   */
  void tidy() throws IOException {
    for (Path dead : workspace.takeTurn()) {
      Workspace.unlessDenied(
          dead,
          () -> {
            if (isUnfinished(fs, dead)) {
              undo(dead);
            }
            workspace.delete(dead);
          });
    }
    String objection = Inventory.objection(fs, target);
    if (objection != null) {
      throw ResultFolder.refusal(target, objection);
    }
  }

  void commit() throws IOException {
    StringBuilder list = new StringBuilder();
    for (String file : Inventory.files(fs, staging())) {
      if (file.matches("(.*/)?\\.[^/]*\\.crc")) {
        workspace.delete(new Path(staging(), file));
      } else {
        list.append(file).append('\n');
      }
    }
    Path own = workspace.folder;
    Path newSuccess = new Path(atomic ? staging() : own, Inventory.SUCCESS);
    workspace.write(newSuccess, list.toString());
    tidy();
    Permissions.restrict(fs, staging(), target);
    try {
      workspace.write(new Path(own, UNDER_WAY), "");
      if (!atomic && fs.exists(success)) {
        workspace.move(success, new Path(own, PREVIOUS_SUCCESS));
      }
      if (fs.exists(target)) {
        workspace.move(target, previous(own));
      }
      workspace.checkIntact();
      if (!atomic) {
        workspace.write(new Path(own, VACATED), "");
      }
      workspace.move(staging(), target);
      if (!atomic) {
        workspace.move(newSuccess, success);
      }
    } catch (IOException e) {
      try {
        workspace.checkIntact();
        undo(own);
      } catch (IOException leftToNextRun) {
        e.addSuppressed(leftToNextRun);
      }
      throw e;
    }
    workspace.delete(new Path(own, UNDER_WAY));
  }

  /** Brings the previous result back, unless a complete one is in place. It may be repeated. */
  private void undo(Path run) throws IOException {
    if (!fs.exists(success)) {
      if (fs.exists(new Path(run, VACATED))) {
        workspace.delete(target);
        workspace.delete(new Path(run, VACATED));
      }
      if (fs.exists(previous(run))) {
        restore(previous(run));
      }
      if (fs.exists(new Path(run, PREVIOUS_SUCCESS))) {
        workspace.move(new Path(run, PREVIOUS_SUCCESS), success);
      }
    }
    workspace.delete(new Path(run, UNDER_WAY));
  }

  private void restore(Path previous) throws IOException {
    if (atomic) {
      // A scheduler may have made the folder again; anything in it is not this run's to delete.
      if (fs.exists(target) && fs.listStatus(target).length == 0) {
        fs.delete(target, false);
      }
      workspace.move(previous, target);
      return;
    }
    for (String file : Inventory.files(fs, previous)) {
      Path home = new Path(target, file);
      if (!fs.exists(home)) {
        workspace.mkdirs(home.getParent());
        workspace.move(new Path(previous, file), home);
      }
    }
  }
}
