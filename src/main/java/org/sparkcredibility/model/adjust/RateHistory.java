package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.time.CalendarSpan;
import org.sparkcredibility.model.time.Period;

/**
 * On-level factors from past rate changes, by the parallelogram method.
 *
 * @param changes by their first days, as ISO dates
 * @param term of the policies, in months
 */
public record RateHistory(Map<String, Double> changes, double term) implements Serializable {
  public static final RateHistory NONE = new RateHistory(Map.of(), 12);

  static RateHistory read(Settings job) {
    return new RateHistory(
        job.find(new Setting<>("adjust.rate-changes", RateHistory::changes)).orElse(Map.of()),
        job.number(
            "adjust.term",
            "a number of months, above 0 and at most 1200",
            months -> months > 0 && months <= 1200));
  }

  private static Map<String, Double> changes(Object given) {
    Map<String, Double> changes =
        StatedFactors.numbers(given, "changes by date, such as { \"2023-07-01\" = 0.05 }");
    changes.forEach(
        (day, change) -> {
          try {
            if (LocalDate.parse(day).getYear() > 9999 || change <= -1 || change > 1) {
              throw new IllegalArgumentException(
                  "above -1 and at most 1, such as 0.05 for 5%, unlike that of " + day);
            }
          } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("by dates such as 2023-07-01, unlike " + day, e);
          }
        });
    return changes;
  }

  public boolean hasChanges() {
    return !changes.isEmpty();
  }

  /** Today's rate level over that of a policy that starts on a day, which is counted from 1970. */
  public DoubleUnaryOperator byStart() {
    double[] days =
        changes.keySet().stream()
            .mapToDouble(day -> (double) LocalDate.parse(day).toEpochDay())
            .toArray();
    double[] rates = changes.values().stream().mapToDouble(rate -> rate).toArray();
    return start -> {
      double factor = 1;
      for (int c = 0; c < days.length; c++) {
        factor *= days[c] > start ? 1 + rates[c] : 1;
      }
      return factor;
    };
  }

  /**
   * Today's rate level over the mean level that a calendar period earned, with policies written
   * evenly.
   */
  public double factor(Period period) {
    CalendarSpan span =
        CalendarSpan.of(period)
            .orElseThrow(
                () ->
                    new InvalidJobException(
                        "adjust.rate-changes needs calendar years, half-years, quarters or months as periods, unlike '%s'. Set input.period-length or input.columns.starts, or state adjust.on-level."
                            .formatted(period.label())));
    double level = 1;
    double mean = 1;
    for (Map.Entry<String, Double> change : new TreeMap<>(changes).entrySet()) {
      double after = months(LocalDate.parse(change.getKey())) - months(span.start());
      mean += level * change.getValue() * (1 - writtenBefore(after, span.months()));
      level *= 1 + change.getValue();
    }
    return level / mean;
  }

  /** The share of a period's earnings that was written before so many months after its start. */
  private double writtenBefore(double months, int length) {
    double at = Math.min(months, length);
    return (area(at + term) - area(at + term - length) - area(at)) / (length * term);
  }

  private static double area(double side) {
    return side > 0 ? side * side / 2 : 0;
  }

  private static double months(LocalDate day) {
    return 12.0 * day.getYear()
        + day.getMonthValue()
        + (day.getDayOfMonth() - 1.0) / day.lengthOfMonth();
  }
}
