package org.sparkcredibility.output.folder;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.platform.Parallel;

/**
 * The swap on an object store, which renames by copying and deleting file after file.
 *
 * <p>The markers leave first and arrive last. While the previous result leaves, the new one is
 * whole in the workspace. While the new one moves in, the previous one is whole there, unless the
 * store is known to keep the new one whole as it moves. Going back would split both, so a repair
 * goes on to the end. The note under-way lists the new result's files.
 */
final class CopySwap extends Swap {
  /** The note that lists the previous result's files, if it was complete. */
  private static final String PREVIOUS_FILES = "previous-success";

  /** The note that exists once whatever is at the target belongs to the new result. */
  private static final String VACATED = "vacated";

  CopySwap(FileSystem fs, Path target) {
    super(fs, target);
  }

  @Override
  void replace(Workspace own, List<String> files) throws IOException {
    tidy(own);
    Path run = own.folder;
    Permissions.restrict(fs, staging(run), target);
    List<String> old = Inventory.files(fs, target);
    if (old.contains(Inventory.SUCCESS)) {
      change.write(new Path(run, PREVIOUS_FILES), Inventory.text(old));
    }
    change.write(new Path(run, UNDER_WAY), Inventory.text(files));
    try {
      change.unmark(target);
      if (old.isEmpty() || staysWholeAsItMoves(files)) {
        change.delete(target);
      } else {
        change.move(target, previous(run));
      }
      noteVacated(own, run);
      // A whole folder takes the fewest requests, and the store's connector copies it in parallel.
      change.move(staging(run), target);
      markWhole(own, files);
    } catch (IOException first) {
      // Without a second try, a single failed request would leave the target in pieces.
      try {
        own.checkIntact();
        resume(own, run, files);
        markWhole(own, files);
      } catch (IOException leftToNextRun) {
        first.addSuppressed(leftToNextRun);
        throw first;
      }
    }
  }

  /** Whether S3A copies all these files before it deletes any, as it does for up to a page. */
  private boolean staysWholeAsItMoves(List<String> files) {
    // An object that stands for a table's folder would count too.
    int objects = files.size() + Inventory.tableMarkers(files).size();
    return fs.getUri().getScheme().equals("s3a")
        && objects < fs.getConf().getInt("fs.s3a.bulk.delete.page.size", 250);
  }

  @Override
  void repair(Workspace own, Path dead) throws IOException {
    List<String> files = newFiles(dead);
    List<String> old = Inventory.read(fs, new Path(dead, PREVIOUS_FILES));
    String objection = Inventory.addition(Inventory.files(fs, target), old, files);
    if (objection != null) {
      throw ResultFolder.refusal(target, objection);
    }
    resume(own, dead, files);
    own.checkIntact();
    if (Inventory.hasAll(fs, target, files)) {
      change.mark(target, files);
      return;
    }
    // Somebody has deleted what had arrived. Without the note, no later run mixes the two results.
    change.unmark(target);
    change.delete(target);
    change.delete(new Path(dead, UNDER_WAY));
    if (Inventory.hasAll(fs, previous(dead), old)) {
      change.move(previous(dead), target);
      change.mark(target, old);
    }
  }

  @Override
  Optional<Path> wholeDuring(Path run) throws IOException {
    List<String> files = newFiles(run);
    if (Inventory.hasAll(fs, staging(run), files)) {
      return Optional.of(staging(run));
    }
    if (fs.exists(new Path(run, VACATED)) && Inventory.hasAll(fs, target, files)) {
      return Optional.of(target);
    }
    List<String> old = Inventory.read(fs, new Path(run, PREVIOUS_FILES));
    return Inventory.hasAll(fs, previous(run), old) ? Optional.of(previous(run)) : Optional.empty();
  }

  private List<String> newFiles(Path run) throws IOException {
    List<String> files = Inventory.read(fs, new Path(run, UNDER_WAY));
    // A release that writes format 2 leaves the note empty, and keeps the list beside it.
    return files.isEmpty() ? Inventory.read(fs, new Path(run, Inventory.SUCCESS)) : files;
  }

  private void markWhole(Workspace own, List<String> files) throws IOException {
    own.checkIntact();
    if (!Inventory.hasAll(fs, target, files)) {
      throw new IOException("some of its files were removed while it was being published");
    }
    change.mark(target, files);
  }

  private void noteVacated(Workspace own, Path run) throws IOException {
    own.checkIntact();
    change.write(new Path(run, VACATED), "");
  }

  private void resume(Workspace own, Path run, List<String> files) throws IOException {
    if (!fs.exists(new Path(run, VACATED))) {
      change.unmark(target);
      moveEach(target, previous(run));
      change.delete(target);
      noteVacated(own, run);
    }
    if (Inventory.hasAll(fs, staging(run), files)) {
      change.unmark(target);
      change.delete(target);
      // A release that writes format 2 marks the tables before it moves them.
      change.unmark(staging(run));
      change.move(staging(run), target);
    } else if (!Inventory.hasAll(fs, target, files)) {
      moveEach(staging(run), target);
    }
  }

  /** Completes a move that was cut short. */
  private void moveEach(Path from, Path to) throws IOException {
    Parallel.map(
        Inventory.files(fs, from).stream().filter(Inventory::isContent).toList(),
        file -> {
          Path home = new Path(to, "./" + file);
          change.delete(home);
          change.mkdirs(home.getParent());
          change.move(new Path(from, "./" + file), home);
          return home;
        });
  }
}
