package org.sparkcredibility.model.wrapper.parts;

import java.io.Serializable;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.commons.lang3.reflect.TypeUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Contract;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.text.Display;

/**
 * The formula of each part, as a chain, because each has a type of its own under which it is
 * stored.
 *
 * @param formula null for a part that was too thin
 * @param mean what such a part charges, and any other where its tariff has no rate; null if the
 *     segment has no volume for it
 * @param rest the further parts; null after the last
 */
record PartFormulas<F extends PremiumFormula, R extends PartFormulas<?, ?>>(
    @Nullable F formula, @Nullable Double mean, @Nullable R rest) implements Serializable {

  static Type type(List<Method> methods) {
    Type rest = methods.size() == 1 ? PartFormulas.class : type(methods.subList(1, methods.size()));
    return TypeUtils.parameterize(PartFormulas.class, methods.get(0).formulaType(), rest);
  }

  static PartFormulas<?, ?> of(List<PremiumFormula> formulas, IntFunction<@Nullable Double> means) {
    PartFormulas<?, ?> rest =
        formulas.size() == 1
            ? null
            : of(formulas.subList(1, formulas.size()), i -> means.apply(i + 1));
    return formulas.get(0) instanceof Flat flat
        ? new PartFormulas<>(null, flat.mean(), rest)
        : new PartFormulas<>(formulas.get(0), means.apply(0), rest);
  }

  @Nullable Double meanOf(int part) {
    return part == 0 ? mean : Objects.requireNonNull(rest).meanOf(part - 1);
  }

  List<PremiumFormula> list() {
    List<PremiumFormula> all = new ArrayList<>();
    for (PartFormulas<?, ?> link = this; link != null; link = link.rest) {
      all.add(link.formula == null ? new Flat(link.mean) : link.formula);
    }
    return all;
  }

  /** The segment's mean for every contract. */
  record Flat(@Nullable Double mean) implements PremiumFormula {
    @Override
    public Price price(History history) {
      return mean == null ? Price.none(Price.TOO_THIN) : Price.of(0, mean);
    }

    @Override
    public Function<RiskProfile, Price> pricesOfRows(Contract contract, Price stored) {
      return profile -> price(History.empty(contract)).withStatus(stored.status());
    }

    @Override
    public void explain(History history, Worksheet sheet) {
      sheet.add(
          "premium = %s, the segment's mean, because the part was too thin to fit"
              .formatted(Display.of(Objects.requireNonNull(mean))));
    }
  }
}
