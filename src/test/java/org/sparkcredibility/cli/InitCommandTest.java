package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class InitCommandTest {
  @Test
  void theFileIsTheInput() {
    assertThat(Command.jobArguments("init", new String[] {"data/year=2024/a.csv", "input.sheet=2"}))
        .containsExactly("input.path=data/year=2024/a.csv", "input.sheet=2");
    assertThatThrownBy(() -> Command.jobArguments("init", new String[] {"a.csv", "b.csv"}))
        .hasMessageContaining("one file");
  }
}
