package org.sparkcredibility.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
  private static final Map<String, Object> JOB =
      Map.of(
          "input",
          Map.of(
              "path", "s3a://id:ab/cd+ef@bucket/x",
              "columns", Map.of("contract", List.of("token")),
              "options",
                  Map.of(
                      "password", "hunter2",
                      "user", "ann",
                      "fs", Map.of("s3a", Map.of("secret", Map.of("key", "wJalrXUt"))),
                      "url", "jdbc:sqlserver://db:1433;user=ann@corp;password={p;w}")));

  @ParameterizedTest
  @CsvSource({
    "ftp://ann:p@ss@files/x, ftp://ann:***@files/x",
    "https://blob/x?sv=1&sig=abc%3D&sp=r, https://blob/x?sv=1&sig=***&sp=r",
    "jdbc:oracle:thin:ann/tiger@db, jdbc:oracle:thin:ann/***@db",
    "abfss://box@account/x, abfss://box@account/x",
    "hdfs://name:8020/ann@corp/key=5, hdfs://name:8020/ann@corp/key=5"
  })
  void masksUris(String uri, String masked) {
    assertThat(Secrets.mask(uri)).isEqualTo(masked);
  }

  @Test
  void masksAJobAndKeepsTheRest() {
    assertThat(Secrets.mask(JOB).toString())
        .doesNotContain("hunter2", "wJalrXUt", "cd+ef", "p;w")
        .contains("user=ann", "contract=[token]", "bucket/x", "db:1433");
  }

  @Test
  void scrubsSecretsOutOfTheirContext() {
    assertThat(Secrets.scrub("ann: bad key wJalrXUt or ab/cd+ef (hunter2)", JOB))
        .isEqualTo("ann: bad key *** or *** (***)");
  }
}
