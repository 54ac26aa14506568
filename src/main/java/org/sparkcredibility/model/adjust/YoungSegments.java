package org.sparkcredibility.model.adjust;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** Continues the pattern of a young segment with the link ratios of those that go on. */
final class YoungSegments {
  /**
   * A segment whose last link has less than this share of the others' growth settles faster than
   * they do.
   */
  private static final double FASTER = 0.8;

  /** A segment's links, and the volume that they came from. */
  record Lender(List<LinkSums.Link> links, double volume) {
    double lastAge() {
      return links.isEmpty() ? Double.NEGATIVE_INFINITY : links.get(links.size() - 1).to();
    }
  }

  private final List<Lender> all;
  private final Map<Double, LinkRatios> beyond = new HashMap<>();

  YoungSegments(List<Lender> all) {
    this.all = all;
  }

  /**
   * A pattern with the later ages of other segments, if only one of its periods has reached its
   * last age.
   */
  LinkRatios continued(LinkRatios own, List<LinkSums.Link> links, KnownAges known) {
    double last = own.lastAge();
    if (known.periods().values().stream().filter(period -> period.reached() >= last).count() != 1) {
      return own;
    }
    LinkRatios theirs = beyond.computeIfAbsent(last, age -> pooled(age, own.origin()));
    DoubleUnaryOperator factor = theirs.development();
    double speed = 1;
    if (!links.isEmpty() && links.get(links.size() - 1).isSound()) {
      LinkSums.Link link = links.get(links.size() - 1);
      double growth = factor.applyAsDouble(link.from()) / factor.applyAsDouble(last) - 1;
      double share = growth == 0 ? 1 : (link.ratio() - 1) / growth;
      speed = share < FASTER ? Math.max(share, 0) : 1;
    }
    List<Double> ages = new ArrayList<>(own.ages());
    List<Double> ratios = new ArrayList<>(own.ratios());
    for (double age : theirs.ages()) {
      if (age > last) {
        ratios.add(
            1
                + speed
                    * (factor.applyAsDouble(ages.get(ages.size() - 1)) / factor.applyAsDouble(age)
                        - 1));
        ages.add(age);
      }
    }
    return new LinkRatios(ages, ratios, ratios, own.origin(), own.step(), 1, List.of());
  }

  /**
   * The pattern of the segments that go beyond an age, on the grid of the longest, with each one's
   * sums over its volume.
   */
  private LinkRatios pooled(double age, double origin) {
    Map<List<Double>, double[]> sums = new HashMap<>();
    List<Lender> older = all.stream().filter(lender -> lender.lastAge() > age).toList();
    for (Lender lender : older) {
      for (LinkSums.Link link : lender.links()) {
        double[] sum =
            sums.computeIfAbsent(List.of(link.from(), link.to()), unused -> new double[2]);
        sum[0] += link.earlier() / lender.volume();
        sum[1] += link.later() / lender.volume();
      }
    }
    List<LinkSums.Link> longest =
        older.stream()
            .max(Comparator.comparingDouble(Lender::lastAge).thenComparingDouble(Lender::volume))
            .map(Lender::links)
            .orElse(List.of());
    double[] ages =
        longest.stream()
            .flatMapToDouble(link -> DoubleStream.of(link.from(), link.to()))
            .distinct()
            .toArray();
    return LinkRatios.of(
        new AgeGrid(ages, 0),
        origin,
        longest.stream()
            .map(link -> Objects.requireNonNull(sums.get(List.of(link.from(), link.to()))))
            .map(sum -> sum[0] > 0 && sum[1] > 0 ? sum[1] / sum[0] : 1)
            .toList());
  }
}
