package org.sparkcredibility.input.workbook;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.sparkcredibility.input.file.DataFile;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.text.RecordFile;
import org.sparkcredibility.input.text.Records;

/**
 * A sheet's cells, packed so that they can travel to a task.
 *
 * @param packed deflated rows, ended by the int -1. A row is an int, its number of cells, and for
 *     each {@link SheetCell} a double and two strings as Hadoop's {@link Text} writes them.
 */
@SuppressWarnings("ArrayRecordComponent")
record SheetFile(DataFile file, byte[] packed) implements RecordFile {
  private static final int LARGEST = 512 << 20;

  static SheetFile of(DataFile file, Iterator<List<SheetCell>> rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      for (long letters = 0; rows.hasNext(); ) {
        List<SheetCell> row = rows.next();
        out.writeInt(row.size());
        for (SheetCell cell : row) {
          out.writeDouble(cell.number());
          Text.writeString(out, cell.text());
          Text.writeString(out, cell.currency());
          letters += cell.text().length() + 1;
        }
        if (letters > LARGEST) {
          throw Workbook.tooLarge(file.name(), "512 MB of text in a sheet");
        }
      }
      out.writeInt(-1);
    }
    return new SheetFile(file, bytes.toByteArray());
  }

  @Override
  public Records open(long position, Configuration conf) {
    Rows rows =
        new Rows(
            new DataInputStream(
                new BufferedInputStream(
                    new InflaterInputStream(new ByteArrayInputStream(packed)))));
    for (long row = 0; row < position; row++) {
      rows.advance();
    }
    return rows;
  }

  private static final class Rows implements Records {
    private final DataInputStream in;
    private final List<SheetCell> cells = new ArrayList<>();
    private long position;

    Rows(DataInputStream in) {
      this.in = in;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public boolean advance() {
      try {
        cells.clear();
        int count = in.readInt();
        while (cells.size() < count) {
          cells.add(new SheetCell(in.readDouble(), Text.readString(in), Text.readString(in)));
        }
        position += count < 0 ? 0 : 1;
        return count >= 0;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public int count() {
      return cells.size();
    }

    @Override
    public boolean isBlankFrom(int field) {
      return cells.stream().skip(field).allMatch(SheetCell::isBlank);
    }

    @Override
    public boolean readText(int field, Cell cell) {
      SheetCell own = field < count() ? cells.get(field) : SheetCell.EMPTY;
      cell.setText(own.isBlank() || !own.text().isEmpty() ? own.text() : Cell.plain(own.number()));
      return true;
    }

    @Override
    public boolean readNumber(int field, Cell cell) {
      SheetCell own = field < count() ? cells.get(field) : SheetCell.EMPTY;
      cell.setAmount(own.number(), own.currency());
      return !Double.isNaN(own.number());
    }
  }
}
