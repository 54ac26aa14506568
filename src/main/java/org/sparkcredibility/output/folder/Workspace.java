package org.sparkcredibility.output.folder;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.commons.lang3.function.FailableRunnable;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.platform.Storage;

/**
 * One run's hidden folder beside the result, and its turn at changing the result.
 *
 * <p>A run takes its turn by putting a claim in its own folder and then finding none in those of
 * other living runs. That needs consistent listings but no atomic operation, and a dead run's claim
 * needs no breaking.
 */
final class Workspace implements Closeable {
  /**
   * How long a run that cannot be seen from this machine may be silent and still count as alive.
   */
  static final Duration SILENCE = Duration.ofMinutes(5);

  private static final Duration PULSE = Duration.ofSeconds(20);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(30);
  private static final String ALIVE = "alive";
  private static final String CLAIM = "claim";
  private static final String ENDED = "ended";
  private static final Logger LOG = LoggerFactory.getLogger(Workspace.class);

  /** A note that is written only once. A run that was taken for dead can tell by its absence. */
  private static final String INTACT = "intact";

  final Path folder;
  private final FileSystem fs;
  private final FileChanges change;
  private final Path target;
  private final String owner = Owner.newName();
  private final ScheduledExecutorService pulse =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "result-pulse");
            thread.setDaemon(true);
            return thread;
          });
  private boolean closed;

  Workspace(FileSystem fs, Path target) {
    this.fs = fs;
    this.change = new FileChanges(fs);
    this.target = target;
    this.folder = new Path(target.getParent(), "./" + prefix(target) + owner);
  }

  /** The folders of all runs, living or dead, that write to the target. */
  static List<Path> beside(FileSystem fs, Path target) throws IOException {
    Pattern name = Pattern.compile(Pattern.quote(prefix(target)) + Owner.FORM);
    if (target.isRoot()) {
      return List.of();
    }
    return Inventory.entries(fs, target.getParent()).stream()
        .map(FileStatus::getPath)
        .filter(path -> name.matcher(path.getName()).matches())
        .toList();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
  void open() throws IOException {
    Permissions.createFolder(fs, target.getParent());
    // The first note makes the folder, so that a living run's is never without one. Other users'
    // runs must see the notes; the results beside them have modes of their own.
    change.write(new Path(folder, ALIVE), "");
    change.write(new Path(folder, INTACT), "");
    pulse.scheduleWithFixedDelay(
        this::beat, PULSE.toMillis(), PULSE.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Waits until no other living run may change the target, and returns the dead runs' folders. */
  List<Path> takeTurn() throws IOException {
    Instant deadline = Instant.now().plus(LONGEST_WAIT);
    Path claim = new Path(folder, CLAIM);
    for (int pause = 10; Instant.now().isBefore(deadline); pause = Math.min(2 * pause, 5000)) {
      change.write(claim, "");
      // The time is the storage's, since this machine's clock may differ.
      long now = fs.getFileStatus(claim).getModificationTime();
      List<Path> dead = new ArrayList<>();
      boolean contested = false;
      for (Path other : beside(fs, target)) {
        if (other.getName().equals(folder.getName())) {
          continue;
        }
        if (isDead(other, now)) {
          dead.add(other);
        } else {
          contested |= fs.exists(new Path(other, CLAIM));
        }
      }
      if (!contested) {
        for (Path other : dead) {
          unlessDenied(other, () -> change.delete(new Path(other, INTACT)));
        }
        checkIntact();
        return dead;
      }
      change.delete(claim);
      try {
        Thread.sleep(ThreadLocalRandom.current().nextInt(pause, 2 * pause));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("interrupted while waiting for another run", e);
      }
    }
    throw new IOException("another run has been replacing it for half an hour");
  }

  /** Ignores a failure on the files of another user's dead run, which must not stop this one. */
  static void unlessDenied(Path dead, FailableRunnable<IOException> clearing) throws IOException {
    try {
      clearing.run();
    } catch (AccessDeniedException | AccessControlException e) {
      LOG.warn("Not allowed to remove {}", Storage.show(dead));
    }
  }

  void checkIntact() throws IOException {
    if (!fs.exists(new Path(folder, INTACT))) {
      throw new IOException("another run took this one for dead, and removed its files");
    }
  }

  /** Removes a run's folder. */
  void discard(Path run) throws IOException {
    // On an object store no result in a workspace has markers.
    if (Storage.renamesAtOnce(fs)) {
      change.unmark(Swap.staging(run));
      change.unmark(Swap.previous(run));
    }
    change.delete(run);
  }

  /** Removes the folder, unless it holds what the next run needs to repair a swap. */
  @Override
  public synchronized void close() {
    closed = true;
    pulse.shutdownNow();
    try {
      if (!Swap.isUnfinished(fs, folder)) {
        discard(folder);
        return;
      }
      change.delete(new Path(folder, CLAIM));
      change.write(new Path(folder, ENDED), "");
    } catch (IOException e) {
      // The result stands all the same, and the next run removes the folder.
      LOG.warn("Could not remove {}: {}", Storage.show(folder), Secrets.mask(e.toString()));
    }
    Owner.abandon(owner);
  }

  private synchronized void beat() {
    try {
      if (!closed) {
        change.write(new Path(folder, ALIVE), "");
      }
    } catch (IOException e) {
      LOG.warn("Could not write in {}: {}", Storage.show(folder), Secrets.mask(e.toString()));
    }
  }

  private boolean isDead(Path other, long now) throws IOException {
    if (Owner.isKnownDead(other.getName().substring(prefix(target).length()))) {
      return true;
    }
    try {
      long latest = 0;
      FileStatus[] entries = fs.listStatus(other);
      for (FileStatus entry : entries) {
        if (entry.getPath().getName().equals(ENDED)) {
          return true;
        }
        latest = Math.max(latest, entry.isFile() ? entry.getModificationTime() : 0);
      }
      if (latest == 0 && !Storage.renamesAtOnce(fs)) {
        // A late task or an unfinished removal left this folder. On S3A its time is always now.
        return true;
      }
      latest = latest > 0 ? latest : fs.getFileStatus(other).getModificationTime();
      return now - latest > SILENCE.toMillis();
    } catch (FileNotFoundException justFinished) {
      return false;
    } catch (AccessDeniedException | AccessControlException unreadable) {
      return now - fs.getFileStatus(other).getModificationTime() > SILENCE.toMillis();
    }
  }

  private static String prefix(Path target) {
    return "." + target.getName() + ".run-";
  }
}
