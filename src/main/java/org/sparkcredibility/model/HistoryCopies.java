package org.sparkcredibility.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.time.Period;

/**
 * Copies of a bounded number of histories, on which steps can be taken without further passes.
 * Rated rows and hierarchy levels are not kept.
 */
public final class HistoryCopies implements Summary<HistoryCopies> {
  private final int limit;
  private long size;

  // Flat lists, since a small history's own objects would be several times its numbers. For each
  // contract: its counts of observations and claims, its sum of squared claims, each observation's
  // volume, ratio and development, and each claim's amount and observation.
  private double[] numbers = new double[0];
  private int used;
  private final ArrayList<Period> periods = new ArrayList<>();
  private final ArrayList<String> labels = new ArrayList<>();

  /** Keeps nothing once the contracts, observations and claims together exceed the limit. */
  public HistoryCopies(int limit) {
    this.limit = limit;
  }

  @Override
  public void add(History history) {
    Claims claims = history.claims();
    if (!grow(1L + history.observations() + claims.count())) {
      return;
    }
    labels.add(history.contract().label());
    reserve(3 + 3 * history.observations() + 2 * claims.count());
    numbers[used++] = history.observations();
    numbers[used++] = claims.count();
    numbers[used++] = history.squaredClaims();
    for (int i = 0; i < history.observations(); i++) {
      periods.add(history.period(i));
      numbers[used++] = history.volume(i);
      numbers[used++] = history.ratio(i);
      numbers[used++] = history.pooledDevelopment(i);
    }
    for (int k = 0; k < claims.count(); k++) {
      numbers[used++] = claims.amount(k);
      numbers[used++] = claims.observation(k);
    }
  }

  @Override
  public void merge(HistoryCopies other) {
    if (grow(other.size)) {
      reserve(other.used);
      System.arraycopy(other.numbers, 0, numbers, used, other.used);
      used += other.used;
      periods.addAll(other.periods);
      labels.addAll(other.labels);
    }
  }

  private boolean grow(long more) {
    size += more;
    if (!isComplete() && used > 0) {
      numbers = new double[0];
      used = 0;
      periods.clear();
      periods.trimToSize();
      labels.clear();
      labels.trimToSize();
    }
    return isComplete();
  }

  private void reserve(int more) {
    if (used + more > numbers.length) {
      numbers = Arrays.copyOf(numbers, Math.max(used + more, used + used / 4));
    }
  }

  /** Whether every history that was added is kept. */
  public boolean isComplete() {
    return size <= limit;
  }

  /** Takes the steps to their end on the histories that are kept. */
  public Step run(Step first) {
    List<History> histories = histories();
    Step step = first;
    while (step instanceof Step.Summarise<?> pass) {
      step = take(pass, histories);
    }
    return step;
  }

  private static <S extends Summary<S>> Step take(Step.Summarise<S> pass, List<History> histories) {
    S summary = pass.start().empty();
    histories.forEach(summary::add);
    return pass.then().apply(summary);
  }

  public List<History> histories() {
    List<History> histories = new ArrayList<>();
    int at = 0;
    int period = 0;
    for (String label : labels) {
      int count = (int) numbers[at++];
      double[] amounts = new double[(int) numbers[at++]];
      double[] squares = new double[count];
      squares[0] = numbers[at++];
      Period[] when = new Period[count];
      double[] volumes = new double[count];
      double[] ratios = new double[count];
      double[] development = new double[count];
      for (int i = 0; i < count; i++) {
        when[i] = periods.get(period++);
        volumes[i] = numbers[at++];
        ratios[i] = numbers[at++];
        development[i] = numbers[at++];
      }
      int[] observations = new int[amounts.length];
      for (int k = 0; k < amounts.length; k++) {
        amounts[k] = numbers[at++];
        observations[k] = (int) numbers[at++];
      }
      histories.add(
          new History(
              new Contract.Named(label),
              new Observations(
                  when,
                  volumes,
                  ratios,
                  (squares[0] > 0 ? Measures.NONE.with(Role.SQUARES, squares) : Measures.NONE)
                      .with(Role.DEVELOPMENT, development)),
              0,
              count,
              new Claims(amounts, observations),
              FactorRows.NONE));
    }
    return histories;
  }
}
