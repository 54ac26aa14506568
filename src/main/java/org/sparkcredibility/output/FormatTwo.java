package org.sparkcredibility.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.YearParts;

/** Brings a stored model of format 2 up to format 3. */
final class FormatTwo {
  private FormatTwo() {}

  static void migrate(ObjectNode stored) {
    if (stored.get("periods") instanceof ObjectNode rules) {
      rules.putNull("length");
      rules.set("codes", Json.MAPPER.valueToTree(codes(stored)));
    }
    for (JsonNode formula : stored.findParents("predictAt")) {
      ((ObjectNode) formula).remove("latest");
    }
  }

  /**
   * Format 2 took a code such as 202412 for its position. Within one year format 3 does too, and so
   * can count on from there.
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
}
