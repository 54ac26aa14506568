package org.sparkcredibility.run.backtest;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Mergeable;

/**
 * One model's actual and expected losses in groups that were cut within each period and segment, so
 * that no group stands for a bad year or a dear line.
 *
 * @param quintiles by premium over the premium without experience; equal in the latter
 * @param deciles by premium; equal in volume
 * @param sizes by volume; equal in volume
 * @param gini of the losses, with the volume ranked by premium; null without losses
 */
public record Calibration(
    List<GroupTotals> quintiles,
    List<GroupTotals> deciles,
    List<GroupTotals> sizes,
    @Nullable Double gini) {
  static final List<Field> LIFT_FIELDS =
      Stream.concat(
              Stream.of(Field.text("model"), Field.count("decile")),
              Field.numbers("volume", "actual", "expected").stream())
          .toList();

  static final List<Field> QUINTILE_FIELDS =
      Stream.concat(
              Stream.of(Field.text("model"), Field.count("quintile")),
              Field.numbers(
                  "actual",
                  "expected_without",
                  "expected_with",
                  "loss_ratio_without",
                  "loss_ratio_with")
                  .stream())
          .toList();

  static final List<Field> SIZE_FIELDS =
      Stream.concat(
              Stream.of(Field.text("model"), Field.count("size_group")),
              Field.numbers("mean_volume", "actual", "expected", "actual_to_expected").stream())
          .toList();

  /** What one period of one segment adds. */
  static final class Cell implements Mergeable<Cell> {
    /** A relative difference that is only rounding. */
    private static final double ROUNDING = 1e-12;

    private final RankedSums byExperience;
    private final RankedSums byPremium;
    private final RankedSums bySize;

    Cell(int digits) {
      byExperience = new RankedSums(digits);
      byPremium = new RankedSums(digits);
      bySize = new RankedSums(digits);
    }

    /**
     * Keys are distances from the typical value, so that the bins are narrow even where credibility
     * is low.
     */
    void add(
        double volume, double ratio, double premium, double withoutExperience, double flatRate) {
      if (withoutExperience > 0) {
        double factor = premium / withoutExperience - 1;
        byExperience.add(
            Math.abs(factor) < ROUNDING ? 0 : factor,
            volume * withoutExperience,
            volume * ratio,
            volume * premium);
      }
      byPremium.add(premium - flatRate, volume, volume * ratio, volume * premium);
      bySize.add(volume, volume, volume * ratio, volume * premium);
    }

    @Override
    public void merge(Cell other) {
      byExperience.merge(other.byExperience);
      byPremium.merge(other.byPremium);
      bySize.merge(other.bySize);
    }
  }

  static Calibration of(List<Cell> cells) {
    double actual = cells.stream().mapToDouble(cell -> cell.byPremium.actual()).sum();
    return new Calibration(
        groups(5, cells, cell -> cell.byExperience),
        groups(10, cells, cell -> cell.byPremium),
        groups(5, cells, cell -> cell.bySize),
        actual > 0
            ? cells.stream().mapToDouble(cell -> cell.byPremium.giniTimesActual()).sum() / actual
            : null);
  }

  /** The sums of each group; empty if there is nothing to group. */
  private static List<GroupTotals> groups(
      int count, List<Cell> cells, Function<Cell, RankedSums> sums) {
    GroupTotals[] groups = new GroupTotals[count];
    Arrays.fill(groups, GroupTotals.NONE);
    cells.forEach(cell -> sums.apply(cell).addTo(groups));
    return Stream.of(groups).allMatch(group -> group.weight() > 0) ? List.of(groups) : List.of();
  }

  /**
   * The variance of the quintiles' loss ratios with experience rating over that without; null if
   * the quintiles do not differ without it.
   */
  public @Nullable Double efficiency() {
    double[] without =
        quintiles.stream().mapToDouble(group -> group.actual() / group.weight()).toArray();
    double[] with =
        quintiles.stream().mapToDouble(group -> group.actual() / group.expected()).toArray();
    double efficiency = StatUtils.variance(with) / StatUtils.variance(without);
    return Double.isFinite(efficiency) && StatUtils.variance(without) > 1e-20 ? efficiency : null;
  }

  /**
   * The losses of the tenth with the highest premiums over those of the lowest; null without any
   * there.
   */
  public @Nullable Double lift() {
    return deciles.isEmpty() || deciles.get(0).actual() <= 0
        ? null
        : deciles.get(deciles.size() - 1).actual() / deciles.get(0).actual();
  }

  Stream<TableRow> liftRows() {
    return IntStream.range(0, deciles.size())
        .mapToObj(
            i ->
                TableRow.EMPTY
                    .with("decile", i + 1)
                    .with("volume", deciles.get(i).weight())
                    .with("actual", deciles.get(i).actual())
                    .with("expected", deciles.get(i).expected()));
  }

  Stream<TableRow> quintileRows() {
    return IntStream.range(0, quintiles.size())
        .mapToObj(
            i -> {
              GroupTotals group = quintiles.get(i);
              return TableRow.EMPTY
                  .with("quintile", i + 1)
                  .with("actual", group.actual())
                  .with("expected_without", group.weight())
                  .with("expected_with", group.expected())
                  .with("loss_ratio_without", group.actual() / group.weight())
                  .with("loss_ratio_with", group.actualToExpected());
            });
  }

  Stream<TableRow> sizeRows() {
    return IntStream.range(0, sizes.size())
        .mapToObj(
            i -> {
              GroupTotals group = sizes.get(i);
              return TableRow.EMPTY
                  .with("size_group", i + 1)
                  .with("mean_volume", group.weight() / group.observations())
                  .with("actual", group.actual())
                  .with("expected", group.expected())
                  .with("actual_to_expected", group.actualToExpected());
            });
  }
}
