package org.sparkcredibility;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.fit.ModelSpec;
import org.sparkcredibility.run.fit.PricedPortfolio;

/**
 * A method and its settings, ready to fit. Immutable. A setting that the method does not use draws
 * a warning in the result.
 *
 * <pre>{@code
 * Experience experience =
 *     Experience.of(rows, "policy").withPeriod("year").withVolume("premium").withLoss("incurred");
 * try (CredibilityModel model = Credibility.buhlmannStraub().fit(experience)) {
 *   model.premiums().show();
 * }
 * }</pre>
 */
public final class Credibility {

  /** The estimators of the variance between contracts. */
  public enum Between {
    /** The fixed point with credibility weights; the default. */
    BICHSEL_STRAUB,
    /** Explicit, with volume weights; a negative value becomes 0. */
    UNBIASED,
    /** The smallest fixed point with squared credibility weights. */
    QUADRATIC,
    /** Squared credibility weights taken at the unbiased estimate. */
    TWO_STEP,
    /** Restricted maximum likelihood, with the within variance held fixed. */
    REML,
    /** The mean of the parents' estimates; for the hierarchical method only. */
    BUHLMANN_GISLER
  }

  /** The estimators of the variance within a contract. */
  public enum Within {
    /** Pooled by degrees of freedom; the default. */
    POOLED,
    /** The mean of the contracts' own estimates. */
    PER_PERIOD,
    /** The portfolio's mean, for claim counts. */
    POISSON,
    /** The credibility-weighted mean, for claim counts. */
    POISSON_ITERATED
  }

  /** The ways to forecast a period index, which takes out what moves all contracts together. */
  public enum Index {
    /** No index; the default, except for the evolutionary method. */
    NONE,
    /** Near the latest period's level, as far as that is credible. */
    WALK,
    /** As {@link #WALK}, carried on along the index's trend. */
    TREND
  }

  /** The ways to put intervals around the parameters. */
  public enum Intervals {
    /** For normal data and any volumes. */
    NORMAL,
    /** Without any assumption of normality. */
    JACKKNIFE,
    /** As Zagorac (1981) printed them, which is too narrow. */
    ZAGORAC,
    /**
     * As {@link #NORMAL}, but wider for the within variance where the tails are heavy; the default.
     */
    AUTO
  }

  final Settings job;

  Credibility(Settings job) {
    this.job = job;
  }

  /** Any method, by its name in a job file, such as {@code limited-translation}. */
  public static Credibility of(String method) {
    return new Credibility(Settings.NONE).with("method", method);
  }

  /** The standard model: a weighted mean of a contract's own experience and the collective's. */
  public static Credibility buhlmannStraub() {
    return of("buhlmann-straub");
  }

  /**
   * For risks that change: caps large ratios, takes out a period index, and lets old periods fade.
   */
  public static Credibility evolutionary() {
    return of("evolutionary");
  }

  /** Caps each period's ratio where that predicts best (Gisler 1980, model I). */
  public static Credibility trimmedRatios() {
    return of("trimmed-ratios");
  }

  /** Caps each single claim where that predicts best (Gisler 1980, model II). */
  public static Credibility trimmedClaims() {
    return of("trimmed-claims");
  }

  /** Jewell's model, with these columns above the contract, outermost first. */
  public static Credibility hierarchical(String... levels) {
    return of("hierarchical").with("hierarchy.levels", List.of(levels));
  }

  /** Chooses the estimator of the between variance. */
  public Credibility withBetween(Between estimator) {
    return with("between", Setting.word(estimator));
  }

  /** Chooses the estimator of the within variance. */
  public Credibility withWithin(Within estimator) {
    return with("within", Setting.word(estimator));
  }

  /** States the collective mean rather than estimating it. */
  public Credibility withKnownCollectiveMean(double mean) {
    return with("known.collective-mean", mean);
  }

  /** States the within variance, per unit of volume, rather than estimating it. */
  public Credibility withKnownWithinVariance(double variance) {
    return with("known.within-variance", variance);
  }

  /** States the between variance rather than estimating it. */
  public Credibility withKnownBetweenVariance(double variance) {
    return with("known.between-variance", variance);
  }

  /** Chooses the period index. The experience needs periods. */
  public Credibility withIndex(Index index) {
    return with("index.method", Setting.word(index));
  }

  /** Takes a period index whose trend is stated, such as 0.04 for 4% a period. */
  public Credibility withIndexGrowth(double growth) {
    return withIndex(Index.TREND).with("index.growth", growth);
  }

  /** Chooses the intervals and their confidence level, such as 0.95. */
  public Credibility withIntervals(Intervals intervals, double level) {
    return with("intervals.method", Setting.word(intervals)).with("intervals.level", level);
  }

  /** Tries only these trimming points, and no trimming, rather than searching. */
  public Credibility withTrimmingCandidates(double... points) {
    return with("trimming.candidates", Arrays.stream(points).boxed().toList());
  }

  /** Never trims below this point. */
  public Credibility withMinimumTrimmingPoint(double point) {
    return with("trimming.minimum", point);
  }

  /** Fits a tariff in which each level of these categories has a coefficient. */
  public Credibility withFactors(String... columns) {
    return with("tariff.factors", List.of(columns));
  }

  /** Fits a tariff in which these numbers are linear in the logarithm of the rate. */
  public Credibility withNumericFactors(String... columns) {
    return with("tariff.numeric", List.of(columns));
  }

  /** Fits a tariff in which the many thin levels of these categories are shrunk toward 1. */
  public Credibility withCredibleFactors(String... columns) {
    return with("tariff.credible", List.of(columns));
  }

  /**
   * Sets anything that a job file can set under {@code model}.
   *
   * @param key without that prefix, such as {@code power-mean.alpha}
   * @param value a text, a number, a boolean, a list or a map; null unsets
   * @throws InvalidJobException if no method has this key
   */
  public Credibility with(String key, @Nullable Object value) {
    return new Credibility(job.withIn("model.", key, value));
  }

  /** The same as {@link #with}, which is a reserved word in Python and Scala. */
  public Credibility set(String key, @Nullable Object value) {
    return with(key, value);
  }

  /**
   * The columns above the contract that the experience must have; none unless hierarchical.
   *
   * @throws InvalidJobException for a bad setting
   */
  public List<String> levels() {
    return model().method().needs().levels();
  }

  /**
   * Reads the experience once, estimates the structure of each segment and checks the premiums.
   *
   * @return a model that holds a cache on the executors until it is closed
   * @throws InvalidJobException for a bad setting or an unknown column
   * @throws InvalidDataException for invalid rows, or if no segment can be fitted
   */
  public CredibilityModel fit(Experience experience) {
    ModelSpec model = model();
    JobTables tables =
        new Experience(experience.spark, experience.job.withBlock("model", job))
            .open(model.method().needs());
    return new CredibilityModel(PricedPortfolio.fit(model, tables.experience()), tables, null);
  }

  ModelSpec model() {
    return ModelSpec.of(job.text("model.method"), settings());
  }

  /** The model's settings, without the method's name. */
  Map<String, Object> settings() {
    return job.with("model.method", null).under("model").values();
  }
}
