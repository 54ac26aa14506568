package org.sparkcredibility.portfolio.validation;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * An invalid row.
 *
 * @param table input, claims or renewal
 * @param cells the columns that the job reads, as text; a blank one is empty
 * @param volume NaN if it cannot be read
 * @param money its loss, claim or current premium; NaN if that cannot be read
 */
public record Rejection(
    String table, String reason, Map<String, String> cells, double volume, double money)
    implements Serializable {
  private static final int SHOWN_LENGTH = 60;

  public Rejection {
    cells = new LinkedHashMap<>(cells);
  }

  /** The row on one line, for a message. */
  String describe() {
    return cells.entrySet().stream()
        .map(cell -> cell.getKey() + " = " + shown(cell.getValue()))
        .collect(Collectors.joining(", "));
  }

  private static String shown(String value) {
    String line = value.replaceAll("\\p{Cntrl}", " ");
    if (line.isBlank()) {
      return "(blank)";
    }
    return line.length() > SHOWN_LENGTH ? line.substring(0, SHOWN_LENGTH) + "..." : line;
  }
}
