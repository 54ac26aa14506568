package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.table;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A tariff on rows that belong to no contract. */
class WithoutContractsTest {
  private static final Credibility TARIFF =
      Credibility.buhlmannStraub().with("tariff.factors", List.of("zone"));

  /** The zones have 4 claims in 8 years, 3 in 2, and the blank one 1 in 4. */
  private static final Experience ROWS =
      Experience.of(
              table(
                  "zone int, years double, claims double",
                  row(1, 4.0, 0.0),
                  row(1, 4.0, 4.0),
                  row(2, 1.0, 1.0),
                  row(2, 1.0, 2.0),
                  row(null, 2.0, 1.0),
                  row(null, 2.0, 0.0),
                  row(null, null, null)))
          .withVolume("years")
          .withLoss("claims");

  @Test
  void theFactorsAreTheKeyAndAStoredResultQuotesAnyBook(@TempDir Path folder) {
    try (CredibilityModel model = TARIFF.fit(ROWS)) {
      assertThat(
              model
                  .premiums()
                  .selectExpr("zone", "round(premium, 6)", "credibility", "status")
                  .collectAsList())
          .containsExactlyInAnyOrder(
              row("1", 0.5, 0.0, "ok"), row("2", 1.5, 0.0, "ok"), row("", 0.25, 0.0, "ok"));
      assertThat(model.summary()).contains("Relativities").doesNotContain("Premiums");
      model.save(Output.to(folder.toString()));
    }
    Scorer scorer = Scorer.load(TestSpark.session(), folder.toString());
    try (Quotation quotes =
        scorer.quote(
            Renewal.of(
                    table(
                        "policy string, zone int, years double",
                        row("a", 2, 1.0),
                        row("b", null, 1.0)),
                    "policy")
                .withVolume("years"))) {
      assertThat(
              quotes.tables().get("rates").selectExpr("policy", "round(rate, 6)").collectAsList())
          .containsExactlyInAnyOrder(row("a", 1.5), row("b", 0.25));
      assertThat(quotes.warnings()).isEmpty();
    }
  }

  @Test
  void whatNeedsAContractIsRefused() {
    assertThatThrownBy(() -> Credibility.buhlmannStraub().fit(ROWS))
        .hasMessageContaining("needs input.columns.contract");
    assertThatThrownBy(() -> TARIFF.withKnownBetweenVariance(1).fit(ROWS))
        .hasMessageContaining("no experience rating");
  }
}
