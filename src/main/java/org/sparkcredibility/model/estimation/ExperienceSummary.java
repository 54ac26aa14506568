package org.sparkcredibility.model.estimation;

import java.util.Arrays;
import java.util.List;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/** The experience of a segment, whole or hashed into groups of contracts for the jackknife. */
public final class ExperienceSummary implements Summary<ExperienceSummary> {

  private final boolean perPeriod;
  private final ExperienceSums[] groups;

  public ExperienceSummary(WithinEstimator within) {
    this(within, 1);
  }

  public ExperienceSummary(WithinEstimator within, int groupCount) {
    perPeriod = within == WithinEstimator.PER_PERIOD;
    groups = new ExperienceSums[groupCount];
    Arrays.setAll(groups, group -> new ExperienceSums());
  }

  @Override
  public void add(History history) {
    ExperienceSums group =
        groups[groups.length == 1 ? 0 : Math.floorMod(history.contract().hash(), groups.length)];
    double squares = history.sumOfSquares();
    group.add(history.volume(), history.mean(), history.observations(), squares);
    for (int i = 0; i < history.observations() && group.largestSquares().wants(squares); i++) {
      double distance = history.ratio(i) - history.mean();
      Outliers.offer(group.largestSquares(), history.volume(i) * distance * distance, history, i);
    }
    if (perPeriod && history.observations() > 1) {
      group.addPerPeriod(perPeriodVariance(history));
    }
  }

  @Override
  public void merge(ExperienceSummary other) {
    for (int group = 0; group < groups.length; group++) {
      groups[group].merge(other.groups[group]);
    }
  }

  public ExperienceSums whole() {
    ExperienceSums whole = new ExperienceSums();
    groups().forEach(whole::merge);
    return whole;
  }

  /** The groups that hold a contract. */
  public List<ExperienceSums> groups() {
    return Arrays.stream(groups).filter(group -> group.contracts() > 0).toList();
  }

  /** The mean of {@code P_ij (X_ij - X_j)² / (1 - P_ij / P_j)} (Dubey and Gisler 1981, eq. 5). */
  private static double perPeriodVariance(History history) {
    double sum = 0;
    for (int i = 0; i < history.observations(); i++) {
      double others = history.volume() - history.volume(i);
      double distance = history.ratio(i) - history.mean();
      if (others < history.volume(i) / 2) {
        // Both differences lose their digits for a period that has nearly all the volume.
        others = 0;
        distance = 0;
        for (int k = 0; k < history.observations(); k++) {
          others += k == i ? 0 : history.volume(k);
          distance += history.volume(k) * (history.ratio(i) - history.ratio(k)) / history.volume();
        }
      }
      sum += history.volume(i) * distance * distance * history.volume() / others;
    }
    return sum / history.observations();
  }
}
