package org.sparkcredibility.model.adjust;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.time.TimeAxis;

/**
 * A fit's adjustments as they are stored, so that scoring treats new rows alike.
 *
 * @param axis the fit's, if it had a trend
 * @param periods the labels of the fit's, if it had factors by period
 */
public record FittedAdjustments(
    Adjustments stated, @Nullable TimeAxis axis, List<String> periods, List<OfSegment> links) {
  public static final FittedAdjustments NONE =
      new FittedAdjustments(Adjustments.NONE, null, List.of(), List.of());

  /** The link ratios of the segment with these values. */
  public record OfSegment(List<String> segment, LinkRatios ratios) {}
}
