package org.sparkcredibility.input.catalog;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.platform.ScalaValues;

/**
 * A view, table or folder from which a Dataset draws its rows. They are found in Spark's plan,
 * which is no public API, so the integration tests run this class on Spark 3.5 and 4.
 *
 * @param provider the format, such as delta; empty if it is not known
 * @param location null for a view, and for a table that has no files
 */
public record Store(Kind kind, String provider, @Nullable String location) {
  /** What a store is. MANAGED and EXTERNAL are the tables of Spark's own catalog. */
  public enum Kind {
    VIEW,
    MANAGED,
    EXTERNAL,
    OTHER_TABLE,
    FILES
  }

  /** The stores that rows come from, outermost first, through views, subqueries and caches. */
  public static List<Store> behind(Dataset<?> rows) {
    List<Store> found = new ArrayList<>();
    search(
        rows.queryExecution().analyzed(),
        Collections.newSetFromMap(new IdentityHashMap<>()),
        found);
    return found;
  }

  /**
   * Goes through a node's fields, since the methods that list them differ between Scala versions.
   */
  private static void search(@Nullable Object node, Set<Object> seen, List<Store> found) {
    if (node instanceof View view) {
      found.add(new Store(Kind.VIEW, "", null));
      search(view.child(), seen, found);
    } else if (node instanceof CatalogTable table) {
      found.add(of(table));
    } else if (node instanceof DataSourceV2Relation relation) {
      Map<String, String> properties = relation.table().properties();
      found.add(
          new Store(
              Kind.OTHER_TABLE,
              properties.getOrDefault("provider", ""),
              properties.get("location")));
    } else if (node instanceof HadoopFsRelation files) {
      boolean delta = files.fileFormat().getClass().getName().contains(".delta.");
      for (Object path : ScalaValues.call(FileIndex.class, "rootPaths", files.location())) {
        String root = path.toString();
        found.add(
            delta ? new Store(Kind.OTHER_TABLE, "delta", root) : new Store(Kind.FILES, "", root));
      }
    } else if (node instanceof scala.collection.Iterable<?> several) {
      ScalaValues.list(several.iterator()).forEach(each -> search(each, seen, found));
    } else if (node instanceof scala.Product fields
        && !(node instanceof LocalRelation)
        && seen.add(node)) {
      ScalaValues.list(fields.productIterator()).forEach(each -> search(each, seen, found));
    }
  }

  private static Store of(CatalogTable table) {
    var location = table.storage().locationUri();
    return new Store(
        table.tableType().equals(CatalogTableType.MANAGED()) ? Kind.MANAGED : Kind.EXTERNAL,
        provider(table),
        location.isDefined() ? new Path(location.get()).toString() : null);
  }

  /** A table's format; empty where Hive only stands for an ACID table or an engine such as Hudi. */
  private static String provider(CatalogTable table) {
    String provider =
        table.provider().isDefined() ? table.provider().get().toLowerCase(Locale.ROOT) : "";
    var reader = table.storage().inputFormat();
    boolean plainHive =
        reader.isDefined()
            && reader.get().matches("org\\.apache\\.hadoop\\.(mapred|hive\\.ql\\.io)\\..*")
            && table.properties().get("storage_handler").isEmpty()
            && !table
                .properties()
                .get("transactional")
                .exists(value -> "true".equalsIgnoreCase(value));
    return provider.equals("hive") && !plainHive ? "" : provider;
  }
}
