package org.sparkcredibility.model.wrapper.index;

import java.lang.reflect.Type;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.EffectFormula;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Wrapper;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;

/**
 * Runs a method on volumes that are rescaled by each period's level, and multiplies its premiums by
 * the level that is forecast for the next period.
 */
public record Indexed(Method inner, IndexRule rule) implements Wrapper {
  static final String TABLE = "index";
  static final String NEXT = "next_index";
  static final String GROWTH = "index_growth";

  /** The method inside the job's index, or as it is if the job has none. */
  public static Method around(Method method, String name, Settings settings) {
    Optional<IndexRule> rule = IndexRule.read(settings, IndexRule.Kind.NONE);
    if (rule.isEmpty()) {
      return method;
    }
    Wrapper.requireAccepted(method, name, Kind.INDEX, "model.index");
    return new Indexed(method, rule.get());
  }

  @Override
  public Step start(Timeline timeline) {
    TimeAxis clock = TimeAxis.of(timeline);
    return IndexSearch.start(
        rule, clock, found -> inner.start(timeline).under(found.index()).andThen(found::addTo));
  }

  @Override
  public Type formulaType() {
    return EffectFormula.type(PeriodIndex.class, inner.formulaType());
  }

  @Override
  public Needs needs() {
    return inner
        .needs()
        .withTime(rule.growth() == null ? Needs.Time.STEPS : Needs.Time.STEP_LENGTH);
  }

  @Override
  public Optional<Method> knowing(Structure structure) {
    return inner.knowing(structure).map(known -> new Indexed(known, rule));
  }

  @Override
  public boolean fitsIndex() {
    return true;
  }

  @Override
  public double levelAskedFor(TableRow parameters) {
    return rule.asked() ? Objects.requireNonNullElse(parameters.number(NEXT), 1.0) : 1;
  }

  @Override
  public @Nullable Double collectivePremium(TableRow parameters) {
    Double premium = inner.collectivePremium(parameters);
    Double next = parameters.number(NEXT);
    return premium == null || next == null ? premium : Double.valueOf(premium * next);
  }

  @Override
  public Presentation presentation() {
    return new Presentation.Nested(new IndexPresentation(rule), inner.presentation());
  }
}
