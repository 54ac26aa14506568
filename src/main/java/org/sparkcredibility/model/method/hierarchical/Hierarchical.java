package org.sparkcredibility.model.method.hierarchical;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.estimation.BetweenEstimator;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.estimation.StructureFit;
import org.sparkcredibility.model.estimation.WithinEstimator;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Display;

/**
 * Jewell's hierarchical model, of any depth.
 *
 * @param levels the columns above the contract, outermost first
 * @param knownMean the complement of the top level; null to estimate it
 */
public record Hierarchical(
    List<String> levels, LevelEstimator between, WithinEstimator within, @Nullable Double knownMean)
    implements Method {
  private static final Setting<List<String>> LEVELS = Setting.names("hierarchy.levels");
  private static final Setting<LevelEstimator> BETWEEN =
      Setting.choice("between", LevelEstimator.class);
  public static final List<Setting<?>> SETTINGS =
      List.of(LEVELS, BETWEEN, EstimationSettings.WITHIN, EstimationSettings.KNOWN_MEAN);

  /**
   * Limits the passes of sketches. One is enough unless the unbiased estimate is off by a large
   * factor.
   */
  private static final int MOST_SKETCHES = 5;

  public static Hierarchical of(Settings settings) {
    List<String> levels = settings.get(LEVELS);
    if (levels.isEmpty()) {
      throw new InvalidJobException(
          "hierarchical needs model.hierarchy.levels: the columns above the contract, outermost"
              + " first.");
    }
    LevelResults.requireFreeNames(levels);
    WithinEstimator within = settings.get(EstimationSettings.WITHIN);
    if (within == WithinEstimator.POISSON_ITERATED) {
      throw new InvalidJobException(
          "model.within = poisson-iterated does not go with hierarchical: it iterates the mean of a portfolio without levels. Use poisson.");
    }
    return new Hierarchical(
        levels,
        settings.get(BETWEEN),
        within,
        settings.find(EstimationSettings.KNOWN_MEAN).orElse(null));
  }

  @Override
  public Step start(Timeline timeline) {
    return Step.summarise(() -> new ParentMoments(levels, within), this::afterCensus);
  }

  private Step afterCensus(ParentMoments census) {
    if (census.overLimit) {
      throw new InvalidJobException(
          ("model.hierarchy.levels makes more than %s of contracts in one segment, which is the"
                  + " limit. Is '%s' a contract key? If not, leave out that level, or make the"
                  + " outermost one a segment.")
              .formatted(
                  Display.count(ParentMoments.PARENT_LIMIT, "parent"),
                  levels.get(levels.size() - 1)));
    }
    return StructureFit.solve(
        Estimation.of(BetweenEstimator.UNBIASED, within),
        census.experience.whole(),
        flat ->
            weigh(census, flat.structure().withinVariance())
                .andThen(solution -> solution.withWarnings(flat.outlierWarnings())));
  }

  private Step weigh(ParentMoments census, double withinVariance) {
    LevelResults results =
        new LevelResults(levels, between, census.families, withinVariance, knownMean);
    double explicit = between.explicit(census.families.values(), withinVariance);
    if (explicit == 0) {
      Map<String, Pooled> parents = new HashMap<>();
      census.families.forEach((path, family) -> parents.put(path, family.pooled()));
      return results.solution(parents, 0);
    }
    Structure first = new Structure(0, withinVariance, explicit);
    return sketch(
        new FirstEstimate(first, census.smallestVolume, census.largestVolume), results, 1);
  }

  private Step sketch(FirstEstimate pilot, LevelResults results, int round) {
    return Step.summarise(
        () -> new Sketches(levels, pilot),
        sketches -> {
          ContractVariance variance =
              between == LevelEstimator.BICHSEL_STRAUB
                  ? ContractVariance.of(pilot, sketches.families.values(), results.degrees())
                  : new ContractVariance(pilot.structure().betweenVariance(), true);
          if (!variance.settled()) {
            if (round == MOST_SKETCHES) {
              throw new InvalidDataException(
                  "The bichsel-straub variance between contracts is many orders of magnitude from"
                      + " the unbiased one. Look for a huge loss on a tiny volume, or set"
                      + " model.between = unbiased.");
            }
            return sketch(pilot.at(variance.value()), results, round + 1);
          }
          FirstEstimate.Series series = pilot.series(variance.value());
          Map<String, Pooled> parents = new HashMap<>();
          sketches.families.forEach((path, family) -> parents.put(path, family.pooled(series)));
          return results.solution(parents, variance.value());
        });
  }

  @Override
  public Class<? extends PremiumFormula> formulaType() {
    return HierarchyFormula.class;
  }

  @Override
  public Needs needs() {
    return new Needs(Needs.Detail.NONE, Needs.Time.NONE, levels);
  }

  @Override
  public Presentation presentation() {
    return new HierarchicalPresentation(levels);
  }
}
