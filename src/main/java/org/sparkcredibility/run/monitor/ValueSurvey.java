package org.sparkcredibility.run.monitor;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.numerics.ValueSketch;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.Display;

/**
 * The first of a comparison's two passes: finds each breakdown's values, or the edges of its bands.
 */
public final class ValueSurvey implements Mergeable<ValueSurvey> {
  /** The most values of a column that is not cut into bands. */
  static final int MOST_VALUES = 10_000;

  /** A number with more values than this is cut into bands. */
  private static final int FEW_NUMBERS = 20;

  private static final int BANDS = 10;

  private final List<Breakdown> breakdowns;
  private final List<Seen> seen;

  /** One breakdown's values. Texts that grow too many are kept only as numbers, if they are. */
  private static final class Seen implements Serializable {
    final HashMap<String, double[]> volumes = new HashMap<>();
    final ValueSketch numbers = new ValueSketch();
    boolean tooMany;
    boolean anyWord;

    void add(String text, double volume) {
      volumes.computeIfAbsent(text, unused -> new double[1])[0] += volume;
      if (volumes.size() > MOST_VALUES) {
        tooMany = true;
        readNumbers();
        volumes.clear();
      }
    }

    void readNumbers() {
      volumes.forEach(
          (text, volume) -> {
            double number = anyWord ? Double.NaN : Values.number(text);
            anyWord |= Double.isNaN(number) && !CellText.isMissing(text);
            if (!Double.isNaN(number)) {
              numbers.add(number, volume[0]);
            }
          });
    }
  }

  public ValueSurvey(List<Breakdown> breakdowns) {
    this.breakdowns = breakdowns;
    this.seen = Stream.generate(Seen::new).limit(breakdowns.size()).toList();
  }

  public void add(PricedRows rows) {
    for (int b = 0; b < breakdowns.size(); b++) {
      Breakdown by = breakdowns.get(b);
      for (int row = 0; row < rows.size(); row++) {
        if (!rows.isIn(by, row) || !(rows.volume(row) > 0)) {
          continue;
        }
        if (!by.kind().isNumber()) {
          seen.get(b).add(rows.text(row, b), rows.volume(row));
        } else if (Double.isFinite(rows.number(row, b))) {
          seen.get(b).numbers.add(rows.number(row, b), rows.volume(row));
        }
      }
    }
  }

  @Override
  public void merge(ValueSurvey other) {
    for (int b = 0; b < seen.size(); b++) {
      Seen own = seen.get(b);
      Seen added = other.seen.get(b);
      added.volumes.forEach((text, volume) -> own.add(text, volume[0]));
      own.numbers.merge(added.numbers);
      own.tooMany |= added.tooMany;
      own.anyWord |= added.anyWord;
    }
  }

  /** Each breakdown's values; none for one that has too many and that no setting asks for. */
  public List<Values> finish() {
    return IntStream.range(0, seen.size())
        .mapToObj(b -> values(breakdowns.get(b), seen.get(b)))
        .toList();
  }

  private static Values values(Breakdown by, Seen seen) {
    if (by.kind() == Breakdown.Kind.COLUMN) {
      seen.readNumbers();
    }
    double[] numbers =
        seen.numbers.values().keySet().stream().mapToDouble(Double::doubleValue).toArray();
    if (by.kind() == Breakdown.Kind.NUMBER && numbers.length <= FEW_NUMBERS) {
      return Values.ofNumbers(by, numbers);
    }
    if (by.kind().isNumber()
        || (by.kind() == Breakdown.Kind.COLUMN && !seen.anyWord && numbers.length > FEW_NUMBERS)) {
      return Values.ofBands(
          by,
          numbers.length == 0
              ? numbers
              : seen.numbers.quantiles(
                  IntStream.range(1, BANDS).mapToDouble(k -> (double) k / BANDS).toArray()));
    }
    if (seen.tooMany && !by.key().isEmpty()) {
      throw new InvalidJobException(
          "%s has the column '%s', which has more than %s values. Derive a coarser one with input.derive."
              .formatted(by.key(), by.name(), Display.amount(MOST_VALUES)));
    }
    return Values.ofTexts(by, seen.tooMany ? Set.of() : seen.volumes.keySet());
  }
}
