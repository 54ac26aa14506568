package org.sparkcredibility.model.wrapper.tariff;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.collections4.ListUtils;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;

/** The columns, tables and exhibits of a tariff or manual rate. */
record TariffPresentation(TariffSettings settings) implements Presentation {
  @Override
  public List<PriceColumn> priceColumns() {
    return PriceColumn.OF_TARIFF;
  }

  @Override
  public Units units() {
    return new Units(
        Units.FACTOR, settings.inVolume() ? Units.OBSERVED.weight() : settings.weightUnit());
  }

  @Override
  public List<Field> parameterFields() {
    Field balance = Field.number(OnTariff.BALANCE_FACTOR, Units.FACTOR);
    List<Field> ofSelections =
        settings.isSelected()
            ? List.of(
                Field.number(FittedTariff.EXPLAINED_INDICATED, "share"),
                Field.number(FittedTariff.DEVIANCE_ADDED))
            : List.of();
    return settings.hasFactors()
        ? ListUtils.union(
            List.of(
                Field.number(
                    "base_rate", settings.onManualRate() ? Units.FACTOR : Units.OBSERVED.ratio()),
                Field.number("dispersion", "factor² × " + settings.weightUnit()),
                Field.number("contract_variance", "factor²"),
                balance,
                Field.number(FittedTariff.EXPLAINED, "share")),
            ofSelections)
        : List.of(balance);
  }

  @Override
  public Map<String, List<Field>> tables() {
    List<Field> fields =
        new ArrayList<>(List.of(Field.text("factor"), Field.text("level"), Field.text("kind")));
    fields.addAll(Field.numbers("volume", "relativity", "standard_error", "credibility"));
    fields.add(Field.text("second_level"));
    fields.addAll(Field.numbers("observed", "fitted", "indicated"));
    fields.add(Field.text("selection"));
    fields.add(Field.number("premium_moved"));
    List<Field> terms = new ArrayList<>(List.of(Field.text("term"), Field.text("kind")));
    terms.addAll(Field.numbers("variance", "degrees_of_freedom", "chi_squared", "p_value"));
    terms.add(Field.text("found"));
    return settings.hasFactors()
        ? new TreeMap<>(Map.of(FittedTariff.TABLE, fields, FittedTariff.TERMS, terms))
        : Map.of(FittedTariff.TABLE, fields);
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    List<Exhibit> exhibits = new ArrayList<>(new TariffExhibits(settings.isSelected()).of(segment));
    exhibits.add(
        new Exhibit.Remark(
            Exhibit.Place.OPENING, "Each premium is a tariff rate times an experience factor."));
    exhibits.add(
        new Exhibit.Remark(
            Exhibit.Place.PARAMETERS,
            "The mean and the variances are those of the ratios divided by their tariff rates, so the mean is near 1 where the tariff fits."));
    if (segment.parameters().get("contract_variance") != null
        && segment.parameters().get("between_variance") != null) {
      exhibits.add(
          new Exhibit.Remark(
              Exhibit.Place.PARAMETERS,
              "Two variances of the contracts stand here, because two steps estimate it. The contract variance belongs to the tariff's fit, where it keeps one contract's good or bad record from passing for the effect of its rating factors. The between variance is estimated afterwards, against the finished tariff, and is the one that sets each contract's credibility. With model.between = tariff they are the same."));
    }
    return exhibits;
  }
}
