package org.sparkcredibility.run.fit;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.text.Display;

/**
 * What stands in for the formula of a segment that is too thin to fit: each contract's own mean.
 *
 * @param mean for contracts without experience: the known mean, or else the segment's, if it has
 *     one
 */
public record OwnMeanFormula(@Nullable Double mean) implements PremiumFormula {
  @Override
  public Price price(History history) {
    Double premium = history.observations() > 0 ? Double.valueOf(history.mean()) : mean;
    return new Price(0.0, premium, Price.TOO_THIN);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    sheet.add(
        "premium = own mean = "
            + Display.of(history.mean())
            + ", because the segment was too thin to fit");
  }
}
