package org.sparkcredibility.model.wrapper.parts;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.text.Display;

/**
 * What one part of a premium measures. It is stored with the part's formula.
 *
 * @param loss a column; empty for the job's losses, or its single claims
 * @param onClaims whether the measure is made from single claims
 * @param count whether that is their number, rather than a layer of each
 * @param above where the layer starts, or what a claim must exceed to be counted; null for whole
 *     claims
 * @param upTo where the layer ends; null if it does not
 * @param per the part whose measure is this one's volume; empty if that is the job's volume
 * @param spread whether the premium is loaded for what the end of the layer cuts off
 * @param manualRate a column that takes the place of the job's manual rate; empty for none
 */
public record Part(
    String name,
    String loss,
    boolean onClaims,
    boolean count,
    @Nullable Double above,
    @Nullable Double upTo,
    String per,
    boolean spread,
    String manualRate)
    implements Serializable {

  public boolean hasOtherVolume() {
    return !per.isEmpty();
  }

  /**
   * The part whose measure this one's premium is for: without its cap, if it spreads the excess.
   */
  Part priced() {
    return spread
        ? new Part(name, loss, onClaims, count, above, null, per, false, manualRate)
        : this;
  }

  /** A row as this part sees it. The job's manual rate is in the part that this one is per. */
  RiskProfile profileOf(RiskProfile row) {
    if (manualRate.isEmpty()) {
      return hasOtherVolume() ? row.withManualRate(1) : row;
    }
    return row.withManualRate(manualRate);
  }

  /** The measure on the job's volume. */
  History measure(History whole) {
    if (!onClaims) {
      return loss.isEmpty() ? whole : whole.seeing(loss);
    }
    double from = above == null ? 0 : above;
    double width = upTo == null ? Double.POSITIVE_INFINITY : upTo - from;
    if (count) {
      return whole.withClaims(amount -> above == null || amount > from ? 1 : 0);
    }
    return above == null && upTo == null
        ? whole.withClaims(amount -> amount)
        : whole.withClaims(amount -> Math.min(Math.max(amount - from, 0), width));
  }

  String describe() {
    String layer =
        (above == null ? "" : " above " + Display.amount(above))
            + (upTo == null ? "" : " up to " + Display.amount(upTo));
    String measure =
        count
            ? "the number of claims" + layer
            : onClaims
                ? "each claim" + layer
                : loss.isEmpty() ? "the losses" : "the column " + loss;
    return measure
        + (hasOtherVolume() ? ", per " + per : "")
        + (spread ? ", loaded for the excess" : "");
  }
}
