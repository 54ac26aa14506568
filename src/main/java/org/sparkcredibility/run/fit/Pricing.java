package org.sparkcredibility.run.fit;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Contract;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.time.Timeline;

/** The formulae as the executors get them. */
public record Pricing(Method method, Map<Segment, Rates> bySegment) implements Serializable {
  public static final String UNKNOWN_SEGMENT = "unknown-segment";

  /**
   * One segment's formula.
   *
   * @param formula null for a segment that the fit did not see
   * @param mean that of the segment's experience
   * @param collective what the segment would pay without experience rating
   * @param status that of all its prices, unless it is ok
   */
  public record Rates(
      @Nullable PremiumFormula formula,
      @Nullable Double mean,
      @Nullable Double collective,
      String status)
      implements Serializable {

    /** Prices a contract, whose history is as the method sees it. */
    public Price price(History history) {
      Price price = formula == null ? Price.none(UNKNOWN_SEGMENT) : marked(formula.price(history));
      Finite.require(price, history);
      return price;
    }

    /** Prices rows of one contract by their own factors, for the period after those of the fit. */
    public Function<RiskProfile, Price> pricesOfRows(History history) {
      return formula == null
          ? profile -> Price.none(UNKNOWN_SEGMENT)
          : formula.pricesOfRows(history, null).andThen(this::marked);
    }

    /** Prices rows of one contract from the price that it was stored with. */
    public Function<RiskProfile, Price> pricesOfRows(Contract contract, Price stored) {
      return formula == null
          ? profile -> Price.none(UNKNOWN_SEGMENT)
          : formula.pricesOfRows(contract, stored).andThen(this::marked);
    }

    private Price marked(Price price) {
      return price.premium() == null ? price : price.withStatus(status).markedIfNegative();
    }

    /**
     * What a row with this price would pay without experience rating: its tariff rate, or else what
     * new business pays.
     */
    public @Nullable Double base(Price price, Contract contract, RiskProfile profile) {
      return price.tariffRate() != null ? price.tariffRate() : asNewBusiness(contract, profile);
    }

    /**
     * What a contract with this premium would have paid for its experience, each row at its own
     * rating factors.
     */
    @SuppressWarnings("ReferenceEquality") // Neighbouring rows with equal factors share a profile.
    public double onObservedVolumes(History history, double premium) {
      FactorRows rows = history.rows();
      int row = 1;
      while (row < rows.count() && rows.profile(row) == rows.profile(0)) {
        row++;
      }
      if (row >= rows.count()) {
        return history.volume() * premium;
      }
      Function<RiskProfile, Price> prices = pricesOfRows(history);
      double sum = 0;
      for (row = 0; row < rows.count(); row++) {
        sum +=
            rows.volume(row)
                * Objects.requireNonNullElse(prices.apply(rows.profile(row)).premium(), premium);
      }
      return sum;
    }

    public @Nullable Double asNewBusiness(Contract contract, RiskProfile profile) {
      return pricesOfRows(History.empty(contract)).apply(profile).premium();
    }
  }

  public static Pricing of(Method method, List<SegmentFit> fits) {
    Map<Segment, Rates> rates = new HashMap<>();
    for (SegmentFit fit : fits) {
      Double collective = method.collectivePremium(fit.parameters());
      rates.put(
          fit.segment(),
          new Rates(
              fit.solution().formula(),
              fit.mean(),
              collective == null ? fit.mean() : collective,
              fit.solution().status()));
    }
    return new Pricing(method, rates);
  }

  /** The formulae for a portfolio with these periods, which may go beyond those of the fit. */
  Pricing scoring(Timeline scored) {
    return mapFormulas(formula -> formula.scoring(scored));
  }

  /** Gives every price of some segments a status. */
  public Pricing marking(Set<Segment> segments, String status) {
    Map<Segment, Rates> marked = new HashMap<>(bySegment);
    segments.forEach(
        segment ->
            marked.computeIfPresent(
                segment,
                (unused, rates) ->
                    new Rates(rates.formula(), rates.mean(), rates.collective(), status)));
    return new Pricing(method, marked);
  }

  public Rates rates(Segment segment) {
    return bySegment.getOrDefault(segment, new Rates(null, null, null, Price.OK));
  }

  public Pricing mapFormulas(UnaryOperator<PremiumFormula> change) {
    Map<Segment, Rates> changed = new HashMap<>();
    bySegment.forEach(
        (segment, rates) ->
            changed.put(
                segment,
                new Rates(
                    change.apply(Objects.requireNonNull(rates.formula())),
                    rates.mean(),
                    rates.collective(),
                    rates.status())));
    return new Pricing(method, changed);
  }
}
