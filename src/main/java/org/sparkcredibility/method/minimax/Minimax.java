package org.sparkcredibility.method.minimax;

import java.util.List;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Setting;
import org.sparkcredibility.method.Settings;
import org.sparkcredibility.method.buhlmannstraub.EstimationSettings;
import org.sparkcredibility.method.buhlmannstraub.Intervals;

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
