package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.Portfolios.row;
import static org.sparkcredibility.Portfolios.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Claims that find their policy terms by their dates. */
class LossRunTest {
  private static final LocalDate FIRST = LocalDate.of(2023, 1, 1);

  private record Term(int policy, int segment, int starts, int ends, double volume, String use) {}

  private record Claim(int policy, int day, double amount) {}

  /** The terms that take a claim, by a plain search: none if it fits no segment, or two. */
  private static List<Term> takers(List<Term> terms, Claim claim) {
    List<Term> holding =
        terms.stream()
            .filter(t -> t.policy == claim.policy && t.starts <= claim.day && claim.day <= t.ends)
            .toList();
    int latest = holding.stream().mapToInt(Term::starts).max().orElse(0);
    boolean several =
        holding.stream()
                .filter(t -> t.starts == latest || claim.day < t.ends)
                .map(Term::segment)
                .distinct()
                .count()
            > 1;
    return several ? List.of() : holding.stream().filter(t -> t.starts == latest).toList();
  }

  @Test
  void aClaimHasTheFactorsOfItsOwnTermAmongOverlappingOnesOfAYear() {
    Random random = new Random(7);
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      int starts = 30 * random.nextInt(24);
      int policy = random.nextInt(20);
      terms.add(
          new Term(
              policy,
              policy % 4 == 0 ? random.nextInt(2) : 0,
              starts,
              starts + 30 * random.nextInt(1 + random.nextInt(8)),
              1 + random.nextInt(3),
              random.nextBoolean() ? "a" : "b"));
    }
    List<Claim> claims =
        Stream.generate(
                () -> new Claim(random.nextInt(20), 15 * random.nextInt(52), 1 + random.nextInt(9)))
            .limit(1500)
            .toList();
    Map<String, Double> losses = new HashMap<>();
    Map<String, Double> volumes = new HashMap<>();
    terms.forEach(t -> volumes.merge(t.segment + t.use, t.volume, Double::sum));
    for (Claim claim : claims) {
      List<Term> takers = takers(terms, claim);
      double all = takers.stream().mapToDouble(Term::volume).sum();
      takers.forEach(
          t -> losses.merge(t.segment + t.use, claim.amount * t.volume / all, Double::sum));
    }

    Dataset<Row> rows =
        table(
            "policy int, segment int, starts string, ends string, volume double, use string",
            terms.stream()
                .map(t -> row(t.policy, t.segment, day(t.starts), day(t.ends), t.volume, t.use))
                .toArray(Row[]::new));
    Dataset<Row> run =
        table(
            "policy int, occurred string, amount double",
            claims.stream().map(c -> row(c.policy, day(c.day), c.amount)).toArray(Row[]::new));
    Experience experience =
        Experience.of(rows, "policy")
            .withVolume("volume")
            .withSegments("segment")
            .withClaims(SingleClaims.of(run, "amount").withInvalidRowsSkipped())
            .with("claims.columns.date", "occurred")
            .with("columns.starts", "starts")
            .with("columns.ends", "ends")
            .with("period-length", "year");

    try (CredibilityModel model =
        Credibility.buhlmannStraub()
            .withKnownBetweenVariance(0)
            .with("tariff.factors", List.of("use"))
            .fit(experience)) {
      assertThat(model.rejected().count())
          .isPositive()
          .isEqualTo(claims.stream().filter(claim -> takers(terms, claim).isEmpty()).count());
      // With one factor, a level's rate is its own losses over its own volume.
      Map<String, Double> found = new HashMap<>();
      model
          .tables()
          .get("relativities")
          .selectExpr("concat(segment, level)", "relativity")
          .collectAsList()
          .forEach(row -> found.put(row.getString(0), row.getDouble(1)));
      for (String segment : List.of("0", "1")) {
        String a = segment + "a";
        String b = segment + "b";
        assertThat(found.get(a) / found.get(b))
            .isCloseTo(
                losses.get(a) / volumes.get(a) / (losses.get(b) / volumes.get(b)), within(1e-6));
      }
    }
  }

  private static String day(int number) {
    return FIRST.plusDays(number).toString();
  }
}
