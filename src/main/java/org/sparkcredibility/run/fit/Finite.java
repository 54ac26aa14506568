package org.sparkcredibility.run.fit;

import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;

/** The last guard against writing NaN or infinity, whatever the method. */
public final class Finite {
  static final String OVERFLOW =
      "The volumes or losses are too large to compute with; state them in another unit.";

  private Finite() {}

  public static void require(Solution solution) {
    require(solution.parameters());
    solution.tables().values().forEach(rows -> rows.forEach(Finite::require));
  }

  public static void require(TableRow cells) {
    cells
        .values()
        .forEach(
            (column, value) -> {
              if (value instanceof Double number && !Double.isFinite(number)) {
                throw new InvalidDataException(column + " came out as " + value + ". " + OVERFLOW);
              }
            });
  }

  public static void require(Price price, History history) {
    if (!price.isFinite() || !Double.isFinite(history.volume() + history.mean())) {
      throw new InvalidDataException(
          "No finite premium for " + history.contract().label() + ". " + OVERFLOW);
    }
  }
}
