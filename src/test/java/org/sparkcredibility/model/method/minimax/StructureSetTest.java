package org.sparkcredibility.model.method.minimax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.model.Examples.close;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.estimation.Interval;

class StructureSetTest {
  private static final VarianceRelation POISSON = new Family.Poisson().variance();

  private static double[] anyMasses(Random random, int count) {
    double[] masses = random.doubles(count).map(x -> x * x * x).toArray();
    double total = Arrays.stream(masses).sum();
    return Arrays.stream(masses).map(mass -> mass / total).toArray();
  }

  private static boolean inside(Band band, List<Double> values) {
    return IntStream.range(0, values.size())
        .allMatch(
            i ->
                values.get(i) >= band.lower().get(i) - 1e-8
                    && values.get(i) <= band.upper().get(i) + 1e-8);
  }

  private static void assertUnder(List<Moments> frontier, Moments point) {
    assertThat(point.mean())
        .isBetween(
            frontier.get(0).mean() * (1 - 1e-8),
            frontier.get(frontier.size() - 1).mean() * (1 + 1e-8));
    assertThat(point.secondMoment())
        .isLessThanOrEqualTo(StructureSet.at(frontier, point.mean()).secondMoment() * (1 + 1e-8));
  }

  @Test
  void theLemmaPutsTheMassAtTheEndsOfTheBand() {
    Band band = new Band(List.of(0.1, 0.5, 1.0), List.of(0.6, 0.9, 1.0));
    List<Moments> frontier = StructureSet.ofBand(List.of(1.0, 2.0, 3.0), band, POISSON).frontier();
    // The masses are (.6, .3, .1), (.6, 0, .4), (.5, 0, .5) and (.1, .4, .5).
    assertThat(frontier.stream().mapToDouble(Moments::mean).toArray())
        .containsExactly(new double[] {1.5, 1.8, 2, 2.4}, within(1e-12));
    assertThat(frontier.stream().mapToDouble(Moments::secondMoment).toArray())
        .containsExactly(new double[] {2.7, 4.2, 5, 6.2}, within(1e-12));
  }

  @Property(seed = "10", tries = 40)
  void theProgrammesCornersLieInTheBandAndBoundAllThatDoes(@ForAll long seed) {
    Random random = new Random(seed);
    double unit = Math.pow(10, random.nextInt(-3, 7));
    List<Double> support =
        random.doubles(random.nextInt(2, 15), 0.3 * unit, 5 * unit).sorted().boxed().toList();
    List<Double> points =
        random.doubles(random.nextInt(1, 15), 0, 10 * unit).sorted().boxed().toList();
    KolmogorovProgramme programme =
        new KolmogorovProgramme(
            random.nextBoolean() ? new Family.Lognormal(0.7) : new Family.Gamma(2),
            support,
            points);
    double[] centre = anyMasses(random, support.size());
    Band band =
        Band.around(
            programme.mixture(Arrays.stream(centre).boxed().toList()),
            Math.pow(10, random.nextDouble(-3, -0.5)));
    List<KolmogorovProgramme.Corner> corners = programme.corners(band);

    for (KolmogorovProgramme.Corner corner : corners) {
      assertThat(inside(band, programme.mixture(corner.masses()))).isTrue();
      assertThat(corner.masses()).allMatch(mass -> mass > -1e-9);
    }
    List<Moments> frontier = KolmogorovProgramme.set(corners).frontier();
    assertUnder(frontier, StructureSet.moments(support, centre, POISSON));
    for (int i = 0; i < 100; i++) {
      double[] masses = anyMasses(random, support.size());
      if (inside(band, programme.mixture(Arrays.stream(masses).boxed().toList()))) {
        assertUnder(frontier, StructureSet.moments(support, masses, POISSON));
      }
    }
  }

  @Test
  void aBoxEndsWhereTheSecondMomentWouldFallBelowTheSquaredMean() {
    assertThat(StructureSet.ofMoments(new Interval(1, 5), 9, POISSON).corners())
        .containsExactly(new Moments(1, 9, 1), new Moments(3, 9, 3));
  }

  @Test
  void aMixtureMixesEveryMoment() {
    StructureSet one = StructureSet.ofMoments(new Interval(1, 1), 2, POISSON);
    StructureSet other =
        StructureSet.ofMoments(new Interval(5, 5), 30, new VarianceRelation(9, 0, 0));
    assertThat(one.mixedWith(other, 0.25).corners()).containsExactly(new Moments(2, 9, 3));
  }

  @Test
  void theFamiliesHaveTheirTextbookProbabilities() {
    close(new Family.Poisson().cumulative(1.5, 2), 3 * Math.exp(-2), 1e-12);
    close(new Family.Gamma(1).cumulative(3, 2), 1 - Math.exp(-1.5), 1e-12);
    close(new Family.Lognormal(2).cumulative(5 * Math.exp(-2), 5), 0.5, 1e-12);
  }
}
