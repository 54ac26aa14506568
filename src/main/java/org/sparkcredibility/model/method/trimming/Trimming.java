package org.sparkcredibility.model.method.trimming;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.HistoryCopies;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.SummaryPair;
import org.sparkcredibility.model.method.trimming.Estimators.Noise;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Display;

/**
 * Credibility on capped ratios or claims, with the cap chosen from the data (Gisler 1980).
 *
 * @param candidates null to search
 */
public record Trimming(
    Trimmed trimmed, @Nullable List<Double> candidates, double minimum, Noise noise, Scope scope)
    implements Method {

  /** The driver and each task hold 128 bytes for every candidate of a segment. */
  static final int CANDIDATE_LIMIT = 10_000;

  /**
   * A segment up to this size is searched on a copy of its histories, which is far smaller than the
   * sums for hundreds of candidates.
   */
  private static final int SMALL_SEGMENT = 300;

  /** Which contracts share a trimming point. */
  public enum Scope {
    CONTRACT,
    SEGMENT
  }

  /** The listed trimming points; none for auto. */
  private static final Setting<List<Double>> CANDIDATES =
      new Setting<>("trimming.candidates", Trimming::candidates);

  private static final Setting<Double> MINIMUM = Setting.number("trimming.minimum");
  private static final Setting<Noise> NOISE = Setting.choice("trimming.noise", Noise.class);
  private static final Setting<Scope> SCOPE = Setting.choice("trimming.per", Scope.class);

  public static final List<Setting<?>> SETTINGS = List.of(CANDIDATES, MINIMUM, NOISE, SCOPE);

  public static Method ratios(Settings settings) {
    return of(Trimmed.RATIOS, settings);
  }

  public static Method claims(Settings settings) {
    return of(Trimmed.CLAIMS, settings);
  }

  private static Method of(Trimmed trimmed, Settings settings) {
    List<Double> listed = settings.get(CANDIDATES);
    if (listed.size() > CANDIDATE_LIMIT) {
      throw new InvalidJobException(
          "model.trimming.candidates has %s; the limit is %,d, and auto needs none."
              .formatted(Display.count(listed.size(), "point"), CANDIDATE_LIMIT));
    }
    return new Trimming(
        trimmed,
        listed.isEmpty() ? null : listed,
        settings.get(MINIMUM),
        settings.get(NOISE),
        settings.get(SCOPE));
  }

  private static List<Double> candidates(Object given) {
    String rule = "auto, or a list of one or more numbers";
    if (given.toString().equalsIgnoreCase("auto")) {
      return List.of();
    }
    if (given.equals(List.of())) {
      throw new IllegalArgumentException(rule);
    }
    try {
      return Setting.toNumbers(given);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(rule, e);
    }
  }

  @Override
  public Step start(Timeline timeline) {
    return Step.<SummaryPair<SizeAndRange, HistoryCopies>>summarise(
        () ->
            new SummaryPair<>(new SizeAndRange(trimmed, minimum), new HistoryCopies(SMALL_SEGMENT)),
        sums -> {
          Step search = new CapSearch(this, sums.first()).start();
          return sums.second().isComplete() ? sums.second().run(search) : search;
        });
  }

  @Override
  public Class<? extends PremiumFormula> formulaType() {
    return TrimmedFormula.class;
  }

  @Override
  public Needs needs() {
    return trimmed == Trimmed.RATIOS
        ? Needs.RATIOS
        : Needs.claims(minimum > 0 ? Needs.Detail.LARGE : Needs.Detail.ALL);
  }

  @Override
  public List<Solution> reviseTogether(List<Solution> segments) {
    return GainCurve.thinned(segments);
  }

  @Override
  public TableRow afterPricing(ToDoubleFunction<String> average) {
    double mean = average.applyAsDouble("mean");
    return TableRow.EMPTY
        .with("squared_error", average.applyAsDouble("squared_error"))
        .with("untrimmed_squared_error", average.applyAsDouble("untrimmed_squared_error"))
        .with(
            "share_above_cap",
            mean > 0 ? Math.max(0, 1 - average.applyAsDouble("trimmed_mean") / mean) : null);
  }

  @Override
  public Presentation presentation() {
    return new TrimmingPresentation(trimmed);
  }
}
