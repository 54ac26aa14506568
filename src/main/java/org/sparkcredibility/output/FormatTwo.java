package org.sparkcredibility.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.sparkcredibility.model.adjust.FittedAdjustments;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.YearParts;

/** Brings a stored model of format 2 up to format 3. */
final class FormatTwo {
  private FormatTwo() {}

  static void migrate(ObjectNode stored) {
    stored.putObject("derived");
    migrateFormulae(stored);
    stored.set("adjustments", Json.MAPPER.valueToTree(FittedAdjustments.NONE));
    if (stored.get("periods") instanceof ObjectNode rules) {
      rules.putNull("length");
      rules.set("codes", Json.MAPPER.valueToTree(codes(stored)));
    }
    for (JsonNode formula : stored.findParents("predictAt")) {
      ((ObjectNode) formula).remove("latest");
    }
  }

  /**
   * In format 2 a code such as 202412 is its own position. Format 3 agrees with that within one
   * year, so the year of the latest period becomes its origin.
   */
  private static YearParts codes(ObjectNode stored) {
    for (JsonNode axis : stored.findParents("listed")) {
      Period latest = Json.MAPPER.convertValue(axis.get("latest"), Period.class);
      if (YearParts.isCode(latest)
          && axis.path("listed").isEmpty()
          && axis.path("length").asDouble() == 1) {
        return YearParts.UNDECIDED.decidedBy(List.of(latest));
      }
    }
    return YearParts.NONE;
  }

  /** Rewrites the formulae in format 3's terms, with the same premiums. */
  private static void migrateFormulae(ObjectNode stored) {
    for (JsonNode entry : stored.path("segments")) {
      JsonNode formula = entry.path("tariff");
      if (formula instanceof ObjectNode outer && outer.path("tariff").has("categories")) {
        outer.set("tariff", inTerms(outer.path("tariff")));
        outer.put("inVolume", false);
        if (entry.get("parameters") instanceof ObjectNode parameters) {
          parameters.set("balance_factor", outer.get("balance"));
        }
      }
      while (formula.has("inner")) {
        formula = formula.path("inner");
      }
      // Limited fluctuation in format 2 compares its standard with the volume after a tariff or
      // index.
      if (formula instanceof ObjectNode rule && rule.has("standard") && !rule.has("observed")) {
        rule.put("observed", false);
        if (stored
            .path("settings")
            .path("limited-fluctuation.basis")
            .asText()
            .equalsIgnoreCase("claims")) {
          rule.put("column", "");
        }
      }
    }
  }

  /** Format 2 has a base rate, relativities by level, and slopes. It records no ranges. */
  private static ObjectNode inTerms(JsonNode old) {
    ObjectNode tariff = Json.MAPPER.createObjectNode();
    ArrayNode terms = tariff.putArray("terms");
    ArrayNode logs = tariff.putArray("logs");
    addLog(logs, old.path("base"));
    for (int column = 0; column < old.path("categories").size(); column++) {
      JsonNode category = old.path("categories").get(column);
      String kind = category.path("credible").asBoolean() ? "credible" : "ordinary";
      ArrayNode levels = addTerm(terms, kind, category, column).putArray("levels");
      category.path("relativities").fieldNames().forEachRemaining(levels::add);
      category.path("relativities").forEach(relativity -> addLog(logs, relativity));
    }
    for (int column = 0; column < old.path("slopes").size(); column++) {
      JsonNode slope = old.path("slopes").get(column);
      addTerm(terms, "numeric", slope, column)
          .put("scale", 1.0)
          .putNull("range")
          .set("centre", slope.get("origin"));
      logs.add(slope.get("slope"));
    }
    tariff.putArray("dependencies");
    tariff.putNull("logCeiling").set("power", old.get("power"));
    return tariff;
  }

  private static ObjectNode addTerm(ArrayNode terms, String kind, JsonNode old, int column) {
    return terms.addObject().put("kind", kind).put("column", column).set("name", old.get("name"));
  }

  /** A missing number stays missing, so that the model is refused as damaged. */
  private static void addLog(ArrayNode logs, JsonNode factor) {
    if (factor.isNumber()) {
      logs.add(Math.log(factor.asDouble()));
    } else {
      logs.addNull();
    }
  }
}
