package org.sparkcredibility.input.text;

import java.io.Serializable;
import java.util.List;
import org.sparkcredibility.text.Notation;

/**
 * All that a task needs to read one file.
 *
 * @param start the position of the first row of data
 * @param fields where each column of the table comes from
 * @param source the block of the job, for messages
 */
record FilePlan(RecordFile file, long start, Footer footer, List<Field> fields, String source)
    implements Serializable {
  /** What is done with a field's text. Only where files differ in notation is it parsed here. */
  enum Parse {
    NOTHING,
    NUMBER,
    DATE
  }

  /**
   * One column of the table in this file.
   *
   * @param index its position in a record, or -1 if it is the constant in all rows
   */
  record Field(int index, String constant, Parse parse, Notation notation)
      implements Serializable {}
}
