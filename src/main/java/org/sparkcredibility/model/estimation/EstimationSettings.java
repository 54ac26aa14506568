package org.sparkcredibility.model.estimation;

import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;

/** The keys that say how the structure parameters are found. */
public final class EstimationSettings {
  public static final Setting<BetweenEstimator> BETWEEN =
      new Setting<>("between", EstimationSettings::between);
  public static final Setting<WithinEstimator> WITHIN =
      Setting.choice("within", WithinEstimator.class);
  public static final Setting<Double> KNOWN_MEAN = Setting.number("known.collective-mean");
  public static final Setting<Double> KNOWN_WITHIN = variance("known.within-variance");
  public static final Setting<Double> KNOWN_BETWEEN = variance("known.between-variance");

  public static final Setting<Double> KNOWN_K =
      Setting.number("known.k", "above 0", value -> value > 0);
  private static final Setting<Estimation.Complement> COMPLEMENT =
      Setting.choice("complement", Estimation.Complement.class);

  /** The same key as {@link #BETWEEN}, for a flat fit that serves a hierarchy too. */
  private static final Setting<BetweenEstimator> FLAT_BETWEEN =
      new Setting<>(
          BETWEEN.key(),
          given -> isForHierarchies(given) ? BetweenEstimator.UNBIASED : between(given));

  private EstimationSettings() {}

  /** Whether a value of {@code between} is the one that only a hierarchy takes. */
  public static boolean isForHierarchies(Object between) {
    return between.toString().equalsIgnoreCase("buhlmann-gisler");
  }

  /** Whether a value of {@code between} asks for the variance of a tariff's own fit. */
  public static boolean isFromTariff(Object between) {
    return between.toString().equalsIgnoreCase("tariff");
  }

  private static BetweenEstimator between(Object given) {
    if (isForHierarchies(given)) {
      throw new IllegalArgumentException(
          "another estimator: that one is for the hierarchical method, and without levels it is the same as unbiased");
    }
    // A tariff supplies that variance itself, but an index inside it still needs an estimator.
    return isFromTariff(given)
        ? BetweenEstimator.BICHSEL_STRAUB
        : Setting.toChoice(given, BetweenEstimator.class);
  }

  private static Setting<Double> variance(String key) {
    return Setting.number(key, "at least 0", value -> value >= 0);
  }

  /** The keys of the estimation, followed by a method's own. */
  public static List<Setting<?>> and(List<Setting<?>> own) {
    Stream<Setting<?>> these =
        Stream.of(BETWEEN, WITHIN, KNOWN_MEAN, KNOWN_WITHIN, KNOWN_BETWEEN, KNOWN_K, COMPLEMENT);
    return Stream.concat(these, own.stream()).toList();
  }

  /**
   * Reads the estimation. The estimator of a known parameter stays unread, so that giving both
   * draws a warning.
   */
  public static Estimation read(Settings settings) {
    Estimation estimation = read(settings, BETWEEN);
    return estimation.knownMean() == null ? estimation.with(settings.get(COMPLEMENT)) : estimation;
  }

  /**
   * Reads the estimation of a fit that only prepares another method's data, and so has no
   * complement to choose.
   */
  public static Estimation readAuxiliary(Settings settings) {
    return read(settings, FLAT_BETWEEN);
  }

  private static Estimation read(Settings settings, Setting<BetweenEstimator> estimator) {
    Double within = settings.find(KNOWN_WITHIN).orElse(null);
    Double between = settings.find(KNOWN_BETWEEN).orElse(null);
    Double k = settings.find(KNOWN_K).orElse(null);
    if (k != null && within != null && between != null) {
      throw new InvalidJobException(
          "model.known.k is the within variance over the between variance; give at most two of the three.");
    }
    if (k != null && within != null) {
      between = within / k;
    } else if (k != null && between != null) {
      within = k * between;
    }
    return new Estimation(
        between == null && k == null ? settings.get(estimator) : BetweenEstimator.BICHSEL_STRAUB,
        within == null ? settings.get(WITHIN) : WithinEstimator.POOLED,
        settings.find(KNOWN_MEAN).orElse(null),
        within,
        between,
        between == null ? k : null,
        Estimation.Complement.CREDIBILITY_WEIGHTED);
  }
}
