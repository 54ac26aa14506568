package org.sparkcredibility.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.numerics.PercentChanges;

class ChangeChartTest {
  @Test
  void aChangeIsDrawnWhereItIsHoweverWideTheOthersSpread() {
    PercentChanges changes = new PercentChanges();
    DoubleStream.of(0.1, 1.25, 1.25, 55.78).forEach(after -> changes.add(1, after));
    assertThat(ChangeChart.of(changes, "", "rows", "").orElseThrow().series().get(0).points())
        .containsExactly(Plot.Point.at(-90, 1), Plot.Point.at(25, 2), Plot.Point.at(200, 1));
  }
}
