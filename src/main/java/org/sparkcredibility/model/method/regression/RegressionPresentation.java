package org.sparkcredibility.model.method.regression;

import java.util.List;
import org.apache.commons.collections4.ListUtils;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;

/** Shows the collective line and each contract's own. */
record RegressionPresentation() implements Presentation {
  static final List<Field> FIGURES =
      ListUtils.union(
          Field.numbers("intercept", "slope", "slope_credibility", "own_intercept", "own_slope"),
          List.of(Field.flag("extrapolated")));

  @Override
  public List<PriceColumn> priceColumns() {
    return PriceColumn.of(FIGURES);
  }

  @Override
  public List<Field> parameterFields() {
    return List.of(
        Field.text("predict_at"),
        Field.number("predict_time", "periods"),
        Field.number("collective_intercept", Units.RATIO),
        Field.number("collective_slope", Units.RATIO + " per period"),
        Field.number("intercept_variance", Units.SQUARED),
        Field.number("slope_variance", Units.SQUARED + " per period²"),
        Field.number("intercept_slope_covariance", Units.SQUARED + " per period"));
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    return List.of(
        new Exhibit.Remark(
            Exhibit.Place.OPENING,
            "The premiums follow the trend to period "
                + segment.parameters().get("predict_at")
                + "."),
        new Exhibit.Remark(
            Exhibit.Place.BALANCE,
            "The losses are past ones, so the difference is mostly the trend."),
        new Exhibit.Remark(
            Exhibit.Place.VARIANCES,
            "The within variance is a contract's noise about its own line, per unit of volume. The"
                + " between variance is how much the true lines differ in the period that is priced."));
  }
}
