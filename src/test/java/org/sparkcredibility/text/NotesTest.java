package org.sparkcredibility.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NotesTest {
  @Test
  void aNoteStaysOneUnderItsSegmentAndPart() {
    List<String> messages =
        Stream.of(Notes.of("Flat."), "Wrong.")
            .map(message -> Notes.about("Segment a", Notes.about("Part b", message)))
            .toList();
    assertThat(Notes.among(messages)).containsExactly("Segment a: Part b: Flat.");
    assertThat(Notes.warnings(messages)).containsExactly("Segment a: Part b: Wrong.");
  }
}
