package org.sparkcredibility.model.adjust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.Display;

/** Carries another formula's premiums on to a later period than the one that it was fitted for. */
public record TrendedFormula(PremiumFormula inner, double factor) implements PremiumFormula {
  @Override
  public Price price(History history) {
    return inner.price(history).scaled(factor);
  }

  @Override
  public Function<RiskProfile, Price> pricesOfRows(History history, @Nullable Period period) {
    return inner.pricesOfRows(history, period).andThen(price -> price.scaled(factor));
  }

  @Override
  public List<String> explain(History history) {
    List<String> lines = new ArrayList<>(inner.explain(history));
    Double premium = inner.price(history).premium();
    if (premium != null) {
      lines.add(
          "premium, trended on from the period that the fit priced = %s × %s = %s"
              .formatted(Display.of(premium), Display.of(factor), Display.of(premium * factor)));
    }
    return lines;
  }

  @Override
  public Optional<String> whyUnpriced(History history, @Nullable RiskProfile profile) {
    return inner.whyUnpriced(history, profile);
  }

  @Override
  public void noteUnseen(RiskProfile profile, Findings found) {
    inner.noteUnseen(profile, found);
  }
}
