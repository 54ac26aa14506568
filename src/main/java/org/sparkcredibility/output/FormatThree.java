package org.sparkcredibility.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.sparkcredibility.model.wrapper.tariff.term.Apart;
import org.sparkcredibility.model.wrapper.tariff.term.Groups;

/** Brings a stored model of format 3 up to format 4. */
final class FormatThree {
  private FormatThree() {}

  static void migrate(ObjectNode stored) {
    for (JsonNode entry : stored.path("segments")) {
      if (entry.path("tariff") instanceof ObjectNode formula && formula.has("plan")) {
        migrateParts(formula);
      }
      entry
          .findParents("dependencies")
          .forEach(tariff -> tariff.path("terms").forEach(FormatThree::migrateTerm));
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

  /** Format 3 has neither groups of levels nor values apart. */
  private static void migrateTerm(JsonNode term) {
    if (term instanceof ObjectNode own && own.has("levels")) {
      own.set("groups", Json.MAPPER.valueToTree(Groups.NONE));
    } else if (term instanceof ObjectNode own && own.has("knots")) {
      own.set("apart", Json.MAPPER.valueToTree(Apart.NONE));
    } else if (term.has("first")) {
      migrateTerm(term.path("first"));
      migrateTerm(term.path("second"));
    }
  }
}
