package org.sparkcredibility;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.rand;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.experience;
import static org.sparkcredibility.Portfolios.hachemeister;
import static org.sparkcredibility.Portfolios.jobs;
import static org.sparkcredibility.Portfolios.number;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.simulated;
import static org.sparkcredibility.Portfolios.table;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.run.simulate.Losses;
import org.sparkcredibility.run.simulate.RatingFactors;
import org.sparkcredibility.run.simulate.SimulatedTables;
import org.sparkcredibility.run.simulate.Simulation;

class FitTest {
  private static final SparkSession SPARK = TestSpark.session();

  private static Map<String, Row> premiums(Experience experience) {
    try (CredibilityModel model = Credibility.buhlmannStraub().fit(experience)) {
      return byKey(model.premiums(), 1);
    }
  }

  @Test
  void agreesWithActuarOnHachemeistersData() {
    // predict(cm(~state, hachemeister, ratios = ratio.1:ratio.12, weights = weight.1:weight.12))
    double[] expected = {2055.165, 1523.706, 1793.444, 1442.967, 1603.285};
    try (CredibilityModel model =
        Credibility.buhlmannStraub()
            .withBetween(Credibility.Between.UNBIASED)
            .fit(hachemeister(hachemeister()))) {
      assertThat(
              model.premiums().collectAsList().stream()
                  .mapToDouble(r -> number(r, "premium"))
                  .toArray())
          .containsExactly(expected, within(1e-3));
      assertThat(model.premiums().columns())
          .containsExactly(
              "state",
              "periods",
              "volume",
              "mean",
              "credibility",
              "premium",
              "standard_error",
              "status");
      Row parameters = model.parameters().first();
      assertThat(number(parameters, "between_variance")).isCloseTo(89638.73, within(0.01));
      assertThat(number(parameters, "observations")).isEqualTo(60);
      assertThat(model.tables().get("estimators").count()).isEqualTo(5);
      assertThat(model.warnings()).isEmpty();
    }
  }

  @Property(seed = "2", tries = 4, shrinking = ShrinkingMode.OFF)
  void premiumsBalanceAndFollowOnlyTheScaleAndShiftOfTheRatios(
      @ForAll long order,
      @ForAll @IntRange(min = 1, max = 7) int partitions,
      @ForAll @DoubleRange(min = 0.01, max = 1e6) double unit,
      @ForAll @DoubleRange(min = 0.01, max = 100) double scale,
      @ForAll @DoubleRange(min = 0, max = 1000) double shift) {
    Dataset<Row> rows = simulated(300, 4, 1).experience(SPARK, 1).dataset(SPARK);
    Map<String, Row> plain = premiums(experience(rows));
    Dataset<Row> changed =
        rows.withColumn("ratio", col("loss").divide(col("volume")).multiply(scale).plus(shift))
            .withColumn("volume", col("volume").multiply(unit))
            .repartition(partitions)
            .sortWithinPartitions(rand(order));
    Map<String, Row> moved =
        TestSpark.withAutomaticPartitions(
            () -> premiums(Portfolios.exposure(changed).withRatio("ratio")));

    assertThat(moved).hasSize(300);
    plain.forEach(
        (key, row) ->
            assertThat((number(moved.get(key), "premium") - shift) / scale)
                .isCloseTo(number(row, "premium"), within(1e-8)));
    assertThat(
            plain.values().stream()
                .mapToDouble(r -> number(r, "volume") * number(r, "premium"))
                .sum())
        .isCloseTo(rows.groupBy().sum("loss").first().getDouble(0), withinPercentage(1e-9));
  }

  @Test
  void aRerunAgreesToTheLastDigit() {
    Experience experience = experience(simulated(2000, 3, 1).experience(SPARK, 3).dataset(SPARK));
    assertThat(premiums(experience)).isEqualTo(premiums(experience));
  }

  @Test
  void recoversTheParametersOfASimulation() {
    SimulatedTables tables =
        new SimulatedTables(
            new Simulation(5, 10, 1, 0.1, new Losses.Normal(3, 2, 0.25)),
            20_000,
            5,
            1,
            true,
            RatingFactors.NONE,
            null);
    try (CredibilityModel model =
        Credibility.buhlmannStraub().fit(experience(tables.experience(SPARK, 1).dataset(SPARK)))) {
      Row parameters = model.parameters().first();
      assertThat(number(parameters, "collective_mean")).isCloseTo(3, withinPercentage(0.5));
      assertThat(number(parameters, "within_variance")).isCloseTo(2, withinPercentage(2));
      assertThat(number(parameters, "between_variance")).isCloseTo(0.25, withinPercentage(4));
      double standardised =
          model
              .premiums()
              .join(tables.truth(SPARK, 1).dataset(SPARK), "contract")
              .selectExpr("avg(pow((premium - true_premium) / standard_error, 2))")
              .first()
              .getDouble(0);
      assertThat(standardised).isCloseTo(1, within(0.04));
    }
  }

  @Test
  void aSimulationIsTheSameForAnyPartitioningAndItsClaimsAddUp() {
    SimulatedTables tables = simulated(50, 3, 2);
    List<Row> whole = tables.experience(SPARK, 1).dataset(SPARK).collectAsList();
    assertThat(tables.experience(SPARK, 4).dataset(SPARK).collectAsList())
        .hasSize(150)
        .isEqualTo(whole);
    assertThat(
            tables.claims(SPARK, 3).dataset(SPARK).collectAsList().stream()
                .mapToDouble(r -> number(r, "amount"))
                .sum())
        .isCloseTo(
            whole.stream().mapToDouble(r -> number(r, "loss")).sum(), withinPercentage(1e-10));
  }

  @Test
  void eachSegmentIsFittedAsIfAloneAndAThinOneStopsNoOther() {
    Dataset<Row> rows =
        hachemeister()
            .withColumn("line", lit("motor"))
            .union(hachemeister().where("state = 2").withColumn("line", lit("marine")))
            .union(
                table(
                    "state int, quarter int, x double, p long, line string",
                    row(9, 1, null, 0L, "marine"),
                    row(1, 1, null, 0L, "new")));
    try (CredibilityModel model =
        Credibility.buhlmannStraub().fit(hachemeister(rows).withSegments("line"))) {
      Map<String, Row> premiums = byKey(model.premiums(), 2);
      // cm(..., method = "iterative")
      assertThat(number(premiums.get("motor|1"), "premium")).isCloseTo(2053.063, within(1e-3));
      Row thin = premiums.get("marine|2");
      assertThat(thin.<String>getAs("status")).isEqualTo("too-thin");
      assertThat(number(thin, "premium")).isEqualTo(number(thin, "mean"));
      assertThat(number(premiums.get("marine|9"), "premium"))
          .isCloseTo(number(thin, "mean"), within(1e-9));
      assertThat(premiums.get("new|1").<Double>getAs("premium")).isNull();
      assertThat(model.warnings()).anyMatch(warning -> warning.contains("line = marine"));
    }
  }

  @Test
  void aStatedTariffPricesAPortfolioWithoutAnyExperience() {
    Credibility bayes =
        Credibility.of("bayes")
            .with("bayes.likelihood", "poisson")
            .with("bayes.shape", 3)
            .with("bayes.rate", 4);
    Stream<Credibility> known =
        Stream.of("buhlmann-straub", "limited-translation", "minimax", "limited-fluctuation")
            .map(
                name ->
                    Credibility.of(name)
                        .withKnownCollectiveMean(0.75)
                        .withKnownWithinVariance(1)
                        .withKnownBetweenVariance(1));
    Experience none =
        experience(table("contract int, period int, volume int, loss int", row(1, 1, 0, 0)));
    for (Credibility method : Stream.concat(Stream.of(bayes), known).toList()) {
      try (CredibilityModel model = method.fit(none)) {
        assertThat(number(model.premiums().first(), "premium")).isEqualTo(0.75);
        assertThat(model.summary()).contains("0.75");
      }
    }
  }

  @Test
  void aNewContractInAThinSegmentPaysTheKnownMean() {
    Dataset<Row> rows =
        hachemeister()
            .union(table("s int, q int, a double, c long", row(6, 1, 0.0, 0L)))
            .withColumn("line", expr("state > 4"));
    try (CredibilityModel model =
        Credibility.buhlmannStraub()
            .withKnownCollectiveMean(1234)
            .fit(hachemeister(rows).withSegments("line"))) {
      assertThat(number(byKey(model.premiums(), 2).get("true|6"), "premium")).isEqualTo(1234);
    }
  }

  @Test
  void nothingToFitIsAnErrorThatLeavesNoCache() {
    int cached = SPARK.sparkContext().getPersistentRDDs().size();
    assertThatThrownBy(() -> premiums(hachemeister(hachemeister().where("quarter = 1"))))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("too thin");
    assertThat(SPARK.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void aThousandSegmentsTakeAsManyJobsAsOneWhateverTheEstimator() throws Exception {
    Experience experience =
        experience(simulated(6000, 3, 1000).experience(SPARK, 1).dataset(SPARK));
    int one =
        jobs(
            () ->
                Credibility.buhlmannStraub()
                    .withBetween(Credibility.Between.UNBIASED)
                    .fit(experience)
                    .close());
    int many =
        jobs(() -> Credibility.buhlmannStraub().fit(experience.withSegments("segment")).close());
    assertThat(many).isEqualTo(one).isBetween(2, 7);
  }

  @Test
  void readsTheSourceOnceLeavesTheSessionAloneAndReleasesItsCache() {
    LongAccumulator reads = SPARK.sparkContext().longAccumulator();
    FilterFunction<Row> counted =
        row -> {
          reads.add(1);
          return true;
        };
    Experience experience = hachemeister(hachemeister().filter(counted));
    Object settings = SPARK.conf().getAll();
    int cached = SPARK.sparkContext().getPersistentRDDs().size();
    SPARK.sparkContext().setJobDescription("the caller's");
    try (CredibilityModel model = Credibility.trimmedRatios().fit(experience)) {
      assertThat(model.premiums().count() + model.rejected().count()).isEqualTo(5);
      assertThat(SPARK.sparkContext().getPersistentRDDs().size()).isEqualTo(cached + 1);
    }
    assertThat(reads.value()).isEqualTo(60);
    assertThat((Object) SPARK.conf().getAll()).isEqualTo(settings);
    assertThat(SPARK.sparkContext().getLocalProperty("spark.job.description"))
        .isEqualTo("the caller's");
    assertThat(SPARK.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
    SPARK.sparkContext().setJobDescription(null);
  }

  @Test
  void refusesMoreSegmentsThanTheLimit() {
    Experience experience =
        experience(
            simulated(20_001, 1, 1)
                .experience(SPARK, 1)
                .dataset(SPARK)
                .withColumn("own", col("contract")));
    assertThatThrownBy(() -> Credibility.buhlmannStraub().fit(experience.withSegments("own")))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("20,000 segments");
  }

  @Test
  void anUnknownSettingIsAnErrorAndOneWithoutEffectAWarning() {
    assertThatThrownBy(() -> Credibility.buhlmannStraub().with("betwen", "reml"))
        .hasMessageContaining("'between'");
    try (CredibilityModel model =
        Credibility.buhlmannStraub()
            .withMinimumTrimmingPoint(3)
            .fit(hachemeister(hachemeister()))) {
      assertThat(model.warnings())
          .singleElement()
          .asString()
          .contains("model.trimming.minimum has no effect");
    }
  }
}
