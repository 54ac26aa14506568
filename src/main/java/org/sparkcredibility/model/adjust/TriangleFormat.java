package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;

/**
 * How the input's rows make a triangle.
 *
 * @param dated whether the ages are months, counted to the dates of valuation
 * @param incremental whether each row has only the losses that were added at its age
 * @param missing null if the job does not say
 */
public record TriangleFormat(
    boolean dated, boolean incremental, @Nullable Missing missing, @Nullable Double agesPerPeriod)
    implements Serializable {
  public static final TriangleFormat PLAIN = new TriangleFormat(false, false, null, null);

  /** What it means that a contract and period have no loss at an age. */
  public enum Missing {
    UNKNOWN,
    UNCHANGED
  }

  public static TriangleFormat read(Settings job) {
    return new TriangleFormat(
        job.has("input.columns.valued"),
        job.read("input.incremental", Setting::toFlag),
        job.find(Setting.choice("input.missing-valuations", Missing.class)).orElse(null),
        job.find(Setting.number("input.ages-per-period", "above 0", ages -> ages > 0))
            .orElse(null));
  }
}
