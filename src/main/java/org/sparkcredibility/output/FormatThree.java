package org.sparkcredibility.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.sparkcredibility.model.adjust.PatternRules;
import org.sparkcredibility.model.adjust.RateHistory;
import org.sparkcredibility.model.wrapper.tariff.term.Apart;
import org.sparkcredibility.model.wrapper.tariff.term.Groups;

/** Brings a stored model of format 3 up to format 4. */
final class FormatThree {
  private FormatThree() {}

  static void migrate(ObjectNode stored) {
    migrateAdjustments(stored.path("adjustments"));
    for (JsonNode entry : stored.path("segments")) {
      if (entry.path("tariff") instanceof ObjectNode formula && formula.has("plan")) {
        migrateParts(formula);
      }
      entry
          .findParents("dependencies")
          .forEach(tariff -> tariff.path("terms").forEach(FormatThree::migrateTerm));
    }
  }

  /**
   * Format 3 selects nothing of a pattern, and has neither a rate history nor a trend by period.
   */
  private static void migrateAdjustments(JsonNode adjustments) {
    if (adjustments.path("stated") instanceof ObjectNode stated) {
      stated.set("pattern", Json.MAPPER.valueToTree(PatternRules.NONE));
      stated.set("rateHistory", Json.MAPPER.valueToTree(RateHistory.NONE));
      stated.putObject("trends");
    }
    for (JsonNode segment : adjustments.path("links")) {
      if (segment.path("ratios") instanceof ObjectNode links) {
        JsonNode ages = links.path("ages");
        links.put("origin", ages.path(0).asDouble() == 0 ? -ages.path(1).asDouble(1) : 0);
        links.put("step", 0.0).put("tail", 1.0).set("indicated", links.get("ratios"));
        links.putArray("own");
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
