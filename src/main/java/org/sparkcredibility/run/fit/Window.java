package org.sparkcredibility.run.fit;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.View;
import org.sparkcredibility.model.adjust.Adjuster;
import org.sparkcredibility.model.time.Period;

/**
 * The experience that one fit may see: everything but the periods or the fold that are held back,
 * adjusted as it would have been then.
 */
public record Window(Set<Period> heldBack, @Nullable Adjuster adjuster, @Nullable Fold fold)
    implements View.BySegment {
  public Window(Set<Period> heldBack, @Nullable Adjuster adjuster) {
    this(heldBack, adjuster, null);
  }

  static final Window ALL = new Window(Set.of(), null);

  @Override
  public View of(Segment segment) {
    View adjust = adjuster == null ? View.AS_IT_IS : adjuster.of(segment);
    if (fold != null) {
      return history ->
          history.observations() == 0 || fold.holds(history)
              ? History.empty(history.contract())
              : adjust.apply(history);
    }
    return history ->
        adjust.apply(
            heldBack.isEmpty() ? history : history.within(period -> !heldBack.contains(period)));
  }
}
