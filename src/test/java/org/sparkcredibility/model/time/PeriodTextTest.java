package org.sparkcredibility.model.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;

class PeriodTextTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2010|2010.0|2010,00| 2010 |2.01E3",
        "1|01|1.0",
        "2025-Q1|2025Q1|Q1 2025|Q1/25|1Q25|q1-2025|1. Quartal 2025|Q1'25",
        "2025-H2|H2 2025|2025S2",
        "2025-03|Mar 2025|Mar-25|March 2025|2025/3|03/2025|03.2025|2025M03|März 2025",
        "2025-03-31|31.03.2025|2025-03-31 00:00:00|3/31/25|31/03/2025|31-Mar-25|March 31, 2025"
            + "|31MAR2025|2025-03-31T00:00:00Z|3/31/2025 12:00:00 AM|2025/3/31",
        "2025-03-31 13:30|3/31/2025 1:30 PM"
      })
  void spellingsOfOnePeriodAreEqual(String spellings) {
    String[] texts = spellings.split("\\|", -1);
    Period first = PeriodText.parse(texts[0], Notation.AUTO);
    assertThat(first.label()).isEqualTo(texts[0]);
    assertThat(texts)
        .allSatisfy(t -> assertThat(PeriodText.parse(t, Notation.AUTO)).isEqualTo(first));
  }

  @Test
  void neighboursAreOneUnitApart() {
    assertThat(PeriodText.parse("Q1 2025", Notation.AUTO).position())
        .isEqualTo(PeriodText.parse("2024Q4", Notation.AUTO).position() + 1);
    assertThat(PeriodText.parse("2 Jan 1970", Notation.AUTO).position()).isEqualTo(1);
  }

  @Test
  void blanksAreNullAndImpossibleDatesAreRefused() {
    assertThat(PeriodText.parse(" NA", Notation.AUTO)).isNull();
    assertThatThrownBy(() -> PeriodText.parse("30.02.2025", Notation.AUTO))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(
            () -> PeriodText.parse("03/25/2025", new Notation(DecimalMark.AUTO, DateOrder.DMY)))
        .hasMessageContaining("day first");
  }
}
