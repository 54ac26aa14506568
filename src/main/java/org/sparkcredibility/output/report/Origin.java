package org.sparkcredibility.output.report;

import java.time.Instant;
import java.util.List;
import org.sparkcredibility.text.Notes;

/** What a report says of how it came about. Secrets are masked already. */
public record Origin(String product, Instant created, List<String> inputs, List<String> messages) {
  public List<String> warnings() {
    return Notes.warnings(messages);
  }

  public List<String> notes() {
    return Notes.among(messages);
  }
}
