package org.sparkcredibility.model.adjust;

import static org.sparkcredibility.run.fit.InMemoryFit.near;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.run.fit.InMemoryFit;

/** What methods see of adjusted experience. */
class AdjustedHistoriesTest {
  @ParameterizedTest
  @ValueSource(strings = {"evolutionary", "trimmed-claims", "frequency-severity", "regression"})
  void factorsOfOneChangeNothing(String method) throws IOException {
    String rows = InMemoryFit.example("large-claims-exposure.csv");
    String claims = InMemoryFit.example("large-claims.csv");
    String job =
"""
input.columns { contract = contract, period = period, volume = volume }
claims.columns { period = period, amount = amount }
model.method = %s
"""
            .formatted(method);
    near(
        InMemoryFit.of(rows, claims, job + "adjust.trend = 0").premiums(),
        InMemoryFit.of(rows, claims, job).premiums());
  }

  @Test
  void aTariffAndSingleClaimsSeeTheAdjustedRows() {
    String job =
        "input.columns { contract = k, period = t, volume = p }, claims.columns { period = t, amount = c }, model { method = trimmed-claims, tariff.factors = [use], trimming.candidates = [6] }\n";
    String rows =
        "k,t,p,use a,1,2,car a,2,%1$s,car b,1,2,car b,2,%1$s,van c,1,2,van c,2,%1$s,van d,1,2,car d,2,%1$s,car";
    String amounts = "k,t,c a,1,%s a,2,%s b,1,%s c,1,%s c,2,%s c,2,%s c,2,%s d,2,%s";
    near(
        InMemoryFit.of(
                rows.formatted(4),
                amounts.formatted(1, 1, 2, 3, 2, 3, 2, 1),
                job + "adjust { trend = 1, development { 2 = 4 } }")
            .premiums(),
        InMemoryFit.of(rows.formatted(1), amounts.formatted(4, 2, 8, 12, 4, 6, 4, 2), job)
            .premiums());
  }
}
