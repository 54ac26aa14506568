package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.View;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.cache.PassSums;

/**
 * Takes several fits through their steps at once, in every segment, so that the number of passes is
 * that of the longest alone.
 */
public final class Fitting {
  /** The bytes of large summaries in one pass. Each task holds them, and copies as they travel. */
  private static final long ROOM = 64L << 20;

  private Fitting() {}

  /** One model, and the experience that it may see. */
  public record Request(ModelSpec model, Window window, Timeline timeline) {}

  /**
   * The fits, in the order of their requests.
   *
   * @param first the sums of the first pass, and the portfolio as that left it
   */
  public record Fits(List<SegmentSteps> each, Portfolio.Summed first) {}

  /**
   * Runs the fits. One that fails does not stop the others; its {@link SegmentSteps#result} throws.
   *
   * @param name for the progress line
   * @param beside shares the first pass
   * @param totalsSuffice as for {@link Portfolio#summarise}
   */
  public static Fits run(
      Portfolio portfolio,
      String name,
      List<Request> requests,
      Portfolio.Pass beside,
      boolean totalsSuffice) {
    Function<Portfolio.Pass, PassSums> survey =
        pass -> {
          PassSums sums = portfolio.summarise(name + ": survey all rows", pass);
          requireValid(portfolio);
          return sums;
        };
    // A selection that names what no row has is a wrong job, and so stops all fits.
    IdentityHashMap<ModelSpec, Method> settled = new IdentityHashMap<>();
    List<SegmentSteps> fits = new ArrayList<>();
    for (Request request : requests) {
      Method method =
          settled.computeIfAbsent(request.model(), model -> settle(model.method(), survey));
      fits.add(new SegmentSteps(request, method, portfolio.layout().keys()));
    }
    Portfolio.Summed first =
        portfolio.summarise(name + ": pass 1", next(fits, true).and(beside), totalsSuffice);
    requireValid(portfolio);
    advance(fits, first.sums());
    for (int pass = 2; fits.stream().anyMatch(SegmentSteps::isPending); pass++) {
      advance(fits, first.portfolio().summarise(name + ": pass " + pass, next(fits, false)));
    }
    return new Fits(fits, first);
  }

  /**
   * Takes a method through the steps of {@link Method#settle}, each a pass over all segments
   * together.
   */
  static Method settle(Method method, Function<Portfolio.Pass, PassSums> run) {
    Step step = method.settle();
    while (step instanceof Step.Summarise<?> pass) {
      step = take(pass, method.view(), run);
    }
    return ((Step.Settled) step).method();
  }

  private static <S extends Summary<S>> Step take(
      Step.Summarise<S> pass, View view, Function<Portfolio.Pass, PassSums> run) {
    Step.Start<S> start = pass.start();
    PassSums sums =
        run.apply(
            (segment, states) -> {
              S whole = states.get(FitPass.STEP, Segment.WHOLE, start::empty);
              return history -> {
                if (history.observations() > 0) {
                  whole.add(view.apply(history));
                }
              };
            });
    return pass.then().apply(sums.get(FitPass.STEP, Segment.WHOLE, start::empty));
  }

  private static void requireValid(Portfolio portfolio) {
    InputChecks.requireNumbersForCurves(portfolio);
    InputChecks.requireValid(portfolio);
  }

  private static FitPass next(List<SegmentSteps> fits, boolean first) {
    long room = ROOM / Math.max(fits.stream().filter(SegmentSteps::isPending).count(), 1);
    return new FitPass(fits.stream().map(fit -> fit.next(room)).toList(), first);
  }

  private static void advance(List<SegmentSteps> fits, PassSums states) {
    for (int fit = 0; fit < fits.size(); fit++) {
      fits.get(fit).advance(states, fit);
    }
  }
}
