package org.sparkcredibility.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import org.sparkcredibility.input.rows.TimeText;
import org.sparkcredibility.portfolio.validation.PeriodRules;

/**
 * Brings a stored model of format 1 up to format 2. Format 1 does not record a volume column, so
 * its {@code weighted} only tells whether the volumes averaged anything but 1.
 */
final class FormatOne {
  private FormatOne() {}

  static void migrate(ObjectNode stored) {
    stored.set("periods", Json.MAPPER.valueToTree(PeriodRules.NONE));
    JsonNode columns = stored.path("segmentColumns");
    for (JsonNode entry : stored.path("segments")) {
      if (entry.get("segment") instanceof ArrayNode values) {
        for (int i = 0; i < values.size(); i++) {
          values.set(i, respelled(values.get(i).asText(), columns.path(i).path("type").asText()));
        }
      }
    }
  }

  /** Format 1 has timestamps in the session's time zone, and some decimals with an exponent. */
  private static String respelled(String key, String type) {
    if (type.equals("\"timestamp\"")) {
      return TimeText.inUtc(key);
    }
    return type.startsWith("\"decimal") ? new BigDecimal(key).toPlainString() : key;
  }
}
