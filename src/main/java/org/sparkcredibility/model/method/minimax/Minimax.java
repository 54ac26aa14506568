package org.sparkcredibility.model.method.minimax;

import java.util.List;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.estimation.Intervals;

/** The two minimax methods: over a box of parameters, or over sets for counts and sizes. */
public final class Minimax {
  public static final List<Setting<?>> SETTINGS =
      EstimationSettings.and(
          List.of(
              Intervals.METHOD,
              Intervals.LEVEL,
              BoxMinimax.MEAN,
              BoxMinimax.WITHIN,
              BoxMinimax.BETWEEN,
              GameMinimax.RULE,
              GameMinimax.COUNTS,
              GameMinimax.SIZES));

  static final Field WORST_CASE = Field.number("worst_case_squared_error");

  private Minimax() {}

  public static Method of(Settings settings) {
    boolean game =
        settings.find(GameMinimax.COUNTS).isPresent()
            || settings.find(GameMinimax.SIZES).isPresent();
    return game ? GameMinimax.of(settings) : BoxMinimax.of(settings);
  }
}
