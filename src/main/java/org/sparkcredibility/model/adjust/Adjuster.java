package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.View;
import org.sparkcredibility.model.time.Period;

/**
 * Adjusts histories. Factors from the input's columns are in them already.
 *
 * @param byPeriod by the periods' labels; any other has the factors {@code otherwise}
 * @param links by segment; one without any is not developed by age
 */
public record Adjuster(
    Map<String, Factors> byPeriod, Factors otherwise, Map<Segment, LinkRatios> links)
    implements View.BySegment {
  /**
   * What one period's experience is multiplied by.
   *
   * @param oldest in a triangle, the oldest age that may be seen
   */
  public record Factors(double development, double onLevel, double trend, double oldest)
      implements Serializable {}

  public Factors factors(String period) {
    return byPeriod.getOrDefault(period, otherwise);
  }

  public double oldest(Period period) {
    return factors(period.label()).oldest();
  }

  public LinkRatios links(Segment segment) {
    return links.getOrDefault(segment, LinkRatios.NONE);
  }

  public Adjuster withLinks(Map<Segment, LinkRatios> changed) {
    return new Adjuster(byPeriod, otherwise, changed);
  }

  /** What a method is to see of a segment's histories. */
  @Override
  public View of(Segment segment) {
    return view(links(segment), Double.POSITIVE_INFINITY);
  }

  /** A view that develops by these link ratios, and leaves out the rows beyond an age. */
  public View view(LinkRatios ratios, double lastAge) {
    CellFactors factors = new CellFactors(this, ratios);
    ToDoubleFunction<Period> oldest = period -> Math.min(oldest(period), lastAge);
    return whole -> factors.apply(whole.atLatestAges(oldest));
  }
}
