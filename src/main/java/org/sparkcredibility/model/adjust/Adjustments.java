package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;

/**
 * The block {@code adjust} of a job. A method sees {@code volume × L / D} and {@code loss × (1 +
 * trend)^n}, with a development factor D, an on-level factor L, and n periods to the one that is
 * priced.
 *
 * @param tail multiplies every development factor
 * @param trend the growth in every period, if it is one number
 * @param trends otherwise the growth from some periods to the next, by their labels
 * @param ahead how many periods after the latest the premiums are for
 */
public record Adjustments(
    boolean chainLadder,
    PatternRules pattern,
    StatedFactors development,
    double tail,
    StatedFactors onLevel,
    RateHistory rateHistory,
    @Nullable Double trend,
    Map<String, Double> trends,
    double ahead)
    implements Serializable {
  public static final Adjustments NONE =
      new Adjustments(
          false,
          PatternRules.NONE,
          StatedFactors.NONE,
          1,
          StatedFactors.NONE,
          RateHistory.NONE,
          null,
          Map.of(),
          1);

  private static final StatedFactors CHAIN_LADDER = StatedFactors.of("chain-ladder");
  private static final Setting<StatedFactors> DEVELOPMENT =
      new Setting<>("adjust.development", StatedFactors::of);
  private static final Setting<Optional<Double>> TAIL =
      Setting.numberOr("fitted", "adjust.tail", "above 0", tail -> tail > 0);
  private static final Setting<StatedFactors> ON_LEVEL =
      new Setting<>("adjust.on-level", StatedFactors::of);
  private static final Setting<Double> TREND =
      Setting.number(
          "adjust.trend",
          "above -1 and at most 1, such as 0.04 for 4% a period",
          rate -> rate > -1 && rate <= 1);
  private static final Setting<Double> AHEAD =
      Setting.number("adjust.ahead", "from 0 to 1000", periods -> periods >= 0 && periods <= 1000);

  public static Adjustments read(Settings settings) {
    StatedFactors development = settings.find(DEVELOPMENT).orElse(StatedFactors.NONE);
    boolean chainLadder = development.equals(CHAIN_LADDER);
    Optional<Double> tail = settings.get(TAIL);
    boolean byPeriod = settings.value(TREND.key()) instanceof Map;
    Adjustments read =
        new Adjustments(
            chainLadder,
            PatternRules.read(settings, tail.isEmpty()),
            chainLadder ? StatedFactors.NONE : development,
            tail.orElse(1.0),
            settings.find(ON_LEVEL).orElse(StatedFactors.NONE),
            RateHistory.read(settings),
            byPeriod ? null : settings.find(TREND).orElse(null),
            byPeriod ? settings.read(TREND.key(), Adjustments::trends) : Map.of(),
            settings.get(AHEAD));
    if (read.rateHistory.hasChanges() && !read.onLevel.equals(StatedFactors.NONE)) {
      throw new InvalidJobException("Set adjust.on-level or adjust.rate-changes, not both.");
    }
    if (tail.isEmpty() && !chainLadder) {
      throw new InvalidJobException(
          "adjust.tail = fitted needs adjust.development = chain-ladder.");
    }
    return read;
  }

  private static Map<String, Double> trends(Object given) {
    Map<String, Double> rates = StatedFactors.numbers(given, "a rate, or rates by period");
    rates.replaceAll((period, rate) -> TREND.reader().apply(rate));
    return rates;
  }

  public boolean hasTrend() {
    return trend != null || !trends.isEmpty();
  }

  /** The same development and on-levelling, with another job's trend. */
  public Adjustments withTrendOf(Adjustments other) {
    return new Adjustments(
        chainLadder,
        pattern,
        development,
        tail,
        onLevel,
        rateHistory,
        other.trend,
        other.trends,
        other.ahead);
  }

  /** Whether any factor depends on the period. */
  public boolean needPeriods() {
    return hasTrend()
        || rateHistory.hasChanges()
        || !development.byPeriod().isEmpty()
        || !onLevel.byPeriod().isEmpty();
  }

  /** What these adjustments do and the others do not, each as a job states it. */
  public List<String> droppedBy(Adjustments other) {
    Map<String, Predicate<Adjustments>> parts = new LinkedHashMap<>();
    parts.put(
        chainLadder ? "adjust.development = chain-ladder" : "adjust.development",
        each -> each.chainLadder || !each.development.equals(StatedFactors.NONE));
    parts.put("adjust.link-ratios", each -> !each.pattern.selected().isEmpty());
    parts.put(
        "adjust.pattern = contract", each -> each.pattern.scope() == PatternRules.Scope.CONTRACT);
    parts.put("adjust.tail", each -> each.tail != 1 || each.pattern.fittedTail());
    parts.put(
        rateHistory.hasChanges() ? "adjust.rate-changes" : "adjust.on-level",
        each -> each.rateHistory.hasChanges() || !each.onLevel.equals(StatedFactors.NONE));
    parts.put("adjust.term", each -> each.rateHistory.term() != RateHistory.NONE.term());
    parts.put("adjust.trend", Adjustments::hasTrend);
    parts.put("adjust.ahead", each -> each.ahead != 1);
    parts.values().removeIf(has -> !has.test(this) || has.test(other));
    return List.copyOf(parts.keySet());
  }
}
