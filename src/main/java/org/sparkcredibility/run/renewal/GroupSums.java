package org.sparkcredibility.run.renewal;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Mergeable;

/** What the new rates do to the rows of a book that share a value, such as one broker's. */
final class GroupSums implements Mergeable<GroupSums> {
  static final List<Field> FIELDS =
      Stream.concat(
              Stream.of(
                  Field.count("rows"), Field.count("unpriced_rows"), Field.count("limited_rows")),
              Field.numbers(
                  "volume",
                  "current_premium",
                  "renewed_premium",
                  "change",
                  "indicated_premium",
                  "from_off_balance",
                  "lost_to_limits",
                  "premium_amount")
                  .stream())
          .toList();

  private long rows;
  private long unpriced;
  private long limited;
  private double volume;
  private double current;
  private double renewed;
  private double indicated;
  private double fromOffBalance;
  private double lost;
  private double premium;

  void add(Quotes quotes, int row, RateSetting setting) {
    rows++;
    if (!quotes.isPriced(row)) {
      unpriced++;
      return;
    }
    double own = quotes.volumes()[row];
    double rate = setting.rate(quotes, row);
    double balanced = setting.offBalance(quotes, row).factor() * quotes.indicated()[row];
    limited += rate == balanced ? 0 : 1;
    volume += own;
    if (!Double.isNaN(quotes.current()[row])) {
      current += own * quotes.current()[row];
      renewed += own * rate;
    }
    indicated += own * quotes.indicated()[row];
    fromOffBalance += own * (balanced - quotes.indicated()[row]);
    lost += own * (balanced - rate);
    premium += own * rate;
  }

  @Override
  public void merge(GroupSums other) {
    rows += other.rows;
    unpriced += other.unpriced;
    limited += other.limited;
    volume += other.volume;
    current += other.current;
    renewed += other.renewed;
    indicated += other.indicated;
    fromOffBalance += other.fromOffBalance;
    lost += other.lost;
    premium += other.premium;
  }

  /** The sums, in the order of {@link #FIELDS}. */
  @Nullable Object[] cells() {
    return new @Nullable Object[] {
      rows,
      unpriced,
      limited,
      volume,
      current,
      renewed,
      current == 0 ? null : renewed / current - 1,
      indicated,
      fromOffBalance,
      lost,
      premium
    };
  }
}
