package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Display;

/**
 * The ages at which a pattern is estimated.
 *
 * @param ages ascending
 * @param step the distance between them, if losses are interpolated to them; otherwise 0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record AgeGrid(double[] ages, double step) implements Serializable {
  /** The multiples of a step that lie among the known ages. */
  static AgeGrid multiples(
      AgeSurvey survey, ToDoubleFunction<String> oldest, double origin, double step) {
    DoubleSummaryStatistics known =
        survey.periods().stream()
            .flatMapToDouble(
                own ->
                    DoubleStream.of(own.ages)
                        .filter(age -> age <= oldest.applyAsDouble(own.period.label())))
            .summaryStatistics();
    double first = Math.max(Math.ceil(AgeScale.rounded((known.getMin() - origin) / step)), 1);
    double[] ages =
        DoubleStream.iterate(first, k -> k + 1)
            .limit(AgeSurvey.MOST_AGES + 1L)
            .map(k -> AgeScale.rounded(k * step + origin))
            .takeWhile(age -> age <= known.getMax())
            .toArray();
    if (ages.length > AgeSurvey.MOST_AGES) {
      throw new InvalidJobException(
          "The ages run to %s in steps of %s, which makes more than %s. Check input.columns.age."
              .formatted(
                  Display.of(known.getMax()),
                  Display.of(step),
                  Display.count(AgeSurvey.MOST_AGES, "age")));
    }
    return ages.length > 0 || known.getCount() == 0
        ? new AgeGrid(ages, step)
        : new AgeGrid(new double[] {known.getMax()}, step);
  }

  boolean isInterpolated() {
    return step > 0;
  }

  int links() {
    return Math.max(ages.length - 1, 0);
  }
}
