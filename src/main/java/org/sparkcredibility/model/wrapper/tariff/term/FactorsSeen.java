package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.text.Display;

/** The first pass of a tariff: a survey for each term, and the segment's totals. */
public final class FactorsSeen implements Summary<FactorsSeen> {

  public static final int MOST_COEFFICIENTS = 2000;
  public static final int MOST_CREDIBLE_LEVELS = 1_000_000;

  private final boolean onClaims;
  private final ValuesSeen[] surveys;
  private final @Nullable ValuesSeen periods;

  public double volume;
  public double loss;
  public double manualLoss;
  public double positiveLoss;
  public double squaredLoss;
  public long rowsWithLoss;
  public long rows;
  public long contracts;
  public long observations;

  /** Whether the factors of some contract change from row to row. */
  public boolean changing;

  public FactorsSeen(List<ListedColumn> columns, boolean byPeriod, boolean onClaims) {
    this.onClaims = onClaims;
    this.surveys =
        columns.stream().map(column -> column.kind().survey(column)).toArray(ValuesSeen[]::new);
    this.periods = byPeriod ? new LevelsSeen(ListedColumn.PERIOD) : null;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Neighbouring rows with equal factors share a profile.
  public void add(History history) {
    if (onClaims && history.observations() > 1 && history.period(0).label().isEmpty()) {
      throw new InvalidJobException(
          "The claims of %s cannot be matched to the rating factors of its %d rows; set input.columns.period and claims.columns.period."
              .formatted(history.contract().label(), history.observations()));
    }
    FactorRows rated = history.rows();
    double sharedVolume = 0;
    double sharedLoss = 0;
    for (int row = 0; row < rated.count(); row++) {
      double rowLoss = rated.volume(row) * rated.ratio(row);
      sharedVolume += rated.volume(row);
      sharedLoss += rowLoss;
      positiveLoss += Math.max(rowLoss, 0);
      squaredLoss += rowLoss * rowLoss;
      rowsWithLoss += rowLoss > 0 ? 1 : 0;
      if (row + 1 == rated.count() || rated.profile(row + 1) != rated.profile(row)) {
        changing |= row + 1 < rated.count();
        add(rated.profile(row), sharedVolume, sharedLoss);
        sharedVolume = 0;
        sharedLoss = 0;
      }
    }
    for (int i = 0; periods != null && i < history.observations(); i++) {
      double weight = history.volume(i);
      periods.add(RiskProfile.NONE, history.period(i), weight, weight * history.ratio(i));
    }
    rows += rated.count();
    observations += history.observations();
    // Checking now and then bounds the memory; terms() checks the final count.
    if (++contracts % 256 == 0) {
      requireFewLevels();
    }
  }

  private void add(RiskProfile profile, double weight, double amount) {
    for (ValuesSeen survey : surveys) {
      survey.add(profile, null, weight, amount);
    }
    volume += weight;
    loss += amount;
    manualLoss += weight * profile.manualRate();
  }

  private void requireFewLevels() {
    List<ValuesSeen> credible = Stream.of(surveys).filter(ValuesSeen::hasCredibleLevels).toList();
    if (size(credible) > MOST_CREDIBLE_LEVELS) {
      throw new InvalidJobException(
          "The credible factors have more than %s, which is the limit; '%s' has the most. The contract gets its credibility without being listed."
              .formatted(Display.count(MOST_CREDIBLE_LEVELS, "level"), largest(credible).name()));
    }
    List<ValuesSeen> free =
        Stream.of(surveys).filter(survey -> !survey.hasCredibleLevels()).toList();
    int periodCount = periods == null ? 0 : periods.size();
    if (size(free) + periodCount <= MOST_COEFFICIENTS) {
      return;
    }
    String limit = Display.count(MOST_COEFFICIENTS, "level");
    throw new InvalidJobException(
        free.isEmpty() || periodCount > largest(free).size()
            ? "There are too many periods. Under an index each is a level of the tariff, whose limit is %s. Use longer periods, as input.period-length makes them, or set model.index.method = none."
                .formatted(limit)
            : "The ordinary factors%s have more than %s, which is the limit; '%s' has the most. List a factor with many levels in model.tariff.credible."
                .formatted(periodCount > 0 ? " and the periods" : "", limit, largest(free).name()));
  }

  private static int size(List<ValuesSeen> some) {
    return some.stream().mapToInt(ValuesSeen::size).sum();
  }

  private static ValuesSeen largest(List<ValuesSeen> some) {
    return Collections.max(some, Comparator.comparingInt(ValuesSeen::size));
  }

  @Override
  public void merge(FactorsSeen other) {
    for (int t = 0; t < surveys.length; t++) {
      surveys[t].merge(other.surveys[t]);
    }
    if (periods != null) {
      periods.merge(Objects.requireNonNull(other.periods));
    }
    volume += other.volume;
    loss += other.loss;
    manualLoss += other.manualLoss;
    positiveLoss += other.positiveLoss;
    squaredLoss += other.squaredLoss;
    rowsWithLoss += other.rowsWithLoss;
    rows += other.rows;
    contracts += other.contracts;
    observations += other.observations;
    changing |= other.changing;
    requireFewLevels();
  }

  /** See {@link ValuesSeen#settled}. */
  public List<ListedColumn> settled() {
    return Stream.of(surveys).map(ValuesSeen::settled).toList();
  }

  /** The terms, given the selection for each name. */
  public List<ValuesSeen.Result> terms(Function<String, TermSelection> selections) {
    requireFewLevels();
    return Stream.concat(Stream.ofNullable(periods), Stream.of(surveys))
        .map(survey -> survey.result(selections.apply(survey.name())))
        .toList();
  }
}
