package org.sparkcredibility.engine;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Price;
import org.sparkcredibility.method.Tariff;
import org.sparkcredibility.portfolio.History;
import org.sparkcredibility.portfolio.Segment;

/** The tariffs as the executors get them. */
record Pricing(Method method, Map<Segment, Rates> bySegment) implements Serializable {
  static final String UNKNOWN_SEGMENT = "unknown-segment";
  static final String NEGATIVE = "negative";

  /**
   * One segment's tariff.
   *
   * @param tariff null for a segment that the fit did not see
   * @param mean that of the segment's experience
   * @param collective what the segment would pay without experience rating
   */
  record Rates(@Nullable Tariff tariff, @Nullable Double mean, @Nullable Double collective)
      implements Serializable {

    /** Takes a history as the method sees it. */
    Price price(History history) {
      Price price = tariff == null ? Price.none(UNKNOWN_SEGMENT) : tariff.price(history);
      Finite.require(price, history);
      boolean negative = price.premium() != null && price.premium() < 0;
      return negative && price.status().equals(Price.OK) ? price.withStatus(NEGATIVE) : price;
    }
  }

  static Pricing of(Method method, List<SegmentFit> fits) {
    Map<Segment, Rates> rates = new HashMap<>();
    for (SegmentFit fit : fits) {
      Double collective = fit.parameters().number("collective_mean");
      rates.put(
          fit.segment(),
          new Rates(
              fit.solution().tariff(), fit.mean(), collective == null ? fit.mean() : collective));
    }
    return new Pricing(method, rates);
  }

  Rates rates(Segment segment) {
    return bySegment.getOrDefault(segment, new Rates(null, null, null));
  }
}
