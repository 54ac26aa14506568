package org.sparkcredibility.python;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Filter;
import org.sparkcredibility.input.RawTable;
import org.sparkcredibility.input.ReadContext;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Unpivot;
import org.sparkcredibility.input.Wide;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.text.Notation;

/** A caller's table after the settings that the command line applies as it reads a source. */
public record PreparedTable(Dataset<Row> rows, List<String> warnings) {

  /**
   * Filters and unpivots the rows, and notes how their text writes numbers and dates.
   *
   * @param block the table's name in a job, for messages
   * @param settings any of where, decimal-mark, date-order, wide.ratios, wide.losses, wide.volumes
   * @param keys the columns that identify contracts and segments
   */
  static PreparedTable of(
      Dataset<Row> rows, String block, Map<String, String> settings, List<String> keys) {
    SourceSpec spec =
        new SourceSpec(
            block,
            null,
            null,
            "auto",
            Map.of(),
            settings.get("where"),
            wide(settings),
            null,
            null,
            null,
            new Notation(
                choice(block, "decimal-mark", settings, Notation.DecimalMark.class),
                choice(block, "date-order", settings, Notation.DateOrder.class)),
            keys.stream()
                .map(key -> new JobColumn(Setting.toChoice(block, Table.class), Role.CONTRACT, key))
                .toList());
    RawTable table = new RawTable(new InputTable.Typed(rows), List.of(rows.columns()));
    Dataset<Row> kept = Filter.apply(table, spec);
    List<Column> columns = new ArrayList<>();
    for (String name : table.names()) {
      if (!spec.isWide(name)) {
        columns.add(Columns.named(name).as(name, Columns.metadata(table.notation(name, spec))));
      }
    }
    if (List.of(kept.columns()).contains(InputTable.FAULT)) {
      columns.add(Columns.named(InputTable.FAULT));
    }
    var context = new ReadContext(spec, new Configuration(false), new TreeSet<>());
    Dataset<Row> prepared =
        spec.wide() == null
            ? kept.select(columns.toArray(Column[]::new))
            : new Unpivot(table, spec.wide(), context).apply(kept, columns);
    return new PreparedTable(prepared, List.copyOf(context.warnings()));
  }

  private static @Nullable Wide wide(Map<String, String> settings) {
    if (settings.keySet().stream().noneMatch(key -> key.startsWith("wide."))) {
      return null;
    }
    if (settings.containsKey("wide.ratios") == settings.containsKey("wide.losses")) {
      throw new InvalidJobException("Set exactly one of input.wide.ratios and input.wide.losses.");
    }
    return new Wide(
        settings.get("wide.ratios"), settings.get("wide.losses"), settings.get("wide.volumes"));
  }

  private static <E extends Enum<E>> E choice(
      String block, String key, Map<String, String> settings, Class<E> type) {
    return Setting.read(
        block + "." + key,
        settings.getOrDefault(key, "auto"),
        given -> Setting.toChoice(given, type));
  }
}
