package org.sparkcredibility.input.text;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.input.text.FilePlan.Field;
import org.sparkcredibility.input.text.FilePlan.Parse;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.NumberParser;

/** The rows of one task's splits. A cell of text points into the scanner's buffer. */
final class SplitReader implements RowCursor {
  private final Iterator<Split> splits;
  private final Configuration conf;
  private final Cell[] cells;
  private FilePlan plan;
  private Records records;
  private long end;
  private @Nullable String fault;

  /** For each cell, the field that it takes as it stands, or -1. */
  private int[] texts;

  /** The cells whose fields are parsed here. */
  private int[] parsed;

  SplitReader(List<Split> splits, Configuration conf) {
    this.splits = splits.iterator();
    this.conf = conf;
    this.cells =
        splits.get(0).plan().fields().stream().map(unused -> new Cell()).toArray(Cell[]::new);
    open(this.splits.next());
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> records.close());
  }

  private void open(Split split) {
    plan = split.plan();
    List<Field> fields = plan.fields();
    texts = fields.stream().mapToInt(f -> f.parse() == Parse.NOTHING ? f.index() : -1).toArray();
    parsed =
        IntStream.range(0, cells.length)
            .filter(i -> fields.get(i).parse() != Parse.NOTHING)
            .toArray();
    for (int i = 0; i < cells.length; i++) {
      cells[i].setText(fields.get(i).constant());
    }
    end = split.boundary(split.to(), conf);
    records = plan.file().open(split.boundary(split.from(), conf), conf);
  }

  @Override
  public Cell[] cells() {
    return cells;
  }

  @Override
  public boolean advance() {
    do {
      while (records.position() < end && records.advance()) {
        if (!records.isBlankFrom(0)) {
          fill();
          return true;
        }
      }
    } while (nextSplit());
    return false;
  }

  private boolean nextSplit() {
    if (records.position() > end) {
      throw new InvalidJobException(
          "%s has quoted text whose lines look like rows, or it changed while it was read. Set %s.options.multiLine = true to read it in one piece."
              .formatted(plan.file().file().name(), plan.source()));
    }
    if (!splits.hasNext()) {
      return false;
    }
    records.close();
    open(splits.next());
    return true;
  }

  @Override
  public @Nullable String fault() {
    return fault == null ? null : "a row of " + plan.file().file().path().getName() + " " + fault;
  }

  private void fill() {
    fault = records.fault();
    for (int i = 0; i < texts.length; i++) {
      if (texts[i] >= 0) {
        readText(texts[i], cells[i]);
      }
    }
    for (int i : parsed) {
      Field field = plan.fields().get(i);
      if (field.parse() == Parse.DATE) {
        readDate(field, cells[i]);
      } else if (!records.readNumber(field.index(), cells[i])) {
        readNumber(field, cells[i]);
      }
    }
    if (plan.footer().mayHaveMissed(records)) {
      fault = "looks like a total, in a file too large to check; remove it, or rename the contract";
    }
  }

  private void readText(int field, Cell cell) {
    if (!records.readText(field, cell)) {
      fault = "is not in the file's encoding; set %s.encoding".formatted(plan.source());
    }
  }

  /**
   * Parses by the file's own notation. What is no number stays text, for the validator to judge.
   */
  private void readNumber(Field field, Cell cell) {
    readText(field.index(), cell);
    String text = cell.text();
    try {
      NumberParser.Amount amount = NumberParser.formatted(text, field.notation());
      if (!Double.isNaN(amount.value())) {
        cell.setAmount(amount.value(), amount.currency());
      }
    } catch (IllegalArgumentException e) {
      fault = NumberParser.isNumeral(text) ? "has a value that " + e.getMessage() : fault;
    }
  }

  /** Spells a date the ISO way, whatever order of day and month the file has. */
  private void readDate(Field field, Cell cell) {
    readText(field.index(), cell);
    Period period = ColumnSample.time(cell.text(), field.notation());
    if (period != null) {
      cell.setText(period.label());
    } else if (ColumnSample.time(cell.text(), Notation.AUTO) != null) {
      fault = "has day and month in the other order than the rest";
    }
  }
}
