package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.Portfolios.byKey;
import static org.sparkcredibility.Portfolios.experience;
import static org.sparkcredibility.Portfolios.simulated;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.RDDInfo;
import org.junit.jupiter.api.Test;

/** What is kept between passes, and what happens when memory is short. */
class CacheTest {
  private static final SparkSession SPARK = TestSpark.session();
  private static final int CONTRACTS = 4000;
  private static final int PERIODS = 20;
  private static final Experience EXPERIENCE =
      experience(simulated(CONTRACTS, PERIODS, 1).experience(SPARK, 2).dataset(SPARK));

  private static RDDInfo latestCache() throws Exception {
    SPARK.sparkContext().listenerBus().waitUntilEmpty();
    return Arrays.stream(SPARK.sparkContext().getRDDStorageInfo())
        .max(RDDInfo::compare)
        .orElseThrow();
  }

  private static long cachedBytes(Credibility method) throws Exception {
    try (CredibilityModel model = method.fit(EXPERIENCE)) {
      assertThat(model.premiums().count()).isEqualTo(CONTRACTS);
      return latestCache().memSize();
    }
  }

  @Test
  void aMethodThatPricesFromTotalsCachesNoObservations() throws Exception {
    long oneDoubleEach = (long) Double.BYTES * CONTRACTS * PERIODS;
    assertThat(cachedBytes(Credibility.buhlmannStraub())).isLessThan(oneDoubleEach);
    assertThat(cachedBytes(Credibility.trimmedRatios())).isGreaterThan(2 * oneDoubleEach);
  }

  @Test
  void totalsThatWereLostAreMadeAgain() throws Exception {
    try (CredibilityModel model = Credibility.buhlmannStraub().fit(EXPERIENCE)) {
      Map<String, Row> before = byKey(model.premiums(), 1);
      BlockManager blocks = SparkEnv.get().blockManager();
      RDDBlockId lost = new RDDBlockId(latestCache().id(), 1);
      assertThat(blocks.getStatus(lost).isDefined()).isTrue();
      blocks.removeBlock(lost, true);
      assertThat(byKey(model.premiums(), 1)).hasSize(CONTRACTS).isEqualTo(before);
    }
  }

  @Test
  void aClosedModelStillPricesAndCachesNothing() {
    int cached = SPARK.sparkContext().getPersistentRDDs().size();
    CredibilityModel model = Credibility.buhlmannStraub().fit(EXPERIENCE);
    model.close();
    assertThat(model.premiums().count()).isEqualTo(CONTRACTS);
    assertThat(SPARK.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void aShuffleThatSpillsGivesTheSameDigits() throws Exception {
    Map<String, Row> inMemory;
    try (CredibilityModel model = Credibility.buhlmannStraub().fit(EXPERIENCE)) {
      inMemory = byKey(model.premiums(), 1);
    }
    AtomicLong spilled = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            spilled.addAndGet(task.taskMetrics().diskBytesSpilled());
          }
        };
    String setting = "spark.shuffle.spill.numElementsForceSpillThreshold";
    SparkConf executor = SparkEnv.get().conf().set(setting, "100");
    SPARK.sparkContext().addSparkListener(listener);
    try (CredibilityModel model = Credibility.buhlmannStraub().fit(EXPERIENCE)) {
      assertThat(byKey(model.premiums(), 1)).isEqualTo(inMemory);
      SPARK.sparkContext().listenerBus().waitUntilEmpty();
      assertThat(spilled.get()).isPositive();
    } finally {
      executor.remove(setting);
      SPARK.sparkContext().removeSparkListener(listener);
    }
  }
}
