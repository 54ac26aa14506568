package org.sparkcredibility.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.text.Display;

/** What a pass has worked through, up to a number that the driver can hold. */
public final class WorkedList implements Mergeable<WorkedList> {
  private static final int MOST = 1000;

  private final List<Worked> kept = new ArrayList<>();
  private long count;

  public void add(Supplier<Worked> worked) {
    if (++count <= MOST) {
      kept.add(worked.get());
    }
  }

  @Override
  public void merge(WorkedList other) {
    count += other.count;
    other.kept.stream().limit(MOST - kept.size()).forEach(kept::add);
  }

  /**
   * Every worksheet, or a refusal if some were dropped. The noun says what was counted, such as
   * "contract".
   */
  public List<Worked> all(String noun) {
    if (count > MOST) {
      throw new InvalidJobException(
          "explain.contracts finds %s, and at most %s can be explained at once. Name fewer, or narrow the book with renewal.where."
              .formatted(Display.count(count, noun), Display.amount(MOST)));
    }
    return List.copyOf(kept);
  }
}
