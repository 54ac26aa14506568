package org.sparkcredibility.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.sparkcredibility.TestSpark;

/** A command line that has run, in the tests' own Spark session. */
record Invocation(int status, String out, String err) {

  static Invocation of(String... arguments) {
    TestSpark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Invocation(status, out.toString(), err.toString());
  }

  static Invocation succeeding(String... arguments) {
    Invocation run = of(arguments);
    if (run.status() != 0) {
      throw new AssertionError(run.toString());
    }
    return run;
  }

  static List<Row> parquet(Path result, String table) {
    return TestSpark.session().read().parquet(result.resolve(table).toString()).collectAsList();
  }
}
