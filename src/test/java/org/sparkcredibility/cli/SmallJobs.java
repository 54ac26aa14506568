package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.run.fit.InMemoryFit;

/**
 * Runs jobs on a few rows, which are written on one line with spaces between them. The results are
 * result1, result2 and so on.
 */
abstract class SmallJobs {
  @TempDir Path folder;
  Path result;
  private int runs;

  void write(String name, String rows) throws IOException {
    Files.writeString(folder.resolve(name), rows.replace(' ', '\n'));
  }

  Invocation run(String command, String rows, String job) throws IOException {
    result = folder.resolve("result" + ++runs);
    write("rows.csv", rows);
    Path file = Files.writeString(folder.resolve("job.conf"), "input.path = rows.csv\n" + job);
    return Invocation.of(command, file.toString(), "output.path=" + result);
  }

  /** The job's block for claims with the contract k and the amount c. */
  String claims(String rows, String columns) throws IOException {
    write("claims.csv", rows);
    return "claims { path = claims.csv, columns { contract = k, amount = c, " + columns + " } }\n";
  }

  double[] column(String table, String column) {
    return Invocation.parquet(result, table).stream()
        .mapToDouble(row -> row.<Number>getAs(column).doubleValue())
        .toArray();
  }

  double[] premiums(String command, String rows, String job) throws IOException {
    Invocation run = run(command, rows, job);
    assertThat(run.status()).as(run.err()).isZero();
    return column("premiums", "premium");
  }

  static void near(double[] actual, double... expected) {
    InMemoryFit.near(actual, expected);
  }
}
