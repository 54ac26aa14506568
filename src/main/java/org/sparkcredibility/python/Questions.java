package org.sparkcredibility.python;

import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.types.StructType;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.Job;
import org.sparkcredibility.Scorer;
import org.sparkcredibility.cli.Failure;
import org.sparkcredibility.datasource.Options;
import org.sparkcredibility.datasource.Rows;

/**
 * Gives the JSON answers of a {@link Bridge} to a client of Spark Connect, which can reach Java
 * only as a data source. The table has one row: the exit status, and the answer or the error's
 * message.
 */
public final class Questions implements RelationProvider {
  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> options) {
    SparkSession spark = context.sparkSession();
    Row row;
    try {
      row = RowFactory.create(0, answer(spark, new Options(options)));
    } catch (RuntimeException e) {
      Failure failure = Failure.of(e);
      row = RowFactory.create(failure.status(), failure.message());
    }
    return new Rows(
        context,
        spark.createDataFrame(List.of(row), StructType.fromDDL("exit int, answer string")));
  }

  private static String answer(SparkSession spark, Options options) {
    Bridge bridge = new Bridge();
    return switch (options.take("question", "")) {
      case "product" -> bridge.product();
      case "result" -> bridge.result(spark, options.take("path", ""));
      case "model" -> {
        String path = options.take("path", "");
        Scorer.load(spark, path); // Refuses a folder without a usable model.
        yield bridge.result(spark, path);
      }
      case "columns" -> {
        String command = options.take("command", "");
        Job job = options.job(spark);
        Object model = job.get("score.model");
        yield bridge.columns(
            job, command, model == null ? null : Scorer.load(spark, model.toString()));
      }
      default -> throw new InvalidJobException("This source is only for the Python package.");
    };
  }
}
