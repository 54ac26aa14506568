package org.sparkcredibility.input.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * The part of a file that one task reads: from the first record after {@code from} to the first
 * after {@code to}.
 *
 * <p>Where a record starts can only be guessed from the middle of a file, because a line break may
 * be inside quotes. Two neighbours make the same guess, and the earlier one fails if its last
 * record does not end there. The first start is known, so all are right or the job fails.
 */
record Split(FilePlan plan, long from, long to) implements Serializable {
  /** What opening a file costs, in bytes read. */
  private static final long OPENING = 1 << 18;

  /** Cuts large files and bundles small ones into tasks of about this many bytes. */
  static ArrayList<List<Split>> tasks(List<FilePlan> plans, long size) {
    ArrayList<List<Split>> tasks = new ArrayList<>();
    long room = 0;
    for (FilePlan plan : plans) {
      long end = plan.footer().dataEnd();
      long bytes = plan.file().isSplittable() ? end - plan.start() : plan.file().file().length();
      long pieces = plan.file().isSplittable() ? Math.max(1, (bytes + size - 1) / size) : 1;
      long step = bytes / pieces;
      for (long i = 0; i < pieces; i++) {
        if (step > room || tasks.isEmpty()) {
          tasks.add(new ArrayList<>());
          room = size;
        }
        room -= step + OPENING;
        long from = plan.start() + i * step;
        tasks.get(tasks.size() - 1).add(new Split(plan, from, i == pieces - 1 ? end : from + step));
      }
    }
    return tasks;
  }

  /** The position of the record at which one split ends and the next starts. */
  long boundary(long offset, Configuration conf) {
    long end = plan.footer().dataEnd();
    return offset == plan.start() || offset == end
        ? offset
        : Math.min(end, plan.file().recordAfter(offset, conf));
  }
}
