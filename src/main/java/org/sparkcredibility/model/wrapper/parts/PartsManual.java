package org.sparkcredibility.model.wrapper.parts;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sparkcredibility.model.manual.Manual;

/** Puts the parts' manuals together as their plan says. */
final class PartsManual {
  private PartsManual() {}

  static Manual of(PartsFormula<?> formula, String manualRate) {
    List<Manual.Product> products = new ArrayList<>();
    for (int[] factors : formula.plan().products) {
      List<Manual.Product> parts =
          IntStream.range(0, factors.length)
              .mapToObj(k -> part(formula, factors[factors.length - 1 - k], manualRate))
              .flatMap(Optional::stream)
              .toList();
      // Beside a factor of 0 the others need no price.
      Optional<Manual.Product> zero =
          parts.stream().filter(part -> part.baseRate() == 0).findFirst();
      if (zero.isEmpty() && parts.size() < factors.length) {
        return Manual.NO_PRICE;
      }
      List<Manual.Product> needed = zero.map(List::of).orElse(parts);
      products.add(
          new Manual.Product(
              formula.plan().name(factors),
              needed.stream()
                  .mapToDouble(Manual.Product::baseRate)
                  .reduce(1, (one, other) -> one * other),
              needed.stream().flatMap(part -> part.ratings().stream()).toList()));
    }
    return new Manual(products);
  }

  /** A part's only product, if it has a price. */
  private static Optional<Manual.Product> part(
      PartsFormula<?> formula, int place, String manualRate) {
    Part part = formula.plan().parts.get(place);
    Double mean = part.hasOtherVolume() ? formula.formulas().meanOf(place) : null;
    return formula
        .formulas()
        .list()
        .get(place)
        .manual(
            part.manualRate().isEmpty() && !part.hasOtherVolume() ? manualRate : part.manualRate())
        .products()
        .stream()
        .findFirst()
        .map(
            own ->
                new Manual.Product(
                    part.name(),
                    own.baseRate() * formula.loads().get(place),
                    own.ratings().stream()
                        .map(
                            rating ->
                                new Manual.Rating(
                                    part.name(),
                                    rating.lookUps(),
                                    mean == null || own.baseRate() == 0
                                        ? null
                                        : mean / own.baseRate(),
                                    rating.ceiling()))
                        .toList()));
  }
}
