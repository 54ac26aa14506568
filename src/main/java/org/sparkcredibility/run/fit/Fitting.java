package org.sparkcredibility.run.fit;

import java.util.List;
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

  private final Portfolio portfolio;
  private final String name;
  private final List<ModelSpec> models;
  private final List<SegmentSteps> fits;

  /** One model, and the experience that it may see. */
  public record Request(ModelSpec model, Window window, Timeline timeline) {}

  private Fitting(Portfolio portfolio, String name, List<Request> requests) {
    this.portfolio = portfolio;
    this.name = name;
    this.models = requests.stream().map(Request::model).toList();
    this.fits =
        requests.stream()
            .map(request -> new SegmentSteps(request, portfolio.layout().keys()))
            .toList();
  }

  /**
   * Runs the fits. One that fails does not stop the others; its {@link SegmentSteps#result} throws.
   *
   * @param name for the progress line
   */
  public static List<SegmentSteps> run(Portfolio portfolio, String name, List<Request> requests) {
    Fitting fitting = new Fitting(portfolio, name, requests);
    for (int pass = 1;
        pass == 1 || fitting.fits.stream().anyMatch(SegmentSteps::isPending);
        pass++) {
      fitting.pass(pass);
    }
    return fitting.fits;
  }

  private void pass(int number) {
    long room = ROOM / Math.max(fits.stream().filter(SegmentSteps::isPending).count(), 1);
    FitPass pass = new FitPass(fits.stream().map(fit -> fit.next(room)).toList(), number == 1);
    PassSums states = portfolio.summarise(name + ": pass " + number, pass);
    if (number == 1) {
      models.forEach(model -> InputChecks.requireNumbersForCurves(model, portfolio));
      InputChecks.requireValid(portfolio);
    }
    for (int fit = 0; fit < fits.size(); fit++) {
      fits.get(fit).advance(states, fit);
    }
  }
}
