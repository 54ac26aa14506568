package org.sparkcredibility.portfolio.shuffle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Consumer;
import org.sparkcredibility.portfolio.bytes.ByteSink;
import org.sparkcredibility.portfolio.bytes.PackedKey;
import org.sparkcredibility.portfolio.bytes.PeriodCode;
import org.sparkcredibility.portfolio.layout.Layout;
import org.sparkcredibility.portfolio.layout.TableLayout;
import org.sparkcredibility.portfolio.scan.RowCursor;
import org.sparkcredibility.portfolio.validation.CheckedRow;
import org.sparkcredibility.portfolio.validation.FactorReader;
import org.sparkcredibility.portfolio.validation.RowValidator;
import scala.Tuple2;

/**
 * Before the shuffle: validates one task's rows, and packs them by bucket of contracts.
 *
 * <p>A row's record is, in the notation of {@link ByteSink}:
 *
 * <ol>
 *   <li>a run with its {@link PackedKey};
 *   <li>a whole number: twice its {@link PeriodCode}, plus 1 if an amount has a currency;
 *   <li>a run with the spelled period, if the code says so;
 *   <li>if there is a currency, a run with that of the value and one with that of the volume;
 *   <li>the value as an amount, and unless it is a claim the volume, and the squares if any;
 *   <li>if the job has rating factors, a run with them as {@link FactorReader} packs them.
 * </ol>
 */
final class Packer extends TablePacker {
  private final RowValidator row;
  private final boolean claims;
  private final boolean squares;
  private final KeyPacker key;

  Packer(RowCursor cursor, TableLayout table, boolean claims, Layout layout, int buckets) {
    super(cursor, table, claims ? Chunk.CLAIMS : Chunk.EXPOSURE, buckets);
    this.row = new RowValidator(table, claims, layout.periodLength(), cursor);
    this.claims = claims;
    this.squares = table.squares() != null;
    this.key = new KeyPacker(KeyPacker.cells(table.keys(), cursor), layout.sharedKeys());
  }

  @Override
  CheckedRow row() {
    return row;
  }

  @Override
  void pack(Consumer<Tuple2<Long, byte[]>> out) {
    record.clear();
    int bucket = key.pack(record, buffers.buckets());
    packValues();
    buffers.add(bucket, record, out);
  }

  private void packValues() {
    boolean currency = row.hasCurrency();
    record.putWhole(2 * row.period() + (currency ? 1 : 0));
    if (row.period() == PeriodCode.SPELLED) {
      record.putRun(row.spelledPeriod());
    }
    if (currency) {
      record.putRun(row.valueCurrency().getBytes(UTF_8));
      record.putRun(row.volumeCurrency().getBytes(UTF_8));
    }
    record.putAmount(row.value());
    if (!claims) {
      record.putAmount(row.volume());
    }
    if (squares) {
      record.putAmount(row.squares());
    }
    ByteSink factors = row.factors();
    if (factors != null) {
      record.putRun(factors.array(), 0, factors.size());
    }
  }
}
