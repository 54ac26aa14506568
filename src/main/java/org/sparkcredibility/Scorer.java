package org.sparkcredibility;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.output.StoredModel;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.PricingRun;

/** A model apart from its data, which prices any experience without refitting. Immutable. */
public final class Scorer {
  private final FittedModel fittedModel;

  Scorer(FittedModel fittedModel) {
    this.fittedModel = fittedModel;
  }

  /**
   * Opens a result that {@link CredibilityModel#save} or the {@code fit} command wrote, in this
   * release or an earlier one.
   *
   * @throws InvalidJobException if there is no whole result there, or it is of a newer format
   */
  public static Scorer load(SparkSession spark, String path) {
    return new Scorer(StoredModel.read(path, HadoopSettings.of(spark)));
  }

  /** The columns above the contract that the experience must have; none unless hierarchical. */
  public List<String> levels() {
    return fittedModel.model().method().needs().levels();
  }

  /**
   * Prices every contract. One without experience gets the collective premium; one in a segment
   * that the fit did not see gets no premium and the status {@code unknown-segment}.
   *
   * @param experience with the same segment columns as in the fit
   * @return the stored parameters with the new premiums; close it to release its cache
   */
  public CredibilityModel score(Experience experience) {
    return new CredibilityModel(PricingRun.score(fittedModel, experience.tables()), experience);
  }
}
