package org.sparkcredibility.run.adjust;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.adjust.Adjuster;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.model.adjust.LinkRatios;
import org.sparkcredibility.model.adjust.StatedFactors;
import org.sparkcredibility.model.adjust.TriangleSums;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.model.wrapper.index.IndexRule;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.validation.Layout;
import org.sparkcredibility.run.fit.InputChecks;
import org.sparkcredibility.run.fit.ModelSpec;
import org.sparkcredibility.run.fit.PeriodChecks;
import org.sparkcredibility.run.fit.SegmentWarnings;
import org.sparkcredibility.text.Display;

/** Turns a job's {@link Adjustments} into the factors for one portfolio's periods and ages. */
public final class Adjusting {
  private static final double ANY_AGE = Double.POSITIVE_INFINITY;

  private final Portfolio portfolio;
  private final Adjustments stated;
  private final Map<String, Double> development;
  private final Map<String, Double> onLevel;
  private final SortedMap<Segment, TriangleSums> triangles;
  private final Timeline timeline;

  /** Reads the source if there is a trend or a triangle. */
  public Adjusting(Portfolio portfolio, Adjustments stated, Collection<ModelSpec> models) {
    this.portfolio = portfolio;
    this.stated = stated;
    requireSuited(portfolio.layout(), stated, models);
    this.development = byLabel(stated.development(), "adjust.development");
    this.onLevel = byLabel(stated.onLevel(), "adjust.on-level");
    this.triangles =
        isTriangle()
            ? portfolio
                .summarise(
                    "read and group",
                    (segment, states) ->
                        states.get("triangle", segment, () -> new TriangleSums(period -> ANY_AGE))
                            ::add)
                .all("triangle")
            : new TreeMap<>();
    this.timeline =
        stated.trend() == null
            ? Timeline.NONE
            : PeriodChecks.timeline("adjust.trend", Needs.Time.STEP_LENGTH, portfolio);

    if (isTriangle()) {
      InputChecks.requireValid(portfolio);
    }
  }

  private static void requireSuited(
      Layout layout, Adjustments stated, Collection<ModelSpec> models) {
    if (stated.chainLadder() && !layout.input().has(Role.AGE)) {
      throw new InvalidJobException("adjust.development = chain-ladder needs input.columns.age.");
    }
    if (layout.input().has(Role.AGE) && !layout.input().hasLoss()) {
      throw new InvalidJobException(
          "input.columns.age needs input.columns.loss or input.columns.ratio: the loss so far at each age.");
    }
    if (stated.needPeriods() && !layout.input().has(Role.PERIOD)) {
      throw new InvalidJobException(
          "adjust.trend and factors by period need input.columns.period.");
    }
    if (stated.trend() != null && layout.claims() != null && !layout.claimsHavePeriods()) {
      throw new InvalidJobException(
          "adjust.trend needs claims.columns.period or claims.columns.date, to tell how far to trend a claim.");
    }
    if (stated.trend() != null
        && models.stream().anyMatch(model -> model.sets(IndexRule.GROWTH.key()))) {
      throw new InvalidJobException(
          "adjust.trend beside model.index.growth would count inflation twice; set one of them.");
    }
  }

  private Map<String, Double> byLabel(StatedFactors factors, String key) {
    List<String> labels = List.copyOf(factors.byPeriod().keySet());
    List<Period> periods = portfolio.periods().read(labels, key);
    Map<String, Double> byLabel = new TreeMap<>();
    for (int i = 0; i < labels.size(); i++) {
      byLabel.put(periods.get(i).label(), factors.byPeriod().get(labels.get(i)));
    }
    return byLabel;
  }

  public boolean isTriangle() {
    return portfolio.layout().input().has(Role.AGE);
  }

  /** Whether a method sees anything but the input as it is. */
  public boolean isActive() {
    return isTriangle() || !stated.equals(Adjustments.NONE);
  }

  public Adjustments stated() {
    return stated;
  }

  /** The periods in time; empty without a trend. */
  Timeline timeline() {
    return timeline;
  }

  /** Each segment's triangle, if there is one. */
  public SortedMap<Segment, TriangleSums> triangles() {
    return triangles;
  }

  /** The chain ladder of each triangle, if the job asks for it. */
  public Map<Segment, LinkRatios> links(Map<Segment, TriangleSums> sums) {
    Map<Segment, LinkRatios> links = new TreeMap<>();
    if (stated.chainLadder()) {
      sums.forEach((segment, triangle) -> links.put(segment, triangle.linkRatios()));
    }
    return links;
  }

  /** The adjuster for a fit on all of the portfolio. */
  public Adjuster adjuster() {
    TimeAxis axis = TimeAxis.of(timeline);
    return adjuster(
            timeline, period -> stated.ahead() - axis.time(period.position()), period -> ANY_AGE)
        .withLinks(links(triangles));
  }

  /**
   * An adjuster without link ratios.
   *
   * @param toPriced for each of these periods, how many lie between it and the one that is priced
   * @param oldest and the oldest age of it that may be seen
   */
  public Adjuster adjuster(
      Timeline periods, ToDoubleFunction<Period> toPriced, ToDoubleFunction<Period> oldest) {
    Map<String, Adjuster.Factors> factors = new HashMap<>();
    Stream.concat(development.keySet().stream(), onLevel.keySet().stream())
        .forEach(label -> factors.put(label, factors(label, 0, ANY_AGE)));
    periods
        .periods()
        .forEach(
            period ->
                factors.put(
                    period.label(),
                    factors(
                        period.label(),
                        toPriced.applyAsDouble(period),
                        oldest.applyAsDouble(period))));
    return new Adjuster(factors, new Adjuster.Factors(stated.tail(), 1, 1, ANY_AGE), Map.of());
  }

  private Adjuster.Factors factors(String label, double periods, double oldest) {
    return new Adjuster.Factors(
        stated.tail() * development.getOrDefault(label, 1.0),
        onLevel.getOrDefault(label, 1.0),
        trend(periods),
        oldest);
  }

  /** The trend over so many periods. */
  double trend(double periods) {
    double factor = stated.trend() == null ? 1 : Math.pow(1 + stated.trend(), periods);
    if (factor > 1e6 || factor < 1e-6) {
      throw new InvalidJobException(
          "adjust.trend cannot be carried over %s. It is for one period, the portfolio's shortest gap; see input.period-length."
              .formatted(Display.count((long) Math.abs(periods), "period")));
    }
    return factor;
  }

  /** The labels of the periods that the input has. This reads the source if no pass has. */
  public List<String> labels() {
    return portfolio.audit().periods().stream().map(Period::label).toList();
  }

  /** A factor for a period that the data lacks is most likely a slip. */
  public void requireKnownPeriods() {
    List<String> labels = labels();
    Map.of("adjust.development", development, "adjust.on-level", onLevel)
        .forEach(
            (key, factors) -> {
              List<String> lacking =
                  factors.keySet().stream().filter(label -> !labels.contains(label)).toList();
              if (!lacking.isEmpty() && !labels.isEmpty()) {
                throw new InvalidJobException(
                    "%s has a factor for %s, but the input has no volume in such a period. Its periods run from %s to %s."
                        .formatted(
                            key,
                            String.join(", ", lacking),
                            labels.get(0),
                            labels.get(labels.size() - 1)));
              }
            });
  }

  /** What was assumed of a triangle, and keys without effect. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (stated.trend() == null && stated.ahead() != 1) {
      warnings.add("adjust.ahead has no effect without adjust.trend.");
    }
    if (stated.trend() != null) {
      warnings.addAll(TimeAxis.of(timeline).warnings());
    }
    long repeated = portfolio.audit().input().merged();
    if (isTriangle() && repeated > 0) {
      warnings.add(
          "An age is repeated within a contract and period in %s. Their volumes and losses were added up, as those of separate risks; remove any that are copies."
              .formatted(Display.count(repeated, "row")));
    }
    Map<Segment, List<String>> bySegment = new TreeMap<>();
    triangles.forEach(
        (segment, triangle) -> bySegment.put(segment, triangle.warnings(stated.chainLadder())));
    warnings.addAll(SegmentWarnings.of(bySegment, portfolio.layout().keys()));
    return warnings;
  }
}
