package org.sparkcredibility;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.output.StoredModel;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.run.Inheritance;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.fit.PricingRun;

/** A model apart from its data, which prices any experience without refitting. Immutable. */
public final class Scorer {
  final StoredModel.Contents stored;

  Scorer(StoredModel.Contents stored) {
    this.stored = stored;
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
    return stored.fitted().model().method().needs().levels();
  }

  /**
   * Prices every contract. One without experience gets the collective premium; one in a segment
   * that the fit did not see gets no premium and the status {@code unknown-segment}.
   *
   * @param experience with the same segment columns as in the fit. If it names no contract, it has
   *     the fit's columns wherever it names none.
   * @return the stored parameters with the new premiums; close it to release its cache
   */
  public CredibilityModel score(Experience experience) {
    JobTables tables = open(experience);
    return new CredibilityModel(PricingRun.score(stored.fitted(), tables.experience()), tables);
  }

  JobTables open(Experience experience) {
    Settings given = experience.job;
    Settings job =
        given.has("input.columns.contract") ? given : Inheritance.fromFit(given, stored.job());
    return JobTables.open(
        job,
        stored.fitted().model().method().needs(),
        stored.fitted().adjustments().stated(),
        stored.derived(),
        experience.spark);
  }
}
