package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;

/**
 * What a job selects of the chain ladder.
 *
 * @param latest how many periods each link ratio is taken from; null for all
 * @param selected link ratios, by the age that they start from
 */
public record PatternRules(
    @Nullable Integer latest, Map<Double, Double> selected, boolean fittedTail, Scope scope)
    implements Serializable {
  public static final PatternRules NONE = new PatternRules(null, Map.of(), false, Scope.SEGMENT);

  /** What has a pattern of its own. */
  public enum Scope {
    SEGMENT,
    PORTFOLIO,
    CONTRACT
  }

  static PatternRules read(Settings job, boolean fittedTail) {
    return new PatternRules(
        job.has("adjust.latest")
            ? Integer.valueOf((int) job.whole("adjust.latest", 1, 10_000))
            : null,
        job.find(new Setting<>("adjust.link-ratios", PatternRules::byAge)).orElse(Map.of()),
        fittedTail,
        job.choice("adjust.pattern", Scope.class));
  }

  private static Map<Double, Double> byAge(Object given) {
    String form = "link ratios by the age that they start from, such as { 24 = 1.3 }";
    Map<Double, Double> byAge = new TreeMap<>();
    StatedFactors.numbers(given, form)
        .forEach(
            (age, ratio) -> {
              if (ratio <= 0) {
                throw new IllegalArgumentException("above 0 at every age, unlike " + age);
              }
              if (!age.matches("\\d{1,9}(\\.\\d+)?")
                  || byAge.put(Double.valueOf(age), ratio) != null) {
                throw new IllegalArgumentException(form);
              }
            });
    return byAge;
  }

  /** Whether these rules ask for other estimates than those that a fit made. */
  public boolean estimatesOtherwise(PatternRules fitted) {
    return (latest != null && !latest.equals(fitted.latest))
        || (scope == Scope.PORTFOLIO && fitted.scope != scope);
  }

  /** The keys, beside the tail, that differ from their defaults. */
  public List<String> keys() {
    List<String> keys = new ArrayList<>();
    if (latest != null) {
      keys.add("adjust.latest");
    }
    if (!selected.isEmpty()) {
      keys.add("adjust.link-ratios");
    }

    if (scope != Scope.SEGMENT) {
      keys.add("adjust.pattern");
    }
    return keys;
  }
}
