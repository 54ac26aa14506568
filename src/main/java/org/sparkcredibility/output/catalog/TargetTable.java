package org.sparkcredibility.output.catalog;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.catalog.Refusal;
import org.sparkcredibility.input.catalog.Store;
import org.sparkcredibility.platform.HadoopSettings;

/**
 * A catalog table that is to be replaced or created.
 *
 * @param existing null if there is no such table yet
 * @param location of its files, or where a new table would have them; null if that is not known
 */
record TargetTable(
    SparkSession spark, TableName name, @Nullable Store existing, @Nullable String location) {
  private static final String OWN_CATALOG = "spark_catalog";
  private static final Logger LOG = LoggerFactory.getLogger(TargetTable.class);

  /**
   * Looks up a table that may be replaced. {@code refusal} makes an error of words that follow its
   * name.
   */
  static TargetTable find(
      SparkSession spark, TableName name, Function<String, InvalidJobException> refusal) {
    if (!spark.catalog().tableExists(name.sql())) {
      TableName namespace = name.parts().size() > 1 ? name.namespace() : currentNamespace(spark);
      String folder = folderOf(spark, namespace, refusal);
      if (isForgottenAtExit(spark, namespace)) {
        throw refusal.apply(
            "would be forgotten when the command ends, since this Spark has no metastore. Submit the job to a Spark with Hive, or name a table of another catalog");
      }
      return new TargetTable(
          spark,
          name,
          null,
          folder == null ? null : folder + "/" + name.last().toLowerCase(Locale.ROOT));
    }
    List<Store> stores = Store.behind(spark.table(name.sql()));
    if (stores.stream().anyMatch(store -> store.kind() == Store.Kind.VIEW)) {
      throw refusal.apply("is a view, not a table");
    }
    Store store =
        stores.stream()
            .filter(each -> each.kind() != Store.Kind.FILES && each.location() != null)
            .findFirst()
            .filter(each -> isVersioned(each) || isPlainFiles(each))
            .orElseThrow(
                () ->
                    refusal.apply(
                        "is no Hive, Delta or Iceberg table, and so cannot be replaced safely. Of Hive's and Spark's own tables, only those of plain files can"));
    if (store.kind() == Store.Kind.EXTERNAL && !isVersioned(store)) {
      throw refusal.apply(
          "is an external table of plain files, which a failed write would destroy. Name a managed table, or on Hive 4, which makes those external, a Delta or Iceberg table");
    }
    if (!isVersioned(store) && isOnGlue(spark)) {
      throw refusal.apply(
          "is replaced by renaming, which the Glue catalog cannot do. Name a Delta or Iceberg table");
    }
    return new TargetTable(spark, name, store, store.location());
  }

  private static boolean isVersioned(Store store) {
    return store.provider().matches("delta|iceberg");
  }

  private static boolean isPlainFiles(Store store) {
    return store.kind() != Store.Kind.OTHER_TABLE
        && store.provider().matches("hive|parquet|orc|avro|csv|json|text");
  }

  private static boolean isOnGlue(SparkSession spark) {
    Configuration settings = spark.sessionState().newHadoopConf();
    return settings.getBoolean("spark.databricks.hive.metastore.glueCatalog.enabled", false)
        || Stream.of("hive.metastore.client.factory.class", "hive.imetastoreclient.factory.class")
            .anyMatch(key -> settings.get(key, "").contains("Glue"));
  }

  private static TableName currentNamespace(SparkSession spark) {
    TableName database = TableName.parse(spark.catalog().currentDatabase());
    return new TableName(
        Stream.concat(
                Stream.of(spark.catalog().currentCatalog()),
                database == null ? Stream.of() : database.parts().stream())
            .toList());
  }

  private static @Nullable String folderOf(
      SparkSession spark, TableName namespace, Function<String, InvalidJobException> refusal) {
    try {
      return spark.sql("DESCRIBE NAMESPACE " + namespace.sql()).collectAsList().stream()
          .filter(row -> row.getString(0).equalsIgnoreCase("location") && !row.isNullAt(1))
          .map(row -> row.getString(1))
          .findFirst()
          .orElse(null);
    } catch (Exception e) {
      if (Refusal.in(e) == null) {
        throw e;
      }
      throw refusal.apply(
          "cannot be created, since there is no database "
              + namespace
              + ". Check the name, or create that first");
    }
  }

  /** Whether a new table would be in a catalog in memory that ends with the command line. */
  private static boolean isForgottenAtExit(SparkSession spark, TableName namespace) {
    String first = namespace.parts().get(0);
    boolean named =
        first.equalsIgnoreCase(OWN_CATALOG)
            || spark.conf().getOption("spark.sql.catalog." + first).isDefined();
    return (named ? first : spark.catalog().currentCatalog()).equalsIgnoreCase(OWN_CATALOG)
        && spark.sparkContext().getConf().contains(HadoopSettings.PLAIN_SESSION)
        && spark.conf().get("spark.sql.catalogImplementation").equals("in-memory");
  }

  /**
   * Replaces the rows. If a failure may leave the name missing, {@code stranded} is told where they
   * are.
   */
  void replaceWith(Dataset<Row> rows, Consumer<String> stranded) throws AnalysisException {
    if (existing == null) {
      rows.write().saveAsTable(name.sql());
    } else if (!isVersioned(existing)) {
      swapIn(rows, existing.provider().equals("orc") ? "orc" : "parquet", stranded);
    } else {
      // Else a session that overwrites single partitions would keep those that the result lacks.
      var writer = rows.writeTo(name.sql()).option("partitionOverwriteMode", "static");
      if (hasColumnsOf(rows, existing.provider())) {
        writer.overwrite(functions.lit(true));
      } else if (existing.provider().equals("delta")) {
        // Delta 3.3 on Spark 3.5.10 refuses replace().
        writer.option("overwriteSchema", "true").overwrite(functions.lit(true));
      } else {
        writer.replace();
      }
    }
  }

  private boolean hasColumnsOf(Dataset<Row> rows, String provider) {
    Map<String, DataType> wanted = columns(rows);
    if (provider.equals("iceberg")) {
      // Iceberg has no smaller whole number than int.
      wanted.replaceAll(
          (column, type) ->
              type instanceof ShortType || type instanceof ByteType ? DataTypes.IntegerType : type);
    }
    return columns(spark.table(name.sql())).equals(wanted);
  }

  private static Map<String, DataType> columns(Dataset<Row> table) {
    return Stream.of(table.schema().fields())
        .collect(Collectors.toMap(StructField::name, StructField::dataType));
  }

  /** Writes a table beside this one and renames both, since Spark would drop this one first. */
  private void swapIn(Dataset<Row> rows, String format, Consumer<String> stranded) {
    String run = UUID.randomUUID().toString().substring(0, 8);
    TableName next = name.namespace().child(name.last() + "_new_" + run);
    TableName previous = name.namespace().child(name.last() + "_old_" + run);
    boolean written = false;
    try {
      rows.write().format(format).saveAsTable(next.sql());
      written = true;
      rename(name, previous);
      rename(next, name);
    } catch (Exception failure) { // Spark throws checked exceptions without declaring them.
      // A rename may fail after it has taken effect, so the catalog is asked what is where.
      boolean named = !written;
      try {
        boolean moved = written && exists(previous);
        if (moved && exists(name)) {
          LOG.warn(
              "Replaced {}, and left its previous rows in {}: {}",
              name,
              previous,
              failure.toString());
          return;
        } else if (moved) {
          rename(previous, name);
        }
        named = true;
        drop(next);
      } catch (Exception second) {
        failure.addSuppressed(second);
      }
      if (!named) {
        stranded.accept(
            "If %s is missing now, its previous rows are in %s, and the new ones in %s."
                .formatted(name, previous, next));
      }
      throw failure;
    }
    try {
      drop(previous);
    } catch (Exception e) {
      LOG.warn("Replaced {}, but could not drop {}: {}", name, previous, e.toString());
    }
  }

  private boolean exists(TableName table) {
    return spark.catalog().tableExists(table.sql());
  }

  /** Renames within a database. Spark would put a bare new name in the current database. */
  private void rename(TableName from, TableName to) {
    spark.sql("ALTER TABLE " + from.sql() + " RENAME TO " + to.withoutCatalog().sql());
  }

  private void drop(TableName table) {
    spark.sql("DROP TABLE IF EXISTS " + table.sql());
  }
}
