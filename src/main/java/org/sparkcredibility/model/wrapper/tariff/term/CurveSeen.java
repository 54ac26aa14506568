package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.numerics.ValueSketch;
import org.sparkcredibility.output.Result;

/** Finds how a column's volume is distributed, and from that the knots of its curve. */
final class CurveSeen implements ValuesSeen {

  private final ListedColumn listed;
  private final ValueSketch volumes = new ValueSketch();

  CurveSeen(ListedColumn listed) {
    this.listed = listed;
  }

  @Override
  public String name() {
    return listed.name();
  }

  @Override
  public int size() {
    return listed.knots().size();
  }

  @Override
  public void add(RiskProfile profile, @Nullable Period period, double volume, double loss) {
    volumes.add(profile.number(listed.name(), listed.place()), volume);
  }

  @Override
  public void merge(ValuesSeen other) {
    volumes.merge(((CurveSeen) other).volumes);
  }

  @Override
  public Result result() {
    Map<Double, Double> values = volumes.values();
    if (values.size() == 1) {
      return new Result(
          curve(new double[0]),
          SlotTotals.none(0),
          List.of(
              "Column %s has the same value in every row, so its curve was dropped."
                  .formatted(name())),
          null);
    }
    double[] stated = listed.knots().stream().mapToDouble(Double::doubleValue).toArray();
    Curve curve = curve(stated.length > 0 ? stated : Knots.ofCurve(volumes));
    SlotTotals totals = SlotTotals.none(curve.size());
    values.forEach(
        (value, volume) -> {
          RowSlots row = new RowSlots(2);
          curve.place(value, 0, row);
          for (int i = 0; i < row.size; i++) {
            totals.volumes()[row.slots[i]] += volume * row.weights[i];
          }
        });
    Curve coarse =
        stated.length > 0 && stated.length <= Knots.MOST_IN_INTERACTION
            ? curve
            : curve(Knots.ofInteraction(volumes));
    return new Result(curve, totals, List.of(), new Margin(coarse, Knots.ofBands(volumes)));
  }

  private Curve curve(double[] knots) {
    return new Curve(listed.name(), listed.place(), knots, listed.direction());
  }
}
