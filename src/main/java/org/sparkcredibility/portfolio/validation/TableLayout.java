package org.sparkcredibility.portfolio.validation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.input.rows.ScanColumn.Form;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.text.ColumnNames;

/**
 * The role, form and place of each column that the executors read from one table.
 *
 * @param columns in the order of their roles, so the keys come first, as they are packed
 * @param keys with this table's own names and types; the claims may lack some
 * @param counts for some columns of losses, the one that counts their claims; an empty name is the
 *     job's loss
 */
public record TableLayout(
    Table table,
    List<ScanColumn> columns,
    Keys keys,
    Set<Mapping.Rule> rules,
    Timing timing,
    Map<String, String> counts)
    implements Serializable {

  /**
   * Finds the job's columns, and chooses the form in which each is read.
   *
   * @param asText the places among the keys of those that must be read as text even if they hold
   *     whole numbers
   */
  static TableLayout of(Mapping given, Set<Integer> asText, Map<String, String> counts) {
    Mapping mapping = given.keyed();
    boolean byFactors = mapping.rules().contains(Mapping.Rule.KEYED_BY_FACTORS);
    List<String> available = List.of(mapping.rows().schema().fieldNames());
    List<ScanColumn> found = new ArrayList<>();
    for (JobColumn column :
        mapping.columns().stream().sorted(Comparator.comparing(JobColumn::role)).toList()) {
      int place = available.indexOf(ColumnNames.resolve(column.name(), available, column.jobKey()));
      StructField field = mapping.rows().schema().fields()[place];
      boolean repeated =
          found.stream()
              .anyMatch(
                  other ->
                      other.field().equals(field.name())
                          && (other.role().holds == Role.Holds.KEY || other.role() == Role.KEPT));
      if (repeated && column.role().holds == Role.Holds.KEY) {
        throw new InvalidJobException(
            "Column '%s' is named twice among the contract, the segments and the levels."
                .formatted(column.name()));
      }
      if (!(repeated && column.role() == Role.KEPT)) {
        // A text table's cursor has a cell for each of its columns, wanted or not.
        int index = mapping.rows() instanceof InputTable.Text ? place : found.size();
        Form form =
            asText.contains(found.size()) || (byFactors && column.role() == Role.CONTRACT)
                ? Form.KEY
                : form(
                    column,
                    mapping.timing().isFromDate(column.role())
                        ? Role.Holds.PERIOD
                        : column.role().holds,
                    field.dataType());
        found.add(
            new ScanColumn(
                column, field.name(), field.dataType(), form, index, Columns.notation(field)));
      }
    }
    Keys keys =
        new Keys(
            keyColumns(found, Role.SEGMENT),
            keyColumns(found, Role.LEVEL),
            // A factor may be blank, which only text can be as a key.
            byFactors
                ? mapping.contractNames().stream()
                    .map(name -> new KeyColumn(name, DataTypes.StringType, false))
                    .toList()
                : keyColumns(found, Role.CONTRACT));
    return new TableLayout(
        mapping.table(), List.copyOf(found), keys, mapping.rules(), mapping.timing(), counts);
  }

  private static Form form(JobColumn column, Role.Holds holds, DataType type) {
    if (holds == Role.Holds.NUMBER) {
      if (type instanceof NumericType || type instanceof BooleanType || type instanceof NullType) {
        return Form.NUMBER;
      }
      if (type instanceof StringType) {
        return Form.TEXT;
      }
      throw new InvalidJobException(
          "%s must hold numbers, but column '%s' is of type %s."
              .formatted(column.jobKey(), column.name(), type.simpleString()));
    }
    // As a number, 3.0 from one file is the level that 3 is in another.
    if (column.role() == Role.CATEGORY && type instanceof DoubleType) {
      return Form.NUMBER;
    }
    KeyColumn.requireUsable(column.name(), type);
    return KeyColumn.isWhole(type)
        ? Form.WHOLE
        : holds == Role.Holds.PERIOD ? Form.PERIOD : Form.KEY;
  }

  private static List<KeyColumn> keyColumns(List<ScanColumn> columns, Role role) {
    return columns.stream()
        .filter(column -> column.role() == role)
        .map(column -> new KeyColumn(column.name(), column.type(), column.form() == Form.WHOLE))
        .toList();
  }

  public boolean follows(Mapping.Rule rule) {
    return rules.contains(rule);
  }

  /** Whether a column names the contracts. If none does, equal rating factors stand for one. */
  public boolean hasContracts() {
    return !follows(Mapping.Rule.KEYED_BY_FACTORS);
  }

  /** The name of the table's block in a job. */
  public String name() {
    return table.block();
  }

  public List<ScanColumn> all(Role role) {
    return columns.stream().filter(column -> column.role() == role).toList();
  }

  public @Nullable ScanColumn one(Role role) {
    return all(role).stream().findFirst().orElse(null);
  }

  public boolean has(Role role) {
    return one(role) != null;
  }

  /** The key columns, in the order of a packed key. */
  public List<ScanColumn> keyCells() {
    return columns.subList(0, keys.count());
  }

  /** The numbers that a record carries beside its volume. Losses, if there are any, come first. */
  public List<ScanColumn> measures() {
    return columns.stream().filter(column -> column.role().isMeasure()).toList();
  }

  /** The place of a role's column among the {@link #measures()}; -1 if there is none. */
  public int measure(Role role) {
    return measures().stream().map(ScanColumn::role).toList().indexOf(role);
  }

  /**
   * The place among the measures of a further column of losses, or for an empty name of the job's
   * own; -1 if there is none.
   */
  public int loss(String name) {
    List<ScanColumn> measures = measures();
    return IntStream.range(0, measures.size())
        .filter(
            m ->
                name.isEmpty()
                    ? measures.get(m).role().isLoss()
                    : measures.get(m).role() == Role.OTHER_LOSS
                        && measures.get(m).name().equals(name))
        .findFirst()
        .orElse(-1);
  }

  public boolean hasMoney() {
    return columns.stream().anyMatch(column -> column.role().isMoney());
  }

  /** The parts' columns of losses, if the table has no other money to account for its rows in. */
  public List<ScanColumn> partLosses() {
    return hasMoney()
        ? List.of()
        : all(Role.OTHER_LOSS).stream()
            .filter(column -> !counts.containsValue(column.name()))
            .toList();
  }

  public boolean hasLoss() {
    return has(Role.LOSS) || has(Role.RATIO);
  }

  /** The columns that are carried into the result beside the keys. */
  public List<KeyColumn> kept() {
    return keyColumns(columns, Role.KEPT);
  }

  /** Whether the table's rows have a {@link RiskProfile}. */
  public boolean hasFactors() {
    return columns.stream().anyMatch(column -> column.role().isInProfile());
  }

  public RiskProfile.Columns factorNames() {
    return new RiskProfile.Columns(
        names(Role.CATEGORY), names(Role.NUMERIC), names(Role.CURVE), names(Role.PART_RATE));
  }

  private List<String> names(Role role) {
    return all(role).stream().map(ScanColumn::name).toList();
  }
}
