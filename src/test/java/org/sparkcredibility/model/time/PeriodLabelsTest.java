package org.sparkcredibility.model.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.model.time.Timeline.Known;
import org.sparkcredibility.text.Notation;

class PeriodLabelsTest {
  private static List<Period> periods(String labels) {
    return Stream.of(labels.split("\\|"))
        .map(text -> PeriodText.parse(text, Notation.AUTO))
        .toList();
  }

  private static Timeline place(String labels) {
    return PeriodLabels.place(periods(labels), List.of(), YearParts.UNDECIDED);
  }

  @ParameterizedTest
  @CsvSource({
    "10|-1|9.5|-2, -2|-1|9.5|10, DISTANCES",
    "Q10|Q2, Q2|Q10, DISTANCES",
    "Year 9 (final)|Year 11 (final), Year 9 (final)|Year 11 (final), DISTANCES",
    "2012/13|2011/12|2013/14, 2011-12|2012-13|2013-14, DISTANCES",
    "FY 2000-2001|FY 1999-2000, FY 1999-2000|FY 2000-2001, DISTANCES",
    "Apr|Jan|Feb, Jan|Feb|Apr, DISTANCES",
    "2025.10|2025.9|2025.1, 2025.1|2025.9|2025.10, DISTANCES",
    "2025-W2|2024-W52|2025-W10, 2024-W52|2025-W2|2025-W10, ORDER",
    "01/07/2025|01/04/2025, 01/04/2025|01/07/2025, ORDER",
  })
  void labelsThatShowTheirOrderArePutInIt(String labels, String inOrder, Known known) {
    Timeline placement = place(labels);
    assertThat(placement.known()).isEqualTo(known);
    assertThat(placement.periods()).extracting(Period::label).containsExactly(inOrder.split("\\|"));
  }

  @ParameterizedTest
  @CsvSource({
    "Spring 2022|Autumn 2022|Spring 2023, period-order",
    "Nov|Dec|Jan, period-order",
    "AY98|AY99|AY00, period-order",
    "W52 2024|W1 2025, period-order",
    "2024|2025|prior, period-order",
    "2024|2025-Q1, period-order",
    "03/04/2025|04/03/2025, date-order",
  })
  void otherLabelsHaveNoOrderAndNameTheSettingThatGivesOne(String labels, String setting) {
    assertThat(place(labels).known()).isEqualTo(Known.NOTHING);
    assertThat(place(labels).doubt()).contains(setting);
  }

  @Test
  void aRunningNumberAndAStatedOrderKeepTheGaps() {
    assertThat(place("P7|P10").periods()).extracting(Period::position).containsExactly(7.0, 10.0);
    assertThat(PeriodLabels.place(periods("c|b"), periods("c|a|b"), YearParts.UNDECIDED).periods())
        .extracting(Period::label, Period::position)
        .containsExactly(tuple("c", 1.0), tuple("b", 3.0));
    assertThat(PeriodLabels.place(periods("c|b"), periods("c|a"), YearParts.UNDECIDED).doubt())
        .contains("lacks 'b'");
  }

  @ParameterizedTest
  @CsvSource({
    "202411|202412|202501, 1|1, 202502",
    "202303|202304|202401|202404, 1|1|3, 202501",
    "202301|202302|202401|202402, 1|1|1, 202501",
    "202403|202404, 1, 202405",
    "202312|202412, 12, 202512",
    "202451|202452, 1, 202453"
  })
  void codesOfAYearAndItsPartAreCountedByTheCalendar(String labels, String gaps, String next) {
    assertThat(place(labels).gaps().mapToObj(gap -> "" + (int) gap))
        .containsExactly(gaps.split("\\|"));
    assertThat(place(labels).next().label()).isEqualTo(next);
  }

  @ParameterizedTest
  @CsvSource({
    "202401|202412, 202501",
    "202401|202404, 202501",
    "202401|202404, 202405",
    "202303|202404, 202501"
  })
  void aScoredCodeFollowsThoseOfTheFit(String fitted, String scored) {
    Timeline fit = place(fitted);
    String both = fitted + "|" + scored;
    assertThat(
            PeriodLabels.place(periods(both), List.of(), fit.codes()).periods().get(2).position())
        .isEqualTo(fit.periods().get(1).position() + 1);
  }

  @Test
  void aMonthHasNoPlaceAmongQuarters() {
    assertThat(
            PeriodLabels.place(periods("202405"), List.of(), place("202304|202401").codes())
                .doubt())
        .contains("4 parts", "202405");
  }

  @ParameterizedTest
  @CsvSource({
    "2025-04-01, YEAR, 2025",
    "2025-04-01, QUARTER, 2025-Q2",
    "31.12.2025 23:00, MONTH, 2025-12",
    "2025-Q4, YEAR, 2025",
    "2025-06, QUARTER, 2025-Q2",
    "20250701, QUARTER, 2025-Q3",
    "202512, YEAR, 2025",
    "03/04/2025, YEAR, 2025",
    "2025, MONTH, 2025"
  })
  void aDateCountsAsTheCalendarPeriodAroundIt(String label, PeriodLength length, String counted) {
    assertThat(length.around(periods(label).get(0)).label()).isEqualTo(counted);
  }
}
