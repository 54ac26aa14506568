package org.sparkcredibility.model.adjust;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.manual.Manual;
import org.sparkcredibility.model.time.Period;

/** Carries another formula's premiums on to a later period than the one that it was fitted for. */
public record TrendedFormula(PremiumFormula inner, double factor) implements PremiumFormula {
  private Price trended(Price price) {
    return inner.trended(price, factor);
  }

  @Override
  public Price price(History history) {
    return trended(inner.price(history));
  }

  @Override
  public Function<RiskProfile, Price> pricesOfRows(History history, @Nullable Period period) {
    return inner.pricesOfRows(history, period).andThen(this::trended);
  }

  @Override
  public Manual manual(String manualRate) {
    return inner.manual(manualRate).times(factor);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    inner.explain(history, sheet);
    explainTrend(inner.price(history), sheet);
  }

  @Override
  public void explainRow(History history, RiskProfile profile, Worksheet sheet) {
    inner.explainRow(history, profile, sheet);
    explainTrend(inner.pricesOfRows(history, null).apply(profile), sheet);
  }

  private void explainTrend(Price price, Worksheet sheet) {
    sheet.multiply(
        "premium, trended on from the period that the fit priced",
        Objects.requireNonNull(price.premium()),
        factor);
  }

  @Override
  public Optional<String> whyUnpriced(History history, @Nullable RiskProfile profile) {
    return inner.whyUnpriced(history, profile);
  }

  @Override
  public void noteUnseen(RiskProfile profile, Findings found, Predicate<String> wanted) {
    inner.noteUnseen(profile, found, wanted);
  }
}
