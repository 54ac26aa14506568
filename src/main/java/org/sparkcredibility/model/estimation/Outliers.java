package org.sparkcredibility.model.estimation;

import java.util.ArrayList;
import java.util.List;
import org.sparkcredibility.model.History;
import org.sparkcredibility.numerics.LargestTerms;
import org.sparkcredibility.text.Display;

/** Finds and reports the few observations that make most of a within variance. */
public final class Outliers {
  /** With fewer degrees of freedom for each outlier, normal data would often cause the warning. */
  private static final int DEGREES_FOR_EACH = 20;

  private Outliers() {}

  /** Offers the largest terms an observation's weighted squared residual. */
  public static void offer(LargestTerms largest, double square, History history, int i) {
    if (largest.wants(square)) {
      String period = history.period(i).label();
      largest.add(
          new LargestTerms.Term(
              square,
              history.contract().label() + (period.isEmpty() ? "" : " in period " + period)));
    }
  }

  /** The warning, if the largest terms are more than half of the sum of squares. */
  public static List<String> warnings(LargestTerms largest, double squares, long degrees) {
    List<String> names = new ArrayList<>();
    double sum = 0;
    for (LargestTerms.Term term : largest.terms()) {
      if (degrees < (names.size() + 1L) * DEGREES_FOR_EACH
          || (sum > squares / 2 && term.size() < squares / 20)) {
        break;
      }
      sum += term.size();
      names.add("%s (%s)".formatted(term.name(), Display.percent(term.size() / squares)));
    }
    if (!(sum > squares / 2)) {
      return List.of();
    }
    return List.of(
        "%s %s %s of the within variance, on which every premium depends: %s. Check for a wrong loss or a tiny volume; if the data is right, try a method that caps, such as trimmed-ratios or evolutionary."
            .formatted(
                Display.count(names.size(), "observation"),
                names.size() == 1 ? "makes" : "make",
                Display.percent(sum / squares),
                String.join("; ", names)));
  }
}
