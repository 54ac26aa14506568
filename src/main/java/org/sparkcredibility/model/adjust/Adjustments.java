package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;

/**
 * The block {@code adjust} of a job. A method sees {@code volume × L / D} and {@code loss × (1 +
 * trend)^n}, with a development factor D, an on-level factor L, and n periods to the one that is
 * priced.
 *
 * @param tail multiplies every development factor
 * @param ahead how many periods after the latest the premiums are for
 */
public record Adjustments(
    boolean chainLadder,
    StatedFactors development,
    double tail,
    StatedFactors onLevel,
    @Nullable Double trend,
    double ahead)
    implements Serializable {
  public static final Adjustments NONE =
      new Adjustments(false, StatedFactors.NONE, 1, StatedFactors.NONE, null, 1);

  private static final StatedFactors CHAIN_LADDER = StatedFactors.of("chain-ladder");
  private static final Setting<StatedFactors> DEVELOPMENT =
      new Setting<>("adjust.development", StatedFactors::of);
  private static final Setting<Double> TAIL =
      Setting.number("adjust.tail", "above 0", tail -> tail > 0);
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
    return new Adjustments(
        chainLadder,
        chainLadder ? StatedFactors.NONE : development,
        settings.get(TAIL),
        settings.find(ON_LEVEL).orElse(StatedFactors.NONE),
        settings.find(TREND).orElse(null),
        settings.get(AHEAD));
  }

  /** The same development and on-levelling, with another job's trend. */
  public Adjustments withTrendOf(Adjustments other) {
    return new Adjustments(chainLadder, development, tail, onLevel, other.trend, other.ahead);
  }

  /** Whether any factor depends on the period. */
  public boolean needPeriods() {
    return trend != null || !development.byPeriod().isEmpty() || !onLevel.byPeriod().isEmpty();
  }
}
