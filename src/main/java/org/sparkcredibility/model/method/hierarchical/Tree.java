package org.sparkcredibility.model.method.hierarchical;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.numerics.Roots;

/**
 * The levels above the contracts (Jewell 1975): variances from the bottom up, then premiums from
 * the top down.
 *
 * @param levels outermost first
 * @param nodes by their {@link Paths}, with the root
 */
record Tree(List<Level> levels, Map<String, Node> nodes) {

  /**
   * One level's variance.
   *
   * @param degrees the sum of {@code children - 1} over the level above
   */
  public record Level(double variance, long degrees) {}

  private record Tier(Map<String, Pooled> members, double within, double between) {
    double credibility(Pooled member) {
      return between == 0 ? 0 : member.weight() * between / (member.weight() * between + within);
    }
  }

  /**
   * Fits the levels from the contracts' parents upward.
   *
   * @param parents each one's contracts, pooled
   * @param noise the variance of a parent's mean at weight 1
   * @param knownMean the complement of the top level, if it is not to be estimated
   */
  public static Tree of(
      Map<String, Pooled> parents,
      double noise,
      LevelEstimator estimator,
      @Nullable Double knownMean) {
    List<Tier> tiers = new ArrayList<>();
    List<Level> levels = new ArrayList<>();
    Map<String, Pooled> members = parents;
    double within = noise;
    while (!members.containsKey(Paths.ROOT)) {
      Map<String, List<Pooled>> families = new HashMap<>();
      members.forEach(
          (path, member) ->
              families.computeIfAbsent(Paths.parent(path), key -> new ArrayList<>()).add(member));
      Level level = estimate(families.values(), within, estimator);
      Tier tier = new Tier(members, within, level.variance());
      tiers.add(0, tier);
      levels.add(0, level);

      // A level without variance is passed through: its members keep their weights and noise.
      boolean varies = level.variance() > 0;
      Map<String, Pooled> above = new HashMap<>();
      families.forEach(
          (path, family) ->
              above.put(path, pool(family, varies ? tier::credibility : Pooled::weight).pooled()));
      members = above;
      within = varies ? level.variance() : within;
    }
    Pooled all = Objects.requireNonNull(members.get(Paths.ROOT));
    Node root =
        knownMean == null
            ? new Node(all.weight(), all.mean(), 1, all.mean(), within / all.weight())
            : new Node(all.weight(), all.mean(), 0, knownMean, 0);
    return new Tree(levels, price(tiers, root));
  }

  private static Map<String, Node> price(List<Tier> tiers, Node root) {
    Map<String, Node> nodes = new HashMap<>();
    nodes.put(Paths.ROOT, root);
    for (Tier tier : tiers) {
      tier.members()
          .forEach(
              (path, own) -> {
                Node parent = Objects.requireNonNull(nodes.get(Paths.parent(path)));
                nodes.put(
                    path,
                    parent.child(own.weight(), own.mean(), tier.credibility(own), tier.between()));
              });
    }
    return nodes;
  }

  private static Level estimate(
      Collection<List<Pooled>> families, double within, LevelEstimator estimator) {
    List<Siblings> plain = families.stream().map(family -> pool(family, Pooled::weight)).toList();
    long degrees = LevelEstimator.degrees(plain);
    double explicit = estimator.explicit(plain, within);
    if (estimator != LevelEstimator.BICHSEL_STRAUB || explicit == 0) {
      return new Level(explicit, degrees);
    }
    if (within == 0) {
      return new Level(squares(families, member -> 1) / degrees, degrees);
    }
    double root =
        Roots.ofFalling(
            between ->
                squares(families, member -> 1 / (between + within / member.weight())) / degrees - 1,
            explicit);
    return new Level(root, degrees);
  }

  private static double squares(
      Collection<List<Pooled>> families, ToDoubleFunction<Pooled> weight) {
    return families.stream().mapToDouble(family -> pool(family, weight).pooled().squares()).sum();
  }

  private static Siblings pool(List<Pooled> family, ToDoubleFunction<Pooled> weight) {
    Siblings siblings = new Siblings();
    family.forEach(member -> siblings.add(weight.applyAsDouble(member), member.mean()));
    return siblings;
  }
}
