package org.sparkcredibility.input.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidDataException;

class DecodingTest {
  @ParameterizedTest
  @CsvSource({
    "true, org.apache.spark.sql.execution.datasources.parquet.VectorizedColumnReader",
    "true, org.apache.orc.impl.ZlibCodec",
    "false, org.apache.hadoop.hdfs.DFSInputStream",
    "false, org.apache.parquet.io.DelegatingSeekableInputStream"
  })
  void aFailureOfTheStorageStaysWorthARetry(boolean badData, String thrower) {
    IOException cause = new IOException();
    cause.setStackTrace(
        Stream.of("java.io.DataInputStream", thrower, "org.apache.parquet.hadoop.ParquetFileReader")
            .map(name -> new StackTraceElement(name, "read", null, 0))
            .toArray(StackTraceElement[]::new));
    Throwable thrown =
        catchThrowable(() -> Decoding.refuse(new RuntimeException(cause), new Path("a")));
    assertThat(thrown instanceof InvalidDataException).isEqualTo(badData);
  }
}
