package org.sparkcredibility.platform;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileStampTest {
  @ParameterizedTest
  @CsvSource({
    "file:/t/line=motor fleet/a.parquet, /t/line=motor fleet/a.parquet",
    "file:/t/line=motor%20fleet/a.parquet, /t/line=motor fleet/a.parquet",
    "s3a://b/line=#1?/a.parquet, /line=#1?/a.parquet",
    "file:/t/share=5%/a.parquet, /t/share=5%/a.parquet"
  })
  void aConnectorMayNameAFileAsAUriOrAsAPlainPath(String named, String path) {
    assertThat(FileStamp.unknown(named).path().toUri().getPath()).isEqualTo(path);
  }
}
