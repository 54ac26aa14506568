package org.sparkcredibility.run.backtest;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.run.fit.Fold;

/** Finds the folds that a column names, and the contracts that lie in several. */
final class FoldsSeen implements Mergeable<FoldsSeen> {
  private final Set<String> names = new HashSet<>();
  private final Findings split = new Findings();

  /** The folds of a backtest, which takes a pass if a column names them. */
  static List<Fold> of(Portfolio portfolio, BacktestPlan plan) {
    String column = plan.foldColumn();
    List<String> names =
        column == null
            ? IntStream.rangeClosed(1, plan.folds()).mapToObj(Integer::toString).toList()
            : named(portfolio, column);
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Fold(column, names.get(i), i, names.size()))
        .toList();
  }

  private static List<String> named(Portfolio portfolio, String column) {
    FoldsSeen seen =
        portfolio
            .summarise(
                "backtest: folds",
                (segment, sums) -> {
                  FoldsSeen own = sums.get("folds", Segment.WHOLE, FoldsSeen::new);
                  return history -> own.add(history, column);
                })
            .get("folds", Segment.WHOLE, FoldsSeen::new);
    if (seen.names.size() < 2 || seen.names.size() > BacktestPlan.MOST_FOLDS) {
      throw new InvalidJobException(
          "backtest.folds is the column '%s', which must have 2 to %d different values."
              .formatted(column, BacktestPlan.MOST_FOLDS));
    }
    if (seen.split.total() > 0) {
      throw new InvalidDataException(
          "All rows of a contract must have the same '%s', or its experience would leak from one fold into another:%s"
              .formatted(column, seen.split.describe()));
    }
    return seen.names.stream()
        .sorted((one, other) -> Segment.compare(List.of(one), List.of(other)))
        .toList();
  }

  private void add(History history, String column) {
    if (history.observations() == 0) {
      return;
    }
    FactorRows rows = history.rows();
    String name = rows.profile(0).category(column, 0);
    note(name);
    if (IntStream.range(1, rows.count())
        .anyMatch(row -> !rows.profile(row).category(column, 0).equals(name))) {
      split.add("in several folds", history.contract()::label);
    }
  }

  private void note(String name) {
    if (names.size() <= BacktestPlan.MOST_FOLDS) {
      names.add(name);
    }
  }

  @Override
  public void merge(FoldsSeen other) {
    other.names.forEach(this::note);
    split.merge(other.split);
  }
}
