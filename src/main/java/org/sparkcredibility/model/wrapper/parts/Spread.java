package org.sparkcredibility.model.wrapper.parts;

import java.util.Objects;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;

/** The factor that spreads what a part's cap cuts off over all its contracts, in proportion. */
final class Spread implements Summary<Spread> {
  static final String PARAMETER = "spread";

  private final Part part;
  private double capped;
  private double whole;

  private Spread(Part part) {
    this.part = part;
  }

  /** A part's steps, which also find its factor if it spreads the excess. */
  static Step beside(Step steps, Part part) {
    return !part.spread()
        ? steps
        : steps.beside(
            () -> new Spread(part),
            (rest, sums) ->
                rest.andThen(
                    solution ->
                        solution.withParameters(
                            TableRow.EMPTY.with(
                                PARAMETER, sums.capped > 0 ? sums.whole / sums.capped : 1.0))));
  }

  static double of(Solution part) {
    return Objects.requireNonNullElse(part.parameters().number(PARAMETER), 1.0);
  }

  @Override
  public void add(History history) {
    History observed = history.observed();
    capped += observed.volume() * part.measure(observed).mean();
    whole += observed.volume() * part.priced().measure(observed).mean();
  }

  @Override
  public void merge(Spread other) {
    capped += other.capped;
    whole += other.whole;
  }
}
