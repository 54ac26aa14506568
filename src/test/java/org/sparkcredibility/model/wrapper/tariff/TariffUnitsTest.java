package org.sparkcredibility.model.wrapper.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Claims;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Measures;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Observations;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.wrapper.tariff.RatedRows.Line;
import org.sparkcredibility.run.fit.Methods;

/** What stated parameters count under a manual rate or a tariff. */
class TariffUnitsTest {
  /** A volume of 100 at the manual rate 400, so 40,000 expected, with losses of 60,000. */
  private static final History FLEET = fleet(400);

  private static History fleet(double manualRate) {
    double[] volumes = {40, 60};
    double[] ratios = {750, 500};
    RiskProfile profile =
        new RiskProfile(RiskProfile.Columns.NONE, new String[0], new double[0], manualRate);
    return new History(
        new InMemory.Numbered(0, Map.of()),
        new Observations(new Period[] {Period.of(1), Period.of(2)}, volumes, ratios, Measures.NONE),
        0,
        2,
        Claims.NONE,
        new FactorRows(
            new int[] {0, 1},
            volumes,
            ratios,
            Measures.NONE,
            new RiskProfile[] {profile, profile},
            0,
            2));
  }

  private static Method method(String name, Object... settings) {
    Map<String, Object> given =
        new HashMap<>(Map.of("tariff.manual-rate", true, "known.collective-mean", 1));
    for (int i = 0; i < settings.length; i += 2) {
      given.put((String) settings[i], settings[i + 1]);
    }
    return Methods.create(name, new Settings(given));
  }

  private static Solution fit(Method method) {
    return InMemory.fit(method, List.of(FLEET));
  }

  private static void assertCredibility(Method method, double credibility) {
    Price price = fit(method).formula().price(FLEET);
    assertThat(price.credibility()).isCloseTo(credibility, within(1e-12));
    assertThat(price.premium()).isCloseTo(400 + credibility * 200, within(1e-9));
  }

  private static String unit(Method method, String parameter) {
    return method.presentation().parameterFields().stream()
        .filter(field -> field.name().equals(parameter))
        .map(field -> method.presentation().units().spell(field.unit()))
        .findAny()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "volume, 1600, 1, volume",
    "volume, 1600, 1.5, volume",
    "expected, 640000, 1, expected loss",
    "claims, 960000, 1.5, claims"
  })
  void aStatedStandardCountsWhatItsBasisSays(String basis, double standard, double p, String unit) {
    Method method =
        method(
            "limited-fluctuation",
            "limited-fluctuation.basis",
            basis,
            "limited-fluctuation.standard",
            standard,
            "tariff.variance-power",
            p);
    assertCredibility(method, 0.25);
    assertThat(unit(method, "full_credibility_" + basis)).isEqualTo(unit);
  }

  @Test
  void withoutATariffTheCollectiveMeanGivesTheExpectedLosses() {
    assertCredibility(
        method(
            "limited-fluctuation",
            "tariff.manual-rate",
            false,
            "known.collective-mean",
            400,
            "limited-fluctuation.basis",
            "expected",
            "limited-fluctuation.standard",
            640_000),
        0.25);
  }

  @Test
  void aKnownKIsInExpectedLossesAndSaysSoUnlessItsUnitIsStated() {
    Method silent = method("buhlmann-straub", "known.k", 10_000);
    assertCredibility(silent, 0.8);
    assertThat(fit(silent).warnings()).anyMatch(text -> text.contains("k-unit"));
    assertThat(unit(silent, "k")).isEqualTo("expected loss");
    assertThat(
            fit(method("buhlmann-straub", "known.k", 10_000, "known.k-unit", "expected"))
                .warnings())
        .noneMatch(text -> text.contains("k-unit"));

    Method inVolume = method("buhlmann-straub", "known.k", 300, "known.k-unit", "volume");
    assertCredibility(inVolume, 0.25);
    assertThat(fit(inVolume).parameters().required("k")).isCloseTo(300, within(1e-9));
    assertThat(unit(inVolume, "k")).isEqualTo("volume");
    assertThatThrownBy(
            () ->
                method(
                    "buhlmann-straub", "known.k", 3, "known.k-unit", "volume", "within", "poisson"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("k-unit");
  }

  /** The tariff balances each zone only if its own fit gave the contracts the same credibility. */
  @Test
  void aTariffIsFittedWithTheKInVolumeToo() {
    RatedRows portfolio = RatedRows.simulate(300, 5, 5, 0.1);
    Solution fit =
        portfolio.fit("known.k", 30, "known.k-unit", "volume", "known.collective-mean", 1);
    List<History> histories = portfolio.histories();
    assertThat(histories)
        .allSatisfy(
            history ->
                assertThat(fit.formula().price(history).credibility())
                    .isCloseTo(history.volume() / (history.volume() + 30), within(1e-12)));
    List<Line> zone = portfolio.lines().stream().filter(line -> line.zone().equals("b")).toList();
    assertThat(
            zone.stream()
                .mapToDouble(
                    line ->
                        line.volume()
                            * fit.formula()
                                .pricesOfRows(histories.get(line.contract()), null)
                                .apply(line.profile())
                                .premium())
                .sum())
        .isCloseTo(zone.stream().mapToDouble(Line::loss).sum(), withinPercentage(1e-4));
  }

  @Test
  void aKnownMeanInMoneyIsRefusedUnlessTheRatesAreMereRelativities() {
    Method method = method("buhlmann-straub", "known.collective-mean", 400, "known.k", 100);
    assertThatThrownBy(() -> method.reviseTogether(List.of(fit(method))))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContainingAll("collective-mean is 400", "factor is 1.5");
    Solution relative =
        method.reviseTogether(List.of(InMemory.fit(method, List.of(fleet(1))))).get(0);
    assertThat(relative.formula().price(fleet(1)).premium()).isCloseTo(500, within(1e-9));
  }

  @Test
  void everyNumericParameterHasAUnit() {
    Map<String, Object> given =
        Map.of(
            "hierarchy.levels",
            List.of("region"),
            "bayes.likelihood",
            "poisson",
            "bayes.shape",
            1,
            "bayes.rate",
            1,
            "table.from",
            List.of(1),
            "table.credibility",
            List.of(0.5));
    List<Method> methods =
        new ArrayList<>(List.of(RatedRows.method("evolutionary", "index.method", "trend")));
    Methods.names().forEach(name -> methods.add(Methods.create(name, new Settings(given))));
    assertThat(methods.stream().flatMap(method -> method.presentation().parameterFields().stream()))
        .filteredOn(field -> field.type() == Field.Type.NUMBER)
        .isNotEmpty()
        .allMatch(field -> !field.unit().isEmpty());
  }
}
