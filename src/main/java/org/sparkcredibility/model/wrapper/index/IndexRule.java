package org.sparkcredibility.model.wrapper.index;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.EstimationSettings;

/**
 * How a period index is found and carried forward.
 *
 * @param asked whether the job chose an index, rather than its method
 * @param growth stated for each period; null to estimate a trend, or to have none
 * @param estimation of the premiums that tell a period's level from its mix of contracts
 */
public record IndexRule(
    boolean asked, boolean trend, @Nullable Double growth, Estimation estimation)
    implements Serializable {
  /** The values of {@code index.method}. */
  public enum Kind {
    AUTO,
    NONE,
    WALK,
    TREND
  }

  public static final Setting<Kind> METHOD = Setting.choice("index.method", Kind.class);
  public static final Setting<Double> GROWTH =
      Setting.number(
          "index.growth",
          "above -1 and at most 10, such as 0.04 for 4% a period",
          rate -> rate > -1 && rate <= 10);
  public static final List<Setting<?>> SETTINGS = List.of(METHOD, GROWTH);

  /**
   * The job's rule, if it has one.
   *
   * @param usual what auto stands for, unless a growth is stated
   */
  public static Optional<IndexRule> read(Settings settings, Kind usual) {
    Kind kind = settings.get(METHOD);
    Double growth =
        kind == Kind.AUTO || kind == Kind.TREND ? settings.find(GROWTH).orElse(null) : null;
    boolean asked = kind != Kind.AUTO || growth != null;
    if (kind == Kind.AUTO) {
      kind = growth == null ? usual : Kind.TREND;
    }
    return kind == Kind.NONE
        ? Optional.empty()
        : Optional.of(
            new IndexRule(
                asked, kind == Kind.TREND, growth, EstimationSettings.readAuxiliary(settings)));
  }
}
