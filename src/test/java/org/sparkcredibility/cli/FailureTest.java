package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.TestSpark;

class FailureTest {
  @Test
  void aBrokenConnectionIsWorthARetry() {
    var cause = new UncheckedIOException("Cannot read a.gz: reset", new EOFException());
    Failure failure = Failure.of(new SparkException("Job aborted", cause));
    assertThat(failure.status()).isEqualTo(1);
    assertThat(failure.message()).startsWith("Cannot read a.gz");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ExecutorLostFailure (executor 1 exited caused by one of the running tasks) Reason: Command exited with code 52",
        "Lost task 0.3 in stage 1.0: java.lang.OutOfMemoryError: Java heap space"
      })
  void anExecutorOutOfMemoryGetsTheMessageAboutMemory(String reason) {
    assertThat(Failure.of(new SparkException(reason)))
        .isEqualTo(new Failure(1, Failure.OUT_OF_MEMORY));
  }

  @Test
  void aValueThatAnsiSqlRefusesIsBadData() {
    Throwable thrown =
        catchThrowable(
            () -> TestSpark.session().range(1).where("int(concat(id, 'x')) > 1").count());
    assertThat(Failure.of(thrown).status()).isEqualTo(3);
    assertThat(Failure.of(thrown).message()).contains("'0x'");
  }

  @Test
  void theLogOfADriverOnKubernetesBelongsToTheCluster() {
    SparkConf conf =
        new SparkConf(false)
            .set("spark.master", "k8s://cluster")
            .set("spark.submit.deployMode", "client");
    assertThat(Logs.belongsToCluster(conf)).isFalse();
    assertThat(Logs.belongsToCluster(conf.set("spark.kubernetes.submitInDriver", "true"))).isTrue();
  }

  @Test
  void aJavaThatIsTooNewIsNamed() {
    assertThat(
            Failure.of(new UnsupportedOperationException("getSubject is not supported")).message())
        .contains("Java 17 or 21");
  }

  private static final class GoogleJsonResponseException extends IOException {
    GoogleJsonResponseException(String answer) {
      super(answer);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "403 Forbidden, 2",
    "401 Unauthorized, 2",
    "403 Forbidden rateLimitExceeded, 1",
    "503 Service Unavailable, 1"
  })
  void googlesRefusalIsAWrongJob(String answer, int status) {
    var thrown =
        new IOException("Error accessing gs://pricing", new GoogleJsonResponseException(answer));
    assertThat(Failure.of(thrown).status()).isEqualTo(status);
  }
}
