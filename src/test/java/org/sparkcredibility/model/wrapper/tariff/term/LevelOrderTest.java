package org.sparkcredibility.model.wrapper.tariff.term;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class LevelOrderTest {
  @Test
  void levelsComeInTheirNaturalOrder() {
    List<String> natural =
        List.of(
            "-5", "<2", "2-3", "4.5", "(6, 10]", "11-15", "16+", ">16", "1,000", "A2", "A10",
            "other");
    assertThat(LevelOrder.sorted(new HashSet<>(natural), List.of()))
        .containsExactlyElementsOf(natural);
  }
}
