package org.sparkcredibility.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Brings a stored model of format 3 up to format 4. */
final class FormatThree {
  private FormatThree() {}

  static void migrate(ObjectNode stored) {
    for (JsonNode entry : stored.path("segments")) {
      if (entry.path("tariff") instanceof ObjectNode formula && formula.has("plan")) {
        migrateParts(formula);
      }
    }
  }

  /** In format 3 no part spreads an excess, or has a manual rate of its own. */
  private static void migrateParts(ObjectNode formula) {
    ArrayNode loads = formula.putArray("loads");
    for (JsonNode part : formula.path("plan")) {
      if (part instanceof ObjectNode own) {
        own.put("spread", false).put("manualRate", "");
        loads.add(1.0);
      }
    }
  }
}
