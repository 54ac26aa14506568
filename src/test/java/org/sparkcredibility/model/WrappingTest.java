package org.sparkcredibility.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.Timeline;

class WrappingTest {
  private static final List<History> STATES = Examples.hachemeister(true);

  /** Prices in another unit of money. */
  record Unit(double size) implements Effect {
    @Override
    public History apply(History history) {
      return history.mapRatios(ratio -> ratio / size);
    }

    @Override
    public Price restore(Price price, History history, Period period) {
      return price.scaled(size);
    }

    @Override
    public void explainApply(History history, Worksheet sheet) {
      sheet.add("divide by " + size);
    }

    @Override
    public void explainRestore(double premium, History history, Worksheet sheet) {
      sheet.add("multiply by " + size);
    }
  }

  private static Solution inUnits(Method method) {
    Step first = method.start(InMemory.timeline(STATES)).under(new Unit(10)).under(new Unit(100));
    return (Solution) InMemory.run(first, STATES);
  }

  @Test
  void everyPassSeesTheAdjustedHistoriesAndThePriceIsScaledBack() {
    for (String name : List.of("buhlmann-straub", "regression", "power-mean")) {
      Solution plain = fit("method = " + name, STATES);
      Solution wrapped = inUnits(method("method = " + name));
      close(
          parameter(wrapped, "collective_mean"), parameter(plain, "collective_mean") / 1000, 1e-9);
      STATES.forEach(state -> close(premium(wrapped, state), premium(plain, state), 1e-9));
      assertThat(InMemory.arithmetic(wrapped.formula(), STATES.get(0)))
          .startsWith("divide by 100.0", "divide by 10.0")
          .endsWith("multiply by 10.0", "multiply by 100.0");
    }
  }

  @Test
  void aNestedFormulaIsReadBackWithoutClassNames() throws Exception {
    Method method = method("");
    PremiumFormula formula = inUnits(method).formula();
    ObjectMapper mapper = new ObjectMapper();
    String json = mapper.writeValueAsString(formula);
    var type = EffectFormula.type(Unit.class, EffectFormula.type(Unit.class, method.formulaType()));
    assertThat(json).doesNotContain("Formula", "Unit");
    PremiumFormula read = mapper.readValue(json, mapper.constructType(type));
    assertThat(read).isEqualTo(formula);
  }

  @Test
  void aChainEndsWhereTheSegmentIsTooThin() {
    Step first = method("").start(Timeline.NONE).andThen(solution -> new Step.TooThin("reached"));
    assertThat(InMemory.run(first, STATES)).isEqualTo(new Step.TooThin("reached"));
    assertThat(InMemory.run(first, STATES.subList(0, 1)))
        .isEqualTo(new Step.TooThin("it has only one contract with experience"));
  }
}
