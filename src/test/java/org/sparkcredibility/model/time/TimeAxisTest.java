package org.sparkcredibility.model.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TimeAxisTest {
  private static Timeline numbers(long... values) {
    return new Timeline(Arrays.stream(values).mapToObj(Period::of).toList());
  }

  private static double[] times(Timeline timeline) {
    TimeAxis clock = TimeAxis.of(timeline);
    return timeline.periods().stream()
        .mapToDouble(period -> clock.time(period.position()))
        .toArray();
  }

  @Test
  void missingYearsCount() {
    assertThat(times(numbers(2010, 2020, 2021, 2023))).containsExactly(-13, -3, -2, 0);
  }

  @Test
  void datesCountInTheirOwnRhythm() {
    Timeline monthEnds =
        new Timeline(
            Stream.of(
                    "2023-01-31",
                    "2023-02-28",
                    "2023-03-31",
                    "2023-04-30",
                    "2023-05-31",
                    "2024-05-31")
                .map(
                    day ->
                        new Period(
                            day, Period.Kind.DATE, (double) LocalDate.parse(day).toEpochDay()))
                .toList());
    assertThat(times(monthEnds)).containsExactly(-16, -15, -14, -13, -12, 0);
  }

  @Test
  void codesFollowEachOtherWithAWarning() {
    Timeline codes = numbers(202311, 202312, 202401);
    assertThat(times(codes)).containsExactly(-2, -1, 0);
    assertThat(TimeAxis.of(codes).warnings()).singleElement().asString().contains("codes");
    assertThat(TimeAxis.of(codes).scoring(numbers(202401, 202402, 202403)).next()).isEqualTo(3);
  }

  @Test
  void scoringRefusesPeriodsOnAnotherAxis() {
    Timeline quarters = new Timeline(List.of(new Period("2024-Q1", Period.Kind.QUARTER, 8096)));
    assertThatThrownBy(() -> TimeAxis.of(numbers(2022, 2023)).scoring(quarters))
        .hasMessageContainingAll("2023", "2024-Q1");
    Timeline fitted =
        new Timeline(
            List.of(
                new Period("spring", Period.Kind.RANKED, 0),
                new Period("autumn", Period.Kind.RANKED, 1)));
    Timeline shifted = new Timeline(List.of(new Period("autumn", Period.Kind.RANKED, 0)));
    assertThatThrownBy(() -> TimeAxis.of(fitted).scoring(shifted))
        .hasMessageContaining("order of periods");
  }

  @Test
  void theTurnOfTheYearMayShowCodesOnlyAfterTheFit() {
    assertThat(TimeAxis.of(numbers(202450, 202451, 202452)).scoring(numbers(202501)).next())
        .isEqualTo(2);
  }
}
