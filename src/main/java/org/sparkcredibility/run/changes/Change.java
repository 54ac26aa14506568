package org.sparkcredibility.run.changes;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.portfolio.codec.KeyedPrice;

/**
 * One contract's change of premium. A figure that is not known is NaN.
 *
 * @param volume that of today's experience
 * @param scored what the previous model charges for today's experience
 */
public record Change(
    List<Object> keys, double volume, double previous, double scored, double premium, String status)
    implements Serializable {
  static final String NEW = "new";
  static final String LAPSED = "lapsed";
  static final String NOT_SPLIT = "not-split";

  static final List<Field> FIELDS =
      Stream.concat(
              Field.numbers("previous_premium", "from_experience", "from_model", "premium")
                  .stream(),
              Stream.of(Field.text("status")))
          .toList();

  /** The places of the prices that {@link #of} takes. The last is absent if nothing was scored. */
  static final int TODAY = 0;

  static final int PREVIOUS = 1;
  static final int SCORED = 2;

  static Change of(@Nullable KeyedPrice[] prices) {
    KeyedPrice today = prices[TODAY];
    KeyedPrice previous = prices[PREVIOUS];
    KeyedPrice scored =
        prices.length > SCORED && today != null && previous != null ? prices[SCORED] : null;
    KeyedPrice any = Objects.requireNonNull(today != null ? today : previous);
    return new Change(
        Arrays.asList(any.keys()),
        any.volume(),
        previous == null ? Double.NaN : previous.premium(),
        scored == null ? Double.NaN : scored.premium(),
        today == null ? Double.NaN : today.premium(),
        status(today, previous, scored));
  }

  /** A doubt about today's price comes first, since that is the one that is charged. */
  private static String status(
      @Nullable KeyedPrice today, @Nullable KeyedPrice previous, @Nullable KeyedPrice scored) {
    if (today == null || !today.status().equals(Price.OK)) {
      return today == null ? LAPSED : today.status();
    }
    if (previous == null || !previous.status().equals(Price.OK)) {
      return previous == null ? NEW : "previous-" + previous.status();
    }
    if (scored == null || Double.isNaN(scored.premium())) {
      return NOT_SPLIT;
    }
    return scored.status().equals(Price.OK) ? Price.OK : "previous-" + scored.status();
  }

  public double fromExperience() {
    return scored - previous;
  }

  public double fromModel() {
    return premium - scored;
  }

  /** The row of {@code changes/}: the keys, and then {@link #FIELDS}. */
  @Nullable Object[] row() {
    @Nullable Object[] row = keys.toArray(new Object[keys.size() + FIELDS.size()]);
    int at = keys.size();
    for (double figure : new double[] {previous, fromExperience(), fromModel(), premium}) {
      row[at++] = Double.isNaN(figure) ? null : figure;
    }
    row[at] = status;
    return row;
  }
}
