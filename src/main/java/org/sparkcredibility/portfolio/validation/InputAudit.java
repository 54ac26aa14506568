package org.sparkcredibility.portfolio.validation;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.PeriodOrder;

/** The counts, doubts, segments and periods that reading and grouping the rows gave. */
public final class InputAudit implements Mergeable<InputAudit> {
  /** The most distinct periods that are kept, and so the most that can be put in order. */
  public static final int PERIOD_LIMIT = 20_000;

  /** The most segments in one job: the driver holds a summary and a formula for each. */
  public static final int SEGMENT_LIMIT = 20_000;

  private final RowCount input = new RowCount();
  private final RowCount claims = new RowCount();
  private final Findings doubts = new Findings();
  private final Findings contradictions = new Findings();
  private final RepeatedRows repeats = new RepeatedRows();
  private final Currencies currencies = new Currencies();
  private final Set<Segment> segments = new HashSet<>();
  private final NavigableSet<Period> periods = new TreeSet<>(PeriodOrder.PROVISIONAL);
  private final Map<Period.Kind, String> kinds = new EnumMap<>(Period.Kind.class);

  private long contracts;

  public long contracts() {
    return contracts;
  }

  public void addContracts(int count) {
    contracts += count;
  }

  public RowCount input() {
    return input;
  }

  public RowCount rows(Table table) {
    return table == Table.CLAIMS ? claims : input;
  }

  public RowCount claims() {
    return claims;
  }

  /** Contracts that were used as they stand but deserve a look. */
  public Findings doubts() {
    return doubts;
  }

  /** Contracts whose totals cannot be reconciled with their claims. */
  public Findings contradictions() {
    return contradictions;
  }

  public RepeatedRows repeats() {
    return repeats;
  }

  public Currencies currencies() {
    return currencies;
  }

  public Set<Segment> segments() {
    return Collections.unmodifiableSet(segments);
  }

  /** The periods that have volume; only the latest if there are {@link #hasTooManyPeriods}. */
  public Set<Period> periods() {
    return Collections.unmodifiableSet(periods);
  }

  public boolean hasTooManyPeriods() {
    return periods.size() > PERIOD_LIMIT;
  }

  /** One label of each kind of period that occurs. */
  public Map<Period.Kind, String> periodKinds() {
    return Collections.unmodifiableMap(kinds);
  }

  public void add(Segment segment) {
    if (segments.add(segment) && segments.size() > SEGMENT_LIMIT) {
      throw new InvalidJobException(
          String.format(
              Locale.ROOT,
              "input.segments makes more than %,d segments, which is the limit. Each segment is a"
                  + " fit of its own; is one of these columns a contract key?",
              SEGMENT_LIMIT));
    }
  }

  public void add(Period period) {
    if (periods.add(period)) {
      addKind(period.kind(), period.label());
      if (periods.size() > PERIOD_LIMIT + 1) {
        periods.pollFirst();
      }
    }
  }

  private void addKind(Period.Kind kind, String label) {
    kinds.merge(kind, label, (one, other) -> one.compareTo(other) <= 0 ? one : other);
  }

  @Override
  public void merge(InputAudit other) {
    contracts += other.contracts;
    input.merge(other.input);
    claims.merge(other.claims);
    doubts.merge(other.doubts);
    contradictions.merge(other.contradictions);
    currencies.merge(other.currencies);
    repeats.merge(other.repeats);
    other.segments.forEach(this::add);
    other.periods.forEach(this::add);
    other.kinds.forEach(this::addKind);
  }
}
