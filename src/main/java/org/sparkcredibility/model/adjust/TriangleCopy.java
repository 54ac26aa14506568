package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.Claims;
import org.sparkcredibility.model.Contract;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Measures;
import org.sparkcredibility.model.Observations;
import org.sparkcredibility.model.time.Period;

/** The rows of one triangle, in a form that can travel to the driver. */
final class TriangleCopy implements Serializable {
  private record Row(Period period, double age, double volume, double ratio)
      implements Serializable {}

  private final List<Row> rows = new ArrayList<>();

  /** Adds a row; those of a period follow each other, by rising age. */
  void add(Period period, double age, double volume, double ratio) {
    rows.add(new Row(period, age, volume, ratio));
  }

  History history() {
    Observations all =
        new Observations(
            rows.stream().map(Row::period).toArray(Period[]::new),
            column(Row::volume),
            column(Row::ratio),
            Measures.of(List.of(new JobColumn(Table.INPUT, Role.AGE, "")), () -> column(Row::age)));
    return new History(
        new Contract.Named("the copy"), all, 0, rows.size(), Claims.NONE, FactorRows.NONE);
  }

  private double[] column(ToDoubleFunction<Row> cell) {
    return rows.stream().mapToDouble(cell).toArray();
  }
}
