package org.sparkcredibility.method.buhlmannstraub;

import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.method.Setting;
import org.sparkcredibility.method.Settings;
import org.sparkcredibility.theory.BetweenEstimator;
import org.sparkcredibility.theory.Estimation;
import org.sparkcredibility.theory.WithinEstimator;

/** The keys that say how the structure parameters are found. */
public final class EstimationSettings {
  public static final Setting<BetweenEstimator> BETWEEN =
      new Setting<>(
          "between", Setting.word(BetweenEstimator.BICHSEL_STRAUB), EstimationSettings::between);
  public static final Setting<WithinEstimator> WITHIN =
      Setting.choice("within", WithinEstimator.POOLED);
  public static final Setting<Double> KNOWN_MEAN = Setting.number("known.collective-mean", null);
  public static final Setting<Double> KNOWN_WITHIN = variance("known.within-variance");
  private static final Setting<Double> KNOWN_BETWEEN = variance("known.between-variance");

  private EstimationSettings() {}

  /** Whether a value of {@code between} is the one that only a hierarchy takes. */
  public static boolean isForHierarchies(Object between) {
    return between.toString().equalsIgnoreCase("buhlmann-gisler");
  }

  private static BetweenEstimator between(Object given) {
    if (isForHierarchies(given)) {
      throw new IllegalArgumentException(
          "another estimator: that one is for the hierarchical method, and without levels it is the same as unbiased");
    }
    return Setting.toChoice(given, BetweenEstimator.class);
  }

  private static Setting<Double> variance(String key) {
    return Setting.number(key, null, "at least 0", value -> value >= 0);
  }

  /** These keys, and a method's own. */
  public static List<Setting<?>> and(List<Setting<?>> own) {
    Stream<Setting<?>> these = Stream.of(BETWEEN, WITHIN, KNOWN_MEAN, KNOWN_WITHIN, KNOWN_BETWEEN);
    return Stream.concat(these, own.stream()).toList();
  }

  /** Leaves the estimator of a known parameter unread, so that giving both draws a warning. */
  public static Estimation read(Settings settings) {
    Double within = settings.find(KNOWN_WITHIN).orElse(null);
    Double between = settings.find(KNOWN_BETWEEN).orElse(null);
    return new Estimation(
        between == null ? settings.get(BETWEEN) : BetweenEstimator.BICHSEL_STRAUB,
        within == null ? settings.get(WITHIN) : WithinEstimator.POOLED,
        settings.find(KNOWN_MEAN).orElse(null),
        within,
        between);
  }
}
